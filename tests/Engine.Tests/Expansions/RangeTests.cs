using System.Globalization;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Precise;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Engine.Tests.Expansions;

/// <summary>Definite integrals and sums. Their expansions and their quadratures share no rule, so each checks the other.</summary>
public class RangeTests
{
    private const int Terms = 3;

    /// <summary>Far enough for what lies beyond all orders to vanish, and near enough for 128 bits to show the last term.</summary>
    private const int Far = 400;

    public static TheoryData<string> Classes =>
        [
            "integral(exp(-x*t^{p})*t^{s}*{g}, t, 0, {b})",
            "integral(exp(-x*(t - {c})^2)*{g}, t, 0, inf)",
            "integral(t^({c}*x)*exp(-t)*{g}, t, 0, inf)",
            "integral(t^{s}*log(t)/((t + {c}/x)*(1 + t)^3), t, 0, inf)",
            "integral({g}/(1 + t^({c}*x)), t, 0, 2)",
            "integral(cos(x*t^{p} + {c})*{g}, t, 0, 1)",
            "sum(k^{s}/({c}*x + k), k, 1, 2*x)",
            "sum(binomial(x, k)*{c}^k/(k + {c}), k, 0, x)",
            "sum(exp(-{c}*k/x)*k^{s}, k, 1, inf)",
            "sum((k + {c})!/(x + {c})!*(k + 1)^{s}, k, 0, x)",
            "sum((-1)^k*(k + 1)^{p}/(x + {c}*k), k, 0, 2*x)",
        ];

    /// <summary>
    /// Far out, what the first terms leave is the next term, up to the one after it. <c>TRANSSERIES_BATCHES</c> asks for more members.
    /// </summary>
    [Theory]
    [MemberData(nameof(Classes))]
    public void The_remainder_of_a_random_member_is_its_next_term(string pattern)
    {
        var random = new RandomTransseries((uint)pattern.Length);
        int draws = int.Parse(Environment.GetEnvironmentVariable("TRANSSERIES_BATCHES") ?? "1", CultureInfo.InvariantCulture);
        for (int draw = 0; draw < draws; draw++)
        {
            string formula = pattern
                .Replace("{p}", random.Pick("1", "2", "3"), StringComparison.Ordinal)
                .Replace("{s}", random.Pick("1", "2", "(1/2)", "(1/3)"), StringComparison.Ordinal)
                .Replace("{c}", random.Pick("1", "2", "(1/2)", "(3/2)"), StringComparison.Ordinal)
                .Replace("{b}", random.Pick("1", "inf"), StringComparison.Ordinal)
                .Replace("{g}", random.Pick("1/(1 + t)", "sqrt(2 + t)", "log(2 + t)", "1/(3 + t + t^2)"), StringComparison.Ordinal);
            string[] terms = Declared.Terms(Terms + 3, Declared.Expansion(formula) with { Signature = Signature.ComplexTransseries });
            Ball[] values = [.. terms.Select(term => Value(term, Far))];
            Ball rest = values.Take(Terms + 1).Aggregate(Value(formula, Far), (sum, value) => sum - value),
                allowed = values.Skip(Terms + 1).Aggregate((Ball)0, (sum, value) => sum + (4 * value.Abs()));
            Assert.True(terms.Length == Terms + 3 && (allowed - rest.Abs()).Sign > 0, $"{formula}: {rest} is left, and {allowed} allowed");
        }
    }

    /// <summary>The digits are from mpmath's quadrature and Euler-Maclaurin summation.</summary>
    [Theory]
    [InlineData("integral(t^t, t, 0, 1)", "0.783430510712134407059264386526975")]
    [InlineData("integral(exp(-t)/(1 + t^3)/sqrt(t), t, 0, inf)", "1.46379186939361104588947213299423")]
    [InlineData("sumconstant(1/(k^3 + k + 1), k)", "0.494724919645675885349202196804422")]
    [InlineData("sumconstant(1/(k^2*log(k + 1)), k)", "1.88203974588235075456329696355129")]
    [InlineData("sumconstant(1/gamma(k + 1/3), k)", "2.45811123799510484573742156848847")]
    [InlineData("sum((-1)^k/sqrt(k^2 + 1), k, 1, inf)", "-0.440917473865185397183787033139757")]
    public void A_defined_constant_has_proved_digits(string formula, string digits)
    {
        PlanningContext context = Declared.Context();
        Ball value = DeepStack.Run(() => Expand(formula, context).Terms.Single().Coefficient.ToBall(110));

        Assert.Empty(context.Warnings);
        Assert.True((value - Value(digits, 1)).UpperExponent < -95, $"{formula}: {value}");
    }

    [Fact]
    public void A_claim_that_rests_on_an_estimate_is_marked()
    {
        Assert.Equal(ProblemId.NumericalZero, Assert.Single(Declared.Problems(Declared.Claim("sum(1/(k^2*(1 + log(k + 1))), k) < 1"))).Id);
        Declared.Proved("sum(1/(k^3 + k + 1), k) < 1/2");
    }

    [Fact]
    public void What_lies_beyond_all_orders_is_right_or_cannot_be_read()
    {
        Transseries cut = Expand("integral(exp(-x*t)/(1 + t), t, 0, 1) + exp(-2*x)", Declared.Context()),
            whole = Expand("integral(exp(-x*t)/(1 + t), t, 0, inf) + exp(-2*x)", Declared.Context());

        Assert.Throws<TransseriesException>(() => cut.Truncate(2));
        Assert.Equal(["1/x", "-1/x^2", "exp(-2*x)"], whole.Truncate(2).Terms.Select(term => term.ToString()));
    }

    private static Transseries Expand(string formula, PlanningContext context) =>
        DeepStack.Run(() => DefinitionExpander.Expand(Binder.Bind(new Request(Declared.Expansion(formula), [])), context));

    private static Ball Value(string formula, int x) =>
        DeepStack.Run(() => FormulaBalls.Evaluate(Binder.Parse(formula, "x", []), Ball.From(x, 128), null, new Work(Work.DefaultLimit, default)));
}
