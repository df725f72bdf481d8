using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using static TransseriesDsl.Engine.Tests.Syntax.Bound;

namespace TransseriesDsl.Engine.Tests.Syntax;

/// <summary>What is pasted from print, from LaTeX and from other systems means what its plain spelling does.</summary>
public class NotationTests
{
    [Theory]
    [InlineData("sin x + cos 2x", "sin(x) + cos(2*x)")]
    [InlineData("x log x log log x", "x*log(x)*log(log(x))")]
    [InlineData("sin x/x + log x/log log x + log x/(x + 1)", "sin(x)/x + log(x)/log(log(x)) + log(x)/(x + 1)")]
    [InlineData("sin 2 pi x^2 * 3 + ln|x| + log x!", "sin(2*pi*x^2)*3 + log(abs(x)) + log(x!)")]
    [InlineData("sin^2 x + cos² x", "sin(x)^2 + cos(x)^2")]
    [InlineData("log_2(x) + log_10 x + log₂(x)", "log(x)/log(2) + log(x)/log(10) + log(x)/log(2)")]
    [InlineData("log_x(2) + log_{3}(x)", "log(2)/log(x) + log(x)/log(3)")]
    [InlineData("1/log_x + 1", "1/log_x + 1")]
    [InlineData("D[Exp[x], x] + D[Log[x], {x, 2}] + Derivative(sin(x), x)", "diff(exp(x)) + diff(log(x), 2) + diff(sin(x))")]
    [InlineData("Sum[1/k, {k, 2, n}] + Product[k, {k, n}] + add(k, k = 0..n)", "sum(1/k, k, 2, n) + product(k, k, 1, n) + sum(k, k, 0, n)")]
    [InlineData(
        "Sum[j*k, {k, 1, n}, {j, 1, k}] - Sum(j*k, (j, 1, k), (k, 1, n))",
        "sum(sum(j*k, j, 1, k), k, 1, n) - sum(sum(j*k, j, 1, k), k, 1, n)"
    )]
    [InlineData("Integrate[Exp[-t], {t, x, Infinity}] + int(t, t = 0..x)", "integral(exp(-t), t, x, inf) + integral(t, t, 0, x)")]
    [InlineData(@"\sum_{i=1}^n \frac{1}{i} - \prod\limits_{k \ge 1} e^{-n/k^2}", "sum(1/i, i, 1, n) - product(e^(-n/k^2), k, 1, inf)")]
    [InlineData(@"\int_0^\infty e^{-xt} + t\,dt + \int_2^x \frac{dt}{\ln t}", "integral(e^(-x*t) + t, t, 0, inf) + integral(1/log(t), t, 2, x)")]
    [InlineData("Integrate[1/Log[x], x] + int(x, x)", "integral(1/log(x)) + integral(x)")]
    [InlineData(@"\frac{1 - \cos x}{x^2}", "(1 - cos(x))/x^2")]
    [InlineData(@"$\left(1 + \frac1x\right)^x \cdot \tfrac12$", "(1 + 1/x)^x*(1/2)")]
    [InlineData(@"\sqrt{2\pi n}\,\Bigl(\frac{n}{e}\Bigr)^n", "sqrt(2*pi*n)*(n/e)^n")]
    [InlineData(@"xe^{-x^2} + e^xx + 2e-1 + x2^x + \sqrt2x", "x*e^(-x^2) + e^x*x + 2*e - 1 + x*2^x + sqrt(2)*x")]
    [InlineData(@"\sqrt[3]{x} + \binom{2x}{x}", "cbrt(x) + binomial(2*x, x)")]
    [InlineData(@"\log{\left(x \right)}^{2} + \log ^2(x) + \tan ^{-1}(x) + \sin^{2}x", "log(x)^2 + log(x)^2 + atan(x) + sin(x)^2")]
    [InlineData(@"\left|x\right| + \lfloor x \rfloor + \left\lceil x \right\rceil + \max\{x, 1\}", "abs(x) + floor(x) + ceil(x) + max(x, 1)")]
    [InlineData(
        @"\Gamma(x) + \Gamma(2, x) + \gamma x + \psi(x) + \psi^{(2)}(x)",
        "gamma(x) + uppergamma(2, x) + eulergamma*x + digamma(x) + polygamma(2, x)"
    )]
    [InlineData(@"K_0(x) + I_{1/3}(x) + W(x) + H_x + H_x^{(2)}", "besselk(0, x) + besseli(1/3, x) + lambertw(x) + harmonic(x) + harmonic(x, 2)")]
    [InlineData(@"\operatorname{Li}_2(x) + \mathrm{Ai}(x) + \operatorname{erf} x + \log_2 x", "polylog(2, x) + airyai(x) + erf(x) + log(x)/log(2)")]
    [InlineData(@"\frac{d}{dx} \ln x + \frac{\mathrm{d}^2}{\mathrm{d}x^2}\left(x e^x\right)", "diff(log(x)) + diff(x*e^x, 2)")]
    [InlineData(@"\int e^x \ln x \, dx", "integral(e^x*log(x))")]
    [InlineData(@"\varepsilon^2 + \frac{1}{\epsilon}", "epsilon^2 + 1/epsilon")]
    [InlineData(@"x_1^2 + \sin x_{1}", "x_1^2 + sin(x_1)")]
    [InlineData(@"{x \over x + 1} + {2x \choose x}.", "x/(x + 1) + binomial(2*x, x)")]
    [InlineData("⌊x/2⌋ ⌈x⌉ + 1.5*^-3 x + 2*^2", "floor(x/2)*ceil(x) + 0.0015*x + 200")]
    [InlineData("x.^2 .* exp(1./x) ./ x", "x^2*exp(1/x)/x")]
    [InlineData("std::exp(x)*M_PI - M_E;", "exp(x)*pi - e")]
    [InlineData("np.square(x) + x**Rational(1, 3)", "x^2 + x^(1/3)")]
    public void A_pasted_formula_means_its_plain_spelling(string pasted, string plain) =>
        Assert.Equal(Print(Expansion(plain)), Print(Expansion(pasted)));

