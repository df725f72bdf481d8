using TransseriesDsl.CompilerServices;
using TransseriesDsl.Taylor;

namespace TransseriesDsl;

// Arithmetic joins the operands' programs to a new one, so its results have the speed and the accuracy of a declared series.
public sealed partial class PowerSeries<T>
{
    /// <summary>The recurrences, or else a program that gives the coefficients as they are.</summary>
    private SeriesProgram Program => program ?? DerivedProgram.Of(n => Exact(this[n]), variable);

    /// <summary>The negation.</summary>
    public static PowerSeries<T> operator -(PowerSeries<T> a) => a.Derive(DerivedProgram.Combination(a.Program, -1));

    /// <summary>The sum.</summary>
    /// <exception cref="ArgumentException">The moduli differ.</exception>
    public static PowerSeries<T> operator +(PowerSeries<T> a, PowerSeries<T> b) =>
        a.Derive(DerivedProgram.Combination(a.Program, 1, a.Fitting(b), 1));

    /// <summary>The difference.</summary>
    /// <exception cref="ArgumentException">The moduli differ.</exception>
    public static PowerSeries<T> operator -(PowerSeries<T> a, PowerSeries<T> b) =>
        a.Derive(DerivedProgram.Combination(a.Program, 1, a.Fitting(b), -1));

    /// <summary>The product.</summary>
    /// <exception cref="ArgumentException">The moduli differ.</exception>
    public static PowerSeries<T> operator *(PowerSeries<T> a, PowerSeries<T> b) => a.Derive(DerivedProgram.Product(a.Program, a.Fitting(b)));

    /// <summary>The quotient. Leading zeros of the divisor cancel against those of the dividend.</summary>
    /// <exception cref="ArgumentException">The moduli differ.</exception>
    /// <exception cref="TransseriesException">The quotient has a pole, or the divisor's first 256 coefficients are zero.</exception>
    public static PowerSeries<T> operator /(PowerSeries<T> a, PowerSeries<T> b) => a.Derive(DerivedProgram.Quotient(a.Program, a.Fitting(b)));

    /// <summary>The sum with a constant.</summary>
    public static PowerSeries<T> operator +(PowerSeries<T> a, T b) => a + a.Constant(b);

    /// <summary>The sum with a constant.</summary>
    public static PowerSeries<T> operator +(T a, PowerSeries<T> b) => b + a;

    /// <summary>The difference with a constant.</summary>
    public static PowerSeries<T> operator -(PowerSeries<T> a, T b) => a - a.Constant(b);

    /// <summary>The difference with a constant.</summary>
    public static PowerSeries<T> operator -(T a, PowerSeries<T> b) => b.Constant(a) - b;

    /// <summary>The product with a constant.</summary>
    public static PowerSeries<T> operator *(PowerSeries<T> a, T b) => a.Derive(DerivedProgram.Combination(a.Program, a.Exact(b)));

    /// <summary>The product with a constant.</summary>
    public static PowerSeries<T> operator *(T a, PowerSeries<T> b) => b * a;

    /// <summary>The quotient by a constant.</summary>
    /// <exception cref="DivideByZeroException">The constant is zero.</exception>
    public static PowerSeries<T> operator /(PowerSeries<T> a, T b) => a.Derive(DerivedProgram.Combination(a.Program, 1 / a.Exact(b)));

    /// <summary>The quotient of a constant.</summary>
    /// <exception cref="TransseriesException">The quotient has a pole, or the divisor's first 256 coefficients are zero.</exception>
    public static PowerSeries<T> operator /(T a, PowerSeries<T> b) => b.Constant(a) / b;

    /// <summary>The derivative in the local variable.</summary>
    public PowerSeries<T> Derivative() => Derive(DerivedProgram.Derivative(Program));

    /// <summary>The integral in the local variable, from 0.</summary>
    public PowerSeries<T> Integral() => Derive(DerivedProgram.Integral(Program));

