using System.ComponentModel;
using System.Globalization;
using System.Numerics;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The base of a generated expansion. Its constructor declares the transbasis and the atoms, and on the general
/// route the field's expander derives their series. Below, X is the variable that tends to +∞, and η an infinitesimal whose
/// series in the given basis element has positive exponents only.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract partial class LazyExpansion
{
    private protected readonly Field field;
    private readonly IReadOnlyDictionary<string, Rational> values;
    private readonly List<string> parameters = [];
    private Func<IReadOnlyDictionary<string, Rational>, Transseries>? again;

    /// <summary>Starts an empty field.</summary>
    /// <param name="variable">The name of the user's variable.</param>
    /// <param name="values">The values that were substituted for parameters.</param>
    protected LazyExpansion(string variable, IReadOnlyDictionary<string, Rational>? values)
        : this(new Field(new Work(long.MaxValue, default), variable), values) { }

    private protected LazyExpansion(Field field, IReadOnlyDictionary<string, Rational>? values)
    {
        this.field = field;
        this.values = values ?? new Dictionary<string, Rational>();
    }

    /// <summary>An integer that is too large for a literal.</summary>
    protected static Element LongInteger(string digits) => (Rational)BigInteger.Parse(digits, CultureInfo.InvariantCulture);

    /// <summary>A fraction.</summary>
    protected static Element Fraction(Element numerator, Element denominator) => numerator / denominator;

    /// <summary>A sum of many terms.</summary>
    protected static Element Sum(params Element[] terms) => ElementSum.Of(terms);

    /// <summary>A finite grid.</summary>
    protected static Grid From(params Exponent[] starts) => Grid.Of(starts, []);

    /// <summary>
    /// The differential operator with these coefficients of 1, δ, δ² and so on, where δ is the derivation that fixes
    /// <paramref name="basis"/>.
    /// </summary>
    protected static LinearOperator Differential(Element basis, params Element[] coefficients) => LinearOperator.Of((Scale)basis.Atom, coefficients);

    /// <summary>The solution of a non-linear equation, from the dominant part of its linearisation and its first block.</summary>
    protected static Element Solution(LinearOperator dominant, Grid grid, Element seed) => new SolutionAtom(dominant, grid) { Seed = seed };

    /// <summary>Gives a root the value at it of the function that it is a zero of, which determines its digits.</summary>
    protected static void Determine(Element root, Element equation) => ((ConstantAtom)root.Atom).Root!.Equation = equation;

    /// <summary>Gives a solution of a non-linear equation the residual of that equation, which determines its blocks.</summary>
    protected static void Residual(Element solution, Element residual) => ((SolutionAtom)solution.Atom).Determine(residual);

    /// <summary>Gives a solution the text that stands for it in a printed monomial.</summary>
    protected static void Label(Element solution, string text) => ((SolutionAtom)solution.Atom).Label = () => text;

    /// <summary>Places the expansion: the variable is <c>side * X</c> without a point, and <c>point + side / X</c> with one.</summary>
    protected void At(Element? point, int side) => (field.Point, field.Side) = (point, side);

    /// <summary>A parameter, or the value that was substituted for it.</summary>
    protected Element Parameter(string name)
    {
        parameters.Add(name);
        return values.TryGetValue(name, out Rational value) ? value : (Element)field.Constants.StartAssumptions().Parameter(name);
    }

    /// <summary>States the signs that a constant may have.</summary>
    protected void Assume(Element value, bool negative, bool zero, bool positive)
    {
        if (!field.Constants.Assumptions.Assume(value, SignsOf(negative, zero, positive)))
        {
            throw new ArgumentException("The value contradicts the assumptions of the declaration.", nameof(value));
        }
    }

    /// <summary>The value of a function at constants.</summary>
    protected Element ValueOf(ConstantKind kind, params Element[] operands) => field.Constants.Of(kind, operands);

    /// <summary>The value of a special function at constants.</summary>
    protected Element ValueOf(ConstantFunction function, params Element[] operands) => field.Constants.Of(function, operands);

    /// <summary>The constant term of the sum of <paramref name="summand"/> over X from <paramref name="start"/>, plus an offset.</summary>
    /// <param name="name">A formula for it.</param>
    /// <param name="offset">The part that is known exactly.</param>
    /// <param name="summand">The summand.</param>
    /// <param name="start">The first index.</param>
    /// <param name="primitive">The primitive of the summand's terms that are not summable, or null if the constant has no numerical value.</param>
    protected Element SumConstant(string name, Element offset, Element summand, int start, Element? primitive) =>
        new SumConstant(field, summand, start, primitive).Adjoin(name, offset);

    /// <summary>The only zero between two fractions of a function that is given later, with a formula as its name.</summary>
    protected Element Root(string name, Element lower, Element upper) => new DefinedRoot(field, name, lower.Rational, upper.Rational).Atom;

    /// <summary>A real power of a positive constant, a basis element, an exponential or a binomial.</summary>
    protected Element Power(Element value, Exponent exponent) =>
        value.Level is null ? field.Constants.Pow(value, exponent) : value.Atom.Pow(exponent);

    /// <summary>The basis element that is X, or an iterated logarithm of it.</summary>
    protected Element Logarithm(int iterations) => field.Logarithm(iterations);

    /// <summary>The basis element with the given logarithm, next in steepness to <paramref name="above"/>.</summary>
    protected Element Exponential(Element logarithm, Element above) => field.Exponential(logarithm, (Scale)above.Atom);

    /// <summary>exp(η).</summary>
    protected Element Exp(Element basis, Element eta) => field.Elementary((Scale)basis.Atom, Elementary.Exp, eta);

    /// <summary>1 + η, as the base of real powers.</summary>
    protected Element Binomial(Element basis, Element eta) => Element.Handle(field.Elementary((Scale)basis.Atom, Elementary.Binomial, eta));

    /// <summary>log(1 + η).</summary>
    protected Element Log(Element basis, Element eta) => field.Elementary((Scale)basis.Atom, Elementary.Log, eta);

    /// <summary>sin(η).</summary>
    protected Element Sin(Element basis, Element eta) => field.Elementary((Scale)basis.Atom, Elementary.Sin, eta);

    /// <summary>cos(η).</summary>
    protected Element Cos(Element basis, Element eta) => field.Elementary((Scale)basis.Atom, Elementary.Cos, eta);

    /// <summary>atan(η).</summary>
    protected Element Atan(Element basis, Element eta) => field.Elementary((Scale)basis.Atom, Elementary.Atan, eta);

    /// <summary>A power series that is given by its coefficients.</summary>
    protected Element Germ(GermKind kind, Element centre, int side) => new GermAtom(field, kind, centre, side);

    /// <summary>The termwise derivative of an atom, for the derivation that fixes its steepest basis element.</summary>
    protected Element Jet(Element atom) => field.Derivation.Jet(atom.Atom);

    /// <summary>The distinguished solution of a linear equation.</summary>
    protected Element Solution(LinearOperator left, Element right, Grid grid) => field.Solver.Adjoin(left, right, grid);

    /// <summary>A new substitution.</summary>
    protected Substitution Substitution() => new(field);

    /// <summary>States an identity that the compiler proved, for zero tests to substitute.</summary>
    protected void Identify(Element atom, Element value)
    {
        // With a value for a parameter, a constant may be an atom no longer.
        if (
            atom.Denominator.IsOne
            && atom.Numerator.Terms is [({ Factors: [var (single, power)] }, { IsOne: true })]
            && power == 1
            && !value.Atoms.Contains(single)
            && (values.Count == 0 || single.Level is not null)
        )
        {
            single.Alias = value;
            field.Derivation.Forget();
        }
    }

    /// <summary>States that the compiler proved an element zero, and that its leading coefficient in <paramref name="leader"/> is not.</summary>
    protected void Vanishes(Element value, Element? leader) => field.Relations.Add(value, values.Count == 0 ? leader?.Atom : null);

    /// <summary>The expansion of an element.</summary>
    /// <param name="value">The element.</param>
    /// <param name="again">Runs the constructor with other values for the parameters.</param>
    protected Transseries Result(Element value, Func<IReadOnlyDictionary<string, Rational>, Transseries>? again)
    {
        this.again = again;
        return new Transseries(new Block(field, value), field.Basis, this);
    }

    /// <summary>The expansion with a value for a parameter, or null if it has none of that name.</summary>
    internal virtual Transseries? Substitute(string name, Rational number)
    {
        if (again is null || !parameters.Contains(name) || values.ContainsKey(name))
        {
            return null;
        }

        Dictionary<string, Rational> extended = values.ToDictionary(pair => pair.Key, pair => pair.Value);
        extended[name] = number;
        return again(extended);
    }

    private protected static Signs SignsOf(bool negative, bool zero, bool positive) =>
        (negative ? Signs.Negative : 0) | (zero ? Signs.Zero : 0) | (positive ? Signs.Positive : 0);
}
