using System.Globalization;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Syntax;
using static TransseriesDsl.Engine.Tests.Syntax.Bound;

namespace TransseriesDsl.Engine.Tests.Syntax;

public class FormulaTests
{
    [Theory]
    [InlineData("-x^2", "Negation(Power(x 2))")]
    [InlineData("2^3^x", "Power(2 Power(3 x))")]
    [InlineData("2^-x*3", "Product(Power(2 Negation(x)) 3)")]
    [InlineData("x - 1 - 2 + 3", "Sum(x Negation(1) Negation(2) 3)")]
    [InlineData("x/2/3*4", "Product(x Reciprocal(2) Reciprocal(3) 4)")]
    [InlineData("2*x % 3*4", "Product(mod(Product(2 x) 3) 4)")]
    [InlineData("-2^x!", "Negation(Power(2 factorial(x)))")]
    [InlineData("x!^2", "Power(factorial(x) 2)")]
    [InlineData("0.1 + 1e-9 + .5 + 2. + 1.5E+3 + 1_000", "Sum(1/10 1/1000000000 1/2 2 1500 1000)")]
    [InlineData("harmonic(x)", "harmonic(x 1)")]
    [InlineData("diff(x)", "Derivative(x)")]
    [InlineData("sum(1/k, k)", "Accumulation(Product(1 Reciprocal(k)) 1 x)")]
    [InlineData("sum(sum(j*k*x, j), k)", "Accumulation(Accumulation(Product(j k x) 1 k) 1 x)")]
    [InlineData("mzv(2 + 3, 6/2)", "mzv(5 3)")]
    [InlineData("root(c^2 - 2, 2)", "RealRoot(Sum(Power(c 2) Negation(2)))")]
    public void Operators_bind_as_in_mathematics(string text, string tree) => Assert.Equal(tree, Tree(Bind(Expansion(text)).Formula!));

    [Theory]
    [InlineData("(1 + 2/x)**x", "(1 + 2/x)^x")]
    [InlineData("EXP(1/x)*SQRT(x)*ln(x)*PI", "exp(1/x)*sqrt(x)*log(x)*pi")]
    [InlineData("Exp[1/x]*E^x", "exp(1/x)*e^x")]
    [InlineData("Math.Pow(x, Math.PI) + System.MathF.Exp(x) + np.arctan(x)", "x^pi + exp(x) + atan(x)")]
    [InlineData("Math.Log(x, 2) + Log[3,5]", "log(x)/log(2) + log(5)/log(3)")]
    [InlineData("Math.Tau + Math.E", "2*pi + e")]
    [InlineData("arcsinh(x) + artanh(x) + LambertW(x) + lgamma(x) + ceiling(x)", "asinh(x) + atanh(x) + lambertw(x) + loggamma(x) + ceil(x)")]
    [InlineData("sech(x) + csch(x) + asec(x) + acsc(x)", "1/cosh(x) + 1/sinh(x) + acos(1/x) + asin(1/x)")]
    [InlineData("asech(x) + acsch(x) + acoth(x)", "acosh(1/x) + asinh(1/x) + atanh(1/x)")]
    [InlineData("exp2(x) + exp10(x) + hypot(x, 1)", "2^x + 10^x + sqrt(x^2 + 1^2)")]
    [InlineData("trigamma(x) + polygamma(0, x)", "polygamma(1, x) + digamma(x)")]
    [InlineData("2x + 2(x + 1) + 3x^2 + 2 pi x + 2πx", "2*x + 2*(x + 1) + 3*x^2 + 2*pi*x + 2*pi*x")]
    [InlineData("x(x+1)^2 + (x - 1)(x + 1)", "x*(x + 1)^2 + (x - 1)*(x + 1)")]
    [InlineData("x^2 exp(x) + x²(x + 1) + 2e^x + 2e-x", "x^2*exp(x) + x^2*(x + 1) + 2*e^x + 2*e - x")]
    [InlineData("sin(x)^2 + sin^2(x) + cos²(x)", "sin(x)^2 + sin(x)^2 + cos(x)^2")]
    [InlineData("√(x² − 2·x) − 3×x⁻¹² + √x/2 + ∛x + ½x", "sqrt(x^2 - 2*x) - 3*x^-12 + sqrt(x)/2 + cbrt(x) + 0.5*x")]
    [InlineData("\uFEFFx\u00a0/\r\n(x\u200B +\t5)", "x/(x + 5)")]
    [InlineData("2|x - |x|| + x^{3}", "2*abs(x - abs(x)) + x^3")]
    [InlineData("Γ(x) + γ + ζ(3)", "gamma(x) + eulergamma + zeta(3)")]
    [InlineData("diff(x^x, x, 2) + integrate(x, x) + (x^x)'", "diff(x^x, 2) + integral(x) + diff(x^x)")]
    [InlineData("sum(n(n + 1), n, 2) + product(sum(1/j, j), i)", "sum(k*(k + 1), k, 2) + product(sum(1/k2, k2), k)")]
    [InlineData("root(x^3 - x - 1, 1)*x", "root(c^3 - c - 1, 1)*x")]
    [InlineData("((x))*((2))^(x) - (-x) - (1 + x) + 1e-40 + 1e30", "x*2^x - -x - (1 + x) + 1e-40 + 1e30")]
    public void Pasted_spellings_read_as_the_clean_form(string pasted, string clean) => Assert.Equal(clean, Print(Expansion(pasted)));

