using System.ComponentModel;
using PeterO.Numbers;

namespace TransseriesDsl.CompilerServices;

/// <summary>Ball arithmetic at rising precision, for the arguments at which double-double arithmetic cancels too. It allocates.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class LastResort
{
    /// <summary>The rounded value, or the limit where the formula has a removable singularity.</summary>
    /// <param name="formula">The formula to any precision.</param>
    /// <param name="estimate">What double-double arithmetic gave.</param>
    /// <param name="arguments">The variable and the parameters.</param>
    public static double Evaluate(Func<EFloat[], EContext, EFloat> formula, Wide estimate, ReadOnlySpan<double> arguments)
    {
        foreach (double argument in arguments)
        {
            if (double.IsNaN(argument - argument))
            {
                return double.IsInfinity(estimate.Hi) ? estimate.Hi : double.NaN;
            }
        }

        return Evaluate(formula, estimate, arguments.ToArray());
    }

    private static double Evaluate(Func<EFloat[], EContext, EFloat> formula, Wide estimate, double[] arguments)
    {
        double value = At(0);
        if (!double.IsNaN(value) || Math.Abs(arguments[0]) > 1e15)
        {
            return value;
        }

        // A limit shows as the same double at two distances, on each side where the formula is real.
        double right = Limit(1);
        double left = Limit(-1);
        double limit =
            double.IsNaN(left) || left == right ? right
            : double.IsNaN(right) ? left
            : double.NaN;
        return double.IsNaN(limit) && double.IsInfinity(estimate.Hi) ? estimate.Hi : limit;

        double Limit(int side)
        {
            double near = At(side);
            double nearer = double.IsNaN(near) ? near : At(2 * side);
            return near == nearer ? near
                : nearer / near is >= 0 and < 1e-9 ? 0
                : nearer / near > 1e9 ? nearer * double.PositiveInfinity
                : double.NaN;
        }

        double At(int side)
        {
            var moved = new EFloat[arguments.Length];
            for (int i = 0; i < moved.Length; i++)
            {
                // Each argument moves by another amount, so that equal ones part.
                int size = arguments[i] == 0 ? 0 : Math.Min(0, Wide.Binade(arguments[i]));
                moved[i] = EFloat.FromDouble(arguments[i]).Add(EFloat.Create(Math.Sign(side) * ((2 * i) + 3), size - (200 * Math.Abs(side))));
            }

            try
            {
                return formula(moved, EContext.Binary64).ToDouble();
            }
            catch (TransseriesException)
            {
                return double.NaN;
            }
        }
    }
}
