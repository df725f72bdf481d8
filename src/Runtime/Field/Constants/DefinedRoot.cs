using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>A constant without a closed form: the only zero of a function between two fractions.</summary>
internal sealed class DefinedRoot
{
    private readonly Field field;
    private SignChange? zero;
    private Element? equation;
    private Ball? trial;

    /// <summary>Adjoins the constant. Until its equation is set, the bounds are all its digits, so they must be close.</summary>
    /// <param name="field">Its field.</param>
    /// <param name="name">A formula for it.</param>
    /// <param name="lower">A lower bound, of the same sign as the upper one.</param>
    /// <param name="upper">An upper bound.</param>
    public DefinedRoot(Field field, string name, Rational lower, Rational upper)
    {
        this.field = field;
        (Lower, Upper) = (lower, upper);
        Atom = new ConstantAtom(field, ConstantKind.Named, [])
        {
            Name = name,
            Root = this,
            Enclosure = Enclose,
        };
    }

    public ConstantAtom Atom { get; }

    public Rational Lower { get; }

    public Rational Upper { get; }

    /// <summary>The function at the constant itself. With another value for the atom, it is the function at that value.</summary>
    public Element? Equation
    {
        get => equation;
        set
        {
            equation = value;
            @field.Constants.Numerics.Forget();
        }
    }

    /// <summary>In the compiler, the digits that the equation is formed with.</summary>
    public SignChange? Estimate { get; init; }

    /// <summary>The equation's left side at another point.</summary>
    public Ball EquationAt(Ball point)
    {
        trial = point;
        try
        {
            return new ConstantNumerics(field).Evaluate(Equation!, point.Precision);
        }
        finally
        {
            trial = null;
        }
    }

    private Ball Enclose(int bits)
    {
        zero ??= Estimate ?? (equation is null ? null : new SignChange(EquationAt, Lower, Upper, field.Work));
        return trial ?? zero?.Enclose(bits + 4) ?? Ball.Union(Ball.From(Lower, bits), Ball.From(Upper, bits));
    }
}
