using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Evaluators.Routines;

/// <summary>Runs a routine at build time with the kernels of generated code. No result depends on the platform's library.</summary>
internal sealed class Interpreter
{
    private readonly Step[] steps;
    private readonly int[][] operands;
    private readonly Wide[] constants;
    private readonly bool[] isWide;
    private readonly Circuit circuit;
    private readonly long cost;

    public Interpreter(Gate result)
        : this(result.ToRoutine(), result.Circuit) { }

    public Interpreter(Routine routine, Circuit circuit)
    {
        this.circuit = circuit;
        Routine = routine;
        steps = [.. routine.Steps];
        operands = [.. steps.Select(step => step.Operands.ToArray())];
        constants = [.. steps.Select(step => step.Value.ToWide())];
        isWide = routine.WideSteps();
        cost =
            1
            + (
                steps.Sum(step =>
                    step.Op switch
                    {
                        <= Op.Sqrt => 1L,
                        < Op.Gamma => 12,
                        < Op.Airy => 150,
                        _ => 1000,
                    }
                ) / 4
            );
    }

    public Routine Routine { get; }

    public static Wide Apply(Op op, ReadOnlySpan<Wide> v) =>
        op switch
        {
            Op.Unknown or Op.Solution => Wide.Unknown,
            Op.Widen or Op.Narrow => v[0],
            Op.Blur => v[0].Blur(v[1]),
            Op.Negate => -v[0],
            Op.Add => v[0] + v[1],
            Op.Subtract => v[0] - v[1],
            Op.Multiply => v[0] * v[1],
            Op.Divide => v[0] / v[1],
            Op.MultiplyAdd => (v[0] * v[1]) + v[2],
            Op.Abs => Wide.Abs(v[0]),
            Op.Sign => Wide.Sign(v[0]),
            Op.Floor => Wide.Floor(v[0]),
            Op.IfPositive => Wide.IfPositive(v[0], v[1], v[2]),
            Op.Sqrt => Wide.Sqrt(v[0]),
            Op.Cbrt => Wide.Cbrt(v[0]),
            Op.Root => Wide.Root(v[0], v[1]),
            Op.Pow => Wide.Pow(v[0], v[1]),
            Op.Exp => Wide.Exp(v[0]),
            Op.Expm1 => Wide.Expm1(v[0]),
            Op.Log => Wide.Log(v[0]),
            Op.Log1p => Wide.Log1p(v[0]),
            Op.Sin => Wide.Sin(v[0]),
            Op.Cos => Wide.Cos(v[0]),
            Op.Tan => Wide.Tan(v[0]),
            Op.SinPi => Wide.SinPi(v[0]),
            Op.CosPi => Wide.CosPi(v[0]),
            Op.Asin => Wide.Asin(v[0]),
            Op.Acos => Wide.Acos(v[0]),
            Op.Atan => Wide.Atan(v[0]),
            Op.Sinh => Wide.Sinh(v[0]),
            Op.Cosh => Wide.Cosh(v[0]),
            Op.Tanh => Wide.Tanh(v[0]),
            Op.Asinh => Wide.Asinh(v[0]),
            Op.Acosh => Wide.Acosh(v[0]),
            Op.Atanh => Wide.Atanh(v[0]),
            Op.Gamma => Wide.Gamma(v[0]),
            Op.ReciprocalGamma => Wide.ReciprocalGamma(v[0]),
            Op.LogGamma => Wide.LogGamma(v[0]),
            Op.Polygamma => Wide.Polygamma(v[0], v[1]),
            Op.Zeta => Wide.Zeta(v[0]),
            Op.Polylog => Wide.Polylog(v[0], v[1]),
            Op.Erf => Wide.Erf(v[0]),
            Op.Erfc => Wide.Erfc(v[0]),
            Op.Erfi => Wide.Erfi(v[0]),
            Op.Ei => Wide.Ei(v[0]),
            Op.E1 => Wide.E1(v[0]),
            Op.UpperGamma => Wide.UpperGamma(v[0], v[1]),
            Op.LambertW => Wide.LambertW(v[0]),
            Op.Airy => Wide.Airy(v[0], v[1]),
            Op.BesselI => Wide.BesselI(v[0], v[1]),
            Op.BesselK => Wide.BesselK(v[0], v[1]),
            _ => throw new ArgumentOutOfRangeException(nameof(op)),
        };

    /// <summary>The result in double-double arithmetic.</summary>
    public Wide Run(ReadOnlySpan<Wide> arguments) => Trace(arguments, inDoubles: false)[^1];

    public Wide Run(double x) => Run([x]);

    /// <summary>
    /// A number that encloses whatever the code gives in doubles, fused or not, with any library that is
    /// as accurate as <see cref="Rough"/> assumes.
    /// </summary>
    public Wide Model(double x) => Trace([x], inDoubles: true)[^1];

    /// <summary>The values of all steps.</summary>
    public Wide[] Trace(ReadOnlySpan<Wide> arguments, bool inDoubles)
    {
        circuit.Work.Spend(cost);
        var values = new Wide[steps.Length];
        Span<Wide> buffer = stackalloc Wide[Math.Max(3, circuit.Arguments.Count)];
        for (int i = 0; i < values.Length; i++)
        {
            ref readonly Step step = ref steps[i];
            bool rounds = inDoubles && !isWide[i];
            Span<Wide> v = buffer[..operands[i].Length];
            for (int k = 0; k < v.Length; k++)
            {
                v[k] = rounds && steps[operands[i][k]].Op == Op.Constant ? values[operands[i][k]].ToDouble() : values[operands[i][k]];
            }

            values[i] = step.Op switch
            {
                Op.Argument => arguments[step.Index],
                Op.Constant => constants[i],
                Op.Solve => circuit.Solvers[step.Index].Solver.Evaluate(step.Order, v),
                _ => rounds ? InDoubles(step.Op, v) : Apply(step.Op, v),
            };
        }

        return values;
    }

    private static Wide InDoubles(Op op, ReadOnlySpan<Wide> v) =>
        op switch
        {
            Op.Negate or Op.Abs or Op.IfPositive => Apply(op, v),
            Op.Multiply when v[0] is { IsPowerOfTwo: true, Error: 0 } && (v[0] * v[1]).Bound is > 1e-300 and < 1e300 => v[0] * v[1],
            Op.MultiplyAdd => Round(InDoubles(Op.Multiply, v) + v[2], 0.5),
            Op.Expm1 => Round(Round(Wide.Exp(v[0]), Rough.LibraryUlps) - 1, 0.5),
            Op.Log1p => Round(Wide.Log1p(v[0]), Rough.LibraryUlps + 1),
            Op.SinPi or Op.CosPi => InDoubles(
                op == Op.SinPi ? Op.Sin : Op.Cos,
                [Round(v[0] * new Wide(Math.PI, 1.2246467991473532e-16, 1.3e-16), 0.5)]
            ),
            Op.Tan or Op.Sinh or Op.Cosh or Op.Tanh => Round(Apply(op, v), Rough.LooseLibraryUlps),
            _ => Round(Apply(op, v), op <= Op.Sqrt ? 0.5 : Rough.LibraryUlps),
        };

    private static Wide Round(Wide exact, double ulps) =>
        double.IsInfinity(exact.ToDouble()) ? (exact.HasSign ? exact.ToDouble() : Wide.Unknown)
        : ulps == 0.5 && Literal.Of(exact).IsDouble ? exact
        : exact.Blur((Wide)Math.Max(Rough.Ulp(exact.Bound), double.Epsilon) * ulps);
}
