namespace TransseriesDsl.CompilerServices;

/// <summary>Which number a derived kernel returns.</summary>
[Flags]
internal enum HolonomicResult
{
    Value = 0,
    Slope = 1,

    /// <summary>The last two arguments are the parts of a complex one.</summary>
    RealPart = 2,

    /// <inheritdoc cref="RealPart"/>
    ImaginaryPart = 4,
}

/// <summary>
/// A function's equations and connections at some parameters, as the compiler lays them out: counts in one list, and numbers in another.
/// The function is the real part of a sum of solutions, one for each equation. Only the primitive of a sum has several.
/// </summary>
/// <typeparam name="T">Double-doubles or balls.</typeparam>
internal sealed class HolonomicData<T>
    where T : struct, IArithmetic<T>
{
    /// <summary>As the point of a connection.</summary>
    public const int Infinity = 2;

    private readonly int[] layout;
    private readonly T[] numbers;

    // The layout starts with the result, the parity and the two ends of the domain, which are read before there are numbers.
    private int countsRead = 4;
    private int numbersRead;

    public HolonomicData(int[] layout, T[] numbers, Real<T> precision)
    {
        (this.layout, this.numbers) = (layout, numbers);
        Poles = Many(Number);
        Polynomials = Many(() => (Number(), Number(), Many(Number), Many(Number)));
        Equations = Many(() => new LinearEquation<T>([Many(Real), Many(Complex), Many(Real)], precision));
        Connections = Many(() => new Connection(Count(), Count(), Number(), Many(Solution)));
    }

    /// <summary>Parameters that must not be 0 or a negative integer.</summary>
    public Real<T>[] Poles { get; }

    /// <summary>Hypergeometric series that give the function if they end.</summary>
    public (Real<T> Factor, Real<T> Argument, Real<T>[] Above, Real<T>[] Below)[] Polynomials { get; }

    public LinearEquation<T>[] Equations { get; }

    public Connection[] Connections { get; }

    private int Count() => layout[countsRead++];

    private Real<T> Number() => numbers[numbersRead++];

    private Rectangle<T> Real() => Number();

    private Rectangle<T> Complex() => new(Number(), Number());

    private Term Solution() => new(Count(), Count(), Count(), Count() != 0, Complex(), Number(), Complex());

    private TItem[] Many<TItem>(Func<TItem> read)
    {
        var items = new TItem[Count()];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = read();
        }

        return items;
    }

    /// <summary>The function on one side of 0, 1 or infinity, as a constant and local solutions.</summary>
    public sealed class Connection(int point, int side, Real<T> constant, Term[] terms)
    {
        public int Point { get; } = point;

        public int Side { get; } = side;

        public Real<T> Constant { get; } = constant;

        public Term[] Terms { get; } = terms;
    }

    /// <summary>
    /// The solution that starts with Factor t^Exponent exp(Growth/t^Degree), perhaps times log(t). At a finite point t is the distance,
    /// and at infinity it is |x|^(-1/Root).
    /// </summary>
    public sealed class Term(int equation, int root, int degree, bool isLogarithm, Rectangle<T> factor, Real<T> exponent, Rectangle<T> growth)
    {
        public int Equation { get; } = equation;

        public int Root { get; } = root;

        public int Degree { get; } = degree;

        public bool IsLogarithm { get; } = isLogarithm;

        public Rectangle<T> Factor { get; } = factor;

        public Real<T> Exponent { get; } = exponent;

        public Rectangle<T> Growth { get; } = growth;
    }
}
