using System.ComponentModel;
using System.Runtime.CompilerServices;
using TransseriesDsl.Taylor;

namespace TransseriesDsl.CompilerServices;

/// <summary>An intermediate series in up to four variables, for one thread at a time. It is kept as rows along the first variable.</summary>
/// <typeparam name="T">The coefficients. The default value is zero.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class MultiCoefficients<T>
    where T : struct
{
    internal const int VariableLimit = 4;

    private const int Unbounded = Tuning.IndexLimit;

    private readonly Func<int, int, int, int, T> rule;
    private readonly Dictionary<(int, int, int), Coefficients<T>> rows = [];
    private readonly (int I, int J, int K, int L) degrees;

    /// <summary>Creates a series from its recurrence.</summary>
    /// <param name="rule">Gives a coefficient. It may read any that rank before it.</param>
    /// <param name="degrees">For each variable, a bound on the degree, or null.</param>
    public MultiCoefficients(Func<int, int, int, int, T> rule, params int?[] degrees)
    {
        int Degree(int variable) => variable < degrees.Length ? Math.Min(degrees[variable] ?? Unbounded, Unbounded) : 0;
        (this.rule, this.degrees) = (rule, (Degree(0), Degree(1), Degree(2), Degree(3)));
    }

    /// <summary>A coefficient, which is zero at a negative index.</summary>
    public T this[int i, int j = 0, int k = 0, int l = 0] =>
        (uint)i <= degrees.I && (uint)j <= degrees.J && (uint)k <= degrees.K && (uint)l <= degrees.L ? Row(j, k, l)[i] : default;

    /// <summary>The product. Each coefficient reads the factors up to its own index only, so they may depend on it.</summary>
    public MultiCoefficients<T> Times<TRing>(TRing ring, MultiCoefficients<T> other)
        where TRing : struct, IRing<T> => Product(ring, other, null);

    /// <summary>
    /// The product of another series with this one, less its constant term and less the term at an index, which is 0 or a variable.
    /// </summary>
    public MultiCoefficients<T> RestTimes<TRing>(TRing ring, MultiCoefficients<T> other, int i = 0, int j = 0, int k = 0, int l = 0)
        where TRing : struct, IRing<T> => Product(ring, other, (i, (j, k, l)));

    /// <summary>A series in one variable at this one, which has no constant term.</summary>
    public MultiCoefficients<T> Into<TRing>(TRing ring, Coefficients<T> outer)
        where TRing : struct, IRing<T>
    {
        List<MultiCoefficients<T>> powers = [this];
        static int? Spread(int degree) => degree == 0 ? 0 : null;
        return new(Next, Spread(degrees.I), Spread(degrees.J), Spread(degrees.K), Spread(degrees.L));

        T Next(int i, int j, int k, int l)
        {
            int degree = i + j + k + l;
            T sum = degree == 0 ? outer[0] : default;
            for (int n = 1; n <= degree; n++)
            {
                if (n > powers.Count)
                {
                    powers.Add(Times(ring, powers[^1]));
                }

                sum = ring.Add(sum, ring.Multiply(outer[n], powers[n - 1][i, j, k, l]));
            }

            return sum;
        }
    }

    /// <summary>A coefficient, after all below it, so that no read descends far. Cancellation falls between two coefficients.</summary>
    internal T Read((int I, int J, int K, int L) index, CancellationToken cancellation)
    {
        if (index.I > degrees.I || index.J > degrees.J || index.K > degrees.K || index.L > degrees.L)
        {
            return default;
        }

        bool isKnown = Row(index.J, index.K, index.L).Count > index.I;
        for (int l = 0; l <= index.L && !isKnown; l++)
        {
            for (int k = 0; k <= index.K; k++)
            {
                for (int j = 0; j <= index.J; j++)
                {
                    Row(j, k, l).Read(index.I, cancellation);
                }
            }
        }

        return this[index.I, index.J, index.K, index.L];
    }

    private Coefficients<T> Row(int j, int k, int l) => rows.TryGetValue((j, k, l), out Coefficients<T>? row) ? row : NewRow(j, k, l);

    private Coefficients<T> NewRow(int j, int k, int l) =>
        rows[(j, k, l)] = new(i =>
        {
            // An equation such as the heat equation reads ahead, and that descends as far as the index.
            RuntimeHelpers.EnsureSufficientExecutionStack();
            return rule(i, j, k, l);
        });

    private MultiCoefficients<T> Product<TRing>(TRing ring, MultiCoefficients<T> other, (int I, (int, int, int) Row)? lowest)
        where TRing : struct, IRing<T>
    {
        (int I, int J, int K, int L) theirs = other.degrees;
        return new(Next, degrees.I + theirs.I, degrees.J + theirs.J, degrees.K + theirs.K, degrees.L + theirs.L);

        T Next(int i, int j, int k, int l)
        {
            T sum = default;
            for (int r = Math.Max(0, l - theirs.L); r <= Math.Min(l, degrees.L); r++)
            {
                for (int q = Math.Max(0, k - theirs.K); q <= Math.Min(k, degrees.K); q++)
                {
                    for (int p = Math.Max(0, j - theirs.J); p <= Math.Min(j, degrees.J); p++)
                    {
                        int skipped = lowest is var (last, row) && (row == (p, q, r) || p + q + r == 0) ? last + 1 : 0;
                        (int from, int to) = (Math.Max(skipped, i - theirs.I), Math.Min(i, degrees.I));
                        sum = from > to ? sum : Dot(ring, sum, Row(p, q, r), other.Row(j - p, k - q, l - r), i, from, to);
                    }
                }
            }

            return sum;
        }
    }

    [MethodImpl(Jit.Hot)]
    private static T Dot<TRing>(TRing ring, T sum, Coefficients<T> a, Coefficients<T> b, int n, int from, int to)
        where TRing : struct, IRing<T>
    {
        _ = a[to];
        _ = b[n - from];
        (T[] x, T[] y) = (a.Items, b.Items);
        for (int i = from; i <= to; i++)
        {
            sum = ring.Add(sum, ring.Multiply(x[i], y[n - i]));
        }

        return sum;
    }
}
