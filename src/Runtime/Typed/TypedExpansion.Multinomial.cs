using System.Numerics;
using System.Runtime.CompilerServices;

namespace TransseriesDsl.CompilerServices;

// Nested, so that generated code can name it briefly, whatever types the user has.
public abstract partial class TypedExpansion
{
    /// <summary>
    /// A coefficient of a typed expansion: a Laurent polynomial in numbered symbols, with integer coefficients over one denominator.
    /// Without symbols it is a fraction. The default value is zero.
    /// </summary>
    public readonly struct Multinomial
    {
        internal Multinomial(PackedPowers[] powers, BigInteger[] numerators, BigInteger denominator, int degree, bool isReduced)
        {
            Powers = powers;
            Numerators = numerators;
            Denominator = denominator;
            Degree = degree;
            IsReduced = isReduced;
        }

        /// <summary>The exponents of the terms, ascending.</summary>
        internal PackedPowers[] Powers { get; }

        /// <summary>The coefficients of the terms; none is zero.</summary>
        internal BigInteger[] Numerators { get; }

        internal BigInteger Denominator { get; }

        /// <summary>A bound on the absolute value of every exponent.</summary>
        internal int Degree { get; }

        /// <summary>Whether the denominator is known to be the least. A sum does not pay for the long gcd that would make it so.</summary>
        internal bool IsReduced { get; }

        internal int Count => Powers?.Length ?? 0;

        internal bool IsPositiveFraction => Count == 1 && PackedPowers.Compare(Powers[0], default) == 0 && Numerators[0].Sign > 0;

        internal static Multinomial Term(PackedPowers powers, Rational coefficient, int degree) =>
            coefficient.IsZero ? default : new([powers], [coefficient.Numerator], coefficient.Denominator, degree, isReduced: true);

        /// <summary>The sum <c>a + sign * b</c>.</summary>
        [MethodImpl(Jit.Hot)]
        internal static Multinomial Add(Multinomial a, Multinomial b, int sign)
        {
            if (a.Count == 0 || b.Count == 0)
            {
                return b.Count == 0 ? a : b.Times(sign);
            }

            BigInteger common = a.Denominator == b.Denominator ? a.Denominator : BigInteger.GreatestCommonDivisor(a.Denominator, b.Denominator);
            BigInteger forA = b.Denominator / common;
            BigInteger forB = sign * (a.Denominator / common);
            var powers = new PackedPowers[a.Count + b.Count];
            var numerators = new BigInteger[powers.Length];
            int count = 0;
            for (int i = 0, j = 0; i < a.Count || j < b.Count;)
            {
                int order = i == a.Count || j == b.Count ? (i == a.Count ? 1 : -1) : PackedPowers.Compare(a.Powers[i], b.Powers[j]);
                powers[count] = order <= 0 ? a.Powers[i] : b.Powers[j];
                BigInteger left = order <= 0 ? Product(a.Numerators[i++], forA) : default;
                BigInteger right = order >= 0 ? Product(b.Numerators[j++], forB) : default;
                numerators[count] = order == 0 ? left + right : (order < 0 ? left : right);
                count += numerators[count].IsZero ? 0 : 1;
            }

            Array.Resize(ref powers, count);
            Array.Resize(ref numerators, count);
            return new(powers, numerators, Product(a.Denominator, forA), Math.Max(a.Degree, b.Degree), common.IsOne && a.IsReduced && b.IsReduced);
        }

        [MethodImpl(Jit.Hot)]
        internal Multinomial Times(BigInteger factor)
        {
            if (Count == 0 || factor.IsZero || factor.IsOne)
            {
                return factor.IsZero ? default : this;
            }

            BigInteger common = BigInteger.GreatestCommonDivisor(factor, Denominator);
            factor /= common;
            var numerators = new BigInteger[Count];
            for (int i = 0; i < numerators.Length; i++)
            {
                numerators[i] = Product(Numerators[i], factor);
            }

            return new(Powers, numerators, common.IsOne ? Denominator : Denominator / common, Degree, IsReduced);
        }

        [MethodImpl(Jit.Hot)]
        internal Multinomial Over(BigInteger divisor)
        {
            if (Count == 0 || divisor.IsOne)
            {
                return this;
            }

            // The powers of two come out by shifts, which shortens the gcds.
            int twos = Integers.TrailingZeros(divisor);
            BigInteger common = BigInteger.Abs(divisor) >> twos;
            for (int i = 0; i < Count && (twos > 0 || !common.IsOne); i++)
            {
                twos = Math.Min(twos, Integers.TrailingZeros(Numerators[i]));
                common = common.IsOne ? common : BigInteger.GreatestCommonDivisor(Numerators[i], common);
            }

            common = (common << twos) * divisor.Sign;
            var numerators = new BigInteger[Count];
            for (int i = 0; i < numerators.Length; i++)
            {
                numerators[i] = common.IsOne ? Numerators[i] : Numerators[i] / common;
            }

            return new(Powers, numerators, Denominator * (divisor / common), Degree, IsReduced);
        }

        /// <summary>The product with a term that has the coefficient 1 and the given degree.</summary>
        internal Multinomial Shift(PackedPowers shift, int degree)
        {
            var powers = new PackedPowers[Count];
            for (int i = 0; i < powers.Length; i++)
            {
                powers[i] = Powers[i] + shift;
            }

            return new(powers, Numerators, Denominator, Degree + degree, IsReduced);
        }

        /// <summary>The same terms, each times an integer that depends on its exponents.</summary>
        internal Multinomial Weighted(Func<PackedPowers, int> weight)
        {
            var powers = new PackedPowers[Count];
            var numerators = new BigInteger[Count];
            int count = 0;
            bool isWhole = true;
            for (int i = 0; i < Count; i++)
            {
                int factor = weight(Powers[i]);
                (powers[count], numerators[count]) = (Powers[i], Product(Numerators[i], factor));
                count += factor == 0 ? 0 : 1;
                isWhole &= factor == 1;
            }

            Array.Resize(ref powers, count);
            Array.Resize(ref numerators, count);
            return new(powers, numerators, Denominator, Degree, IsReduced && isWhole);
        }

        private static BigInteger Product(BigInteger value, BigInteger factor) => factor.IsOne ? value : value * factor;
    }
}
