using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Balls;

/// <summary>A power series whose coefficients are computed once, on demand, and which bounds the sum of those past an index.</summary>
internal abstract class BoundedSeries
{
    private readonly List<ComplexBall> terms = [];

    /// <summary>All later coefficients are zero.</summary>
    public virtual int Degree => Jet.Unbounded;

    public virtual ComplexBall this[int k]
    {
        get
        {
            while (terms.Count <= k)
            {
                terms.Add(Compute(terms.Count));
            }

            return terms[k];
        }
    }

    /// <summary>A quick upper bound on a modulus.</summary>
    public static Magnitude Size(in ComplexBall z) => z.Re.Bound + z.Im.Bound;

    /// <summary>Bounds the sum of |c[k]| radius^k over k from <paramref name="count"/> on.</summary>
    public abstract Magnitude Tail(int count, Magnitude radius);

    protected abstract ComplexBall Compute(int k);

    /// <summary>Entry k bounds the sum of |c[i]| radius^i over k &lt;= i &lt; count.</summary>
    private Magnitude[] Sums(int count, Magnitude radius, out Magnitude[] sizes)
    {
        sizes = new Magnitude[count];
        Magnitude power = Magnitude.PowerOfTwo(0);
        for (int k = 0; k < count && k <= Degree; k++, power *= radius)
        {
            sizes[k] = Size(this[k]) * power;
        }

        var sums = new Magnitude[count + 1];
        for (int k = count - 1; k >= 0; k--)
        {
            sums[k] = sums[k + 1] + sizes[k];
        }

        return sums;
    }

    /// <summary>A polynomial that its owner extends. A coefficient that is not there yet reads as zero.</summary>
    public sealed class Written(params ComplexBall[] first) : BoundedSeries
    {
        public List<ComplexBall> Terms { get; } = [.. first];

        public override int Degree => Terms.Count - 1;

        public override ComplexBall this[int k] => Compute(k);

        public override Magnitude Tail(int count, Magnitude radius) => count < Terms.Count ? Sums(Terms.Count, radius, out _)[count] : default;

        public ComplexBall At(ComplexBall z) => Enumerable.Reverse(Terms).Aggregate(default(ComplexBall), (sum, term) => (sum * z) + term);

        protected override ComplexBall Compute(int k) => k < Terms.Count ? Terms[k] : default;
    }

    /// <summary>factor (1 + ratio z)^(numerator/denominator), for an exponent that is not negative and |ratio z| &lt;= 1/2.</summary>
    public sealed class Binomial(ComplexBall factor, ComplexBall ratio, int numerator, int denominator) : BoundedSeries
    {
        public override int Degree => numerator % denominator == 0 ? numerator / denominator : Jet.Unbounded;

        // Past the exponent the binomial coefficients fall, so the terms at least halve.
        public override Magnitude Tail(int count, Magnitude radius)
        {
            int last = Math.Max(count, 1 + (numerator / denominator));
            return Sums(last + 1, radius, out Magnitude[] sizes)[count] + sizes[last];
        }

        protected override ComplexBall Compute(int k) =>
            k == 0 ? factor : this[k - 1] * ratio * (Ball)(numerator - ((k - 1L) * denominator)) / (Ball)((long)k * denominator);
    }

    public sealed class Total(BoundedSeries[] parts) : BoundedSeries
    {
        public override int Degree => parts.Select(part => part.Degree).DefaultIfEmpty(-1).Max();

        public override Magnitude Tail(int count, Magnitude radius) =>
            parts.Aggregate(default(Magnitude), (sum, part) => sum + part.Tail(count, radius));

        protected override ComplexBall Compute(int k) => parts.Aggregate(default(ComplexBall), (sum, part) => k > part.Degree ? sum : sum + part[k]);
    }

    /// <summary>A product. It does not read a coefficient of the left factor that meets a zero.</summary>
    public sealed class Times(BoundedSeries left, BoundedSeries right, Work work) : BoundedSeries
    {
        public override int Degree => Math.Min(Jet.Unbounded, left.Degree + right.Degree);

        public override Magnitude Tail(int count, Magnitude radius)
        {
            work.Spend(count);
            Magnitude[] lefts = left.Sums(count, radius, out Magnitude[] sizes),
                rights = right.Sums(count, radius, out _);
            Magnitude leftTail = left.Tail(count, radius),
                rightTail = right.Tail(count, radius),
                sum = (leftTail * (rights[0] + rightTail)) + (lefts[0] * rightTail);
            for (int k = 1; k < count; k++)
            {
                sum += sizes[k] * rights[count - k];
            }

            return sum;
        }

        protected override ComplexBall Compute(int k)
        {
            bool isSquare = left == right;
            ComplexBall sum = default;
            long cost = 1;
            for (int i = Math.Max(0, k - left.Degree), last = Math.Min(isSquare ? k / 2 : k, right.Degree); i <= last; i++)
            {
                sum = isSquare && 2 * i == k ? sum + sum : sum;
                ComplexBall factor = right[i];
                if (!factor.IsExactZero)
                {
                    sum += left[k - i] * factor;
                    cost += Patch.Cost(factor.Re.Precision) * (factor.IsReal ? 1 : 4);
                }
            }

            work.Spend(cost);
            return isSquare && k % 2 == 1 ? sum + sum : sum;
        }
    }
}
