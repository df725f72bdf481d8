using System.Globalization;
using static TransseriesDsl.Engine.Tests.Expansions.Declared;

namespace TransseriesDsl.Engine.Tests.Expansions;

/// <summary>
/// Laws on random transseries. Each instance must be proved and its perturbation refuted, so an undecided one fails.
/// The environment variable TRANSSERIES_INSTANCES asks for more instances of each law.
/// </summary>
public class IdentityTests
{
    private static readonly int Instances = int.Parse(
        Environment.GetEnvironmentVariable("TRANSSERIES_INSTANCES") ?? "8",
        CultureInfo.InvariantCulture
    );

    /// <summary>In a law, f and g are any transseries, s and t infinitesimal, u and v positive units, and L and M large.</summary>
    [Theory]
    [InlineData("{f}*({g} + {u})", "{g}*{f} + {f}*{u}")]
    [InlineData("{f}/{u} + {g}/{L}", "({f}*{L} + {g}*{u})/({u}*{L})")]
    [InlineData("log(exp({f}))", "{f}")]
    [InlineData("exp(log({L}) - log({u}))", "{L}/{u}")]
    [InlineData("exp({f} + {g})", "exp({g})*exp({f})")]
    [InlineData("sqrt({L}^2 + 2*{L}*{u} + {u}^2)", "{L} + {u}")]
    [InlineData("({L}*{u})^(2/3)", "cbrt({L})^2*{u}^(2/3)")]
    [InlineData("sqrt({L} + {u} + 2*sqrt({L}*{u}))", "sqrt({L}) + sqrt({u})")]
    [InlineData("sin({u} + {s})", "sin({u})*cos({s}) + cos({u})*sin({s})")]
    [InlineData("tan(2*{s})*(1 - tan({s})^2)", "2*tan({s})")]
    [InlineData("atan({s}) + atan({t})", "atan(({s} + {t})/(1 - {s}*{t}))")]
    [InlineData("asin(sin({s}))", "{s}")]
    [InlineData("acosh(cosh({L}))", "{L}")]
    [InlineData("diff({f}*{g})", "diff({f})*{g} + {f}*diff({g})")]
    [InlineData("diff(compose({f}, {L}))", "compose(diff({f}), {L})*diff({L})")]
    [InlineData("diff(integral({f}))", "{f}")]
    [InlineData("integral(diff({s}))", "{s}")]
    [InlineData("integral({f} + {g})", "integral({f}) + integral({g})")]
    [InlineData("compose({L}, inverse({L}))", "x")]
    [InlineData("compose(inverse({L}), {L})", "x")]
    [InlineData("lambertw({L})*exp(lambertw({L}))", "{L}")]
    [InlineData("lambertw({s}*exp({s}))", "{s}")]
    [InlineData("gamma({L} + 1)", "{L}*gamma({L})")]
    [InlineData("diff(erfc({L}))", "-2*exp(-{L}^2)*diff({L})/sqrt(pi)")]
    [InlineData("polylog(2, {s}) + polylog(2, -{s})", "polylog(2, {s}^2)/2")]
    public void A_law_is_proved_and_its_perturbation_refuted(string left, string right)
    {
        var random = new RandomTransseries(17);
        Assert.All(Enumerable.Range(0, Instances), _ =>
        {
            (string Name, string Value)[] values =
            [
                ("f", random.Any(1)),
                ("g", random.Any(1)),
                ("s", random.Small(1)),
                ("t", random.Small(1)),
                ("u", random.Unit(1)),
                ("v", random.Unit(1)),
                ("L", random.Large(1)),
                ("M", random.Large(1)),
            ];
            string Fill(string law) =>
                values.Aggregate(law, (text, value) => text.Replace($"{{{value.Name}}}", value.Value, StringComparison.Ordinal));
            Identity(Fill(left), Fill(right), random.Pick("1/x^40", "exp(-exp(x))", "1/10000000000000000000000000000000000000000", "exp(-3*x)"));
        });
    }

