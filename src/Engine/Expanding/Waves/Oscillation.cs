using System.Numerics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The phases of a field while it grows, and whether its variable is an integer.</summary>
internal sealed class Oscillation(Tower tower)
{
    private Range range;

    private enum Range
    {
        /// <summary>Real, until a negative base shows that it is an integer.</summary>
        Open,
        Integers,
        Reals,
    }

    /// <summary>Whether X is an integer in what is being evaluated.</summary>
    public bool IsInteger => range == Range.Integers;

    /// <summary>Whether a limit looks for the sides on which its formula is real. A power of a negative base is real only at single points.</summary>
    public bool IsPickingSide { get; set; }

    private Field Field => tower.Field;

    public void AssumeInteger() => range = Range.Integers;

    /// <summary>
    /// Evaluates a whole formula; a second time if a part of it shows that X is an integer, which the parts before it did not know.
    /// </summary>
    public T Settled<T>(Func<T> evaluate)
    {
        Range before = range;
        T value = evaluate();
        return range == before ? value : evaluate();
    }

    /// <summary>Evaluates with X an integer.</summary>
    public T OverIntegers<T>(Func<T> evaluate) => Over(Range.Integers, evaluate);

    /// <summary>Evaluates what needs a neighbourhood of each X, such as a derivative, or a model that will be composed.</summary>
    public T OverReals<T>(Func<T> evaluate) => Over(Range.Reals, evaluate);

    /// <summary>A value in the normal form for the range of X.</summary>
    public Element Normal(Element value) => IsInteger ? Cycles.AtIntegers(value) : value;

    /// <summary>exp(i * large) for a real, purely large element. No two phases have the same order.</summary>
    public PowerProduct Harmonic(Element large)
    {
        PowerProduct product = PowerProduct.One;
        while (Field.Zeros.Dominant(large) is var (coefficient, monomial))
        {
            // At the integers such a phase need not fill the circle: sin(2*pi*e*n!) tends to zero.
            if (IsInteger && Scale.IsBelow(Field.X, Scale.Steepest(monomial)))
            {
                throw tower.Refuse(ProblemId.Undecided, $"the phase {tower.Describe(large)} grows too fast to tell its values at the integers");
            }

            PhaseAtom? atom = Field.Waves.Phases.FirstOrDefault(known => Field.Zeros.Dominant(known.Phase)!.Value.Monomial.Equals(monomial));
            bool isFinite = large.Denominator.Factors.All(factor => Element.From(factor.Base).Level is null)
                && large.Atoms.All(part => part.Level is null || part is Scale);
            atom ??= Field.Waves.Phase(
                isFinite || monomial.Factors is [(Scale { Depth: 0 }, _)] ? Element.From(monomial) : large / Field.Lead(large)!.Value.Coefficient
            );
            product *= PowerProduct.Of(atom, coefficient);
            large = Decomposition.Of(large - (coefficient * atom.Phase), Field, withSmall: false).Large;
        }

        return product;
    }

    /// <summary>
    /// (-1)^e, where the exponent of a negative base is meant to be an integer; null where it cannot be.
    /// A polynomial with integer values makes its variable an integer.
    /// </summary>
    public Element? SignOfPower(Element exponent)
    {
        Assumptions assumptions = tower.Constants.Assumptions;
        if (exponent.Level is null)
        {
            bool isInteger = assumptions.IsInteger(exponent) || (!tower.IsComplex && tower.Conditions.RequireInteger(exponent));
            return isInteger ? Trigonometry.SinCos(Field, tower.Constants.Pi * exponent).Cos : null;
        }

        if (range == Range.Open && Field.Point is null && IsIntegerValued(exponent) && tower.AllowsWaves)
        {
            range = Range.Integers;
        }

        if (exponent.HasWaves || tower.Growth(exponent) <= 0 || (tower.IsComplex && !(IsInteger && IsIntegerValued(exponent))))
        {
            return null;
        }

        // Between the integers the power is not real, and the cosine is as good a value as any.
        return range == Range.Reals || IsPickingSide || !tower.AllowsWaves ? null : tower.Angles.SinCos(tower.Constants.Pi * exponent).Cos;
    }

    /// <summary>The floor of a polynomial in an integer X with rational coefficients, whose fractional part is periodic; otherwise null.</summary>
    public Element? Floor(Element value)
    {
        if (!IsInteger || Univariate.In(value, Field.X) is not { Length: > 1 } polynomial || !polynomial.All(c => c.IsRational))
        {
            return null;
        }

        BigInteger period = polynomial.Skip(1).Aggregate(BigInteger.One, (common, c) => common * (c.Rational * common).Denominator);
        return period > Cycles.LongestPeriod
            ? null
            : value - Cycles.Interpolate(Field, [.. Enumerable.Range(0, (int)period).Select(m => FractionalPart(polynomial.Evaluate(m).Rational))]);

        static Element FractionalPart(Rational number) => number - number.Floor();
    }

    /// <summary>A polynomial of degree d is an integer at all integers if it is one at d + 1 neighbouring ones.</summary>
    private bool IsIntegerValued(Element value) =>
        Univariate.In(value, Field.X) is { Length: > 1 } polynomial
        && polynomial.All(coefficient => coefficient.Level is null)
        && Enumerable.Range(0, polynomial.Length).All(m => tower.Constants.Assumptions.IsInteger(polynomial.Evaluate(m)));

    private T Over<T>(Range inner, Func<T> evaluate)
    {
        (Range outer, range) = (range, inner);
        try
        {
            return evaluate();
        }
        finally
        {
            range = outer;
        }
    }
}
