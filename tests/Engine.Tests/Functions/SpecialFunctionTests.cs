using TransseriesDsl.Balls;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Precise;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Engine.Tests.Expansions;
using TransseriesDsl.Engine.Tests.Syntax;

namespace TransseriesDsl.Engine.Tests.Functions;

public class SpecialFunctionTests
{
    [Theory]
    [InlineData("besselj(1, x)*bessely(0, x) - besselj(0, x)*bessely(1, x)", "2/(pi*x)", "0+")]
    [InlineData("besselj(4/3, x)*bessely(1/3, x) - besselj(1/3, x)*bessely(4/3, x)", "2/(pi*x)", "2")]
    [InlineData("besselj(4/3, x)*bessely(1/3, x) - besselj(1/3, x)*bessely(4/3, x)", "2/(pi*x)", "inf")]
    [InlineData("besselk(-sqrt(2), x)", "besselk(sqrt(2), x)", "1")]
    [InlineData("airyai(x)*airybiprime(x) - airyaiprime(x)*airybi(x)", "1/pi", "-inf")]
    [InlineData("airyai(x)*airybiprime(x) - airyaiprime(x)*airybi(x)", "1/pi", "3")]
    [InlineData("ellipe(x)*ellipk(1 - x) + ellipe(1 - x)*ellipk(x) - ellipk(x)*ellipk(1 - x)", "pi/2", "0+")]
    [InlineData("hyp1f1(1/3, 5/2, x)", "exp(x)*hyp1f1(13/6, 5/2, -x)", "inf")]
    [InlineData("(5/2 - 1/3)*hyp1f1(-2/3, 5/2, x) + (2/3 - 5/2 + x)*hyp1f1(1/3, 5/2, x)", "hyp1f1(4/3, 5/2, x)/3", "1")]
    [InlineData("hyp2f1(1/3, 1/4, 3/2, x)", "(1 - x)^(11/12)*hyp2f1(7/6, 5/4, 3/2, x)", "1-")]
    [InlineData("hyp2f1(1/4, 1/3, 3/2, x)", "hyp2f1(1/3, 1/4, 3/2, x)", "-2")]
    [InlineData("hyp2f1(-1/2, 1/2, 1, x)", "2*ellipe(x)/pi", "1/3")]
    [InlineData("hyperu(1/2, 1, 2*x)*exp(-x)*sqrt(pi)", "besselk(0, x)", "0+")]
    [InlineData("hyp0f1(1, -x^2/4)", "besselj(0, x)", "2")]
    [InlineData("shi(x) + chi(x)", "ei(x)", "2")]
    [InlineData("2*expint(3, x)", "exp(-x) - x*expint(2, x)", "1")]
    [InlineData("betainc(1/3, 1/4, x) + betainc(1/4, 1/3, 1 - x)", "beta(1/3, 1/4)", "0+")]
    [InlineData("erf(erfinv(x))", "x", "1/3")]
    [InlineData("erfc(erfcinv(x))", "x", "0+")]
    [InlineData("lambertw(x, -1)*exp(lambertw(x, -1))", "x", "-1/10")]
    [InlineData("polylog(1/2, x)/x", "diff(polylog(3/2, x))", "-inf")]
    [InlineData("zeta(3/2, x) - zeta(3/2, x + 1)", "x^(-3/2)", "inf")]
    public void An_identity_is_proved_and_not_a_near_one(string left, string right, string at)
    {
        Declared.Proved($"{left} = {right}", at);
        Assert.Equal(ProblemId.FalseClaim, Assert.Single(Declared.Problems(Declared.Claim($"{left} = (1 + 10^-20)*({right})", at))).Id);
    }

    [Theory]
    [InlineData("besselj(a - 1, x) + besselj(a + 1, x) = 2*a*besselj(a, x)/x", "0+", "a > 1")]
    [InlineData("diff(zeta(s, x)) = -s*zeta(s + 1, x)", "inf", "s > 1")]
    [InlineData("hyp1f1(a, b, x) ~ gamma(b)/gamma(a)*exp(x)*x^(a - b)", "inf", "a > 0, b > 0")]
    [InlineData("hyp2f1(a, b, a + b, x) ~ -log(1 - x)/beta(a, b)", "1-", "a > 0, b > 0")]
    public void Parameters_stay_symbolic(string claim, string at, string assume) =>
        Assert.Empty(Declared.Problems(Declared.Claim(claim, at, assume)));

