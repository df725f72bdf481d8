using System.Globalization;
using CsCheck;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Engine.Tests.Expansions;

/// <summary>
/// Sums of random piecewise terms that end as polynomials, against the terms added up in doubles.
/// <c>TRANSSERIES_BATCHES</c> sets the number of batches of 100, and <c>TRANSSERIES_REPORT</c> names a file for the counts.
/// </summary>
public class RandomPiecewiseSumTests
{
    /// <summary>Beyond every kink that the generator can make.</summary>
    private const int Last = 600;

    private readonly PCG random = new(14, 14);

    [Fact]
    public void No_sum_of_a_piecewise_term_is_wrong()
    {
        int count = 100 * int.Parse(Environment.GetEnvironmentVariable("TRANSSERIES_BATCHES") ?? "1", CultureInfo.InvariantCulture);
        List<string> wrong = [],
            refused = [];
        for (int i = 0; i < count; i++)
        {
            (Term term, int first, int floor) = (Piecewise(2), Between(0, 3), Between(2, 40));
            string text = FormattableString.Invariant($"sum({term.Text}, k, {first})");
            try
            {
                (double sum, double a) = DeepStack.Run(() => Expand(text, FormattableString.Invariant($"{floor} < a < {floor + 1}")));
                double direct = Enumerable.Range(first, Last - first + 1).Sum(k => term.Value(k, a));
                wrong.AddRange(Math.Abs(sum - direct) <= 1e-6 + (1e-13 * Math.Abs(direct)) ? [] : [$"{text} at a = {a}: {sum}, not {direct}"]);
            }
            catch (Exception refusal) when (refusal is RefusalException or TransseriesException)
            {
                refused.Add($"{text}: {refusal.Message}");
            }
        }

        if (Environment.GetEnvironmentVariable("TRANSSERIES_REPORT") is { } path)
        {
            File.WriteAllLines(
                path, [$"wrong {wrong.Count}, refused {refused.Count}, right {count - wrong.Count - refused.Count}", .. wrong, .. refused]
            );
        }

        Assert.Empty(wrong);
        Assert.True(refused.Count <= count / 10, string.Join("\n", refused));
    }

    /// <summary>All terms of the expansion at the last index, and the value of the parameter at which they are taken.</summary>
    private static (double Sum, double Parameter) Expand(string text, string assume)
    {
        Transseries series = DefinitionExpander.Expand(Binder.Bind(new Request(Declared.Expansion(text, assume: assume), [])), Declared.Context());
        var point = new PointValue(series.Field, Ball.From(Last, 128));
        Assumptions assumptions = series.Field.Constants.Assumptions;
        return (
            series.Terms.Take(8)
                .Aggregate((Ball)0, (sum, term) => sum + point.Of(term.Coefficient.Value * Element.From(term.Monomial.Product)))
                .ToDouble(),
            assumptions.Sample(assumptions.Parameter("a")).ToDouble()
        );
    }

    private int Between(int least, int most) => least + (int)random.Next((uint)(most - least + 1));

    private Term Polynomial()
    {
        (int m, int n) = (Between(1, 90), Between(1, 90));
        return Between(0, 5) switch
        {
            0 => new($"{m}", (_, _) => m),
            1 => new($"({m} - k)", (k, _) => m - k),
            2 => new($"(2*k - {m})", (k, _) => (2 * k) - m),
            3 => new($"(k - {m})*(k - {n})", (k, _) => (k - m) * (k - n)),
            4 => new("(k - a)", (k, a) => k - a),
            _ => new($"(k - {m})", (k, _) => k - m),
        };
    }

    /// <summary>A function that is used for its sign alone. Its changes come late, and some lie between two neighbouring integers.</summary>
    private Term Condition(int depth)
    {
        (int m, int n) = (Between(2, 12), Between(2, 12));
        return Between(0, 6) switch
        {
            0 => new($"(sqrt(k) - {m})*(sqrt(k) - {n})", (k, _) => (Math.Sqrt(k) - m) * (Math.Sqrt(k) - n)),
            1 => new($"(2^k - {m * n})", (k, _) => Math.Pow(2, k) - (m * n)),
            2 => new($"({m}*log(k + 2) - k)", (k, _) => (m * Math.Log(k + 2)) - k),
            3 => new($"((k + 1)^{m}/2^k - {n}.3)", (k, _) => (Math.Pow(k + 1, m) / Math.Pow(2, k)) - n - 0.3),
            _ => Piecewise(depth),
        };
    }

    private Term Piecewise(int depth)
    {
        if (depth == 0)
        {
            return Polynomial();
        }

        (Term p, Term q, int m) = (Piecewise(depth - 1), Piecewise(Between(0, depth - 1)), Between(1, 30));
        Term c = Condition(depth - 1);
        return Between(0, 7) switch
        {
            0 => new($"(abs({p.Text}) - {m})", (k, a) => Math.Abs(p.Value(k, a)) - m),
            1 => new($"max({p.Text}, {q.Text})", (k, a) => Math.Max(p.Value(k, a), q.Value(k, a))),
            2 => new($"min({p.Text}, {q.Text})", (k, a) => Math.Min(p.Value(k, a), q.Value(k, a))),
            3 => new($"(sqrt(({p.Text})^2) - {m})", (k, a) => Math.Abs(p.Value(k, a)) - m),
            4 => new($"hypot({p.Text}, 0)", (k, a) => Math.Abs(p.Value(k, a))),
            5 => new($"sign({c.Text})*{p.Text}", (k, a) => Math.Sign(c.Value(k, a)) * p.Value(k, a)),
            6 => new($"ifpositive({c.Text}, {p.Text}, {q.Text})", (k, a) => c.Value(k, a) > 0 ? p.Value(k, a) : q.Value(k, a)),
            _ => new($"({p.Text} + {q.Text})", (k, a) => p.Value(k, a) + q.Value(k, a)),
        };
    }

    private sealed record Term(string Text, Func<double, double, double> Value);
}
