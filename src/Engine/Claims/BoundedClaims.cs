using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Claims;

/// <summary>A decided claim, with the reason why it is false if it is.</summary>
internal sealed record Verdict(string? Refutation)
{
    public static Verdict True { get; } = new((string?)null);
}

/// <summary>Decides a claim from lower and upper bounds on its sides, where they suffice.</summary>
internal sealed class BoundedClaims(Tower tower, FormulaBands bands)
{
    private BandArithmetic Arithmetic => bands.Arithmetic;

    public Verdict? Decide(Statement claim) =>
        claim.Relation switch
        {
            Relation.Equal => Calm(claim.Left - claim.Right) is { } difference ? IsZero(difference) : null,
            Relation.Less => Calm(claim.Right - claim.Left) is { } gap ? IsPositive(gap, "the right side minus the left") : null,
            Relation.Greater => Calm(claim.Left - claim.Right) is { } gap ? IsPositive(gap, "the left side minus the right") : null,
            Relation.BigO => Compare(claim.Left, claim.Right, largest: 0),
            Relation.LittleO => Compare(claim.Left, claim.Right, largest: -1),
            Relation.Equivalent => Compare(claim.Left - claim.Right, claim.Right, largest: -1),
            Relation.TendsTo => Compare(claim.Left - claim.Right, 1, largest: -1),
            _ => Calm(claim.Relation == Relation.TendsToInfinity ? claim.Left : -claim.Left) is { } band ? TendsToInfinity(band) : null,
        };

    private Band? Calm(Formula formula) => bands.Of(formula) is { } band ? Arithmetic.Calm(band) : null;

    private Verdict? IsZero(Band difference)
    {
        if (Arithmetic.IsNotNegative(difference) && Arithmetic.IsNotNegative(-difference))
        {
            return Verdict.True;
        }

        return Arithmetic.IsPositive(difference) || Arithmetic.IsPositive(-difference) ? new Verdict("the two sides stay apart") : null;
    }

    private Verdict? IsPositive(Band gap, string name) =>
        Arithmetic.IsPositive(gap) ? Verdict.True
        : Arithmetic.IsNotNegative(-gap) ? new Verdict($"{name} is at most {tower.Describe(gap.High!)}")
        : null;

    private Verdict? TendsToInfinity(Band band)
    {
        bool Grows(Element end) => Tendency.Of(end, tower.Field) is { IsInfinite: true, Value.Rational.Sign: > 0 };
        return band.Low is { } low && Grows(low) ? Verdict.True
            : band.High is { } high && !Grows(high) ? new Verdict("the left side is bounded in that direction")
            : null;
    }

    /// <summary>
    /// Whether the order of one formula, compared with that of another, is at most <paramref name="largest"/>: 0 for the same, -1 for a smaller
    /// one.
    /// </summary>
    private Verdict? Compare(Formula small, Formula large, int largest)
    {
        Band? Size(Formula formula) => bands.Of(formula) ?? bands.Of(Builtins.Abs.Of(formula));
        if (Size(small) is not { } first || Size(large) is not { } second)
        {
            return null;
        }

        (Band f, Band g) = (Arithmetic.Abs(first), Arithmetic.Abs(second));
        if (f.High is { } most && Order(most, g.Low!) <= largest)
        {
            return Verdict.True;
        }

        return g.High is { } bound && Arithmetic.SignsOf(f.Low!) == Signs.Positive && Order(f.Low!, bound) > largest
            ? new Verdict($"what should be small is at least {tower.Describe(f.Low!)} in size, and its bound at most {tower.Describe(bound)}")
            : null;
    }

    private int Order(Element a, Element b) =>
        tower.Field.Zeros.Dominant(a) is not var (_, own) ? -1
        : tower.Field.Lead(b) is var (_, other) ? Scale.Compare(own, other)
        : 1;
}
