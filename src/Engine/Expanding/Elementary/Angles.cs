using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Sines, cosines and arctangents. Each level, and the constants, keep a basis of angles over the rationals;
/// any other angle's sine and cosine get the addition formulas as their aliases.
/// </summary>
internal sealed class Angles(Tower tower)
{
    /// <summary>The highest degree of an alias.</summary>
    private const int LargestDegree = 32;

    private readonly List<Angle> basis = [];
    private readonly HashSet<Element> seen = [];

    private Field Field => tower.Field;

    public (Element Sin, Element Cos) SinCos(Element value)
    {
        if (!tower.AllowsWaves && Field.Zeros.Dominant(value) is var (_, order) && Scale.Compare(order, PowerProduct.One) > 0)
        {
            throw tower.Refuse(
                ProblemId.Oscillates,
                $"this oscillates for ever, since the angle {tower.Describe(value)} is unbounded",
                "expand at a point where it has a limit"
            );
        }

        Decomposition parts = Decomposition.Of(value, Field);
        (Element Sin, Element Cos) bounded = parts.Small.Aggregate(Trigonometry.SinCos(Field, parts.Constant), (sum, part) =>
            Trigonometry.Add(sum, OfSmall(part.Level, part.Value))
        );
        if (parts.Large.IsSyntacticZero)
        {
            return bounded;
        }

        Element i = tower.Constants.I,
            forth = tower.ExpLog.Exp(i * parts.Large),
            back = tower.ExpLog.Exp(-i * parts.Large);
        return Trigonometry.Add((i * (back - forth) / 2, (forth + back) / 2), bounded);
    }

    /// <summary>The arctangent of a real value, or of an infinitesimal.</summary>
    public Element Atan(Element value)
    {
        if (value.Level is not { IsOfWaves: false } level)
        {
            return Field.Waves.Atan(value);
        }

        if (tower.Growth(value) > 0)
        {
            return (Field.Sign(value) * tower.Constants.Pi / 2) - Atan(value.Inverse());
        }

        Element flat = Field.Expander.Expand(value, level)[0];
        return Atan(flat) + (Field.IsPlainlyZero(value - flat) ? Element.Zero : AtanOfSmall(level, (value - flat) / (1 + (flat * value))));
    }

    public void Adjoin(ConstantAtom atom)
    {
        if (atom.Kind == ConstantKind.Sin && Trigonometry.Turns(atom.Operands[0]) is null)
        {
            Relate(null, atom.Operands[0]);
        }
    }

    private (Element Sin, Element Cos) OfSmall(Scale level, Element eta)
    {
        // Whole multiples of arctangents have algebraic sines.
        (Element Sin, Element Cos) sum = (0, 1);
        foreach (
            ElementaryAtom atan in eta.Atoms.OfType<ElementaryAtom>().Where(atom => atom.Kind == Elementary.Atan && atom.Level == level).ToArray()
        )
        {
            if (Univariate.In(eta, atan) is [var rest, { IsRational: true, Rational: { IsInteger: true } times }] && times.Abs() <= LargestDegree)
            {
                sum = Trigonometry.Add(sum, Trigonometry.Multiple(Of(new Angle(level, atan, atan.Argument)), (int)times.Numerator));
                eta = rest;
            }
        }

        if (Field.IsPlainlyZero(eta))
        {
            return sum;
        }

        int sign = eta.Numerator.Terms[0].Coefficient.Sign;
        Relate(level, sign * eta);
        return Trigonometry.Add(sum, Trigonometry.Multiple(Of(new Angle(level, sign * eta, null)), sign));
    }

    private Element AtanOfSmall(Scale level, Element eta)
    {
        int sign = eta.Numerator.Terms[0].Coefficient.Sign;
        eta *= sign;
        Angle[] earlier = [.. basis.Where(angle => angle.Level == level)];
        if (
            earlier.Length > 0
            && LinearRelation.Find(
                Field.Derivation.Of(eta) / (1 + eta.Pow(2)),
                [.. earlier.Select(angle => Field.Derivation.Of(angle.Value))],
                tower,
                rational: false
            )
                is { } multiples
        )
        {
            return sign * ElementSum.Of(earlier.Select((angle, i) => multiples[i] * angle.Value));
        }

        ElementaryAtom atom = Field.Elementary(level, Elementary.Atan, eta);
        basis.Add(new Angle(level, atom, eta));
        return sign * (Element)atom;
    }

    private void Relate(Scale? level, Element value)
    {
        if (!seen.Add(value))
        {
            return;
        }

        var added = new Angle(level, value, null);
        Angle[] earlier = [.. basis.Where(angle => angle.Level == level)];
        if (LinearRelation.Find(value, [.. earlier.Select(angle => angle.Value)], tower, rational: true) is not { } multiples)
        {
            basis.Add(added);
            return;
        }

        (Angle Angle, Rational Multiple)[] parts =
        [
            .. earlier.Select((angle, i) => (angle, multiples[i].Rational)).Where(part => !part.Rational.IsZero),
        ];
        if (
            parts.Any(part => part.Multiple.Denominator > (part.Angle.Tangent is null ? LargestDegree : 1))
            || parts.Aggregate(Rational.Zero, (sum, part) => sum + part.Multiple.Abs().Numerator) > LargestDegree
        )
        {
            return;
        }

        (Element Sin, Element Cos) total = (0, 1);
        foreach ((Angle angle, Rational multiple) in parts)
        {
            Angle unit = angle;
            if (!multiple.IsInteger)
            {
                unit = basis[basis.IndexOf(angle)] = angle with { Value = angle.Value / (Rational)multiple.Denominator };
                seen.Add(unit.Value);
                Identify(angle, Trigonometry.Multiple(Of(unit), (int)multiple.Denominator));
            }

            total = Trigonometry.Add(total, Trigonometry.Multiple(Of(unit), (int)multiple.Numerator));
        }

        if (!basis.Contains(added))
        {
            Identify(added, total);
        }
    }

    private void Identify(Angle angle, (Element Sin, Element Cos) value)
    {
        (Atom sin, Atom cos) = Atoms(angle);
        (sin.Alias, cos.Alias) = value;
    }

    private (Atom Sin, Atom Cos) Atoms(Angle angle) =>
        angle.Level is null
            ? (tower.Constants.Atom(ConstantKind.Sin, angle.Value), tower.Constants.Atom(ConstantKind.Cos, angle.Value))
            : (Field.Elementary(angle.Level, Elementary.Sin, angle.Value), Field.Elementary(angle.Level, Elementary.Cos, angle.Value));

    private (Element Sin, Element Cos) Of(Angle angle)
    {
        if (angle.Tangent is null)
        {
            (Atom sin, Atom cos) = Atoms(angle);

            // An angle that joins the basis is free, whatever it was related to before.
            if (basis.Contains(angle))
            {
                sin.Alias = cos.Alias = null;
            }

            return (sin, cos);
        }

        Element cosine = tower.ExpLog.Pow(1 + angle.Tangent.Pow(2), new Rational(-1, 2));
        return (angle.Tangent * cosine, cosine);
    }

    /// <summary>An angle, with its tangent if it is an arctangent.</summary>
    private sealed record Angle(Scale? Level, Element Value, Element? Tangent);
}
