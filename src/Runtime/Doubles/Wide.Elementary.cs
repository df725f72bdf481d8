namespace TransseriesDsl.CompilerServices;

// The elementary functions. They are written in Wide's own arithmetic, which bounds the roundings; each adds its truncation.
public readonly partial struct Wide
{
    private const int Steps = 64;

    private static readonly Wide Pi = new(3.141592653589793, 1.2246467991473532e-16, 4e-33);
    private static readonly Wide Ln2 = new(0.6931471805599453, 2.3190468138462996e-17, 1e-33);
    private static readonly Wide[] InverseFactorials = MakeInverseFactorials();

    /// <summary>2^(j/64) - 1 for j from -32 to 32.</summary>
    private static readonly Wide[] Powers = MakePowers();

    /// <summary>The bits of 2/pi, 48 at a time.</summary>
    private static readonly long[] TwoOverPi =
    [
        0xA2F9836E4E44,
        0x1529FC2757D1,
        0xF534DDC0DB62,
        0x95993C439041,
        0xFE5163ABDEBB,
        0xC561B7246E3A,
        0x424DD2E00649,
        0x2EEA09D1921C,
        0xFE1DEB1CB129,
        0xA73EE88235F5,
        0x2EBB4484E99C,
        0x7026B45F7E41,
        0x3991D6398353,
        0x39F49C845F8B,
        0xBDF9283B1FF8,
        0x97FFDE05980F,
        0xEF2F118B5A0A,
        0x6D1F6D367ECF,
        0x27CB09B74F46,
        0x3F669E5FEA2D,
        0x7527BAC7EBE5,
        0xF17B3D0739F7,
        0x8A5292EA6BFB,
        0x5FB11F8D5D08,
        0x56033046FC7B,
        0x6BABF0CFBC20,
        0x9AF4361DA9E3,
        0x91615EE61B08,
    ];

    /// <summary>The square root.</summary>
    public static Wide Sqrt(Wide a)
    {
        if (!a.IsPositive || !a.IsFinite)
        {
            return a.error == 0 || a.IsNegative ? Math.Sqrt(a.hi) : Guess(Math.Sqrt(a.ToDouble()));
        }

        if (a.IsBroad)
        {
            return Between(a, Sqrt);
        }

        double odd = a.HasOnlyMagnitude || a.exponent % 2 == 0 ? 1 : 2;
        double root = Math.Sqrt(a.hi * odd);
        double square = root * root;
        double low = ((a.hi * odd) - square - ProductError(root, root, square) + (a.lo * odd)) / (2 * root);
        double high = root + low;
        return new(high, low - (high - root), (a.error * odd / root) + (4 * Roundoff * Math.Abs(low)), Math.Floor(a.exponent / 2));
    }

    /// <summary>The real cube root.</summary>
    public static Wide Cbrt(Wide a) => a.IsBroad ? Between(a, Cbrt) : (a.hi < 0 ? -Root(-a, 3) : Root(a, 3));

    /// <summary>The root of a whole degree, of a number that is not negative. An exact root is found exactly.</summary>
    public static Wide Root(Wide a, Wide degree)
    {
        Wide root = a.IsZero ? a : Exp(Log(a) / degree);
        return a.error == 0 && (Pow(root.ToDouble(), degree) - a).IsZero ? root.ToDouble() : root;
    }

    /// <summary>The exponential.</summary>
    public static Wide Exp(Wide a)
    {
        double x = a.ToDouble();
        if (a.error == 0 && !a.IsFinite)
        {
            return x < 0 ? 0 : a;
        }

        if (Math.Abs(x) > 0.7 * LargestExactExponent && a.error < (double.IsInfinity(x) ? 0.5 : Roundoff) * Math.Abs(a.hi))
        {
            return new(1, 0, 0, Math.Round((a / Ln2).ToDouble()));
        }

        if (!(a.Radius.Bound < 1e-3))
        {
            double upper = (a.Middle + a.Radius).ToDouble();
            if (a.Bound < 0.5 * LargestExactExponent)
            {
                return Between(a, Exp);
            }

            return upper < 0 ? new(0, 0, 2, Math.Ceiling(upper)) : Unknown;
        }

        double k = Math.Abs(x) < 1e9 ? Math.Round(x / Ln2.hi) : Floor((a.Middle / Ln2).Middle + 0.5).ToDouble();
        return (Expm1Reduced(k == 0 ? a : a - ((Wide)k * Ln2.hi) - ((Wide)k * Ln2.lo) - (k * new Wide(5.707708438416212e-34, 0, 1e-49))) + 1).Shift(
            k
        );
    }

    /// <summary>exp(a) - 1.</summary>
    public static Wide Expm1(Wide a) =>
        a.IsZero ? a
        : a.Bound < 0.34 && a.Radius.Bound < 1e-3 ? Expm1Reduced(a)
        : Exp(a) - 1;

    /// <summary>The natural logarithm.</summary>
    public static Wide Log(Wide a)
    {
        if (!a.IsPositive || !a.IsFinite)
        {
            return a.IsZero ? double.NegativeInfinity
                : a.IsNegative ? double.NaN
                : a.error == 0 ? a
                : Unknown;
        }

        if (a.HasOnlyMagnitude)
        {
            return ((a.exponent * Ln2) + Log(a.hi)).AddError((Math.Abs(a.exponent) * Roundoff) + 8);
        }

        if (a.IsBroad)
        {
            return Between(a, Log);
        }

        double k = Binade(a.hi * 1.4142135623730951) + a.exponent;
        return Log1pReduced(a.Shift(-k) - 1) + (k * Ln2);
    }

    /// <summary>log(1 + a).</summary>
    public static Wide Log1p(Wide a) =>
        a.IsZero ? a
        : a.Bound < 0.28 && a.Radius.Bound < Broad ? Log1pReduced(a)
        : Log(a + 1);

    /// <summary>A power. A negative base needs a whole exponent.</summary>
    public static Wide Pow(Wide a, Wide b)
    {
        if (b.IsInteger && b.Bound <= 1024)
        {
            Wide power = 1;
            for (int n = (int)b.Bound; n > 0; n >>= 1)
            {
                power = (n & 1) == 0 ? power : power * a;
                a = n == 1 ? a : a * a;
            }

            return b.hi < 0 ? 1 / power : power;
        }

        if (a.IsNegative && b.IsFinite)
        {
            return b.IsInteger ? Pow(-a, b) * CosPi(b)
                : SinPi(b).HasSign ? double.NaN
                : Unknown;
        }

        return Exp(b * Log(a));
    }

    /// <summary>The sine.</summary>
    public static Wide Sin(Wide a) => Circular(a, 0);

    /// <summary>The cosine.</summary>
    public static Wide Cos(Wide a) => Circular(a, 1);

    /// <summary>The tangent.</summary>
    public static Wide Tan(Wide a) => Sin(a) / Cos(a);

    /// <summary>sin(pi·a).</summary>
    public static Wide SinPi(Wide a) => Turns(a, 0);

    /// <summary>cos(pi·a).</summary>
    public static Wide CosPi(Wide a) => Turns(a, 1);

    /// <summary>The inverse tangent.</summary>
    public static Wide Atan(Wide a)
    {
        if (a.IsBroad)
        {
            return Between(a, Atan);
        }

        if (Math.Abs(a.ToDouble()) > 2)
        {
            return (Pi * (a.hi < 0 ? -0.5 : 0.5)) - Atan(1 / a);
        }

        int halvings = 0;
        for (; a.Bound > 0.05 && halvings < 6; halvings++)
        {
            a /= 1 + Sqrt(1 + (a * a));
        }

        return (a * Convergent(-a * a, 0.5, 1.5, null)).Shift(halvings);
    }

    /// <summary>The inverse sine.</summary>
    public static Wide Asin(Wide a) => 2 * Atan(a / (1 + Sqrt((1 - a) * (1 + a))));

    /// <summary>The inverse cosine.</summary>
    public static Wide Acos(Wide a) => 2 * Atan(Sqrt(1 - a) / Sqrt(1 + a));

    /// <summary>The hyperbolic sine.</summary>
    public static Wide Sinh(Wide a)
    {
        if (a.IsBroad)
        {
            return Between(a, Sinh);
        }

        Wide e = Expm1(Abs(a));
        return a.IsZero ? a : (a.Bound > 1 ? e + 1 - (1 / (e + 1)) : e + (e / (e + 1))) * (a.hi < 0 ? -0.5 : 0.5);
    }

    /// <summary>The hyperbolic cosine.</summary>
    public static Wide Cosh(Wide a)
    {
        if (a.IsFinite && a.Radius.Bound > Broad)
        {
            return a.HasSign ? Between(a, Cosh) : Hull(1, Between(a, Cosh));
        }

        Wide e = Exp(a);
        return (e + (1 / e)) * 0.5;
    }

    /// <summary>The hyperbolic tangent.</summary>
    public static Wide Tanh(Wide a)
    {
        if (a.IsBroad)
        {
            return Between(a, Tanh);
        }

        Wide e = Expm1(-2 * Abs(a));
        return a.IsZero ? a : (a.hi < 0 ? e : -e) / (e + 2);
    }

    /// <summary>The inverse hyperbolic sine.</summary>
    public static Wide Asinh(Wide a) =>
        a.hi < 0 ? -Asinh(-a)
        : a.IsZero || !a.IsFinite ? a
        : Log1p(a + (a * a / (1 + Sqrt(1 + (a * a)))));

    /// <summary>The inverse hyperbolic cosine.</summary>
    public static Wide Acosh(Wide a) => Log1p(a - 1 + (Sqrt(a - 1) * Sqrt(a + 1)));

    /// <summary>The inverse hyperbolic tangent.</summary>
    public static Wide Atanh(Wide a) => (Log1p(a) - Log1p(-a)) * 0.5;

    /// <summary>The sum of z^k/(first + step·k)! for k below a count. Those from <paramref name="exact"/> on are summed in plain doubles.</summary>
    private static Wide Factorials(Wide z, int first, int step, int exact, int count)
    {
        double x = z.Bound < Small ? 0 : z.ToDouble(),
            low = x == 0 ? 0 : Scale(z.lo, z.exponent);
        double h = 0,
            l = 0;
        for (int k = count - 1; k >= exact; k--)
        {
            h = (h * x) + InverseFactorials[first + (step * k)].ToDouble();
        }

        // The terms fall fast, so nothing cancels and bare double-double steps lose under 2^-102 each.
        double lost = 4 * Roundoff * h;
        for (int k = exact - 1; k > 0; k--)
        {
            ref readonly Wide c = ref InverseFactorials[first + (step * k)];
            double p = h * x,
                s = c.hi + p;
            double e = ProductError(h, x, p) + ((h * low) + (l * x)) + SumError(c.hi, p, s) + c.lo;
            h = s + e;
            l = e - (h - s);
            lost = (lost * Math.Abs(x)) + c.error + (2e-31 * h);
        }

        return (new Wide(h, l, lost + (h * Scale(z.error, z.exponent))) * z) + InverseFactorials[first];
    }

    private static Wide Expm1Reduced(Wide a)
    {
        int j = Math.Max(-Steps / 2, Math.Min(Steps / 2, (int)Math.Round(a.ToDouble() * (Steps / Ln2.hi))));
        Wide r = j == 0 ? a : a - (Ln2 * ((double)j / Steps));
        Wide p = r * Factorials(r, 1, 1, 6, 12);
        ref readonly Wide power = ref Powers[j + (Steps / 2)];
        return j == 0 ? p : power + p + (power * p);
    }

    /// <summary>An estimate from the series of atanh, corrected by one step of Newton's method.</summary>
    private static Wide Log1pReduced(Wide a)
    {
        double s = a.ToDouble() / (2 + a.ToDouble());
        double sum = 0;
        for (int k = 21; k > 0; k -= 2)
        {
            sum = (sum * s * s) + (2.0 / k);
        }

        Wide e = Expm1Reduced(s * sum);
        Wide step = (a - e) / (1 + e);
        return step.Bound < 0.5 ? (step + (s * sum)).AddError(step * step) : Unknown;
    }

    private static Wide Circular(Wide a, int quarter)
    {
        double x = a.ToDouble();
        if (!(Math.Abs(x) <= double.MaxValue && a.Radius.Bound < 1e-3))
        {
            if (!a.IsFinite)
            {
                return a.error == 0 ? double.NaN : Unknown;
            }

            // By Taylor's theorem, while that says more than that the value is within 1.
            Wide r = a.Radius;
            return r.Bound < 0.7 && !double.IsInfinity(x)
                ? Circular(a.Middle, quarter).AddError(Circular(a.Middle, quarter + 1) * r).AddError(r * r * 0.5)
                : new(0, 0, 1);
        }

        if (Math.Abs(x) < 1e9)
        {
            double k = Math.Round(x * (2 / Math.PI));
            Wide half = k / 2;
            return Quadrant(
                k == 0 ? a : a - (half * Pi.hi) - (half * Pi.lo) - (half * new Wide(-2.9947698097183397e-33, 0, 1e-48)),
                quarter + (int)k
            );
        }

        // Payne and Hanek: only a window of the bits of 2/pi matters to the product modulo 4.
        Wide fraction = new(0, 0, 1e-55);
        for (int part = 0; part < 2; part++, x = Scale(a.lo, a.exponent))
        {
            int first = Math.Max(0, (Binade(x) - 54) / 48);
            for (int j = first; j < first + 7 && x != 0; j++)
            {
                Wide product = ((Wide)x * TwoOverPi[j]).Shift(-48 * (j + 1));
                fraction = Fraction(fraction + Fraction(product, ref quarter), ref quarter);
            }
        }

        return Quadrant((fraction * Pi * 0.5).AddError(a.Radius), quarter);
    }

    private static Wide Turns(Wide a, int quarter)
    {
        if (!(a.Bound < 8e307 && a.Radius.Bound < 1e-3))
        {
            return a.IsFinite && a.error == 0 && a.lo == 0 && !a.HasOnlyMagnitude ? quarter : Circular(a * Pi, quarter);
        }

        Wide half = Fraction(a.Shift(1), ref quarter);
        Wide value = Quadrant(half * Pi * 0.5, quarter);
        return value.IsZero && !a.IsZero ? 0 : value;
    }

    /// <summary>Takes the nearest integer from a number and adds it to a count modulo 4.</summary>
    private static Wide Fraction(Wide a, ref int quarter)
    {
        for (double k; (k = Math.Round(a.ToDouble())) != 0; a -= k)
        {
            quarter += (int)(k - (4 * Math.Floor(k / 4)));
        }

        return a;
    }

    private static Wide Quadrant(Wide r, int quarter)
    {
        Wide z = -r * r;
        Wide value = (quarter & 1) == 0 ? r * Factorials(z, 1, 2, 8, 15) : Factorials(z, 0, 2, 9, 15);
        return (quarter & 2) == 0 ? value : -value;
    }

    private static Wide[] MakeInverseFactorials()
    {
        var table = new Wide[42];
        table[0] = 1;
        for (int k = 1; k < table.Length; k++)
        {
            table[k] = table[k - 1] / k;
        }

        return table;
    }

    private static Wide[] MakePowers()
    {
        var table = new Wide[Steps + 1];
        for (int j = 0; j <= Steps; j++)
        {
            Wide r = Ln2 * ((double)(j - (Steps / 2)) / Steps);
            table[j] = r * Factorials(r, 1, 1, 16, 26);
        }

        return table;
    }
}
