namespace TransseriesDsl.CompilerServices;

// The error functions, from Taylor series at the multiples of 1/16. Each is computed in double-double when it is first needed.
public readonly partial struct Compensated
{
    /// <summary>The error function.</summary>
    public static Compensated Erf(Compensated a)
    {
        Compensated size = Abs(a);
        return (size.hi < 1 ? ErrorTables.At(size, isScaled: false) : 1 - Erfc(size)) * (a.hi < 0 ? -1.0 : 1.0);
    }

    /// <summary>1 - erf(a).</summary>
    public static Compensated Erfc(Compensated a)
    {
        Compensated size = Abs(a);
        if (size.hi < 1)
        {
            return 1 - Erf(a);
        }

        Compensated gauss = Exp(-(size * size));
        Compensated tail = size.hi < ErrorTables.End ? gauss * ErrorTables.At(size, isScaled: true) : gauss;
        return a.hi < 0 ? 2 - tail : tail;
    }

    private static class ErrorTables
    {
        /// <summary>From here on exp(-a^2) is lost in its own bound.</summary>
        public const int End = 26;

        private const int Terms = 13;

        private static readonly double[]?[] Plain = new double[17][];
        private static readonly double[]?[] Scaled = new double[(16 * End) + 1][];

        /// <summary>erf(a) for a under 1, or else exp(a^2) erfc(a).</summary>
        public static Compensated At(Compensated a, bool isScaled)
        {
            if (!(a.hi >= 0 && a.error < 1e-3))
            {
                return Failed;
            }

            int index = (int)Fma(a.hi, 16, 0.5);
            double[] c = (isScaled ? Scaled : Plain)[index] ??= Row(index / 16.0, isScaled);
            Compensated h = a - (index / 16.0);
            double t = h.hi,
                square = t * t,
                tail = 0;
            for (int k = Terms - 2; k >= 3; k -= 2)
            {
                tail = Fma(tail, square, Fma(c[k + 1], t, c[k]));
            }

            // With |h| <= 1/32, the terms left out are under 2^-58 of the fourth coefficient's bound, which the row's last entry is.
            Compensated Coefficient(int k) => new(c[k], c[Terms + k], 1e-26 * Math.Abs(c[k]));
            Compensated rest = Gathered(c[2], Fma(tail, t, c[Terms + 2]), Fma(Math.Abs(t), 5 * U, h.error) * c[Terms + 3]);
            return Coefficient(0) + (h * (Coefficient(1) + (h * rest)));
        }

        /// <summary>The coefficients, the low parts of the first three, and a bound on the size of the others.</summary>
        private static double[] Row(double centre, bool isScaled)
        {
            // y' = 2xy - 2/sqrt(pi) for the scaled function, and y'' = -2xy' for erf.
            Wide x = centre,
                factor = 2 / Wide.Sqrt(Wide.Acos(-1));
            var c = new Wide[Terms];
            c[0] = isScaled ? Wide.Exp(x * x) * Wide.Erfc(x) : Wide.Erf(x);
            c[1] = isScaled ? (2 * x * c[0]) - factor : factor * Wide.Exp(-x * x);
            for (int k = 1; k + 1 < Terms; k++)
            {
                c[k + 1] = isScaled ? 2 * ((x * c[k]) + c[k - 1]) / (k + 1) : -2 * ((x * k * c[k]) + ((k - 1) * c[k - 1])) / (k * (k + 1));
            }

            // The scaled function is completely monotone, so its coefficients only fall. Those of erf stay under 0.4.
            Compensated[] parts = Array.ConvertAll(c, From);
            return [.. parts.Select(part => part.hi), .. parts.Take(3).Select(part => part.lo), isScaled ? 2 * Math.Abs(parts[3].hi) : 0.8];
        }
    }
}