    [Theory]
    [InlineData("gamma(2*x)", "2^(2*x - 1)*gamma(x)*gamma(x + 1/2)/sqrt(pi)", "inf")]
    [InlineData("gamma(3*x)", "3^(3*x - 1/2)*gamma(x)*gamma(x + 1/3)*gamma(x + 2/3)/(2*pi)", "inf")]
    [InlineData("digamma(2*x)", "(digamma(x) + digamma(x + 1/2))/2 + log(2)", "inf")]
    [InlineData("gamma(2*x)", "2^(2*x - 1)*gamma(x)*gamma(x + 1/2)/sqrt(pi)", "1")]
    [InlineData("gamma(x)*gamma(1 - x)", "pi/sin(pi*x)", "0")]
    [InlineData("gamma(x)*gamma(1 - x)", "pi/sin(pi*x)", "1/3")]
    [InlineData("airyai(x)*diff(airybi(x)) - diff(airyai(x))*airybi(x)", "1/pi", "inf")]
    [InlineData("airyai(x)*diff(airybi(x)) - diff(airyai(x))*airybi(x)", "1/pi", "0")]
    [InlineData("airyai(x)*diff(airybi(x)) - diff(airyai(x))*airybi(x)", "1/pi", "1")]
    [InlineData("besseli(0, x)*besselk(1, x) + besseli(1, x)*besselk(0, x)", "1/x", "0")]
    [InlineData("besseli(0, x)*besselk(1, x) + besseli(1, x)*besselk(0, x)", "1/x", "2")]
    [InlineData("besseli(-1/3, x) - besseli(1/3, x)", "sqrt(3)*besselk(1/3, x)/pi", "inf")]
    [InlineData("airyai(x)", "sqrt(x/3)*besselk(1/3, 2*x^(3/2)/3)/pi", "inf")]
    [InlineData("airybi(x)", "sqrt(x/3)*(besseli(-1/3, 2*x^(3/2)/3) + besseli(1/3, 2*x^(3/2)/3))", "0")]
    [InlineData("uppergamma(4/3, x)", "uppergamma(1/3, x)/3 + x^(1/3)*exp(-x)", "0")]
    [InlineData("li(x)", "integral(1/log(x))", "inf")]
    [InlineData("sum(harmonic(k), k)", "(x + 1)*harmonic(x) - x", "inf")]
    [InlineData("sum(harmonic(k)/k, k)", "(harmonic(x)^2 + harmonic(x, 2))/2", "inf")]
    [InlineData("sum(1/(2*k - 1), k)", "harmonic(2*x) - harmonic(x)/2", "inf")]
    [InlineData("sum(abs(k - 5), k)", "(x - 5)*(x - 4)/2 + 10", "inf")]
    [InlineData("product(1 - 1/k^2, k, 2)", "(x + 1)/(2*x)", "inf")]
    [InlineData("product(k, k)", "x!", "inf")]
    [InlineData("4*atan(1/5) - atan(1/239)", "pi/4", "inf")]
    [InlineData("log(3 + 2*sqrt(2))", "2*log(1 + sqrt(2))", "inf")]
    [InlineData("cos(pi/7) - cos(2*pi/7) + cos(3*pi/7)", "1/2", "inf")]
    [InlineData("cbrt(2 + sqrt(5)) + cbrt(2 - sqrt(5))", "1", "inf")]
    [InlineData("sin(3)", "3*sin(1) - 4*sin(1)^3", "inf")]
    [InlineData("root(c^3 - c - 1, 1)", "cbrt(1/2 + sqrt(69)/18) + cbrt(1/2 - sqrt(69)/18)", "inf")]
    public void A_classical_identity_is_proved_and_its_perturbation_refuted(string left, string right, string at) =>
        Identity(
            left,
            right,
            at switch
            {
                "inf" => "1/x^9",
                "0" => "x^9",
                _ => $"(x - {at})^9",
            },
            at
        );
}
