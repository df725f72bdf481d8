using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Formulas;

/// <summary>What a stage may need to know of a function, beyond its values.</summary>
[Flags]
internal enum Traits
{
    None = 0,

    /// <summary>Made of cases, so that one side of a singularity says nothing of the other.</summary>
    Piecewise = 1,

    /// <summary>Piecewise, and not continuous.</summary>
    Jumps = 2 | Piecewise,

    /// <summary>Has the period 2π.</summary>
    Periodic = 4,

    /// <summary>Satisfies no algebraic differential equation, so its derivatives bring in new functions without end.</summary>
    Hypertranscendental = 8,

    /// <summary>Its only singularities are poles or a logarithm's, so a Laurent series from one side of a point holds on both.</summary>
    Unbranched = 16,

    /// <summary>Written with a power after its name, as in <c>sin^2(x)</c>.</summary>
    RaisedByName = 32,

    /// <summary>Only a spelling of its <see cref="Function.Definition"/>, which takes its place as the text is read.</summary>
    Shorthand = 64,

    /// <summary>Stages make it for themselves, and no text can name it.</summary>
    Unspelled = 128,

    /// <summary>Its name is a common one for a variable, and names one wherever it is declared or stands without arguments.</summary>
    GivesWay = 256,

    /// <summary>It belongs to complex formulas, which are only expanded; it has no kernel.</summary>
    Symbolic = 4096,
}

/// <summary>The order of magnitude of a kernel's work.</summary>
internal enum Cost
{
    /// <summary>A few arithmetic operations.</summary>
    Arithmetic,

    /// <summary>An argument reduction and a short series.</summary>
    Elementary,

    /// <summary>A series or a continued fraction with about as many terms as the result has bits.</summary>
    Series,

    /// <summary>Several such series, or a quadrature.</summary>
    Quadrature,
}

/// <summary>The arguments that must be written as integers, and the least value that they may have.</summary>
internal sealed record IndexArguments(Range Positions, int Least, string Description)
{
    public bool Includes(int position, int count) => position >= Positions.Start.GetOffset(count) && position < Positions.End.GetOffset(count);
}

/// <summary>A function rises or falls between two arguments, and its values there lie between two bounds. A null is infinite.</summary>
/// <param name="Direction">1 or -1.</param>
/// <param name="Domain">The arguments.</param>
/// <param name="Values">The bounds.</param>
internal sealed record Monotony(int Direction, (Rational? Least, Rational? Most) Domain = default, (Rational? Least, Rational? Most) Values = default)
{
    /// <summary>Whether it may be real outside that domain too.</summary>
    public bool IsRealElsewhere { get; init; }
}

/// <summary>Says that a function is the derivative of another with an equation, or a part of either at a complex point.</summary>
internal sealed record Aspect(Function Whole, HolonomicResult Result);

/// <summary>All that the stages know of one function, apart from its expansion. The descriptors are in <c>Builtins</c>.</summary>
internal sealed class Function(string name, params string[] aliases)
{
    /// <summary>As <see cref="Arity"/>'s second part: any number of arguments.</summary>
    public const int Any = int.MaxValue;

    private readonly Func<Call, int, Formula?>? derivative;
    private Function? prime;
    private Function[]? parts;

    /// <summary>The spelling that is printed. An unspelled function that shares it with another is its overload.</summary>
    public string Name { get; } = name;

    /// <summary>Other spellings. Letter case is ignored, except in Greek.</summary>
    public IReadOnlyList<string> Aliases { get; } = aliases;

    public (int Least, int Most) Arity { get; init; } = (1, 1);

    public IndexArguments? Indices { get; init; }

    public Traits Traits { get; init; }

    /// <summary>
    /// The call in terms of other functions, or null where there is none. A stage with no rule of its own for the function uses it.
    /// </summary>
    public Func<Call, Formula?>? Definition { get; init; }

    /// <summary>
    /// The derivative of a call in the argument at a position, or null where no formula is known. Without one, the definition is
    /// differentiated; a function with an <see cref="Equation"/> needs none. It names finitely many other functions wherever it can,
    /// so that a formula closes into a differential system.
    /// </summary>
    public Func<Call, int, Formula?>? Derivative
    {
        get => derivative ?? (Equation is null ? null : SlopeByEquation);
        init => derivative = value;
    }

    /// <summary>
    /// For a function of one argument, the derivative as a polynomial in the call, where <see cref="Derivative"/> avoids that because it
    /// cancels. A power series takes it, and saves products.
    /// </summary>
    public Func<Call, Formula>? PolynomialDerivative { get; init; }

