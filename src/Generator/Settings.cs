using System.Globalization;
using System.Reflection;
using Microsoft.CodeAnalysis.Diagnostics;

namespace TransseriesDsl.Generator;

/// <summary>What the generator and the analyzers learn from their surroundings.</summary>
internal static class Settings
{
    /// <summary>
    /// Whether the host is the command-line compiler. It skips analyzers on request and after any error in a
    /// declaration, so there the generator reports the diagnostics. An editor may run generators only on saving and
    /// offers fixes for analyzers, so everywhere else the analyzer reports them.
    /// </summary>
    public static bool IsCommandLineBuild { get; } = Assembly.GetEntryAssembly()?.GetName().Name is "csc" or "VBCSCompiler";

    /// <summary>The MSBuild property <c>TransseriesWorkLimit</c>, or null if it is no positive whole number.</summary>
    public static long? WorkLimit(AnalyzerConfigOptionsProvider options)
    {
        if (!options.GlobalOptions.TryGetValue("build_property.TransseriesWorkLimit", out string? text) || string.IsNullOrWhiteSpace(text))
        {
            return Work.DefaultLimit;
        }

        const NumberStyles Styles = NumberStyles.Integer | NumberStyles.AllowExponent;
        return long.TryParse(text.Replace("_", ""), Styles, CultureInfo.InvariantCulture, out long limit) && limit > 0 ? limit : null;
    }
}
