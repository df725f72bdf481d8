using System.Globalization;
using System.Reflection;
using Microsoft.CodeAnalysis.Diagnostics;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Reporting;

/// <summary>What the generator and the analyzers learn from their surroundings.</summary>
/// <param name="WorkLimitText">The MSBuild property <c>TransseriesWorkLimit</c>, as written.</param>
internal sealed record Settings(string? WorkLimitText)
{
    /// <summary>
    /// Whether the host is the command-line compiler. It skips analyzers on request and after any error in a
    /// declaration, so there the generator reports the diagnostics. An editor may run generators only on saving and
    /// offers fixes for analyzers, so everywhere else the analyzer reports them.
    /// </summary>
    public static bool IsCommandLineBuild { get; } = Assembly.GetEntryAssembly()?.GetName().Name is "csc" or "VBCSCompiler";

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

    public static Settings Read(AnalyzerConfigOptionsProvider options) =>
        new(options.GlobalOptions.TryGetValue("build_property.TransseriesWorkLimit", out string? text) ? text : null);

    public Request Apply(Request request) => request with { WorkLimit = WorkLimit ?? Work.DefaultLimit };
}
