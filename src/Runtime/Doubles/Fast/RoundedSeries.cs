using System.ComponentModel;
using System.Runtime.CompilerServices;
using static TransseriesDsl.CompilerServices.Lanes;

namespace TransseriesDsl.CompilerServices;

/// <summary>Rounds a short power series correctly. All arguments but two are constants, which fold once it is inlined.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class RoundedSeries
{
    /// <summary>Under about 2^-950, the error of a product is no longer exact.</summary>
    private const double Underflow = 1e-300;

    /// <summary>Rounds t^valuation·(a + b·s + later·s²), where s = t^stride, unless its error leaves that in doubt (Ziv's test).</summary>
    /// <param name="t">The distance from the point.</param>
    /// <param name="stride">1 or 2.</param>
    /// <param name="valuation">The power of t in the first term.</param>
    /// <param name="a">The first coefficient, which is at least twice the other terms.</param>
    /// <param name="aLo">Its correction.</param>
    /// <param name="b">The second coefficient.</param>
    /// <param name="bLo">Its correction.</param>
    /// <param name="later">The sum of the other terms, over s².</param>
    /// <param name="error">The relative error at the point.</param>
    /// <param name="growingError">What it grows by, over s².</param>
    /// <param name="value">The result.</param>
    [MethodImpl(Jit.Inline)]
    public static bool TryRound(
        double t,
        int stride,
        int valuation,
        double a,
        double aLo,
        double b,
        double bLo,
        double later,
        double error,
        double growingError,
        out double value
    )
    {
        double s = stride == 1 ? t : t * t,
            square = s * s,
            head = MultiplyAdd(b, s, a),
            small = MultiplyAdd(bLo, s, stride == 1 ? aLo : MultiplyAdd(b, Wide.ProductError(t, t, s), aLo)),
            rest = MultiplyAdd(later, square, PieceRows.Exactly(b, s, a - head) + small);
        for (int k = 0; k < valuation; k++)
        {
            double product = head * t;
            (head, rest) = (product, MultiplyAdd(rest, t, Wide.ProductError(head, t, product)));
        }

        // The sign of the reach does not matter, unless an underflow adds to it.
        double reach = MultiplyAdd(growingError, square, error);
        reach = valuation == 0 ? head * reach : MultiplyAdd(Math.Abs(head), reach, Underflow);
        value = head + (rest + reach);
        return value == head + (rest - reach);
    }
}
