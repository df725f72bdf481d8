using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Syntax;

/// <summary>A name of the language and the numbers of arguments it takes.</summary>
/// <param name="Name">The usual spelling.</param>
/// <param name="Function">Its node, or null where the binder writes it in terms of others.</param>
/// <param name="Least">The fewest arguments.</param>
/// <param name="Most">The most arguments.</param>
internal sealed record Builtin(string Name, Function? Function, int Least, int Most)
{
    public bool IsConstant => Most == 0;

    public bool IsTrigonometric =>
        Function is (>= Formulas.Function.Sin and <= Formulas.Function.Csc) or (>= Formulas.Function.Sinh and <= Formulas.Function.Coth)
        || Name is "sech" or "csch";
}

/// <summary>The names, aliases and arities of all functions and constants. Letter case is ignored, except in Greek.</summary>
internal static class FunctionTable
{
    public const int Any = int.MaxValue;

    private static readonly string[] Qualifiers = ["System.", "Math.", "MathF.", "double.", "float.", "np.", "numpy.", "sympy.", "mp.", "mpmath."];
    private static readonly string[] Infinities = ["inf", "infinity", "oo", "∞", "PositiveInfinity"];
    private static readonly Dictionary<string, Builtin> Entries = Build();

    /// <summary>The usual spellings, for suggestions.</summary>
    public static IEnumerable<string> Names => Entries.Values.Select(entry => entry.Name).Distinct();

    public static string NameOf(Function function) => function.ToString().ToLowerInvariant();

    public static Builtin? Find(string name)
    {
        string plain = name switch
        {
            "π" => "pi",
            "ℯ" => "e",
            "γ" => "eulergamma",
            "Γ" => "gamma",
            "ψ" => "digamma",
            "ζ" => "zeta",
            _ => Unqualified(name),
        };

        // A bare tau is left free to name a variable.
        return Entries.TryGetValue(plain, out Builtin? entry) && (entry.Name != "Math.Tau" || plain != name) ? entry : null;
    }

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

    private static Dictionary<string, Builtin> Build()
    {
        var entries = new Dictionary<string, Builtin>(StringComparer.OrdinalIgnoreCase);
        for (Function function = Function.Pi; function <= Function.Mzv; function++)
        {
            (int least, int most) = Arity(function);
            entries.Add(NameOf(function), new Builtin(NameOf(function), function, least, most));
        }

        entries.Add("tau", new Builtin("Math.Tau", null, 0, 0));
        Derived(1, "sech", "csch", "asec", "acsc", "acoth", "asech", "acsch", "exp2", "exp10", "trigamma");
        Derived(2, "pow", "hypot");
        foreach (string name in (string[])["sin", "cos", "tan", "sec", "csc", "sinh", "cosh", "tanh", "coth", "sech", "csch"])
        {
            Alias("a" + name, name[^1] == 'h' ? ["arc" + name, "ar" + name] : ["arc" + name]);
        }

        Alias("log", "ln");
        Alias("log1p", "logp1");
        Alias("pow", "power");
        Alias("cbrt", "cuberoot");
        Alias("abs", "fabs");
        Alias("sign", "sgn", "signum");
        Alias("csc", "cosec");
        Alias("ceil", "ceiling");
        Alias("mod", "fmod");
        Alias("eulergamma", "euler_gamma");
        Alias("gamma", "tgamma");
        Alias("loggamma", "lgamma", "lngamma", "gammaln");
        Alias("ei", "expintegralei");
        Alias("li", "logintegral");
        Alias("lambertw", "productlog");
        Alias("harmonic", "harmonicnumber");
        Alias("integral", "integrate");
        return entries;

        void Derived(int arity, params string[] names) => Array.ForEach(names, name => entries.Add(name, new Builtin(name, null, arity, arity)));

        void Alias(string name, params string[] aliases) => Array.ForEach(aliases, alias => entries.Add(alias, entries[name]));
    }

    private static (int Least, int Most) Arity(Function function) =>
        function switch
        {
            Function.Pi or Function.E or Function.EulerGamma => (0, 0),
            Function.Min or Function.Max or Function.Polylog => (2, Any),
            Function.Harmonic or Function.Mzv => (1, Any),
            Function.Diff => (1, 2),
            Function.Sum or Function.Product or Function.SumConstant => (2, 3),
            Function.IfPositive => (3, 3),
            Function.Polygamma
            or Function.Binomial
            or Function.Beta
            or Function.UpperGamma
            or Function.BesselI
            or Function.BesselK
            or Function.Mod
            or Function.Compose
            or Function.Root => (2, 2),
            _ => (1, 1),
        };
}
