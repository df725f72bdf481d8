using System.Globalization;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Syntax;
using static TransseriesDsl.Engine.Tests.Expansions.Declared;

namespace TransseriesDsl.Engine.Tests.Expansions;

/// <summary>
/// The number of solutions of a random implicit equation, against a numerical search at a small x that shares no code with the engine.
/// TRANSSERIES_EQUATIONS sets the number of equations.
/// </summary>
public class RandomImplicitTests
{
    /// <summary>
    /// The logarithms of small values of x. One may be too large to show the final count, and another so small that doubles lose a
    /// solution; a count must hold at one of them. The root of -log(x) passes a constant of 49 only under exp(-2401).
    /// </summary>
    private static readonly double[] SmallValues = [-11.5, -18.4, -4.6, -2.3, -46, -400, -20_000];

    /// <summary>A small share of the usual limit, which keeps a long run short.</summary>
    private const long WorkLimit = 1_500_000;

    /// <summary>So many shapes at the start of the list are powers.</summary>
    private const int Powers = 9;

    /// <summary>
    /// Each function gives its sign and the logarithm of its size, from the sign of y, t = log |y| and log x; the sign is NaN where it
    /// is not real.
    /// </summary>
    private static readonly (string Text, Func<int, double, double, (double Sign, double Log)> Value)[] Shapes =
    [
        ("1", (_, _, _) => (1, 0)),
        ("1", (_, _, _) => (1, 0)),
        ("y", (s, t, _) => (s, t)),
        ("y", (s, t, _) => (s, t)),
        ("y^2", (_, t, _) => (1, 2 * t)),
        ("y^3", (s, t, _) => (s, 3 * t)),
        ("(1/y)", (s, t, _) => (s, -t)),
        ("sqrt(y)", (s, t, _) => (s > 0 ? 1 : double.NaN, t / 2)),
        ("abs(y)", (_, t, _) => (1, t)),
        ("exp(y)", (s, t, _) => (1, Y(s, t))),
        ("exp(-y)", (s, t, _) => (1, -Y(s, t))),
        ("exp(-y^2)", (s, t, _) => (1, -Y(1, 2 * t))),
        ("y*exp(y/2)", (s, t, _) => (s, t + (Y(s, t) / 2))),
        ("log(y)", (s, t, _) => (s > 0 ? Math.Sign(t) : double.NaN, Math.Log(Math.Abs(t)))),
        ("y*log(y)", (s, t, _) => (s > 0 ? Math.Sign(t) : double.NaN, t + Math.Log(Math.Abs(t)))),
        ("atan(y)", (s, t, _) => (s, t < -20 ? t : Math.Log(Math.Atan(Y(1, t))))),
        ("tanh(y)", (s, t, _) => (s, t < -20 ? t : Math.Log(Math.Tanh(Y(1, t))))),
        ("tanh(y/x)", (s, t, logX) => (s, t - logX < -20 ? t - logX : Math.Log(Math.Tanh(Y(1, t - logX))))),
        ("exp(x*y)", (s, t, logX) => (1, Y(s, t + logX))),
    ];

    private static readonly int[] Coefficients = [-5, -3, -2, -1, -1, 1, 1, 2, 3, 7];

    [Fact]
    public void The_count_of_solutions_agrees_with_a_numerical_search()
    {
        int count = int.Parse(Environment.GetEnvironmentVariable("TRANSSERIES_EQUATIONS") ?? "30", CultureInfo.InvariantCulture);
        List<string> wrong = [],
            refused = [];
        for (int seed = 0; seed < count; seed++)
        {
            Term[] terms = Draw(new Random(seed));
            string equation = string.Join(" + ", terms.Select(term => $"({term.Coefficient})*x^{term.Power}*{Shapes[term.Shape].Text}")) + " = 0";
            if (Count(equation) is not { } found)
            {
                refused.Add(equation);
            }
            else if (SmallValues.All(logX => Search(terms, logX) != found))
            {
                wrong.Add($"{equation}: {found} solutions, but the search finds {Search(terms, SmallValues[0])}");
            }
        }

        if (Environment.GetEnvironmentVariable("TRANSSERIES_REPORT") is { } report)
        {
            File.WriteAllLines(
                report,
                [$"wrong {wrong.Count}, refused {refused.Count}, right {count - wrong.Count - refused.Count}", .. wrong, .. refused]
            );
        }

        Assert.Empty(wrong);
        Assert.InRange(refused.Count, 0, count / 4);
    }

    /// <summary>
    /// The large solution takes exp(-y^2) into the transbasis with an atom that is then given up. Its search must go on, until the work ends.
    /// </summary>
    [Fact]
    public void An_abandoned_solution_in_the_transbasis_can_be_read()
    {
        const string Text = "3*x*tanh(y) + x*exp(-y^2) - y*log(y) + 7*x*y^3 = 0";
        var refusal = Assert.Throws<RefusalException>(() => DeepStack.Run(() => Solutions(Text, new(new Work(WorkLimit, default)))));
        Assert.Equal(ProblemId.Limit, refusal.Problem.Id);
    }

