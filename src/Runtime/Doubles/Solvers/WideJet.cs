using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

/// <summary>The derivatives of the components of a rational system, from the variable, the components and the constants.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate void WideField(WideJet[] v, WideJet[] results);

/// <summary>Straight-line code with several results, over the variable, the parameters and then a solver's own values.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate void WideFunctions(ReadOnlySpan<Wide> v, Span<Wide> results);

/// <summary>
/// A value in the right side of a differential equation, as a Taylor series in double-double. The right side runs once for each
/// coefficient, and each operator then adds one to its result. A case that the first coefficient leaves open makes the series unknown.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class WideJet
{
    private readonly TaylorTape tape;
    private readonly Wide[] terms = new Wide[TaylorTape.LongestSeries + 1];

    /// <summary>The coefficients from this index on are zero.</summary>
    private int length;

    internal WideJet(TaylorTape tape) => this.tape = tape;

    internal Wide this[int k] => k < length ? terms[k] : default;

    private int Order => tape.Order;

    /// <summary>The negation.</summary>
    public static WideJet operator -(WideJet a) => a.tape.Next().Append(-a[a.Order]);

    /// <summary>The sum.</summary>
    public static WideJet operator +(WideJet a, WideJet b) => a.tape.Next().Append(a[a.Order] + b[a.Order]);

    /// <summary>The difference.</summary>
    public static WideJet operator -(WideJet a, WideJet b) => a.tape.Next().Append(a[a.Order] - b[a.Order]);

    /// <summary>The product.</summary>
    public static WideJet operator *(WideJet a, WideJet b) => a.tape.Next().Append(Convolve(a, b, a.Order));

    /// <summary>The quotient.</summary>
    public static WideJet operator /(WideJet a, WideJet b)
    {
        WideJet quotient = a.tape.Next();
        return quotient.Append(b[0].HasSign ? (a[a.Order] - Convolve(quotient, b, a.Order)) / b[0] : Wide.Unknown);
    }

    /// <summary>The absolute value.</summary>
    public WideJet Abs() => tape.Next().Append(this[0].HasSign ? this[Order] * Math.Sign(this[0].Hi) : Wide.Unknown);

    /// <summary>-1 or 1.</summary>
    public WideJet Sign() => Step(Wide.Sign(this[0]), this[0].HasSign);

    /// <summary>The largest integer that is not above the value.</summary>
    public WideJet Floor() => Step(Wide.Floor(this[0]), (this[0] - Wide.Floor(this[0])).IsPositive);

    /// <summary>The first series where this one is positive, and the second where it is negative.</summary>
    public WideJet IfPositive(WideJet a, WideJet b) => tape.Next().Append(this[0].HasSign ? (this[0].Hi > 0 ? a : b)[Order] : Wide.Unknown);

    internal WideJet Reset()
    {
        length = 0;
        return this;
    }

    internal WideJet Append(Wide term) => Set(Order, term);

    internal WideJet Set(int index, Wide term)
    {
        terms[index] = term;
        length = term.IsZero ? length : index + 1;
        return this;
    }

    private static Wide Convolve(WideJet a, WideJet b, int order)
    {
        Wide sum = 0;
        for (int k = Math.Max(0, order - b.length + 1); k <= order && k < a.length; k++)
        {
            sum += a.terms[k] * b.terms[order - k];
        }

        return sum;
    }

    private WideJet Step(Wide value, bool isDecided) => tape.Next().Append(isDecided && value.Error == 0 ? (Order == 0 ? value : 0) : Wide.Unknown);
}

/// <summary>The series of one expansion of a rational system. Each thread has one, and reuses it.</summary>
internal sealed class TaylorTape
{
    /// <summary>With 26 terms, a step of a tenth of the radius of convergence leaves 1e-26.</summary>
    public const int LongestSeries = 26;

    [ThreadStatic]
    private static TaylorTape? current;

    private readonly List<WideJet> rows = [];
    private WideJet[] inputs = [];
    private WideJet[] slopes = [];
    private int used;
    private int inputCount;
    private int componentCount;

    public static TaylorTape Current => current ??= new();

    /// <summary>The index of the coefficient that the right side is computing.</summary>
    public int Order { get; private set; }

    /// <summary>The series of a component, through <see cref="Order"/>.</summary>
    public WideJet Component(int index) => inputs[1 + index];

    public WideJet Next()
    {
        if (used == rows.Count)
        {
            rows.Add(new WideJet(this));
        }

        return Order == 0 ? rows[used++].Reset() : rows[used++];
    }

    /// <summary>Starts the series at an argument, from the values of the components and then of the constants.</summary>
    public void Start(Wide x, ReadOnlySpan<Wide> values, int components)
    {
        (Order, used, inputCount, componentCount) = (0, 0, 1 + values.Length, components);
        if (inputs.Length < inputCount)
        {
            (inputs, slopes) = (new WideJet[inputCount], new WideJet[inputCount]);
        }

        inputs[0] = Next().Append(x).Set(1, 1);
        for (int i = 0; i < values.Length; i++)
        {
            inputs[1 + i] = Next().Append(values[i]);
        }
    }

    /// <summary>Adds a coefficient to each component.</summary>
    public void Extend(WideField field)
    {
        used = inputCount;
        field(inputs, slopes);
        for (int i = 0; i < componentCount; i++)
        {
            inputs[1 + i].Set(Order + 1, slopes[i][Order] / (Order + 1));
        }

        Order++;
    }
}
