using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>A constant that the normal form does not take apart: a parameter, π, log 2, ζ(3), the base of 2^(1/3).</summary>
internal sealed class ConstantAtom : Atom
{
    private bool? isPositive;

    public ConstantAtom(Field field, ConstantKind kind, Element[] operands)
        : base(field, null)
    {
        Kind = kind;
        Operands = operands;
        IsParametric = kind == ConstantKind.Parameter || operands.Any(operand => operand.IsParametric);
    }

    public ConstantKind Kind { get; }

    public Element[] Operands { get; }

    /// <summary>The name of a parameter or of a named constant.</summary>
    public string Name { get; set; } = "";

    public ConstantFunction? Function { get; init; }

    /// <summary>Whether it is the base of the powers of a proved prime.</summary>
    public bool IsPrime => Kind == ConstantKind.Radical && Operands[0].IsRational && Operands[0].Rational < Primes.ProvedBelow;

    /// <summary>Whether it is cos(πk) for an integer k that holds parameters.</summary>
    public bool IsAlternation => Kind == ConstantKind.Cos && IsParametric && Field.Constants.Assumptions.IsInteger(Operands[0] / Field.Constants.Pi);

    /// <summary>For a root or a named constant: its value to a given number of bits.</summary>
    public Func<int, Ball>? Enclosure { get; set; }

    /// <summary>For a named constant: the sum that it is the constant term of.</summary>
    public SumConstant? Sum { get; init; }

    /// <summary>For a named constant: the equation that defines it.</summary>
    public DefinedRoot? Root { get; init; }

    /// <summary>For a named constant: the finite part that defines it.</summary>
    public RegionConstant? Integral { get; init; }

    /// <summary>For a named constant: the initial values that define it, and its position among their constants.</summary>
    public (Matching Matching, int Index)? Matched { get; init; }

    /// <summary>For the variable of an integral or a sum: its values.</summary>
    public BoundRange? Range { get; init; }

    internal override bool IsParametric { get; }

    internal override bool IsPositive =>
        isPositive ??=
            Kind is ConstantKind.Radical or ConstantKind.E or ConstantKind.Pi
            || (Degree == 0 && !ComplexConstants.IsComplex(this) && Field.Constants.Assumptions.SignsOf(this) == Signs.Positive);

    internal override int Degree =>
        Kind switch
        {
            ConstantKind.Radical => 1,
            ConstantKind.Cos or ConstantKind.ImaginaryUnit => 2,
            ConstantKind.Root => Operands.Length - 2,
            _ => 0,
        };

    internal override Element Reduction =>
        Kind switch
        {
            ConstantKind.Radical => Operands[0],
            ConstantKind.ImaginaryUnit => -1,
            ConstantKind.Cos when IsAlternation => 1,
            ConstantKind.Cos => 1 - Field.Constants.AtomAsWritten(ConstantKind.Sin, null, Operands).Pow(2),
            _ => -Operands.Skip(1).Take(Degree).ToArray().Evaluate(this) / Operands[^1],
        };

    internal override Element[] Arguments => Operands;

    /// <summary>Forgets what earlier assumptions said about its sign.</summary>
    public void Reassess() => isPositive = null;

    internal override Element Derive() => Element.Zero;

    private protected override Series Expand() => throw new InvalidOperationException("A constant has no level.");
}
