using System.ComponentModel;
using System.Numerics;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The base of an expansion on the typed route. The generated class writes out a recurrence for every series, and those recurrences are
/// all that computes: its field has no expander, zero test or solver.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract partial class TypedExpansion : LazyExpansion
{
    private readonly TypedBlocks blocks;

    /// <summary>Starts an empty field.</summary>
    /// <param name="variable">The name of the user's variable.</param>
    protected TypedExpansion(string variable)
        : base(new Field(new Work(long.MaxValue, default), variable, new ExponentEstimates()), null) => blocks = new TypedBlocks(field);

    /// <summary>An integer in a recurrence that is too large for a literal.</summary>
    protected static new BigInteger Digits(string digits) => LongInteger(digits).Rational.Numerator;

    /// <summary>A real power of an atom.</summary>
    protected static Element Raise(Element atom, Exponent exponent) => atom.Atom.Pow(exponent);

    /// <summary>A function of the level of <paramref name="basis"/> that is known by its series alone.</summary>
    protected static Element Generator(Element basis) => new GeneratorAtom((Scale)basis.Atom);

    /// <summary>Gives an atom the text and the LaTeX with which it prints, and how tightly those bind if less than a call.</summary>
    protected static Element Spelt(string text, string latex, Element atom, int binding = (int)Tightness.Atom)
    {
        atom.Atom.Spelling = new AtomSpelling(new Typeset(text, (Tightness)binding), new Typeset(latex, (Tightness)binding));
        return atom;
    }

    /// <summary>The polynomials in what some constants are made of.</summary>
    protected static MultinomialRing Ring(params Element[] constants) => new(constants, []);

    /// <summary>The same with a derivation D, given at each atom that is not constant; at a positive one, for its logarithm.</summary>
    protected static MultinomialRing Ring(Element[] constants, params (Element Atom, Element Derivative)[] derivatives) =>
        new(constants, derivatives);

    /// <summary>A constant that the compiler has brought to normal form.</summary>
    protected Element Symbol(ConstantKind kind, params Element[] operands) => Element.Handle(field.Constants.AtomAsWritten(kind, null, operands));

    /// <summary>The value of a special function, which the compiler has brought to normal form.</summary>
    protected Element Symbol(ConstantFunction function, params Element[] operands) =>
        field.Constants.AtomAsWritten(ConstantKind.Function, function, operands);

    /// <summary>Gives the value of a constant that occurs in exponents, which orders them. For a parameter it is a sample.</summary>
    protected void Estimate(Element constant, double value) => field.Estimates!.Values[constant.Atom] = value;

    /// <summary>States the signs that a constant may have, for the questions that the user may ask.</summary>
    protected void Given(Element value, bool negative, bool zero, bool positive) =>
        field.Constants.Assumptions.Restate(value, SignsOf(negative, zero, positive));

    /// <summary>Lets the field hold and print waves.</summary>
    protected void AllowWaves() => field.Equip();

    /// <summary>Lets blocks be polynomials in generators, which expand by putting in the generators' series.</summary>
    protected void AllowGeneratorsInBlocks() => blocks.Products = new GeneratorProducts(field, blocks.Defined);

    /// <summary>
    /// Gives a generator, a power of one or the reciprocal of a denominator the series <c>factor * Σ series[n] b^-(start + n step)</c>.
    /// </summary>
    protected void Define(Element value, Exponent start, Exponent step, Element factor, MultinomialRing ring, Coefficients<Multinomial> series) =>
        Define(value, start, step, factor, n =>
        {
            Multinomial coefficient = series[n];
            long steps = ring.Symbols.Steps;
            ring.Symbols.Steps = 0;
            field.Work.Spend(steps);
            return ring.Symbols.ToElement(coefficient);
        });

    /// <summary>The same for a series over the rationals that runs on the modular kernels.</summary>
    protected void Define(Element value, Exponent start, Exponent step, Element factor, SeriesProgram series)
    {
        Func<int, CancellationToken, Rational> read = new Taylor.ExactSource(series, Taylor.Kernel.Best).Read;
        Define(value, start, step, factor, n =>
        {
            field.Work.Spend((long)n * n / 16);
            return read(n, field.Work.Cancellation);
        });
    }

    /// <summary>The same for a series over the rationals that has a linear recurrence with polynomial weights.</summary>
    protected void DefineHolonomic(Element value, Exponent start, Exponent step, Element factor, SeriesProgram series)
    {
        Coefficients<Rational> coefficients = Taylor.Holonomic.Series(series);
        Define(value, start, step, factor, n => coefficients[n]);
    }

    /// <summary>Gives a generator one more of the blocks that come before those of its recurrences.</summary>
    protected void LeadingBlock(Element generator, Exponent exponent, Element block) => blocks.Defined[generator].Leading.Add((exponent, block));

    /// <summary>The expansion of an element.</summary>
    protected Transseries Result(Element value) => new(new Block(blocks, value), field.Basis, this);

    /// <summary>The same expansion on the general route, if it has parameters: a value for one can cancel terms and end the series.</summary>
    protected virtual Transseries? ForSubstitution() => null;

    internal override Transseries? Substitute(string name, Rational number) => ForSubstitution()?.Substitute(name, number);

    private void Define(Element value, Exponent start, Exponent step, Element factor, Func<int, Element> coefficient)
    {
        // The reciprocal of a denominator may have come out with the opposite sign.
        Rational sign = value.Rational;
        factor *= sign;
        blocks.Defined[value * sign] = new TypedSeries(field, start, step, n => factor * coefficient(n));
    }
}