    [Theory]
    [InlineData("1 + besselj(1/3, 2*x)", "0-", "besselj(1/3, 2*x)", "besselj is not real: its argument 2*x is negative")]
    [InlineData("x*hyp1f1(1/2, -2, x)", "inf", "hyp1f1(1/2, -2, x)", "hyp1f1 has a pole where its parameter is -2")]
    [InlineData("ellipe(x^2)", "inf", "ellipe(x^2)", "ellipe is not real: its argument x^2 is above 1")]
    [InlineData("x + ellipk(1)", "inf", "ellipk(1)", "ellipk is infinite at 1")]
    [InlineData("expint(1, 0) + x", "inf", "expint(1, 0)", "expint is infinite at 0")]
    [InlineData("lowergamma(-1, x)", "inf", "lowergamma(-1, x)", "lowergamma has a pole where its parameter is -1")]
    [InlineData("erfcinv(x)", "inf", "erfcinv(x)", "erfcinv is undefined or not real as its argument x tends to inf")]
    [InlineData("lambertw(x, -1)", "0+", "lambertw(x, -1)", "its argument x is not negative")]
    [InlineData("lambertw(x, 1)", "0+", "1", "only on the branches 0 and -1")]
    [InlineData("zeta(1, x)", "inf", "zeta(1, x)", "zeta has a pole")]
    public void A_refusal_names_the_function_and_its_argument(string formula, string at, string underlined, string cause)
    {
        Declaration declaration = Declared.Expansion(formula, at);
        Problem problem = Assert.Single(Declared.Problems(declaration));
        Assert.Equal((ProblemId.Undefined, underlined), (problem.Id, Bound.Underlined(problem.Span, declaration)));
        Assert.Contains(cause, problem.Message, StringComparison.Ordinal);
    }

    /// <summary>The values are mpmath's, at x = 0.4.</summary>
    [Theory]
    [InlineData("Gamma[3/2, x]", 0.7528205572763128)]
    [InlineData("Beta[x, 2, 1/2]", 0.09397866254695994)]
    [InlineData("ArcTan[-1, x]", 2.761086276477428)]
    [InlineData("ProductLog[-1, -x/2]", -2.5426413577735265)]
    [InlineData("FractionalPart[-x]", -0.4)]
    [InlineData("scipy.special.betainc(2, 1/2, x)", 0.07048399691021996)]
    [InlineData("special.gammainc(3/2, x)", 0.1505329666081745)]
    [InlineData("mpmath.gammainc(3/2, x)", 0.7528205572763128)]
    [InlineData("betainc(2, 1/2, 1/8, x)", 0.08581565369606418)]
    [InlineData("np.sinc(x)", 0.7568267286406569)]
    [InlineData("kve(1/2, x) + y1(x)", 0.20079160453295414)]
    [InlineData("ndtri(x)", -0.2533471031357997)]
    [InlineData("spherical_jn(1, x)", 0.13121215442185288)]
    [InlineData("Zeta[3/2, x]", 5.9956857000932064)]
    [InlineData("Math.Round(x + 2.1) + Math.Round(2.5) + Math.Round(-3.5)", 1.0)]
    [InlineData("Math.CopySign(x, -2) + Math.Truncate(-x - 1)", -1.4)]
    public void A_call_means_what_it_does_in_its_own_system(string formula, double expected)
    {
        Ball value = FormulaBalls.Evaluate(Binder.Parse(formula, "x", []), Ball.From(0.4, 100), null, new Work(Work.DefaultLimit, default));
        Assert.Equal(expected, value.ToDouble(), 13);
    }

    [Theory]
    [InlineData("besselh(0, x)", "")]
    [InlineData("hyp1f2(1, 2, 3, x)", "")]
    [InlineData("ellipf(x)", "")]
    [InlineData("sinhc(x)", "")]
    [InlineData("gammainc(2, x)", "")]
    [InlineData("beselj(0, x)", "besselj")]
    [InlineData("dawsno(x)", "dawson")]
    public void Only_a_slip_gets_a_fix(string formula, string suggestions) =>
        Assert.Equal(suggestions, string.Join(" ", Bound.Refusal(Bound.Expansion(formula)).Suggestions));

    [Theory]
    [InlineData("sin(chi)/chi", "chi")]
    [InlineData("ci*(1 + ci)", "ci")]
    [InlineData("exp(k0)", "k0")]
    public void A_common_name_still_names_a_variable(string formula, string variable) =>
        Assert.Equal(variable, Bound.Bind(Bound.Expansion(formula)).Variable);
}