    /// <summary>This series with <paramref name="inner"/> in place of its local variable.</summary>
    /// <exception cref="ArgumentException">The moduli differ, or the constant term of the inner series is not zero.</exception>
    public PowerSeries<T> Compose(PowerSeries<T> inner) =>
        Fitting(inner) is var argument && new ExactSource(argument, Kernel.Best).Read(0, CancellationToken.None).IsZero
            ? Derive(DerivedProgram.Composition(Program, argument))
            : throw new ArgumentException("The constant term of the inner series must be zero.", nameof(inner));

    /// <summary>The sum of the first terms, at a value of the local variable. Nothing is said about the rest.</summary>
    /// <param name="t">The value of <c>x - a</c>, or of <c>1/x</c> at infinity.</param>
    /// <param name="terms">The number of coefficients, zeros included.</param>
    /// <exception cref="ArgumentOutOfRangeException">The number of terms is negative.</exception>
    /// <exception cref="TransseriesException">A coefficient does not exist in <typeparamref name="T"/>, or lies past a stated limit.</exception>
    public T Evaluate(T t, int terms)
    {
        IEnumerable<T> coefficients = this.Take(Natural(terms, nameof(terms))).Reverse();
        return (T)(
            t switch
            {
                double real => (object)coefficients.Cast<double>().Aggregate(0.0, (sum, c) => (sum * real) + c),
                ModInt residue => coefficients.Cast<ModInt>().Aggregate(ModInt.Reduced(0, modulus), (sum, c) => (sum * residue) + c),
                _ => coefficients.Cast<Rational>().Aggregate(Rational.Zero, (sum, c) => (sum * Exact(t)) + c),
            }
        );
    }

    /// <summary>
    /// The Padé approximant: the rational function p/q of at most these degrees for which <c>q f - p</c> vanishes to the highest order.
    /// It is in lowest terms, so the lists may be shorter. Both start with their constant term, which is 1 for the denominator.
    /// Doubles are rounded from the exact approximant.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">A degree is negative.</exception>
    /// <exception cref="TransseriesException">A coefficient does not exist in <typeparamref name="T"/>, or lies past a stated limit.</exception>
    public (IReadOnlyList<T> Numerator, IReadOnlyList<T> Denominator) Pade(int numeratorDegree, int denominatorDegree)
    {
        int count = checked(Natural(numeratorDegree, nameof(numeratorDegree)) + Natural(denominatorDegree, nameof(denominatorDegree)) + 1);
        IEnumerable<Rational> coefficients = typeof(T) == typeof(double) ? Program.ToRationals() : this.Select(Exact);
        (Rational[] numerator, Rational[] denominator) = PadeApproximant.Of(
            [.. coefficients.Take(count)],
            numeratorDegree,
            value => modulus == 0 ? value : ModInt.Of(value, modulus).Value
        );
        return (Array.ConvertAll(numerator, Rounded), Array.ConvertAll(denominator, Rounded));
    }

    private PowerSeries<T> Derive(SeriesProgram derived) => new(derived, run, modulus);

    private PowerSeries<T> Constant(T value)
    {
        Rational constant = Exact(value);
        return Derive(DerivedProgram.Of(n => n == 0 ? constant : 0, variable));
    }

    private SeriesProgram Fitting(PowerSeries<T> other) =>
        (other ?? throw new ArgumentNullException(nameof(other))).modulus == modulus
            ? other.Program
            : throw new ArgumentException(FormattableString.Invariant($"The moduli {modulus} and {other.modulus} differ."));

    private Rational Exact(T value) =>
        value switch
        {
            double real => (Rational)real,
            ModInt residue => (residue + ModInt.Reduced(0, modulus)).Value,
            _ => (Rational)(object)value!,
        };

    private T Rounded(Rational value) =>
        (T)(
            default(T) switch
            {
                double => (object)value.ToDouble(),
                ModInt => ModInt.Of(value, modulus),
                _ => value,
            }
        );
}
