using System.Globalization;
using Microsoft.CodeAnalysis.Diagnostics;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Reporting;

/// <summary>What the generator and the analyzers learn from their surroundings.</summary>
/// <param name="WorkLimitText">The MSBuild property <c>TransseriesWorkLimit</c>, as written.</param>
internal sealed record Settings(string? WorkLimitText)
{
    /// <summary>Whether the host is a Roslyn workspace, as in an editor or <c>dotnet format</c>, which runs the analyzers too.</summary>
    public bool IsWorkspace { get; init; }

    /// <summary>Whether the project keeps the package's runtime from its consumers and from its published files.</summary>
    public bool IsRuntimePrivate { get; init; }

    /// <summary>Null if the property is no positive whole number.</summary>
    public long? WorkLimit =>
        string.IsNullOrWhiteSpace(WorkLimitText) ? Work.DefaultLimit
        : long.TryParse(
            WorkLimitText!.Replace("_", ""),
            NumberStyles.Integer | NumberStyles.AllowExponent,
            CultureInfo.InvariantCulture,
            out long limit
        )
        && limit > 0
            ? limit
        : null;

    public static Settings Read(AnalyzerConfigOptionsProvider options)
    {
        string? Property(string name) => options.GlobalOptions.TryGetValue("build_property." + name, out string? text) ? text : null;

        return new(Property("TransseriesWorkLimit"))
        {
            IsWorkspace = options.GetType().Assembly.GetName().Name == "Microsoft.CodeAnalysis.Workspaces",
            IsRuntimePrivate = Property("_TransseriesRuntimeIsPrivate") == "true",
        };
    }

    public Request Apply(Request request) =>
        request with { Subject = request.Subject with { IsInEditor = IsWorkspace }, WorkLimit = WorkLimit ?? Work.DefaultLimit };
}
