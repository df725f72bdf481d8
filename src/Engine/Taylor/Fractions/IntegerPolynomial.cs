using System.Numerics;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>A dense polynomial over the integers. An operation that would be very costly is declined.</summary>
internal sealed class IntegerPolynomial : IEquatable<IntegerPolynomial>
{
    public const int DegreeLimit = 4096;

    private readonly BigInteger[] coefficients;

    public IntegerPolynomial(params BigInteger[] coefficients)
    {
        int length = Array.FindLastIndex(coefficients, c => !c.IsZero) + 1;
        Array.Resize(ref coefficients, length);
        this.coefficients = coefficients;
        Valuation = Array.FindIndex(coefficients, c => !c.IsZero);
        foreach (BigInteger c in coefficients)
        {
            Count += c.IsZero ? 0 : 1;
            Bits = c.IsZero ? Bits : Math.Max(Bits, Integers.BitLength(c));
        }

        DeclinedException.Unless(length <= DegreeLimit + 1 && Bits * Count <= 1 << 22);
    }

    public static IntegerPolynomial Zero { get; } = new();

    public static IntegerPolynomial One { get; } = new(1);

    /// <summary>The degree; -1 for zero.</summary>
    public int Degree => coefficients.Length - 1;

    public int Valuation { get; }

    /// <summary>The number of coefficients that are not zero.</summary>
    public int Count { get; }

    /// <summary>The length of the longest coefficient.</summary>
    public long Bits { get; }

    public bool IsZero => Degree < 0;

    public bool IsOne => Degree == 0 && coefficients[0].IsOne;

    /// <summary>The greatest common divisor of the coefficients, with the sign of the leading one.</summary>
    public BigInteger Content =>
        coefficients.Aggregate(BigInteger.Zero, (g, c) => g.IsOne ? g : BigInteger.GreatestCommonDivisor(g, c)) * this[Degree].Sign;

    public IntegerPolynomial Primitive => this / Content;

    public IntegerPolynomial Derivative => new([.. coefficients.Skip(1).Select((c, i) => c * (i + 1))]);

    public BigInteger this[int power] => (uint)power < (uint)coefficients.Length ? coefficients[power] : default;

    public static IntegerPolynomial operator +(IntegerPolynomial a, IntegerPolynomial b) =>
        new([.. Enumerable.Range(0, Math.Max(a.Degree, b.Degree) + 1).Select(i => a[i] + b[i])]);

    public static IntegerPolynomial operator *(IntegerPolynomial a, BigInteger b) => b.IsOne ? a : new(Array.ConvertAll(a.coefficients, c => c * b));

    public static IntegerPolynomial operator /(IntegerPolynomial a, BigInteger b) => b.IsOne ? a : new(Array.ConvertAll(a.coefficients, c => c / b));

    public static IntegerPolynomial operator *(IntegerPolynomial a, IntegerPolynomial b)
    {
        if (a.Degree <= 0 || b.Degree <= 0)
        {
            return a.Degree <= 0 ? b * a[0] : a * b[0];
        }

        DeclinedException.Unless((long)a.Count * b.Count * (1 + (a.Bits / 256)) * (1 + (b.Bits / 256)) <= 2_000_000);
        var product = new BigInteger[a.Degree + b.Degree + 1];
        for (int i = 0; i <= a.Degree; i++)
        {
            for (int j = b.Valuation; j <= b.Degree && !a[i].IsZero; j++)
            {
                product[i + j] += a[i] * b[j];
            }
        }

        return new(product);
    }

    /// <summary>The quotient by a divisor of it.</summary>
    public static IntegerPolynomial operator /(IntegerPolynomial a, IntegerPolynomial b) => b.Degree == 0 ? a / b[0] : a.TryDivide(b)!;

    /// <summary>
    /// The greatest common divisor of two that are not zero, with a positive leading coefficient. By the theorem of Char,
    /// Geddes and Gonnet, what the gcd of two large values spells out is the answer as soon as it divides both.
    /// </summary>
    public static IntegerPolynomial Gcd(IntegerPolynomial a, IntegerPolynomial b)
    {
        if (a.IsOne || b.IsOne)
        {
            return One;
        }

        IntegerPolynomial monomial = new IntegerPolynomial(BigInteger.GreatestCommonDivisor(a.Content, b.Content)).Raise(
            Math.Min(a.Valuation, b.Valuation)
        );
        if (a.Count == 1 || b.Count == 1)
        {
            return monomial;
        }

        (a, b) = (a.Primitive.Raise(-a.Valuation), b.Primitive.Raise(-b.Valuation));
        for (long bits = Math.Min(a.Bits, b.Bits) + 8; ; bits *= 2)
        {
            DeclinedException.Unless(bits * Math.Max(a.Degree, b.Degree) <= 1 << 18);
            BigInteger point = BigInteger.One << (int)bits,
                half = point / 2;
            List<BigInteger> digits = [];
            for (BigInteger value = BigInteger.GreatestCommonDivisor(a.At(point), b.At(point)); !value.IsZero; value = (value + half) >> (int)bits)
            {
                digits.Add(((value + half) & (point - 1)) - half);
            }

            IntegerPolynomial candidate = new IntegerPolynomial([.. digits]).Primitive;
            if (candidate.Degree == 0 || (a.TryDivide(candidate) is not null && b.TryDivide(candidate) is not null))
            {
                return candidate * monomial;
            }
        }
    }

