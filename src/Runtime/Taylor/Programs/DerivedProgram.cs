using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Taylor;

/// <summary>A program that is made at run time, by one operation on other programs. An operand that is used twice runs once.</summary>
internal sealed class DerivedProgram : SeriesProgram
{
    /// <summary>The coefficients of a divisor to search for one that is not zero. No zero test exists at run time.</summary>
    private const int SearchLimit = 256;

    /// <summary>A read descends through every operation, at up to about 600 bytes of stack each; small threads have 256 KB.</summary>
    private const int DepthLimit = 256;

    private readonly Operation operation;
    private readonly SeriesProgram[] operands;
    private readonly int depth;

    private DerivedProgram(Operation operation, string? variable, params SeriesProgram[] operands)
    {
        (this.operation, this.operands) = (operation, operands);
        LocalVariable = variable ?? (operands.All(operand => operand.LocalVariable == operands[0].LocalVariable) ? operands[0].LocalVariable : "t");
        depth = 1 + operands.Select(operand => (operand as DerivedProgram)?.depth ?? 0).DefaultIfEmpty().Max();
        if (depth > DepthLimit)
        {
            throw new TransseriesException(Failure.Limit, "operations on power series may be nested 256 deep; combine a long product by halves");
        }
    }

    private enum Operation
    {
        Values,
        Combination,
        Product,
        Quotient,
        Derivative,
        Integral,
        Composition,
    }

    public override string LocalVariable { get; }

    private Func<int, Rational>? Values { get; init; }

    /// <summary>The weights of a linear combination, or the reciprocal of a divisor's first coefficient.</summary>
    private Rational[] Factors { get; init; } = [];

    /// <summary>The index of a divisor's first coefficient.</summary>
    private int Valuation { get; init; }

    public static DerivedProgram Of(Func<int, Rational> values, string variable) => new(Operation.Values, variable) { Values = values };

    /// <summary>A linear combination. It takes in those among its operands, so that a sum may grow term by term without nesting.</summary>
    public static DerivedProgram Combination(SeriesProgram a, Rational first, SeriesProgram? b = null, Rational second = default)
    {
        IGrouping<SeriesProgram, Rational>[] terms =
        [
            .. Terms(a, first).Concat(b is null ? [] : Terms(b, second)).GroupBy(t => t.Series, t => t.Factor),
        ];
        return new(Operation.Combination, null, [.. terms.Select(term => term.Key)])
        {
            Factors = [.. terms.Select(term => term.Aggregate((x, y) => x + y))],
        };

        static IEnumerable<(SeriesProgram Series, Rational Factor)> Terms(SeriesProgram series, Rational factor) =>
            series is DerivedProgram { operation: Operation.Combination } sum
                ? sum.operands.Zip(sum.Factors, (s, f) => (s, f * factor))
                : [(series, factor)];
    }

    public static DerivedProgram Product(SeriesProgram a, SeriesProgram b) => new(Operation.Product, null, a, b);

    public static DerivedProgram Derivative(SeriesProgram a) => new(Operation.Derivative, null, a);

    public static DerivedProgram Integral(SeriesProgram a) => new(Operation.Integral, null, a);

    public static DerivedProgram Composition(SeriesProgram outer, SeriesProgram inner) =>
        new(Operation.Composition, inner.LocalVariable, outer, inner);

    public static DerivedProgram Quotient(SeriesProgram a, SeriesProgram b)
    {
        (PowerSeries<Rational> dividend, PowerSeries<Rational> divisor) = (a.ToRationals(), b.ToRationals());
        for (int n = 0; n < SearchLimit; n++)
        {
            if (!divisor[n].IsZero)
            {
                return new(Operation.Quotient, null, a, b) { Factors = [1 / divisor[n]], Valuation = n };
            }

            if (!dividend[n].IsZero)
            {
                throw new TransseriesException(
                    Failure.Undefined,
                    "the quotient is no power series: the divisor vanishes to a higher order than the dividend"
                );
            }
        }

        throw new TransseriesException(Failure.Undecided, "the first 256 coefficients of the divisor are zero");
    }

    public override Coefficients<T> Start<T, TRing>(TRing ring) => Start<T, TRing>(this, ring, []);

    private static Coefficients<T> Start<T, TRing>(SeriesProgram program, TRing ring, Dictionary<SeriesProgram, Coefficients<T>> started)
        where T : struct
        where TRing : struct, IRing<T>
    {
        if (!started.TryGetValue(program, out Coefficients<T>? series))
        {
            started[program] = series = program is DerivedProgram derived
                ? derived.Apply(ring, Array.ConvertAll(derived.operands, operand => Start(operand, ring, started)))
                : program.Start<T, TRing>(ring);
        }

        return series;
    }

    private Coefficients<T> Apply<T, TRing>(TRing ring, Coefficients<T>[] series)
        where T : struct
        where TRing : struct, IRing<T> =>
        operation switch
        {
            Operation.Values => new(n => ring.From(Values!(n))),
            Operation.Combination => Combine(ring, series),
            Operation.Product => ring.Product(series[0], series[1]),
            Operation.Quotient => Divide(ring, series[0], series[1]),
            Operation.Derivative => new(n => ring.Times(series[0][n + 1], n + 1)),
            Operation.Integral => new(n => n == 0 ? default : ring.Over(series[0][n - 1], n)),
            _ => series[0].Compose(ring, 1, series[1].Section(1, 1)),
        };

    private Coefficients<T> Combine<T, TRing>(TRing ring, Coefficients<T>[] series)
        where T : struct
        where TRing : struct, IRing<T>
    {
        T[] factors = Array.ConvertAll(Factors, factor => ring.From(factor));
        return new(n =>
        {
            T sum = default;
            for (int i = 0; i < series.Length; i++)
            {
                sum = ring.Add(sum, Factors[i].IsOne ? series[i][n] : ring.Multiply(factors[i], series[i][n]));
            }

            return sum;
        });
    }

    /// <summary>With the divisor c + t d, the quotient q is (a - t d q)/c.</summary>
    private Coefficients<T> Divide<T, TRing>(TRing ring, Coefficients<T> dividend, Coefficients<T> divisor)
        where T : struct
        where TRing : struct, IRing<T>
    {
        T inverse = ring.From(Factors[0]);
        Coefficients<T>? feedback = null;
        Coefficients<T> quotient = new(n => ring.Multiply(inverse, ring.Subtract(dividend[n + Valuation], feedback![n - 1])));
        feedback = ring.Product(divisor.Section(Valuation + 1, 1), quotient);
        return quotient;
    }
}
