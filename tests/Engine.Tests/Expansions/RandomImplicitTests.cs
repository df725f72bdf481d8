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
    /// One x may be too large to show the final count, and another so small that doubles lose a solution; a count must hold at one
    /// of them.
    /// </summary>
    private static readonly double[] SmallValues = [1e-5, 1e-8, 1e-2, 1e-1, 1e-20];

    /// <summary>A small share of the usual limit, which keeps a long run short.</summary>
    private const long WorkLimit = 1_500_000;

    /// <summary>So many shapes at the start of the list are powers.</summary>
    private const int Powers = 9;

    /// <summary>
    /// Each function gives its sign and the logarithm of its size, from the sign of y, t = log |y| and x; the sign is NaN where it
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
        ("tanh(y/x)", (s, t, x) => (s, t < -40 ? t - Math.Log(x) : Math.Log(Math.Tanh(Y(1, t) / x)))),
        ("exp(x*y)", (s, t, x) => (1, x * Y(s, t))),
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
            else if (SmallValues.All(x => Search(terms, x) != found))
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
                Formulas.Definition definition = Binder.Bind(new Request(Equation(equation, at: "0")));
                var context = new PlanningContext(new Work(WorkLimit, default));
                (Interpreter interpreter, Location home) = DefinitionExpander.Start(definition, context);
                SolutionSet solutions = new EquationSolver(interpreter, definition, home).Search();
                return solutions is { Gap: null, Obstacle: null } && context.Warnings.Count == 0 ? solutions.Found.Count : (int?)null;
            }
            catch (RefusalException)
            {
                return null;
            }
        });

    /// <summary>The sum over its largest term.</summary>
    private static double Value(Term[] terms, int sign, double t, double x)
    {
        Span<double> signs = stackalloc double[terms.Length],
            logs = stackalloc double[terms.Length];
        double largest = double.NegativeInfinity,
            sum = 0;
        for (int i = 0; i < terms.Length; i++)
        {
            (signs[i], logs[i]) = Shapes[terms[i].Shape].Value(sign, t, x);
            logs[i] += terms[i].Power * Math.Log(x);
            largest = Math.Max(largest, logs[i]);
        }

        for (int i = 0; i < terms.Length; i++)
        {
            sum += signs[i] * terms[i].Coefficient * Math.Exp(logs[i] - largest);
        }

        return sum;
    }

    /// <summary>Counts sign changes on a grid in asinh(log |y|), and looks between its points wherever the size dips.</summary>
    private static int Search(Term[] terms, double x)
    {
        const double Step = 1 / 128.0;
        const double Noise = 1e-12;
        int zeros = IsSolvedByZero(terms) ? 1 : 0;
        foreach (int sign in new[] { -1, 1 })
        {
            double At(double s) => Value(terms, sign, Math.Sinh(s), x);
            (double before, double last) = (0, 0);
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
                    zeros += 2 * (Enumerable.Range(0, 512).Any(i => At(s - (i * Step / 256)) * Math.Sign(last) < -Noise) ? 1 : 0);
                }

                zeros += last * value < 0 ? 1 : 0;
                (before, last) = (last, value);
            }
        }

        return zeros;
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
