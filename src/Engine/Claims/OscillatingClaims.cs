using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Claims;

/// <summary>
/// Claims about expansions in which a dominant wave reaches zero. A wave returns to each of its values for ever, so one value can refute a
/// claim.
/// </summary>
internal sealed class OscillatingClaims(Tower tower)
{
    private Field Field => tower.Field;

    public Verdict? Decide(Element left, Relation relation, Element right) =>
        relation switch
        {
            Relation.Less => IsPositive(right - left, "the right side minus the left"),
            Relation.Greater => IsPositive(left - right, "the left side minus the right"),
            Relation.BigO => Compare(left, right, largest: 0),
            Relation.LittleO => Compare(left, right, largest: -1),
            Relation.Equivalent => Compare(left - right, right, largest: -1),
            Relation.TendsToInfinity => IsPositive(left, "the left side"),
            Relation.TendsToMinusInfinity => IsPositive(-left, "the negative of the left side"),
            _ => null,
        };

    /// <summary>The signs that a real value is proved to take for ever.</summary>
    private Signs Taken(Element value)
    {
        if (Field.Zeros.Dominant(value) is not ({ IsWave: true, IsParametric: false } wave, var monomial) || !Field.Waves.IsReal(wave))
        {
            return Signs.None;
        }

        Signs seen = Field.Waves.Range.Witnessed(wave);
        bool isContinuous = !tower.Oscillation.IsInteger && tower.Complex.IsRealPart(value);
        if (isContinuous && (seen | Signs.Zero) == Signs.Any)
        {
            return Signs.Any;
        }

        // A periodic wave attains what it comes close to; but smaller terms may keep the value off zero.
        bool isPeriodic =
            wave.Atoms.Where(atom => atom.Level is not null).ToArray() is [PhaseAtom phase]
            && (phase.IsCycle || isContinuous)
            && wave.Numerator.Terms.All(term => term.Product[phase].IsRational);
        return isPeriodic && Field.IsZero(value - (wave * Element.From(monomial))) ? seen : seen & ~Signs.Zero;
    }

    private Verdict? IsPositive(Element value, string name) =>
        (Taken(value) & ~Signs.Positive) switch
        {
            Signs.None => null,
            Signs.Zero => new Verdict($"{name} is {tower.Describe(value)}, which returns to zero for ever"),
            _ => new Verdict($"{name} is {tower.Describe(value)}, which turns negative again and again"),
        };

    private Verdict? Compare(Element small, Element large, int largest)
    {
        if (Field.Zeros.Dominant(small) is not var (_, own))
        {
            return Verdict.True;
        }

        if (Field.Zeros.Dominant(large) is not ({ IsParametric: false } wave, var bound) || small.IsParametric)
        {
            return null;
        }

        // The zeros of the bound may all be zeros of the other side too.
        Element quotient = small / large;
        if (Scale.Compare(own, bound) > largest || quotient.Denominator.Factors.All(factor => StaysAwayFromZero(Element.From(factor.Base))))
        {
            return Scale.Compare(own, bound) > largest ? new Verdict($"{tower.Describe(small)} is too large for {tower.Describe(large)}")
                : quotient.Atoms.All(atom => atom.IsPositive || quotient.Numerator.Range(atom).Low.Sign >= 0) ? Verdict.True
                : null;
        }

        bool vanishes =
            (Taken(large) & Signs.Zero) != 0
            || (
                own.Equals(bound) && Field.Waves.IsReal(wave) && (Field.Waves.Range.Witnessed(wave) & Signs.Zero) != 0 && !tower.Oscillation.IsInteger
            );
        return vanishes && StaysAwayFromZero(small)
            ? new Verdict($"{tower.Describe(large)} returns to zero for ever, and {tower.Describe(small)} does not")
            : null;
    }

    private bool StaysAwayFromZero(Element value) => tower.Attempt(Work.DefaultLimit, () => Field.Lead(value) is not null);
}
