using TransseriesDsl.Balls;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Precise;

namespace TransseriesDsl.Cli.Plotting;

/// <summary>Relative errors at a list of distances. NaN stands where nothing could be measured.</summary>
/// <param name="Distances">To the point, or |x| at infinity.</param>
/// <param name="Truncations">For the first term, the first two, and so on.</param>
/// <param name="Plain">Null where the declaration cannot be typed as one C# expression.</param>
/// <param name="Evaluator">For the generated code; null for a sequence.</param>
internal sealed record ErrorCurves(double[] Distances, double[][] Truncations, double[]? Plain, double[]? Evaluator);

/// <summary>Measures errors against values that ball arithmetic proves to 100 bits.</summary>
internal sealed class ErrorSampler(Definition definition, PlanningContext context)
{
    private const int Samples = 241;
    private const int ProvedBits = 100;
    private const int MostBits = 4096;

    /// <summary>The value, at the first precision that proves enough of it; null if none does, or if it is not real.</summary>
    public static Ball? Settle(Func<int, Ball> value)
    {
        for (int bits = 256; bits <= MostBits; bits *= 2)
        {
            Ball ball = value(bits);
            if (ball.IsUndefined || (ball.IsFinite && ball.AccurateBits >= ProvedBits))
            {
                return ball.IsUndefined ? null : ball;
            }
        }

        return null;
    }

    public ErrorCurves Measure(double least, double most, Formula[] terms, Func<double, double> evaluator)
    {
        // Measuring has a budget of its own: what is left after planning may be next to nothing.
        Work work = context.Work;
        work.Limit += work.Spent;
        double origin = definition.At.Value is { } point
            ? Rounding.ToDouble(bits => FormulaBalls.Evaluate(point, Ball.From(0, bits), null, work))
            : 0;
        PlainFormula? plain = definition.IsPointwise() ? new PlainFormula(definition.Formula!, work) : null;
        double[] distances =
        [
            .. Enumerable.Range(0, Samples).Select(i => Math.Exp(double.Lerp(Math.Log(least), Math.Log(most), i / (Samples - 1.0)))),
        ];
        var curves = new ErrorCurves(distances, [.. terms.Select(_ => Unmeasured())], plain is null ? null : Unmeasured(), Unmeasured());
        bool found = false;
        for (int i = 0; i < Samples; i++)
        {
            double x = origin + (definition.At.Side * distances[i]);
            if (x == origin || Settle(bits => EquationBalls.Evaluate(definition, Ball.From(x, bits), null, context)) is not { Sign: not 0 } truth)
            {
                continue;
            }

            found = true;
            Ball? sum = 0;
            for (int n = 0; n < terms.Length; n++)
            {
                sum += Settle(bits => FormulaBalls.Evaluate(terms[n], Ball.From(x, bits), null, work));
                curves.Truncations[n][i] = sum is { } partial ? Error(partial, truth) : double.NaN;
            }

            // No double is near a value that overflows or underflows.
            if (double.IsNormal(truth.ToDouble()))
            {
                curves.Evaluator![i] = Error(Ball.From(evaluator(x), truth.Precision), truth);
                curves.Plain?[i] = Error(Ball.From(plain!.At(x), truth.Precision), truth);
            }
        }

        const string Nothing = "there is no relative error to draw: the function has no real value other than zero between --from and --to";
        return found ? curves : throw new RefusalException(ProblemId.Undefined, Nothing, SourceSpan.Whole(Part.Text));

        static double[] Unmeasured() => [.. Enumerable.Repeat(double.NaN, Samples)];
    }

    private static double Error(Ball value, Ball truth) => value.IsFinite ? Math.Abs(((value - truth) / truth).ToDouble()) : double.PositiveInfinity;
}