    /// <summary>For a function that vanishes at 0, the call over its argument, as a formula in the call that is analytic there.</summary>
    public Func<Call, Formula>? OverArgument { get; init; }

    /// <summary>The linear differential equation that defines it, with its connection formulas.</summary>
    public Func<Call, DefiningEquation>? Equation { get; init; }

    /// <summary>For a function with an equation, its derivative in the last argument. The two close into a system.</summary>
    public Function Prime => LazyInitializer.EnsureInitialized(ref prime, MakePrime)!;

    /// <summary>Set in what <see cref="Prime"/> and <see cref="Part"/> give.</summary>
    public Aspect? Aspect { get; private init; }

    /// <summary>Formulas in the arguments: where none vanishes, a real call is analytic. Without them, those of the definition count.</summary>
    public Func<Call, IEnumerable<Formula>>? Singularities { get; init; }

    /// <summary>
    /// Where the derivatives do not close: the Taylor coefficient in the last argument, at a point where the call is analytic,
    /// as a formula in the order; null at a point where there is none.
    /// </summary>
    public Func<Call, Formula, Formula?>? TaylorCoefficient { get; init; }

    /// <summary>The call in a form that shows a pole, or that comes one step nearer to such a form.</summary>
    public Func<Call, Formula>? AtPole { get; init; }

    /// <summary>The value at a fraction, if that is one too; for a function of one argument.</summary>
    public Func<Rational, Rational?>? RationalValue { get; init; }

    /// <summary>What is known of its values at constants, where those are atoms.</summary>
    public ValueTraits ValueTraits { get; init; }

    /// <summary>Where it rises or falls in its last argument, whatever the others are.</summary>
    public Monotony? Monotony { get; init; }

    /// <summary>
    /// The name of the method that computes it in <c>Enclosure</c>, and in <c>Wide</c> and <c>Compensated</c> if they have one.
    /// Without one, its values come from its equation, or else from its definition.
    /// </summary>
    public string? Kernel { get; init; }

    public Cost Cost { get; init; } = Cost.Elementary;

    /// <summary>The method of <see cref="Math"/> that computes it, if every platform has one.</summary>
    public Func<double, double>? Library { get; init; }

    public bool IsConstant => Arity.Most == 0;

    public bool Has(Traits traits) => (Traits & traits) == traits;

    public Call Of(params Formula[] arguments) => new(this, arguments);

    /// <summary>
    /// For a function with an equation, or its prime: a part of its principal value, of its parameters and the two parts of its argument.
    /// </summary>
    public Function Part(bool isImaginary) =>
        LazyInitializer.EnsureInitialized(ref parts, MakeParts)![isImaginary ? 1 : 0];

    /// <summary>Whether it takes these arguments, of which only the fractions are known.</summary>
    public bool Takes(IReadOnlyList<Rational?> arguments) =>
        arguments.Count >= Arity.Least
        && arguments.Count <= Arity.Most
        && arguments
            .Where((_, i) => Indices?.Includes(i, arguments.Count) == true)
            .All(index => index is { IsInteger: true } n && n >= Indices!.Least);

    public override string ToString() => Name;

    private Formula? SlopeByEquation(Call call, int position) =>
        position != call.Operands.Count - 1 ? null
        : Equation!(call) is { SecondOrder: null } primitive ? primitive.Slope
        : Prime.Of([.. call.Operands]);

    private Function[] MakeParts() => [MakePart(".re", HolonomicResult.RealPart), MakePart(".im", HolonomicResult.ImaginaryPart)];

    private Function MakePart(string suffix, HolonomicResult part) =>
        new(Name + suffix)
        {
            Aspect = new(Aspect?.Whole ?? this, (Aspect?.Result ?? HolonomicResult.Value) | part),
            Arity = (Arity.Least + 1, Arity.Most + 1),
            Traits = Traits.Unspelled,
            Cost = Cost.Quadrature,
        };

    private Function MakePrime() =>
        new(Name + "'")
        {
            Aspect = new(this, HolonomicResult.Slope),
            Arity = Arity,
            Traits = Traits | Traits.Unspelled,
            Definition = f => Equation!(Of([.. f.Operands])).Slope,
            Derivative = (f, position) =>
                position == f.Operands.Count - 1 && Of([.. f.Operands]) is var y && Equation!(y).SecondOrder is var (p, q) ? (p * f) + (q * y) : null,
            Singularities = Singularities,
            Cost = Cost,
        };
}
