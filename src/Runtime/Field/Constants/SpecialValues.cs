using System.Numerics;
using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>The classical values and recurrences of the special functions, which keep their constants in normal form.</summary>
internal static class SpecialValues
{
    /// <summary>A recurrence is followed for at most this many steps.</summary>
    private const int LongestShift = 20_000;

    private static readonly Rational Half = new(1, 2);

    /// <summary>The value in simpler constants, or null if it is an atom.</summary>
    public static Element? Find(Field field, ConstantKind kind, Element[] operands)
    {
        ConstantField constants = field.Constants;
        return (kind, operands) switch
        {
            (ConstantKind.Gamma, [var c]) => Gamma(field, c),
            (ConstantKind.Polygamma, [var n, var c]) => Polygamma(field, (int)n.Rational.Numerator, c),
            (ConstantKind.Zeta, [var n, var s]) => Zeta(field, (int)n.Rational.Numerator, s),
            (ConstantKind.Stieltjes, [{ IsSyntacticZero: true }]) => constants.Atom(ConstantKind.EulerGamma),
            (ConstantKind.LambertW, [{ IsSyntacticZero: true }]) => Element.Zero,
            (ConstantKind.LambertW, [var c]) => LambertW(field, c, excluded: Signs.Negative),
            _ => (Element?)null,
        };
    }

    public static BigInteger Factorial(int n, Work work)
    {
        work.Spend(n + ((long)n * n / 1000));
        return Integers.Factorial(n);
    }

    /// <summary>
    /// The points that a recurrence passes between c and the point of its class in (0, 1], or null if c is that point or a pole may lie between.
    /// </summary>
    private static (Element Base, Element[] Passed, int Direction)? Shift(Field field, Element c)
    {
        BigInteger steps = c.IsRational || c.MayBeComplex ? -(-c.RationalPart).Floor() - 1 : c.RationalPart.Floor();
        if (steps.IsZero || BigInteger.Abs(steps) > (c.IsRational ? LongestShift : 64))
        {
            return null;
        }

        Element start = c - (Rational)steps,
            lowest = steps.Sign > 0 ? start : c;
        Element[] passed = [.. Enumerable.Range(0, (int)BigInteger.Abs(steps)).Select(i => lowest + i)];
        if (c.IsRational && passed.Any(point => point.IsSyntacticZero))
        {
            throw new TransseriesException(Failure.Undefined, $"the gamma function has a pole at {c}");
        }

        return passed.Any(point => point.IsParametric && field.Constants.Assumptions.Doubt(point) is not null)
            ? null
            : (start, passed, steps.Sign);
    }

    private static Element? Gamma(Field field, Element c)
    {
        if (Shift(field, c) is var (start, passed, direction))
        {
            return field.Constants.Of(ConstantKind.Gamma, start) * passed.Aggregate((a, b) => a * b).Pow(direction);
        }

        return !c.IsRational ? null
            : c.Rational.IsOne ? Element.One
            : c.Rational == Half ? field.Constants.Sqrt(field.Constants.Pi)
            : null;
    }

    private static Element? Polygamma(Field field, int n, Element c)
    {
        ConstantField constants = field.Constants;
        Element factor = (Rational)Factorial(n, field.Work) * (n % 2 == 0 ? 1 : -1);
        if (Shift(field, c) is var (start, passed, direction))
        {
            field.Work.Spend((long)passed.Length * passed.Length * (n + 1) * (n + 1) / 64);
            return constants.Of(ConstantKind.Polygamma, n, start) + (direction * factor * ElementSum.Of(passed.Select(point => point.Pow(-n - 1))));
        }

        if (!c.IsRational || c.Rational.Sign <= 0 || c.Rational > 1)
        {
            return null;
        }

        if (n > 0)
        {
            return c.Rational.Denominator > 2
                ? null
                : -factor * constants.Of(ConstantKind.Zeta, 0, n + 1) * (c.Rational.IsOne ? 1 : ((Element)2).Pow(n + 1) - 1);
        }

        return c.Rational.Denominator <= 6 && c.Rational.Denominator != 5 ? GaussDigamma(field, c.Rational) : null;
    }

    /// <summary>Gauss's digamma theorem, for a fraction in (0, 1].</summary>
    private static Element GaussDigamma(Field field, Rational c)
    {
        ConstantField constants = field.Constants;
        Element sum = -constants.Of(ConstantKind.EulerGamma);
        if (c.IsOne)
        {
            return sum;
        }

        int q = (int)c.Denominator;
        (Element sin, Element cos) = Trigonometry.SinCos(field, c * constants.Pi);
        sum -= constants.Log(2 * q) + (constants.Pi * cos / sin / 2);
        for (int k = 1; 2 * k < q; k++)
        {
            sum += 2 * constants.Of(ConstantKind.Cos, 2 * k * c * constants.Pi) * constants.Log(constants.Of(ConstantKind.Sin, k * constants.Pi / q));
        }

        return sum;
    }

    private static Element? Zeta(Field field, int order, Element s)
    {
        ConstantField constants = field.Constants;
        if (order == 1 && s.IsSyntacticZero)
        {
            return -constants.Log(2 * constants.Pi) / 2;
        }

        if (order > 0 || !s.IsRational || !s.Rational.IsInteger || s.Rational.Abs() > 2000)
        {
            return null;
        }

        int n = (int)s.Rational.Numerator;
        field.Work.Spend((long)n * n);
        return n switch
        {
            1 => throw new TransseriesException(Failure.Undefined, "the zeta function has a pole at 1"),
            0 => -Half,
            < 0 => -Bernoulli.Number(1 - n) / (1 - n),
            _ => n % 2 == 0 ? Bernoulli.Number(n).Abs() / (2 * Factorial(n, field.Work)) * (2 * constants.Pi).Pow(n) : null,
        };
    }

    /// <summary>
    /// Recognises w*exp(w), where w is the exponent of e, or a small integer multiple of a logarithm. The branch excludes a sign of w + 1.
    /// </summary>
    public static Element? LambertW(Field field, Element c, Signs excluded)
    {
        ConstantField constants = field.Constants;
        IEnumerable<Element> candidates = c
            .Numerator.Terms[0]
            .Product.Factors.SelectMany(factor =>
                ((ConstantAtom)factor.Atom).Kind switch
                {
                    ConstantKind.E => new[] { factor.Exponent.Value },
                    ConstantKind.Log => Enumerable.Range(-4, 9).Select(n => n * (Element)factor.Atom),
                    _ => [],
                }
            );
        return candidates.FirstOrDefault(w => (w * constants.Exp(w)).Equals(c) && (constants.Assumptions.SignsOf(w + 1) & excluded) == 0);
    }
}
