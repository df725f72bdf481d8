using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// The zeros of an analytic formula on a compact interval. A part is settled once some derivative keeps its sign on it:
/// by Rolle's theorem each lower one is then monotone between the zeros of the next.
/// </summary>
internal sealed class Bisection(Interpreter interpreter, RootIsolation isolation, Formula f)
{
    /// <summary>The highest multiplicity; derivatives of formulas grow too fast to go further.</summary>
    private const int HighestOrder = 7;

    /// <summary>The next derivative is tried after so many more halvings, since most parts need none.</summary>
    private const int HalvingsPerOrder = 3;

    /// <summary>A critical value that these bits do not tell from zero is tested exactly.</summary>
    private const int SignBits = 80;

    /// <summary>Where a part is cut, as a share of its width. The later ones serve if f vanishes at the earlier.</summary>
    private static readonly Rational[] Cuts = [new(17, 32), new(29, 64), new(75, 128)];

    private readonly List<Formula> derivatives = [f];

    private FormulaRanges Functions => isolation.Functions;

    private Field Field => interpreter.Tower.Field;

    /// <summary>The zeros between two points at which f does not vanish, or null.</summary>
    public List<Element>? Zeros(Rational lower, Rational upper)
    {
        List<Element> zeros = [];
        Stack<(Rational Lower, Rational Upper, int Halvings)> parts = new([(lower, upper, 0)]);
        while (parts.Count > 0)
        {
            (Rational a, Rational b, int halvings) = parts.Pop();
            if (a >= b)
            {
                continue;
            }

            if (Settle(a, b, Math.Min(HighestOrder, 1 + (halvings / HalvingsPerOrder))) is { } found)
            {
                zeros.AddRange(found.Select(zero => zero.Value));
                continue;
            }

            // Across many octaves, the exponents are halved.
            long span = Size(a) - Size(b);
            bool isWide = Math.Abs(span) > 3 && (span > 0 ? a : b).Abs() > 8;
            Rational from = a,
                to = b;
            if (isWide)
            {
                Rational middle = (span > 0 ? a : b).Sign * ((Rational)2).Pow((int)((Size(a) + Size(b)) / 2));
                (from, to) = (middle, 2 * middle);
            }

            if (Cuts.Select(share => from + ((to - from) * share)).Where(point => SignAt(0, point) != 0).Take(1).ToArray() is not [var cut])
            {
                return null;
            }

            parts.Push((cut, b, isWide ? 0 : halvings + 1));
            parts.Push((a, cut, isWide ? 0 : halvings + 1));
        }

        return zeros;
    }

    /// <summary>The binary exponent, where all that is below 1 counts as 1.</summary>
    private static long Size(Rational value) => Math.Max(0, Ball.From(value, 16).UpperExponent);

    /// <summary>Enough bits to tell points of the part apart.</summary>
    private static int Bits(Rational a, Rational b) =>
        64 + (int)Math.Max(0, Ball.From(a.Abs() + b.Abs(), 16).UpperExponent - Ball.From(b - a, 16).UpperExponent);

    private Formula Derivative(int order)
    {
        while (derivatives.Count <= order)
        {
            derivatives.Add(isolation.Derivative(derivatives[^1]));
        }

        return derivatives[order];
    }

    private int SignAt(int order, Rational point)
    {
        int bits = 64 + (int)Math.Min(4096, point.BitLength);
        int sign = Functions.At(Derivative(order), Ball.From(point, bits)).Sign;
        return sign != 0 ? sign : Functions.At(Derivative(order), Ball.From(point, 8 * bits)).Sign;
    }

    private List<IsolatedZero>? Settle(Rational a, Rational b, int highest)
    {
        int bits = Bits(a, b);
        RealRange part = RealRange.Between(a, b, bits),
            centre = Ball.From((a + b) / 2, bits);
        List<RealRange> atCentre = [];
        for (int order = 0; order <= highest + 1; order++)
        {
            // The mean value theorem carries the range of a derivative down, and gains a power of the width with each order.
            RealRange range = Functions.Of(Derivative(order), part, bits);
            int? lowest = range.Sign != 0 && order <= highest ? order : null;
            for (int lower = order - 1; lower >= 0; lower--)
            {
                range = atCentre[lower] + (range * (part - centre));
                lowest = range.Sign != 0 ? lower : lowest;
            }

            if (lowest is { } settled)
            {
                return Descend(settled, a, b);
            }

            if (order > 0 && !range.IsFinite)
            {
                break;
            }

            atCentre.Add(order <= highest ? Functions.Of(Derivative(order), centre, bits) : RealRange.All);
        }

        return null;
    }

    /// <summary>The zeros of f, given a derivative that has none; null if a lower one vanishes at an end.</summary>
    private List<IsolatedZero>? Descend(int order, Rational a, Rational b)
    {
        List<IsolatedZero> zeros = [];
        while (--order >= 0)
        {
            Formula g = Derivative(order);
            (Rational left, int sign) = (a, SignAt(order, a));
            int last = SignAt(order, b);
            if (sign == 0 || last == 0)
            {
                return null;
            }

            List<IsolatedZero> critical = zeros;
            zeros = [];
            foreach (IsolatedZero? point in critical.Append<IsolatedZero?>(null))
            {
                int next = point is null ? last : SignAt(g, point);
                if (next == 0)
                {
                    zeros.Add(point!);
                }
                else if (next == -sign)
                {
                    zeros.Add(new IsolatedZero(interpreter, isolation, g, left, point?.Bracket.Lower ?? b));
                }

                (left, sign) = (point?.Bracket.Upper ?? b, next);
            }
        }

        return zeros;
    }

    /// <summary>The sign of g at a critical point. Unless it is zero, g then has it on the point's whole bracket.</summary>
    private int SignAt(Formula g, IsolatedZero point)
    {
        for (int bits = SignBits / 4; ; bits *= 4)
        {
            if (Functions.Of(g, point.Bracket.Enclose(bits), bits + 64).Sign is not 0 and var sign)
            {
                return sign;
            }

            if (bits == SignBits && Field.IsZero(isolation.ValueAt(g, point.Value)!))
            {
                return 0;
            }
        }
    }
}
