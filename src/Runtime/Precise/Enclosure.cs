using System.ComponentModel;
using System.Globalization;
using System.Numerics;
using PeterO.Numbers;
using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>An interval that is proved to hold a real number, with a working precision. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly partial struct Enclosure
{
    // Long, large or small arguments raise the precision cap, by at most this much.
    private const int MaxAllowance = 1 << 15;

    private readonly ScaledBall scaled;

    internal Enclosure(ScaledBall scaled) => this.scaled = scaled;

    internal Ball Value => scaled.Value;

    /// <summary>The negation.</summary>
    public static Enclosure operator -(Enclosure a) => new(-a.scaled);

    /// <summary>The sum.</summary>
    public static Enclosure operator +(Enclosure a, Enclosure b) => new(a.scaled + b.scaled);

    /// <summary>The difference.</summary>
    public static Enclosure operator -(Enclosure a, Enclosure b) => new(a.scaled - b.scaled);

    /// <summary>The product.</summary>
    public static Enclosure operator *(Enclosure a, Enclosure b) => new(a.scaled * b.scaled);

    /// <summary>The quotient.</summary>
    public static Enclosure operator /(Enclosure a, Enclosure b) => new(a.scaled / b.scaled);

    /// <summary>Runs a function of a variable and its parameters at rising precision, until its value can be rounded.</summary>
    public static EDecimal Round(Func<Enclosure, Enclosure[], Enclosure> f, EContext context, params EDecimal[] arguments)
    {
        long size = 0;
        foreach (EDecimal argument in arguments)
        {
            size += 4 * Size((argument ?? throw new ArgumentNullException(nameof(arguments))).Mantissa, argument.Exponent);
        }

        return Rounding.ToEDecimal(
            bits => Call(f, Array.ConvertAll(arguments, argument => ToBall(argument, bits))),
            context,
            (int)Math.Min(MaxAllowance, size)
        );
    }

    /// <inheritdoc cref="Round(Func{Enclosure, Enclosure[], Enclosure}, EContext, EDecimal[])"/>
    public static EFloat Round(Func<Enclosure, Enclosure[], Enclosure> f, EContext context, params EFloat[] arguments)
    {
        long size = 0;
        foreach (EFloat argument in arguments)
        {
            size += Size((argument ?? throw new ArgumentNullException(nameof(arguments))).Mantissa, argument.Exponent);
        }

        return Rounding.ToEFloat(
            bits =>
                Call(
                    f,
                    Array.ConvertAll(arguments, argument =>
                        argument.IsFinite ? ToBall(argument.Mantissa, 2, argument.Exponent, bits) : Ball.Undefined
                    )
                ),
            context,
            (int)Math.Min(MaxAllowance, size)
        );
    }

    /// <summary>The solution of a rational differential system.</summary>
    /// <param name="field">The derivatives of the components, from the variable, the components and the constants.</param>
    /// <param name="start">The point, the initial values and the constants, at the precision of its first argument.</param>
    /// <param name="dimension">The number of components.</param>
    /// <param name="unknowns">The names of the unknowns.</param>
    /// <param name="components">Their components. The function is the first.</param>
    /// <param name="isEntire">Whether the solution is known to have no singularity.</param>
    public static AnalyticFunction Analytic(
        Func<Jet[], Jet[]> field,
        Func<Enclosure, Enclosure[], Enclosure[]> start,
        int dimension,
        string[] unknowns,
        int[] components,
        bool isEntire
    ) =>
        new(
            new AnalyticFunction.DifferentialSystem(
                field,
                bits => Unwrap(start(new(Ball.From(0, bits)), [])),
                dimension,
                unknowns,
                components,
                isEntire
            )
        );

    /// <summary>An integer, at this precision.</summary>
    public Enclosure Number(long value) => Number(value, 1);

    /// <summary>A fraction, at this precision.</summary>
    public Enclosure Number(long numerator, long denominator) => new(Ball.From(new Rational(numerator, denominator), Value.Precision));

    /// <summary>A fraction of two decimal integers, at this precision.</summary>
    public Enclosure Number(string numerator, string denominator) =>
        new(
            Ball.From(
                Rational.Reduced(
                    BigInteger.Parse(numerator, CultureInfo.InvariantCulture),
                    BigInteger.Parse(denominator, CultureInfo.InvariantCulture)
                ),
                Value.Precision
            )
        );

    /// <summary>Another value, at this precision.</summary>
    public Enclosure Number(Enclosure other) => new(other.Value.WithPrecision(Value.Precision));

    /// <summary>The interval, wider on both sides by an error.</summary>
    public Enclosure Widen(Enclosure error) => new(Value.Widen(error.Value));

    /// <summary>The sum of the terms from a first index up to this value.</summary>
    public Enclosure Sum(Func<Enclosure, Enclosure> term, Enclosure first) =>
        new(BallMath.Accumulate(Unwrap(term), first.Value, Value, isProduct: false));

    /// <summary>The product of the factors from a first index up to this value.</summary>
    public Enclosure Product(Func<Enclosure, Enclosure> factor, Enclosure first) =>
        new(BallMath.Accumulate(Unwrap(factor), first.Value, Value, isProduct: true));

    /// <summary>The solution of an equation through a point, at this value.</summary>
    public Enclosure SolveThrough(Func<Enclosure, Enclosure, Enclosure[]> equation, Enclosure start, Enclosure initial) =>
        new(BranchOf(equation).Through(start.Value, initial.Value, Value));

    /// <summary>The solution of an equation with an expansion at a finite point, at this value.</summary>
    public Enclosure SolveAlong(Func<Enclosure, Enclosure, Enclosure[]> equation, Func<Enclosure, Enclosure> expansion, Enclosure point) =>
        new(BranchOf(equation).Along(Unwrap(expansion), point.Value, (Value - point.Value).Sign, Value));

    /// <summary>The solution of an equation with an expansion at infinity, at this value.</summary>
    public Enclosure SolveAlong(Func<Enclosure, Enclosure, Enclosure[]> equation, Func<Enclosure, Enclosure> expansion, int signOfInfinity) =>
        new(BranchOf(equation).Along(Unwrap(expansion), null, signOfInfinity, Value));

    /// <summary>A component of the solution of a rational differential system, continued along the real line to this value.</summary>
    public Enclosure Integrate(Func<Jet[], Jet[]> field, int component, Enclosure start, Enclosure[] initial, params Enclosure[] constants)
    {
        Ball worst = Ball.Worse(Value, start.Value);
        foreach (Enclosure input in (Enclosure[])[.. initial, .. constants])
        {
            worst = Ball.Worse(worst, input.Value);
        }

        // A singularity is found far sooner with few bits, so a long computation is rehearsed.
        var work = new Work(Flow.RunTimeLimit, CancellationToken.None);
        for (int bits = 256; !worst.IsUndefined;)
        {
            bits = 2 * bits < Value.Precision ? bits : Value.Precision;
            ComplexBall[]? values = new Flow(field, Array.ConvertAll(constants, constant => constant.Value.WithPrecision(bits)), bits, work).Move(
                start.Value.WithPrecision(bits),
                Array.ConvertAll(initial, y => (ComplexBall)y.Value.WithPrecision(bits)),
                Value.WithPrecision(bits)
            );
            if (bits == Value.Precision)
            {
                return new(values?[component].Re ?? worst);
            }

            bits = values is null ? 2 * bits : Value.Precision;
        }

        return new(worst);
    }

    /// <summary>The value of a function without parameters.</summary>
    internal static Ball Evaluate(Func<Enclosure, Enclosure[], Enclosure> f, Ball x) => Call(f, [x]).Value;

    internal static Ball ToBall(EDecimal x, int bits) => x.IsFinite ? ToBall(x.Mantissa, 10, x.Exponent, bits) : Ball.Undefined;

    private static Ball ToBall(EInteger mantissa, int radix, EInteger exponent, int bits)
    {
        // One exact division keeps a number such as 0.5 exact.
        Ball whole = Ball.From(Integers.FromEInteger(mantissa), bits + 8);
        Ball power = mantissa.IsZero ? 1 : BallMath.Pow(Ball.From(radix, bits + 8), Integers.FromEInteger(exponent.Abs()));
        return (exponent.Sign < 0 ? whole / power : whole * power).WithPrecision(bits);
    }

    private static long Size(EInteger mantissa, EInteger exponent) =>
        4 * (mantissa.GetUnsignedBitLengthAsInt64() + (exponent.CanFitInInt32() ? Math.Abs((long)exponent.ToInt32Unchecked()) : 0));

    internal static ScaledBall Call(Func<Enclosure, Enclosure[], Enclosure> f, Ball[] arguments)
    {
        var parameters = new Enclosure[arguments.Length - 1];
        for (int i = 0; i < arguments.Length; i++)
        {
            // Without its precision, a ball would pass none on to the constants.
            if (!arguments[i].IsFinite)
            {
                return arguments[i];
            }

            if (i > 0)
            {
                parameters[i - 1] = new(arguments[i]);
            }
        }

        return f(new(arguments[0]), parameters).scaled;
    }

    private static Ball[] Unwrap(Enclosure[] values) => Array.ConvertAll(values, item => item.Value);

    private static Func<Ball, Ball> Unwrap(Func<Enclosure, Enclosure> f) => x => f(new(x)).Value;

    private Branch BranchOf(Func<Enclosure, Enclosure, Enclosure[]> equation) => new((x, y) => Unwrap(equation(new(x), new(y))), Value.Precision);
}
