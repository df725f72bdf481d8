namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Bessel functions of a large positive order, as integrals of exp(φ) dw with φ = (a e^w + b e^-w)/2 - νw. In t = e^w the integrand has
/// a linear equation, and is followed down straight lines from the saddle points, so that the cost does not grow with the order.
/// </summary>
/// <remarks>
/// Where it has become negligible, the contour goes on parallel to the imaginary axis of w, to the line on which it ends, and then along
/// that line. The real part of φ falls on the first piece, which is shorter than π, and is concave on the second.
/// </remarks>
/// <typeparam name="T">Double-doubles or balls.</typeparam>
internal sealed class BesselIntegral<T>
    where T : struct, IArithmetic<T>
{
    /// <summary>Past this value of |x² - ν²|^(3/2)/ν² the saddle points are far apart, and the steepest direction at each serves.</summary>
    private const double Apart = 100;

    private readonly Real<T> nu, a, b;
    private readonly LinearEquation<T> equation;

    private BesselIntegral(Real<T> nu, Real<T> a, Real<T> b)
    {
        (this.nu, this.a, this.b) = (nu, a, b);
        equation = new([[default, default, nu.Constant(2)], [b, 2 * (nu + 1), -a], []], nu);
    }

    /// <summary>J + iY is the integral of exp(x sinh(w) - νw)/(πi) from -∞ to ∞ + πi (Sommerfeld).</summary>
    public static Real<T> Cylinder(Real<T> nu, Real<T> x, bool isFirstKind)
    {
        var integral = new BesselIntegral<T>(nu, x, -x);
        Real<T> gap = nu.Middle - x.Middle, root = (gap * (nu + x)).Middle.Abs().Sqrt();
        bool isApart = (root * root * root / (nu * nu)).Estimate > Apart;

        // Next to the turning point φ is nearly cubic, with valleys at 60 and 180 degrees. The directions lie in valleys of both shapes.
        Rectangle<T> total;
        if (gap.Estimate <= 0)
        {
            Rectangle<T> saddle = new Rectangle<T>(nu / x, root / x).Middle;
            total = integral.Outwards(saddle, new(1, 1)) - integral.Inwards(saddle, isApart ? saddle * new Rectangle<T>(0.25, -0.75) : 0.25);
        }
        else
        {
            // J gets nothing from the real part of the contour.
            (Real<T> high, Real<T> low) = (((nu + root) / x).Middle, (x / (nu + root)).Middle);
            total = integral.Outwards(high, new(isApart ? 0 : 0.5, 1));
            total = isFirstKind ? total : total + integral.Between(low, high) - integral.Inwards(low, low * 0.25);
        }

        return (isFirstKind ? total.Im : -total.Re) / x.Pi;
    }

    /// <summary>I is the integral of exp(x cosh(w) - νw)/(2πi) from ∞ - πi to ∞ + πi.</summary>
    public static Real<T> Growing(Real<T> nu, Real<T> x) => new BesselIntegral<T>(nu, x, x).Outwards(Saddle(nu, x).Middle, new(0, 1)).Im / x.Pi;

    /// <summary>K is half the integral of exp(-x cosh(w) - νw) over the real line.</summary>
    public static Real<T> Falling(Real<T> nu, Real<T> x)
    {
        var integral = new BesselIntegral<T>(nu, -x, -x);
        Real<T> peak = (1 / Saddle(nu, x)).Middle;
        Rectangle<T> right = integral.Along(peak, peak * 4, (t, size) => -integral.Slope(t.Re) is { Sign: > 0 } rate ? size / rate : (Real<T>?)null);
        return (right - integral.Inwards(peak, peak * 0.25)).Re * 0.5;
    }

    private static Real<T> Saddle(Real<T> nu, Real<T> x) => (nu + ((nu * nu) + (x * x)).Sqrt()) / x;

    private static Real<T> Modulus(Rectangle<T> t) => t.IsReal ? t.Re : ((t.Re * t.Re) + (t.Im * t.Im)).Sqrt();

    /// <summary>φ' at a real point.</summary>
    private Real<T> Slope(Real<T> t) => (((a * t) - (b / t)) * 0.5) - nu;

    /// <summary>exp(φ), right of the imaginary axis.</summary>
    private Rectangle<T> At(Rectangle<T> t) =>
        ((((a * t) + (b / t)) * 0.5) - (nu * new Rectangle<T>(Modulus(t).Log(), t.IsReal ? default : (t.Im / t.Re).Atan()))).Exp();

    /// <summary>To ∞ + πi. On that line φ falls at the rate ν at least, if |t| is above 1.</summary>
    private Rectangle<T> Outwards(Rectangle<T> start, Rectangle<T> direction) =>
        Along(start, (start * (1 + direction)).Middle, (t, size) => t.Im.Sign > 0 && (Modulus(t) - 1).Sign > 0 ? 4 * size : (Real<T>?)null);

    /// <summary>To -∞, by way of a point.</summary>
    private Rectangle<T> Inwards(Rectangle<T> start, Rectangle<T> towards) =>
        Along(start, towards.Middle, (t, size) =>
            (1 - Modulus(t)).Sign > 0 && Slope(Modulus(t)) is { Sign: > 0 } rate ? size * (4 + (1 / rate)) : (Real<T>?)null);

    /// <summary>Between the real saddle points. Where φ falls it has no maximum ahead, so the larger end bounds the rest.</summary>
    private Rectangle<T> Between(Real<T> low, Real<T> high)
    {
        Real<T> last = At(high).Re / At(low).Re, length = (high / low).Log();
        return Along(low, high, (t, size) => Slope(t.Re).Sign < 0 ? (size + last) * length : (Real<T>?)null, mayArrive: true);
    }

    /// <summary>
    /// Down a line, until a bound of the rest, which is given the point and the size of exp(φ) over its first value, is negligible.
    /// </summary>
    private Rectangle<T> Along(Rectangle<T> start, Rectangle<T> end, Func<Rectangle<T>, Real<T>, Real<T>?> bound, bool mayArrive = false)
    {
        // The integrand in t is exp(φ)/t. Its peak is no wider than the cube root of 1/ν.
        Rectangle<T>? Rest(Rectangle<T> t, Rectangle<T> height, Rectangle<T> sum) =>
            mayArrive && (t - end).IsZero ? default(Rectangle<T>)
            : bound(t, (height * t / start).Reach) * start.Reach is { } rest && equation.IsNegligible(rest, sum.Reach)
                ? default(Rectangle<T>).Widen(rest, isReal: false)
                : (Rectangle<T>?)null;
        return equation.Descend(start, end, start.Size - (nu.Size / 3), Rest) is { } integral
            ? At(start) / start * integral
            : new(Real<T>.Unknown, Real<T>.Unknown);
    }
}
