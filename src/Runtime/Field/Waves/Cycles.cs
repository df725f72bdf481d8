using System.Numerics;

namespace TransseriesDsl.CompilerServices;

/// <summary>Periodic functions of an integer X, as polynomials in exp(2πiX/q): the discrete Fourier transform, both ways.</summary>
internal static class Cycles
{
    /// <summary>The longest period that is written out; the transform takes its square in exact operations.</summary>
    public const int LongestPeriod = 60;

    /// <summary>The same value for an integer X, with each exp(iπrX^k) written in the cycle.</summary>
    public static Element AtIntegers(Element value) => value.Map(atom => DegreeOf(atom) > 0, AtIntegers);

    /// <summary>The k for which an atom is exp(iX^k), or 0.</summary>
    public static int DegreeOf(Atom atom) =>
        atom is PhaseAtom { Phase: { Denominator.IsOne: true, Numerator.Terms: [({ Factors: [(Scale { Depth: 0 }, var power)] }, { IsOne: true })] } }
        && power.TryGetInteger(out int degree)
            ? degree
            : 0;

    /// <summary>The period of the cycle in a value, leaving aside what its atoms hold.</summary>
    public static BigInteger Period(Element value) =>
        value.Polynomials
            .SelectMany(polynomial => polynomial.Terms)
            .SelectMany(term => term.Product.Factors)
            .Where(factor => IsCycle(factor.Atom))
            .Aggregate(BigInteger.One, (period, factor) => period * (factor.Exponent.Rational * period).Denominator);

    /// <summary>The values on the residue classes of X, or null if the period is too long.</summary>
    public static Element[]? Values(Element value) =>
        Period(value) is var period && period > LongestPeriod
            ? null
            : [.. Enumerable.Range(0, (int)period).Select(m => value.Map(IsCycle, (atom, power) => Root(atom.Field, power.Rational * m)))];

    /// <summary>The periodic function with these values at X = 0, 1, and so on.</summary>
    public static Element Interpolate(Field field, IReadOnlyList<Element> values) =>
        ElementSum.Of(
            Enumerable.Range(0, values.Count).Select(j =>
                ElementSum.Of(values.Select((value, m) => value * Root(field, new Rational(-j * m, values.Count))))
                * (j == 0 ? Element.One : field.Waves.Cycle.Pow(Exponent.From(new Rational(j, values.Count))))
            )
        ) / values.Count;

    /// <summary>A function of a wave that holds the cycle alone, value by value; null for any other wave.</summary>
    public static Element? Pointwise(Element wave, Func<Element, Element> function) =>
        wave.IsWave && wave.Atoms.All(atom => atom.Level is null || IsCycle(atom)) && Values(wave) is { } values
            ? Interpolate(wave.Field!, Array.ConvertAll(values, value => function(value)))
            : null;

    /// <summary>The same value without the cycle in its denominator.</summary>
    public static Element ClearDenominator(Element value) =>
        value.Denominator.Factors.Any(factor => factor.Base.Atoms.Any(IsCycle)) && Values(value) is { } values
            ? Interpolate(value.Field!, values)
            : value;

    public static bool IsCycle(Atom atom) => atom is PhaseAtom { IsCycle: true };

    /// <summary>exp(2πi * turns).</summary>
    private static Element Root(Field field, Rational turns) =>
        ComplexConstants.Cis(field, 2 * (turns - turns.Floor()) * field.Constants.Pi);

    private static Element AtIntegers(Atom atom, Exponent exponent)
    {
        Field field = atom.Field;
        Rational turns = (exponent.Value / field.Constants.Pi).RationalPart / 2;
        int degree = DegreeOf(atom);
        if (degree > 1 && turns.Denominator > LongestPeriod)
        {
            throw new TransseriesException(Failure.Limit, $"the period of a wave at the integers is limited to {LongestPeriod}");
        }

        Element periodic =
            degree == 1
                ? field.Waves.Cycle.Pow(Exponent.From(turns))
                : Interpolate(field, [.. Enumerable.Range(0, (int)turns.Denominator).Select(m => Root(field, turns * BigInteger.Pow(m, degree)))]);
        return periodic * atom.Pow(exponent.Value - (2 * turns * field.Constants.Pi));
    }
}