    [Theory]
    [InlineData("1 + 1/2x", 1001, "1/2x", "two readings")]
    [InlineData("1/x(x + 1)", 1001, "1/x(x + 1)", "divisor")]
    [InlineData("1/2 sin(x)", 1001, "1/2 sin(x)", "divisor")]
    [InlineData("2^3x", 1001, "2^3x", "exponent")]
    [InlineData("e^-2x", 1001, "e^-2x", "exponent")]
    [InlineData("√2x", 1001, "√2x", "two readings")]
    [InlineData("√x^2", 1001, "√x^", "two readings")]
    [InlineData("x + 0,5", 1001, "0,5", "point")]
    [InlineData("exp(0,5*x)", 1001, "0,5", "point")]
    [InlineData("log(2,5)", 1001, "2,5", "point")]
    [InlineData("x!!", 1001, "x!!", "double factorial")]
    [InlineData("sin^-1(x)", 1001, "sin^-1", "inverse")]
    [InlineData("log^2(x)", 1001, "log^2", "iterate")]
    [InlineData("2e1(x)", 1001, "2e1", "two readings")]
    [InlineData("x + 1\r\nexp(x)", 1001, "exp", "another formula")]
    [InlineData("Mod[x, 3]", 1001, "Mod[x, 3]", "sign")]
    [InlineData("0x10", 1001, "0x10", "decimal")]
    [InlineData("exp(1/(x + 1)", 1001, "(", "never closed")]
    [InlineData("exp(x]", 1001, "]", "closed by")]
    [InlineData("log(x + 1))", 1001, ")", "closes nothing")]
    [InlineData("x^2 + ", 1001, "+", "after")]
    [InlineData("x $ 2", 1001, "$", "no part")]
    [InlineData("eˣ", 1001, "ˣ", "no part")]
    [InlineData("x + 😀", 1001, "😀", "no part")]
    [InlineData("1 000", 1001, "000", "operator")]
    [InlineData("x = 1", 1001, "=", "relation")]
    [InlineData("x'", 1001, "x'", "diff")]
    [InlineData("x + O(x)", 1001, "O(x)", "claim")]
    [InlineData(" ", 1001, " ", "empty")]
    [InlineData("frobnicate(x) + x", 1002, "frobnicate", "unknown function")]
    [InlineData("a*x", 1002, "a", "Assume")]
    [InlineData("x + inf", 1002, "inf", "no number")]
    [InlineData("exp(x, 2)", 1002, "exp(x, 2)", "takes 1 argument, not 2")]
    [InlineData("log(x, 2)", 1002, "log(x, 2)", "log(x)/log(b)")]
    [InlineData("pow(x)", 1002, "pow(x)", "takes 2 arguments, not 1")]
    [InlineData("max(x)", 1002, "max(x)", "at least 2")]
    [InlineData("sum(x)", 1002, "sum(x)", "2 to 4")]
    [InlineData("gamma*x", 1002, "gamma", "in parentheses")]
    [InlineData("harmonic(x, 0)", 1002, "0", "positive integer")]
    [InlineData("polylog(1/2, 1, x)", 1002, "1/2", "positive integer")]
    [InlineData("mzv(2, -1)", 1002, "-1", "positive integer")]
    [InlineData("diff(x, x + 1)", 1002, "x + 1", "positive integer")]
    [InlineData("polygamma(-1, x)", 1002, "-1", "positive integer")]
    [InlineData("root(c^2 - 2, 0)", 1002, "0", "positive integer")]
    [InlineData("stieltjes(x)", 1002, "x", "positive integer")]
    [InlineData("sum(x, 2)", 1002, "2", "index")]
    [InlineData("mzv(1, 2)", 2004, "mzv(1, 2)", "diverges")]
    [InlineData("sum(sumconstant(j*k, j), k)", 3004, "k", "outer index")]
    [InlineData("root(c^2 - x, 1)", 3004, "x", "'c' alone")]
    [InlineData("x + 1e999999999", 3005, "1e999999999", "exponent")]
    [InlineData("1e-99999999999999999999", 3005, "1e-99999999999999999999", "exponent")]
    [InlineData("diff(x, 9^9)", 3005, "9^9", "at most")]
    public void A_mistake_is_underlined_and_explained(string text, int id, string underlined, string cause) =>
        AssertRefused(Expansion(text), id, underlined, cause);

