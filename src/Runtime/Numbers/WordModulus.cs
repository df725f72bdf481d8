using System.Numerics;
using System.Runtime.CompilerServices;

namespace TransseriesDsl;

/// <summary>Arithmetic modulo a number from 2 to 2^63 - 1, by Möller and Granlund's division with a stored reciprocal.</summary>
internal readonly struct WordModulus
{
    private readonly ulong normalised;
    private readonly ulong reciprocal;
    private readonly int shift;

    public WordModulus(ulong value)
    {
        Value = value;
        shift = 64 - (int)Integers.BitLength(value);
        normalised = value << shift;
#if NET
        reciprocal = (ulong)(new UInt128(~normalised, ulong.MaxValue) / normalised);
#else
        reciprocal = (ulong)((((BigInteger.One << 128) - 1) / normalised) & ulong.MaxValue);
#endif
    }

    public ulong Value { get; }

    /// <summary>Whether a number is prime. No composite below 2^64 is a strong pseudoprime to the first twelve prime bases.</summary>
    public static bool IsPrime(long number)
    {
        int[] bases = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
        if (number < 2 || bases.Any(b => number % b == 0))
        {
            return bases.Any(b => number == b);
        }

        var modulus = new WordModulus((ulong)number);
        ulong last = modulus.Value - 1,
            odd = last / (last & (0 - last));

        // Four bases suffice below 3,215,031,751.
        foreach (int b in bases.Take(number <= int.MaxValue ? 4 : bases.Length))
        {
            ulong power = modulus.Power((ulong)b, odd);
            bool passes = power == 1;
            for (ulong exponent = odd; exponent < last && !passes; exponent *= 2)
            {
                passes = power == last;
                power = modulus.Multiply(power, power);
            }

            if (!passes)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The inverse of a residue modulo a prime.</summary>
    /// <exception cref="DivideByZeroException">The residue is zero.</exception>
    public static ulong Invert(ulong residue, ulong prime)
    {
        (long r, long next, long s, long t) = ((long)prime, (long)residue, 0, 1);
        while (next != 1)
        {
            long quotient = r / next;
            (r, next, s, t) = (next, r - (quotient * next), t, s - (quotient * t));
        }

        return (ulong)(t < 0 ? t + (long)prime : t);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Residue(long integer, ulong modulus)
    {
        long remainder = (ulong)integer < modulus ? integer : integer % (long)modulus;
        return (ulong)(remainder < 0 ? remainder + (long)modulus : remainder);
    }

    public static ulong Residue(BigInteger integer, ulong modulus) =>
        Residue((long)(integer >= long.MinValue && integer <= long.MaxValue ? integer : integer % modulus), modulus);

    /// <summary>The upper word of a product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong High(ulong a, ulong b)
    {
#if NET
        return System.Runtime.Intrinsics.X86.Bmi2.X64.IsSupported
            ? System.Runtime.Intrinsics.X86.Bmi2.X64.MultiplyNoFlags(a, b)
            : Math.BigMul(a, b, out _);
#else
        ulong middle = ((a >> 32) * (uint)b) + (((ulong)(uint)a * (uint)b) >> 32);
        return ((a >> 32) * (b >> 32)) + (middle >> 32) + ((((uint)a * (b >> 32)) + (uint)middle) >> 32);
#endif
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Add(ulong a, ulong b) => Subtract(a, Value - b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Subtract(ulong a, ulong b) => a - b + (Value & (ulong)((long)(a - b) >> 63));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Multiply(ulong a, ulong b) => Reduce(High(a, b), a * b);

    public ulong Power(ulong value, ulong exponent)
    {
        ulong result = 1;
        for (; exponent != 0; exponent >>= 1, value = Multiply(value, value))
        {
            result = (exponent & 1) == 0 ? result : Multiply(result, value);
        }

        return result;
    }

    /// <summary>The residue of a two-word number whose upper word is below the modulus.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Reduce(ulong high, ulong low) => Reduce(high, low, out _);

    /// <summary>The same residue, and the quotient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Reduce(ulong high, ulong low, out ulong quotient)
    {
        high = (high << shift) | (low >> (64 - shift));
        low <<= shift;
        ulong fraction = (reciprocal * high) + low;
        ulong estimate = High(reciprocal, high) + high + (fraction < low ? 2u : 1u);
        ulong remainder = low - (estimate * normalised);
        ulong excess = remainder > fraction ? 1u : 0u;
        remainder += normalised & (0 - excess);
        quotient = estimate - excess + (remainder >= normalised ? 1u : 0u);
        return (remainder >= normalised ? remainder - normalised : remainder) >> shift;
    }
}
