using System.Globalization;
using TransseriesDsl.Balls;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Precise;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Engine.Tests.Expansions;

namespace TransseriesDsl.Engine.Tests.Functions;

/// <summary>
/// The expansions at the singular points against the kernels, which share no formula with them. The parameters are drawn so that
/// many are integers or differ by one. The environment variable TRANSSERIES_BATCHES asks for more draws than two.
/// </summary>
public class ConnectionTests
{
    private const int Kept = 7;

    private static readonly string[] Parameters =
        ["-2", "-1", "0", "1", "2", "3", "-3/2", "1/2", "5/2", "-2/3", "1/3", "4/3", "2/3", "7/4", "sqrt(2)"];

    private static readonly (string At, string Near)[] Points =
    [
        ("0+", "2^-30"),
        ("0-", "-2^-30"),
        ("1-", "1 - 2^-30"),
        ("1+", "1 + 2^-30"),
        ("-1/2+", "2^-30 - 1/2"),
        ("inf", "3^15"),
        ("-inf", "-3^15"),
    ];

    public static IEnumerable<object[]> Families =>
        Builtins
            .All.Where(function => function.Equation is not null || function == Builtins.RealPolylog)
            .Select(function => new object[] { function.Name, function.Arity.Least - 1 });

    [Theory]
    [MemberData(nameof(Families))]
    public void An_expansion_agrees_with_the_kernel_and_is_refused_where_that_is_not_real(string name, int parameters)
    {
        var random = new Random(name.Sum(letter => letter));
        int draws = parameters == 0
            ? 1
            : int.Parse(Environment.GetEnvironmentVariable("TRANSSERIES_BATCHES") ?? "2", CultureInfo.InvariantCulture) * parameters;
        string[] calls =
            [.. Enumerable.Range(0, draws).Select(_ => $"{name}({string.Concat(random.GetItems(Parameters, parameters).Select(p => p + ", "))}x)")];
        string[] faults = [.. calls.SelectMany(call => Points.Select(point => Fault(call, point.At, point.Near))).OfType<string>()];
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    [Theory]
    [InlineData("zeta(5/2, x)", "inf", "3^15")]
    [InlineData("zeta(-4/3, x)", "0+", "2^-30")]
    [InlineData("zeta(1/2, x)", "7/3+", "7/3 + 2^-30")]
    [InlineData("zeta(x, 5/3)", "1+", "1 + 2^-30")]
    [InlineData("zeta(x, 1/3)", "-1/2+", "2^-30 - 1/2")]
    [InlineData("polylog(5/3, -exp(x))", "inf", "3^7")]
    [InlineData("lambertw(x, -1)", "-1/e+", "2^-30 - 1/e")]
    [InlineData("lambertw(-exp(-x), -1)", "inf", "3^15")]
    [InlineData("erfcinv(exp(-x))", "inf", "3^15")]
    [InlineData("erfinv(x)", "-1/3+", "2^-30 - 1/3")]
    [InlineData("hyp2f1(1/3, 4/3, 3, cos(1/x))*ellipk(-x^2)", "inf", "3^15")]
    public void So_do_the_functions_without_a_linear_equation(string formula, string at, string near) => Assert.Null(Fault(formula, at, near));

    [Fact]
    public void The_comparison_notices_a_wrong_constant() =>
        Assert.NotNull(Fault("bessely(1, x)", "0+", "2^-30", evaluated: "bessely(1, x) + x/1000"));

    private static Ball Value(string formula, Ball x) =>
        FormulaBalls.Evaluate(Binder.Parse(formula, "x", []), x, null, new Work(Work.DefaultLimit, default));

    /// <summary>The error of the first terms must be of the size of the next ones.</summary>
    private static string? Fault(string formula, string at, string near, string? evaluated = null)
    {
        Ball x = Value(near, Ball.From(0, 400)),
            value = Value(evaluated ?? formula, x);
        string[] terms;
        try
        {
            terms = Declared.Terms(Kept + 3, Declared.Expansion(formula, at) with { Signature = Signature.ComplexTransseries });
        }
        catch (RefusalException refusal)
        {
            // With a complex result type, an argument on a cut may be outside the algorithm.
            return value.IsUndefined ? null : $"{formula} at {at} is {value}, but: {refusal.Message}";
        }

        if (value.IsUndefined)
        {
            bool isRefused = Declared.Problems(Declared.Expansion(formula, at)).Any(problem => problem.Id == ProblemId.Undefined);
            return isRefused ? null : $"{formula} at {at} is not real, but has an expansion";
        }

        Ball[] values = [.. terms.Select(term => Value(term, x))];
        Ball error = values.Take(Kept).Aggregate(value, (rest, term) => rest - term);
        long allowed = values.Skip(Kept).Select(term => term.UpperExponent + 4).Append(value.UpperExponent - 300).Max();
        return error.IsFinite && error.UpperExponent <= allowed ? null : $"{formula} at {at} is {value}, and its first terms leave {error}";
    }
}