    [Theory]
    [InlineData("sqr(x)", "sqrt")]
    [InlineData("lgo(x)", "log")]
    [InlineData("Math.Sqr(x)", "sqrt")]
    [InlineData("x + X", "x")]
    [InlineData("x + eulergama", "eulergamma")]
    [InlineData("Niave(x)", "Naive")]
    public void An_unknown_name_comes_with_the_nearest_spelling(string text, string meant) =>
        Assert.Equal([meant], Refusal(Expansion(text), Method("Naive", "x", "x")).Suggestions);

    [Fact]
    public void Every_node_knows_its_characters()
    {
        Declaration declaration = Expansion("(x + 1)^2 - sin( x )/3!");
        Assert.Equal(
            [declaration.Text, "(x + 1)^2", "x + 1", "x", "1", "2", "- sin( x )/3!", "sin( x )/3!", "sin( x )", "x", "3!", "3!", "3"],
            Bind(declaration).Formula!.Nodes().Select(node => Underlined(node.Span, declaration))
        );
    }

    [Theory]
    [InlineData("(", "x", ")")]
    [InlineData("exp(", "x", ")")]
    [InlineData("1 - 2/sqrt(", "x", ")^2")]
    [InlineData("x^", "x", "")]
    [InlineData("-", "x", "")]
    [InlineData("√", "x", "")]
    [InlineData("(", "x", ")!")]
    [InlineData("", "x", "%2")]
    public void Nesting_stops_at_200(string before, string core, string after)
    {
        Declaration Nest(int depth) =>
            Expansion(string.Concat(Enumerable.Repeat(before, depth)) + core + string.Concat(Enumerable.Repeat(after, depth)));
        Assert.True(Bind(Nest(200)).Formula!.DependsOnVariable());
        Assert.Equal(ProblemId.Limit, Refusal(Nest(201)).Id);
        Assert.Equal(ProblemId.Limit, Refusal(Nest(99_000 / (before + after).Length)).Id);
    }

    [Fact]
    public void A_long_chain_is_one_node_up_to_100000_characters()
    {
        string text = string.Join("-", Enumerable.Repeat("x", 50_000)) + " ";
        Assert.Equal(50_000, Bind(Expansion(text)).Formula!.Operands.Count);
        Assert.Equal(ProblemId.Limit, Refusal(Expansion(text + " ")).Id);
    }

    [Theory]
    [InlineData("tr-TR")]
    [InlineData("de-DE")]
    public void The_culture_changes_nothing(string culture)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        try
        {
            Assert.Equal("sin(pi*1.5) + integral(1e-9*x)", Print(Expansion("SIN(PI*1.5) + INTEGRAL(1E-9*x)")));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("a + pi*mzv(5, 3) + root(c^2 - a, 1) + compose(x^2, 3)", false)]
    [InlineData("compose(2, x)", true)]
    [InlineData("sum(1, k)", true)]
    [InlineData("integral(1)", true)]
    [InlineData("1 + exp(a*x)", true)]
    public void Only_free_occurrences_of_the_variable_count(string text, bool depends) =>
        Assert.Equal(depends, Binder.Parse(text, "x", ["a"]).DependsOnVariable());

    [Fact]
    public void Walks_visit_a_shared_node_once()
    {
        Formula formula = new Number(1);
        for (int i = 0; i < 100; i++)
        {
            formula = new Sum(formula, formula);
        }

        Assert.False(formula.DependsOnVariable());
        Assert.True(formula.TryGetRational(out Rational value));
        Assert.Equal(System.Numerics.BigInteger.Pow(2, 100), value.Numerator);
        Assert.EndsWith("...", FormulaPrinter.Print(formula, "x"), StringComparison.Ordinal);
    }
}