    private static SolutionSet Solutions(string equation, PlanningContext context)
    {
        Formulas.Definition definition = Binder.Bind(new Request(Equation(equation, at: "0")));
        (Interpreter interpreter, Location home) = DefinitionExpander.Start(definition, context);
        return new EquationSolver(interpreter, definition, home).Search();
    }

    /// <summary>Beyond e^300 an exponential is larger than all that it is compared with.</summary>
    private static double Y(int sign, double t) => sign * Math.Exp(Math.Min(t, 300));

    private static Term[] Draw(Random random)
    {
        // A function of x*y or of y/x is drawn with powers of y only: then some change of the unknown separates the equation.
        bool isMixed = random.Next(5) == 0;
        int[] shapes =
        [
            .. Enumerable
                .Range(0, isMixed ? Powers : Shapes.Length - 2)
                .OrderBy(_ => random.Next())
                .DistinctBy(shape => Shapes[shape].Text)
                .Take(random.Next(3, 5) - (isMixed ? 1 : 0))
                .Concat(isMixed ? [Shapes.Length - 1 - random.Next(2)] : []),
        ];
        return [.. shapes.Select((shape, i) => new Term(Coefficients[random.Next(Coefficients.Length)], i == 0 ? 1 : random.Next(5) / 3, shape))];
    }

    /// <summary>The number of solutions, if the engine says that it has them all.</summary>
    private static int? Count(string equation) => DeepStack.Run(() =>
        {
            try
            {
                var context = new PlanningContext(new Work(WorkLimit, default));
                SolutionSet solutions = Solutions(equation, context);
                return solutions is { Gap: null, Obstacle: null } && context.Warnings.Count == 0 ? solutions.Found.Count : (int?)null;
            }
            catch (RefusalException)
            {
                return null;
            }
        });

    /// <summary>The sum over its largest term.</summary>
    private static double Value(Term[] terms, int sign, double t, double logX)
    {
        Span<double> signs = stackalloc double[terms.Length],
            logs = stackalloc double[terms.Length];
        double largest = double.NegativeInfinity,
            sum = 0;
        for (int i = 0; i < terms.Length; i++)
        {
            (signs[i], logs[i]) = Shapes[terms[i].Shape].Value(sign, t, logX);
            logs[i] += terms[i].Power * logX;
            largest = Math.Max(largest, logs[i]);
        }

        for (int i = 0; i < terms.Length; i++)
        {
            sum += signs[i] * terms[i].Coefficient * Math.Exp(logs[i] - largest);
        }

        return sum;
    }

    /// <summary>Counts sign changes on a grid in asinh(log |y|), and looks between its points wherever the size dips.</summary>
    private static int Search(Term[] terms, double logX)
    {
        const double Step = 1 / 128.0;
        const double Noise = 1e-12;
        int zeros = IsSolvedByZero(terms) ? 1 : 0;
        foreach (int sign in new[] { -1, 1 })
        {
            double At(double s) => Value(terms, sign, Math.Sinh(s), logX);

            // A logarithm outweighs any power of x, but perhaps only at a y under the grid. Its sign there starts the count.
            Term? pole = terms.Where(term => Shapes[term.Shape].Text is "(1/y)" or "log(y)").MinBy(term => term.Shape);
            (double before, double last) = (0, sign > 0 && pole is not null ? pole.Coefficient * Shapes[pole.Shape].Value(1, -1, logX).Sign : 0);
            for (double s = -20.001; s < 20; s += Step)
            {
                double value = At(s);
                if (!(Math.Abs(value) > Noise))
                {
                    continue;
                }

                bool dips = before * last > 0 && last * value > 0 && Math.Abs(last) < 0.9 * Math.Max(Math.Abs(before), Math.Abs(value));
                if (dips && Math.Abs(last) <= Math.Min(Math.Abs(before), Math.Abs(value)))
                {
                    // The bottom of a dip lies across zero, at a double root, or short of it.
                    double bottom = Lowest(place => At(place) * Math.Sign(last), s - (2 * Step), s);
                    zeros += bottom < -Noise ? 2 : (bottom < Noise / 100 ? 1 : 0);
                }

                zeros += last * value < 0 ? 1 : 0;
                (before, last) = (last, value);
            }
        }

        return zeros;
    }

    /// <summary>The least value between two ends, on ever finer grids around the lowest point.</summary>
    private static double Lowest(Func<double, double> f, double from, double to)
    {
        double step = (to - from) / 512,
            best = Enumerable.Range(0, 513).Select(i => from + (i * step)).MinBy(f);
        return step < 1e-11 ? f(best) : Lowest(f, best - step, best + step);
    }

    private static bool IsSolvedByZero(Term[] terms)
    {
        double AtZero(Term term) =>
            Shapes[term.Shape].Text switch
            {
                "(1/y)" or "log(y)" or "y*log(y)" => double.NaN,
                var text => text == "1" || text.StartsWith("exp", StringComparison.Ordinal) ? term.Coefficient : 0,
            };
        return terms.GroupBy(term => term.Power).All(group => group.Sum(AtZero) == 0);
    }

    private sealed record Term(int Coefficient, int Power, int Shape);
}
