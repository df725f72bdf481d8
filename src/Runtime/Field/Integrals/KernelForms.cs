namespace TransseriesDsl.CompilerServices;

/// <summary>Recognises the kernels whose moments are classical.</summary>
internal static class KernelForms
{
    /// <summary>The kernel as Factor * (1 + Ratio*u^Degree)^Power * log(1 - u)^Logs, if it has that form.</summary>
    public static (Element Factor, Element Ratio, Exponent Degree, Element Power, int Logs)? AsBinomial(this MomentKernel kernel, BoundParameter u)
    {
        (Element factor, Element? rest, Element power, int logs) = (1, null, 0, 0);
        List<(Element Base, Exponent Exponent)> bases =
            [.. kernel.Divisor.Factors.Select(part => (Element.From(part.Base), (Exponent)(-part.Power)))];
        foreach ((Atom atom, Exponent exponent) in kernel.Factors.Factors)
        {
            if (BoundParameter.IsLogOf(atom, 1 - u.Value) && exponent.TryGetInteger(out logs) && logs > 0)
            {
                bases.Add((1 - u.Value, 0));
            }
            else if (atom is ConstantAtom { Kind: ConstantKind.Radical })
            {
                bases.Add((atom.Reduction, exponent));
            }
            else
            {
                return null;
            }
        }

        foreach ((Element value, Exponent exponent) in bases)
        {
            Element constant = Element.From(Polynomial.Of(value.Numerator.Terms.Where(term => !term.Product.Factors.Any(u.IsIn))));
            if (constant.IsSyntacticZero || !value.Denominator.IsOne || (rest is not null && !(rest - (value / constant) + 1).IsSyntacticZero))
            {
                return null;
            }

            rest = (value / constant) - 1;
            factor *= u.Field.Constants.Pow(constant, exponent);
            power += exponent.Value;
        }

        return kernel.Growth.IsSyntacticZero && rest is not null && u.AsPower(rest) is var (ratio, degree) && degree.Sign > 0
            ? (factor, ratio, degree, power, logs)
            : null;
    }

    /// <summary>A product of sines and cosines as the sum of Cos*cos(Angle) + Sin*sin(Angle); null if it has other factors.</summary>
    public static List<(Element Angle, Rational Cos, Rational Sin)>? AsHarmonics(this MomentKernel kernel)
    {
        List<(Element Angle, Rational Cos, Rational Sin)> sum = [(0, 1, 0)];
        foreach ((Atom atom, Exponent exponent) in kernel.Factors.Factors)
        {
            if (atom is not ConstantAtom { Kind: ConstantKind.Sin or ConstantKind.Cos } wave || !exponent.TryGetInteger(out int count) || count < 0)
            {
                return null;
            }

            for (int i = 0; i < count; i++)
            {
                atom.Field.Work.Spend(40 * sum.Count);
                sum =
                [
                    .. sum.SelectMany(term => new[] { 1, -1 }.Select(sign => Times(term, wave, sign)))
                        .GroupBy(term => term.Angle)
                        .Select(alike => alike.Aggregate((a, b) => (a.Angle, a.Cos + b.Cos, a.Sin + b.Sin))),
                ];
            }
        }

        return kernel.Divisor.IsOne ? sum : null;

        static (Element Angle, Rational Cos, Rational Sin) Times((Element Angle, Rational Cos, Rational Sin) term, ConstantAtom wave, int sign)
        {
            Element angle = term.Angle + (sign * wave.Operands[0]);
            return wave.Kind == ConstantKind.Cos ? (angle, term.Cos / 2, term.Sin / 2) : (angle, -sign * term.Sin / 2, sign * term.Cos / 2);
        }
    }

    /// <summary>
    /// The kernel as Factor * |sin|^SinPower * |cos|^CosPower of one angle, times the signs of those of the two that are marked odd;
    /// null if it has another form.
    /// </summary>
    public static (
        Element Angle,
        Element Factor,
        Element SinPower,
        Element CosPower,
        bool OddSin,
        bool OddCos
    )? AsSinePowers(this MomentKernel kernel)
    {
        (Element? angle, Element factor, Element p, Element q, bool oddSin, bool oddCos) = (null, 1, 0, 0, false, false);
        IEnumerable<(Element Base, Exponent Exponent)> bases = kernel
            .Factors.Factors.Select(
                part => (part.Atom is ConstantAtom { Kind: ConstantKind.Radical } ? part.Atom.Reduction : part.Atom, part.Exponent)
            )
            .Concat(kernel.Divisor.Factors.Select(part => (Element.From(part.Base), (Exponent)(-part.Power))));
        foreach ((Element value, Exponent exponent) in bases)
        {
            if (
                value.Atoms.ToArray() is not [ConstantAtom { Kind: ConstantKind.Sin or ConstantKind.Cos } wave]
                || !wave.Operands[0].Equals(angle ??= wave.Operands[0])
            )
            {
                return null;
            }

            bool isOdd = exponent.IsInteger && !exponent.Rational.Numerator.IsEven;
            if (value.Equals((Element)wave))
            {
                (p, oddSin) = wave.Kind == ConstantKind.Sin ? (p + exponent.Value, oddSin ^ isOdd) : (p, oddSin);
                (q, oddCos) = wave.Kind == ConstantKind.Cos ? (q + exponent.Value, oddCos ^ isOdd) : (q, oddCos);
            }
            else if (wave.Kind == ConstantKind.Sin && value.RatioTo(1 - wave.Pow(2)) is { } ratio)
            {
                q += 2 * exponent.Value;
                factor *= wave.Field.Constants.Pow(ratio, exponent);
            }
            else
            {
                return null;
            }
        }

        return angle is not null && kernel.Growth.IsSyntacticZero ? (angle, factor, p, q, oddSin, oddCos) : null;
    }
}
