namespace TransseriesDsl.CompilerServices;

/// <summary>Writes sums, products, powers and calls as LaTeX.</summary>
internal sealed class LatexNotation : Notation
{
    /// <summary>A longer exponent is hard to read as a superscript of e.</summary>
    private const int LongestSuperscript = 24;

    private static readonly Dictionary<string, string> Names = new()
    {
        ["pi"] = @"\pi",
        ["eulergamma"] = @"\gamma",
        ["gamma"] = @"\Gamma",
        ["zeta"] = @"\zeta",
        ["mzv"] = @"\zeta",
        ["digamma"] = @"\psi",
        ["lambertw"] = "W",
        ["log"] = @"\log",
        ["exp"] = @"\exp",
        ["sin"] = @"\sin",
        ["cos"] = @"\cos",
        ["atan"] = @"\arctan",
    };

    public override bool IsLatex => true;

    public override Typeset Name(string name)
    {
        string text = Names.TryGetValue(name, out string? symbol) ? symbol : $@"\mathit{{{name.Replace("_", @"\_")}}}";
        return new(name.Length == 1 ? name : text, Tightness.Atom);
    }

    public override Typeset Call(string function, params Typeset[] arguments) =>
        base.Call(Names.TryGetValue(function, out string? symbol) ? symbol : $@"\operatorname{{{function}}}", arguments);

    public override Typeset Power(Typeset value, Rational exponent)
    {
        if (exponent.IsOne)
        {
            return value;
        }

        return exponent == Half ? new($@"\sqrt{{{value.Text}}}", Tightness.Power) : Power(value, new Typeset(exponent.ToString(), Tightness.Atom));
    }

    public override Typeset Power(Typeset value, Typeset exponent) => new($"{Wrap(value, Tightness.Atom)}^{{{exponent.Text}}}", Tightness.Power);

    public override Typeset Exp(Typeset argument) =>
        argument.Text is not "1" and { Length: < LongestSuperscript } && !HasFraction(argument.Text)
            ? Power(Name("e"), argument)
            : base.Exp(argument);

    public override string BigO(string text) => $@"O\left({text}\right)";

    protected override string Quotient(List<Typeset> top, List<Typeset> bottom) => $@"\frac{{{Alone(top)}}}{{{Alone(bottom)}}}";

    protected override string Times(string factor) => char.IsDigit(factor[0]) ? @" \cdot " : " ";

    protected override string Parenthesise(string text) => HasFraction(text) ? $@"\left({text}\right)" : $"({text})";

    private static bool HasFraction(string text) => text.IndexOf(@"\frac", StringComparison.Ordinal) is not -1;

    /// <summary>A product above or below a fraction's line, where a single sum needs no parentheses.</summary>
    private string Alone(List<Typeset> factors) => factors.Count == 1 ? factors[0].Text : Join(factors);
}