    [Theory]
    [InlineData(@"\frac{dy}{dt} + y = \frac{1}{t}", "y' + y = 1/t")]
    [InlineData(@"y^{\prime\prime} = xy + y^{(3)}", "y'' = x*y + y‴")]
    [InlineData(@"\frac{d^2 y}{dx^2} = \sin x \cdot y", "y'' = sin(x)*y")]
    [InlineData("a_{n+1} = a_n + 1/a_n", "a(n + 1) = a(n) + 1/a(n)")]
    public void So_does_an_equation(string pasted, string plain) => Assert.Equal(Print(Equation(plain)), Print(Equation(pasted)));

    [Fact]
    public void First_values_may_have_subscripts()
    {
        InitialCondition condition = Assert.Single(Bind(Equation("a_{n+1} = a_n + 1/a_n") with { Initial = "a_12 = 1" }).Initial);
        Assert.Equal(12, Assert.IsType<Number>(condition.Point).Value);
    }

    [Fact]
    public void Properties_and_claims_are_read_too()
    {
        Declaration pasted = Claim(@"\frac{\gamma k_B}{x^{\alpha}} = \mathcal{O}(i)") with
        {
            At = "0^{-}",
            Assume = @"\alpha \le 0, \gamma \neq 0, k_{B} > 0, i > 0",
        };
        Declaration plain = Claim("gamma*k_B/x^alpha = O(i)") with { At = "0-", Assume = "alpha <= 0, gamma != 0, k_B > 0, i > 0" };

        Assert.Equal((Print(plain), FactsOf(Bind(plain)), -1), (Print(pasted), FactsOf(Bind(pasted)), Bind(pasted).At.Side));
    }

    [Theory]
    [InlineData("1 + sin x/2", "sin x/2", "reach so far")]
    [InlineData("sin x (1 + x)", "sin x (", "reach so far")]
    [InlineData("log x x^2", "log x x", "reach so far")]
    [InlineData(@"\sin x\,e^x", @"\sin x\,e", "reach so far")]
    [InlineData(@"\sin{x}^2", @"\sin{x}^", "braces do not show")]
    [InlineData(@"\pi x^10", "10", "first digit")]
    [InlineData(@"2\frac{1}{3}x", @"2\frac{1}{3}", "mixed number")]
    [InlineData(@"\zeta(5, 3)", @"\zeta(5, 3)", "Hurwitz")]
    [InlineData(@"\frac{d}{dx} x e^x", @"\frac{d}{dx} x e", "next factor")]
    [InlineData(@"\int_0^x t^2", @"\int", "differential")]
    [InlineData(@"\sum_k k", @"\sum", "range")]
    [InlineData(@"x \over 2", @"\over", "between braces")]
    [InlineData(@"x \pm 1", @"\pm", "not read")]
    [InlineData("\frac{1}{x}", "\f", "escape")]
    public void What_readers_would_disagree_on_is_refused(string text, string underlined, string cause) =>
        AssertRefused(Expansion(text), 1001, underlined, cause);

    [Fact]
    public void Any_run_of_LaTeX_is_read_or_refused_within_its_text()
    {
        const string Commands = @"\frac \sqrt \sum \int \sin \log \left( \right) \gamma \psi \lfloor \rfloor \frac{d}{dx} \frac{dy}{dx} \";
        string[] pieces = (Commands + " _{k=1} ^{(2)} { } { } ( ) [ ] _ ^ ^ x k i dx H J 1 2 12 + - / , | ' .. = Sum").Split(' ');
        var random = new Random(5);
        int read = 0;
        for (int i = 0; i < 5_000; i++)
        {
            string text = string.Join(
                random.Next(2) == 0 ? " " : "",
                Enumerable.Range(0, random.Next(1, 9)).Select(_ => pieces[random.Next(pieces.Length)])
            );
            Exception? failure = Record.Exception(() => Bind(Expansion(text)));
            read += failure is null ? 1 : 0;
            Assert.True(
                failure is null || (failure is RefusalException { Problem.Span: var span } && span.Start + span.Length <= text.Length),
                $"{text}: {failure}"
            );
        }

        Assert.InRange(read, 50, 2_500);
    }
}
