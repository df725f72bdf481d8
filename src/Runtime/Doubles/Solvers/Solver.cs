using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

/// <summary>Straight-line code over the variable, the parameters and then a solver's own values.</summary>
/// <param name="v">The arguments in that order.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate Wide WideFunction(ReadOnlySpan<Wide> v);

/// <summary>A function without a formula, which is carried from where its expansion is accurate to the argument.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Solver
{
    /// <summary>The search for landmarks starts 2^this from the point of the expansion, or that far towards it.</summary>
    private const int SearchedBinades = 200;

    private const int MostRanges = 400;

    /// <summary>The last distance that was found, as a boxed double; only a function without parameters can keep it.</summary>
    private object? clearDistance;

    private protected Solver() { }

    /// <summary>
    /// A product that is exactly 1 or -1 on a range only if the problem has no kink, pole or peak there. An expansion says nothing of
    /// those, so it serves only between its point and the first of them.
    /// </summary>
    public WideFunction? Landmarks { get; set; }

    /// <summary>The function, or for a differential equation one of its derivatives.</summary>
    /// <param name="order">The order of the derivative.</param>
    /// <param name="arguments">The variable and the parameters.</param>
    public abstract Wide Evaluate(int order, ReadOnlySpan<Wide> arguments);

    /// <summary>How far from a finite point the expansion may serve; at infinity, from which size of the argument on.</summary>
    /// <param name="origin">The point.</param>
    /// <param name="side">The sign of the argument less a finite point, or else that of the infinity.</param>
    /// <param name="arguments">The variable and the parameters.</param>
    private protected double ClearDistance(Wide origin, int side, ReadOnlySpan<Wide> arguments)
    {
        bool keeps = arguments.Length == 1 && !origin.IsFinite;
        if (Landmarks is null || (keeps && clearDistance is not null))
        {
            return (double?)clearDistance ?? (origin.IsFinite ? double.PositiveInfinity : 0);
        }

        double distance = SearchLandmarks(origin, side, arguments);
        clearDistance = keeps ? distance : null;
        return distance;
    }

    private double SearchLandmarks(Wide origin, int side, ReadOnlySpan<Wide> arguments)
    {
        Span<Wide> v = stackalloc Wide[arguments.Length];
        arguments.CopyTo(v);
        Wide At(double binade) => (origin.IsFinite ? origin.Middle : 0) + (side * Wide.Exp(binade * 0.6931471805599453).Middle);

        // The position is the logarithm of the distance, and it moves away from the point.
        int direction = origin.IsFinite ? 1 : -1;
        double position = origin.IsFinite && !origin.IsZero ? Wide.Binade(origin.ToDouble()) - 80 : -direction * SearchedBinades;
        double end = origin.IsFinite ? Wide.Binade((arguments[0] - origin).Bound) + 1 : -1;
        bool isProved = false;
        for (double stride = 16, ranges = 0; (end - position) * direction > 0 && ranges < MostRanges; ranges++)
        {
            v[0] = Wide.Hull(At(position), At(position + (direction * stride)));
            bool isClear = Landmarks!(v) is { Error: 0, HasSign: true };

            // Next to the point a landmark's formula may cancel, or be zero throughout. The expander has settled that part.
            v[0] = At(position);
            if (isClear || (!isProved && Landmarks(v) is not { Error: 0, HasSign: true }))
            {
                (position, stride, isProved) = (position + (direction * stride), Math.Min(16, 2 * stride), isClear);
            }
            else if ((stride /= 4) < 1.0 / 256)
            {
                if (isProved)
                {
                    break;
                }

                (position, stride) = (position + (direction * 16), 16);
            }
        }

        return Wide.Exp(position * 0.6931471805599453).ToDouble();
    }
}
