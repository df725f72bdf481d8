using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Syntax;

/// <summary>Finds functions and constants by their spellings. Letter case is ignored, except in Greek.</summary>
internal static class FunctionTable
{
    private static readonly string[] Qualifiers =
    [
        "System.",
        "Math.",
        "MathF.",
        "double.",
        "float.",
        "std.",
        "np.",
        "numpy.",
        "sympy.",
        "mp.",
        "mpmath.",
        "scipy.",
        "special.",
    ];
    private static readonly string[] Infinities = ["inf", "infinity", "oo", "∞", "PositiveInfinity"];
    private static readonly Dictionary<string, Function> Entries = Builtins
        .All.Concat(Builtins.DescriptorsIn(typeof(OperatorNames)))
        .Where(function => !function.Has(Traits.Unspelled))
        .SelectMany(function => function.Aliases.Prepend(function.Name).Select(spelling => (Key: KeyOf(spelling), function)))
        .ToDictionary(entry => entry.Key, entry => entry.function);

    /// <summary>The usual spellings, for suggestions.</summary>
    public static IEnumerable<string> Names => Entries.Values.Select(entry => entry.Name).Distinct();

    /// <summary>The function with a spelling. One whose usual name has a class before it needs some class.</summary>
    public static Function? Find(string name) =>
        Entries.TryGetValue(KeyOf(name), out Function? function) && (!function.Name.Contains('.') || name.Contains('.')) ? function : null;

    /// <summary>The function of a call, which may be another system's.</summary>
    public static Function? Find(Node call)
    {
        bool IsIn(params string[] modules) => modules.Any(module => call.Name.StartsWith(module, StringComparison.Ordinal));
        Dialect dialect = call switch
        {
            { HasSquareBrackets: true } => Dialect.Mathematica,
            _ when IsIn("scipy.", "special.", "np.", "numpy.") => Dialect.SciPy,
            _ when IsIn("mp.", "mpmath.") => Dialect.Mpmath,
            _ => Dialect.Any,
        };
        return OtherSystems.Find(Unqualified(call.Name), dialect, call.Children.Count) ?? Find(call.Name);
    }

    /// <summary>What a spelling means in the system that writes it so, if that is another function than here.</summary>
    public static string? OtherMeaning(string name) =>
        name switch
        {
            "Li" => "in SymPy it is li(x) - li(2)",
            "LOG" => "in a spreadsheet it is log10",
            "MOD" => "in a spreadsheet it is a - b*floor(a/b), with the sign of the divisor",
            "ATAN2" => "a spreadsheet takes the abscissa first",
            "ACOT" => "in a spreadsheet it is pi/2 - atan(x)",
            "BESSELI" or "BESSELJ" or "BESSELK" or "BESSELY" => "a spreadsheet takes the order last",
            _ => null,
        };

    public static bool IsInfinity(string name) => Infinities.Contains(Unqualified(name), StringComparer.OrdinalIgnoreCase);

    /// <summary>The name without the class or module that a programming language puts before it.</summary>
    public static string Unqualified(string name)
    {
        foreach (string qualifier in Qualifiers)
        {
            name = name.StartsWith(qualifier, StringComparison.OrdinalIgnoreCase) ? name[qualifier.Length..] : name;
        }

        return name;
    }

    private static string KeyOf(string name) =>
        name switch
        {
            "M_PI" => "pi",
            "M_E" => "e",
            _ => name.All(c => c < 128) ? Unqualified(name).ToLowerInvariant() : name,
        };
}