    public static IntegerPolynomial Lcm(IEnumerable<IntegerPolynomial> values) =>
        values.Aggregate(One, (a, b) => a.Equals(b) ? a : a * (b / Gcd(a, b)));

    /// <summary>The product with a power of the variable; a negative power drops terms.</summary>
    public IntegerPolynomial Raise(int power)
    {
        DeclinedException.Unless(power <= DegreeLimit);
        return power == 0 ? this : new([.. Enumerable.Range(0, Math.Max(0, coefficients.Length + power)).Select(i => this[i - power])]);
    }

    /// <summary>The polynomial at the variable plus an offset.</summary>
    public IntegerPolynomial Translate(int offset) =>
        offset == 0 || Degree <= 0
            ? this
            : Enumerable.Reverse(coefficients).Aggregate(Zero, (sum, c) => (sum * new IntegerPolynomial(offset, 1)) + new IntegerPolynomial(c));

    public BigInteger At(BigInteger point)
    {
        BigInteger value = 0;
        for (int i = Degree; i >= 0; i--)
        {
            value = (value * point) + coefficients[i];
        }

        return value;
    }

    /// <summary>One more than the largest root that is a natural number and could be an index, or 0.</summary>
    public int PastIntegerRoots() => Brackets().Where(n => At(n).IsZero).DefaultIfEmpty(-1).Max() + 1;

    /// <summary>An integer past the modulus of every root, where the leading term outweighs the others (Cauchy); declined above a limit.</summary>
    public int RootBound(int limit)
    {
        IntegerPolynomial excess = new([.. coefficients.Select((c, i) => i == Degree ? BigInteger.Abs(c) : -BigInteger.Abs(c))]);
        int bound = Enumerable.Range(1, limit).FirstOrDefault(n => excess.At(n).Sign > 0);
        return bound > 0 ? bound : throw new DeclinedException();
    }

    /// <summary>Factors whose product is this polynomial: the linear ones with small coefficients, then the rest unless that is 1.</summary>
    public List<IntegerPolynomial> SplitLinear()
    {
        List<IntegerPolynomial> factors = [];
        IntegerPolynomial rest = this;
        for (int slope = 1; slope <= 8; slope++)
        {
            for (int offset = -16 * slope; offset <= 16 * slope && rest.Degree is > 1 and <= 16; offset++)
            {
                // The ends of a factor divide those of the polynomial.
                if (!(rest[rest.Degree] % slope).IsZero || (offset != 0 && !(rest[rest.Valuation] % offset).IsZero))
                {
                    continue;
                }

                var factor = new IntegerPolynomial(offset, slope);
                while (rest.Degree > 1 && rest.TryDivide(factor) is { } quotient)
                {
                    factors.Add(factor);
                    rest = quotient;
                }
            }
        }

        return rest.IsOne ? factors : [.. factors, rest];
    }

    public bool Equals(IntegerPolynomial? other) => other is not null && coefficients.SequenceEqual(other.coefficients);

    public override bool Equals(object? obj) => Equals(obj as IntegerPolynomial);

    public override int GetHashCode() => coefficients.Aggregate(Degree, (hash, c) => (hash * 31) + c.GetHashCode());

    /// <summary>
    /// Integers from 0 to 2^30 that include the floor and the ceiling of every root there: between those of the derivative, bisect.
    /// </summary>
    private SortedSet<int> Brackets()
    {
        SortedSet<int> points = Degree <= 0 ? [0, 1 << 30] : Derivative.Brackets();
        int[] ends = [.. points];
        for (int i = 1; i < ends.Length; i++)
        {
            (int low, int high, int sign) = (ends[i - 1], ends[i], At(ends[i - 1]).Sign);
            if (sign * At(high).Sign < 0)
            {
                while (high - low > 1)
                {
                    int middle = low + ((high - low) / 2);
                    (low, high) = At(middle).Sign == sign ? (middle, high) : (low, middle);
                }

                points.UnionWith([low, high]);
            }
        }

        return points;
    }

    private IntegerPolynomial? TryDivide(IntegerPolynomial divisor)
    {
        BigInteger[] rest = [.. coefficients],
            quotient = new BigInteger[Math.Max(0, Degree - divisor.Degree + 1)];
        for (int i = quotient.Length - 1; i >= 0; i--)
        {
            quotient[i] = BigInteger.DivRem(rest[i + divisor.Degree], divisor[divisor.Degree], out BigInteger remainder);
            if (!remainder.IsZero)
            {
                return null;
            }

            for (int j = divisor.Valuation; j <= divisor.Degree && !quotient[i].IsZero; j++)
            {
                rest[i + j] -= quotient[i] * divisor[j];
            }
        }

        return rest.All(c => c.IsZero) ? new(quotient) : null;
    }
}
