using System.Numerics;

namespace TransseriesDsl.CompilerServices;

/// <summary>The normal form of sines, cosines and arctangents of constants.</summary>
internal static class Trigonometry
{
    /// <summary>Multiples of an angle up to this one are written out by the addition formulas.</summary>
    public const int LargestMultiple = 64;

    public static (Element Sin, Element Cos) Add((Element Sin, Element Cos) a, (Element Sin, Element Cos) b) =>
        ((a.Sin * b.Cos) + (a.Cos * b.Sin), (a.Cos * b.Cos) - (a.Sin * b.Sin));

    public static (Element Sin, Element Cos) Multiple((Element Sin, Element Cos) angle, int times)
    {
        (Element Sin, Element Cos) sum = (0, 1);
        for (int i = 0; i < Math.Abs(times); i++)
        {
            sum = Add(sum, angle);
        }

        return times < 0 ? (-sum.Sin, sum.Cos) : sum;
    }

    /// <summary>The rational r if the angle is rπ as written.</summary>
    public static Rational? Turns(Element angle) =>
        angle.Denominator.IsOne
        && angle.Numerator.Terms is [({ Factors: [(ConstantAtom { Kind: ConstantKind.Pi }, var power)] }, var turns)]
        && power == 1
            ? turns
            : null;

    public static (Element Sin, Element Cos) SinCos(Field field, Element angle)
    {
        if (angle.MayBeComplex)
        {
            Element i = field.Constants.I,
                forth = field.Constants.Exp(i * angle),
                back = field.Constants.Exp(-i * angle);
            return (i * (back - forth) / 2, (forth + back) / 2);
        }

        (Element Sin, Element Cos) sum = (0, 1);
        foreach ((PowerProduct product, Rational multiple) in angle.Denominator.IsOne ? angle.Numerator.Terms : [])
        {
            // A whole multiple of π that holds parameters gives only a sign.
            if (product.Factors.Length > 1 && multiple.IsInteger && field.Constants.Assumptions.Integers.Count > 0)
            {
                Element unit = Element.From(product);
                if (field.Constants.Assumptions.IsInteger(unit / field.Constants.Pi))
                {
                    sum = Add(sum, (0, multiple.Numerator.IsEven ? 1 : (Element)field.Constants.Atom(ConstantKind.Cos, unit)));
                    angle -= multiple * unit;
                }
            }

            if (product.Factors is not [(ConstantAtom atom, var power)] || power != 1)
            {
                continue;
            }

            if (atom.Kind == ConstantKind.Pi)
            {
                sum = Add(sum, OfTurns(field, multiple));
                angle -= multiple * (Element)atom;
            }
            else if (atom.Kind == ConstantKind.Atan && multiple.IsInteger && multiple.Abs() <= LargestMultiple)
            {
                Element cos = 1 / field.Constants.Sqrt(1 + atom.Operands[0].Pow(2));
                sum = Add(sum, Multiple((atom.Operands[0] * cos, cos), (int)multiple.Numerator));
                angle -= multiple * (Element)atom;
            }
        }

        if (angle.IsSyntacticZero)
        {
            return sum;
        }

        int sign = angle.Numerator.Terms[0].Coefficient.Sign;
        return Add(sum, Multiple(Atoms(field, sign * angle), sign));
    }

    public static Element Atan(Field field, Element value)
    {
        if (field.IsZero(value))
        {
            return Element.Zero;
        }

        if (value.Numerator.Terms[0].Coefficient.Sign < 0)
        {
            return -Atan(field, -value);
        }

        if (!value.IsParametric && ConstantZeroTest.IsAlgebraic(value))
        {
            // The guess only picks a candidate; the exact test decides.
            double guess = 120 * Math.Atan(field.Constants.Approximate(value)) / Math.PI;
            var turns = new Rational((long)Math.Round(guess), 120);
            if (Math.Abs(guess - Math.Round(guess)) < 1e-9 && OfTurns(field, turns) is var (sin, cos) && field.IsZero(sin - (value * cos)))
            {
                return turns * field.Constants.Pi;
            }
        }

        return field.Constants.Atom(ConstantKind.Atan, value);
    }

    private static (Element Sin, Element Cos) Atoms(Field field, Element angle) =>
        (field.Constants.Atom(ConstantKind.Sin, angle), field.Constants.Atom(ConstantKind.Cos, angle));

    private static (Element Sin, Element Cos) OfTurns(Field field, Rational turns)
    {
        BigInteger quarters = (2 * turns).Floor();
        Rational rest = turns - new Rational(quarters, 2);
        bool upper = rest > new Rational(1, 4);
        (Element sin, Element cos) = InFirstOctant(field, upper ? new Rational(1, 2) - rest : rest);
        return Add(upper ? (cos, sin) : (sin, cos), Multiple((1, 0), (int)(quarters & 3)));
    }

    private static (Element Sin, Element Cos) InFirstOctant(Field field, Rational turns)
    {
        Func<Element, Element> sqrt = field.Constants.Sqrt;
        return (turns.Numerator > 1 || turns.Denominator > 12 ? 0 : (int)turns.Denominator) switch
        {
            1 => (0, 1),
            4 => (sqrt(2) / 2, sqrt(2) / 2),
            5 => (sqrt(10 - (2 * sqrt(5))) / 4, (sqrt(5) + 1) / 4),
            6 => (new Rational(1, 2), sqrt(3) / 2),
            8 => (sqrt(2 - sqrt(2)) / 2, sqrt(2 + sqrt(2)) / 2),
            10 => ((sqrt(5) - 1) / 4, sqrt(10 + (2 * sqrt(5))) / 4),
            12 => ((sqrt(6) - sqrt(2)) / 4, (sqrt(6) + sqrt(2)) / 4),
            _ => Atoms(field, turns * field.Constants.Pi),
        };
    }
}
