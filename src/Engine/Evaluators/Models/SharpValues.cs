using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Evaluators.Models;

/// <summary>
/// Runs a routine in double-double, and takes a special function from ball arithmetic where its own kernel loses digits, as it does
/// between the reach of its power series and that of its asymptotic one. That is where generated code needs fitted pieces most.
/// </summary>
internal static class SharpValues
{
    /// <summary>2^-73: with a larger relative error, a value cannot start the proof of a wave or of correct rounding.</summary>
    private const double Blunt = 1.0587911840678754e-22;

    /// <summary>Further out, digits are lost to the size of a phase, and balls would be slow.</summary>
    private const double LargestArgument = 4096;

    private const int Bits = 128;

    /// <summary>The results at an argument.</summary>
    public static Wide[] Of(CompiledRoutine code, Wide x, EvaluatorContext context)
    {
        Wide[] values = code.Trace([x]);
        bool isStale = false;
        for (int i = 0; i < values.Length; i++)
        {
            Step step = code.Routine.Steps[i];
            bool IsBlunt() => step.Function?.Cost > Cost.Elementary && values[i].IsFinite && values[i].Error > Blunt * Math.Abs(values[i].Hi);
            if (step.IsLeaf || !(isStale || IsBlunt()))
            {
                continue;
            }

            Wide[] operands = [.. step.Operands.Select(operand => values[operand])];
            values[i] = isStale ? context.Solvers.Arithmetic.Apply(step, operands) : values[i];
            if (IsBlunt() && Kernels.Of(step.Function!).HasBall && operands.All(IsOrdinary))
            {
                Wide sharp = Circuit.ToWide(Kernels.Of(step.Function!).Enclose(operands.Select(ToBall), Bits, context.Work));
                (values[i], isStale) = sharp.IsFinite && sharp.Radius.Over(values[i].Radius) < 1 ? (sharp, true) : (values[i], isStale);
            }
        }

        return [.. code.Routine.Results.Select(result => values[result])];
    }

    private static bool IsOrdinary(Wide a) => a.Exponent == 0 && a.Bound < LargestArgument && a.Error <= 1e-29 * Math.Abs(a.Hi);

    private static Ball ToBall(Wide a)
    {
        Ball middle = Ball.From(a.Hi, Bits) + Ball.From(a.Lo, Bits);
        return a.Error == 0 ? middle : middle.Widen(Majorant.SizeOf(a.Radius).ToBall());
    }
}
