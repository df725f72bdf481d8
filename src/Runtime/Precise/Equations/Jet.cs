using System.ComponentModel;
using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// A value in the right side of a differential equation, as a Taylor series. For generated code: the right side runs
/// once for each coefficient, and each operator then adds one coefficient to its result.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Jet
{
    internal const int Unbounded = int.MaxValue / 2;

    private readonly Patch patch;

    internal Jet(Patch patch, int degree, bool isKnown)
    {
        this.patch = patch;
        Degree = Math.Min(degree, Unbounded);
        IsKnown = isKnown;
    }

    /// <summary>The coefficients so far, up to the degree.</summary>
    internal List<ComplexBall> Terms { get; } = [];

    internal int Degree { get; }

    /// <summary>Whether it is a function of the variable alone.</summary>
    internal bool IsKnown { get; }

    /// <summary>Bounds on the modulus of the first coefficient.</summary>
    internal Magnitude Bound { get; private set; }

    internal Magnitude Least { get; private set; }

    /// <summary>How far from the first coefficient the value can be, in the disc under study.</summary>
    internal Magnitude Deviation { get; set; }

    internal ComplexBall this[int k] => k < Terms.Count ? Terms[k] : default;

    /// <summary>The negation.</summary>
    public static Jet operator -(Jet a) => a.patch.Apply('n', a, a);

    /// <summary>The sum.</summary>
    public static Jet operator +(Jet a, Jet b) => a.patch.Apply('+', a, b);

    /// <summary>The difference.</summary>
    public static Jet operator -(Jet a, Jet b) => a.patch.Apply('-', a, b);

    /// <summary>The product.</summary>
    public static Jet operator *(Jet a, Jet b) => a.patch.Apply('*', a, b);

    /// <summary>The quotient.</summary>
    public static Jet operator /(Jet a, Jet b) => a.patch.Apply('/', a, b);

    internal Jet Append(ComplexBall term)
    {
        if (Terms.Count == 0)
        {
            Bound = term.Bound;
            Least = term.Least;
        }

        Terms.Add(term);
        return this;
    }
}
