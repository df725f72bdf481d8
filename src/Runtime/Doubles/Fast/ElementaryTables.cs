namespace TransseriesDsl.CompilerServices;

// The tables of DoubleDouble's functions. Each is a class, so that a program computes only those that it uses.

/// <summary>The powers 2^(j/128).</summary>
internal static class ExpTable
{
    public const double InverseStep = 184.6649652337873;

    /// <summary>The first 35 bits of log(2)/128, so that a product with up to 2^18 steps is exact.</summary>
    public const double StepHi = 0.0054152123482253955;

    public const double StepLo = -1.0082281460997769e-13;

    /// <summary>Each as a double and its relative correction.</summary>
    public static readonly double[] Powers = Make();

    private static double[] Make()
    {
        double[] table = new double[2 * 128];
        Wide log2 = Wide.Log(2);
        for (int j = 0; j < 128; j++)
        {
            Wide power = Wide.Exp(log2 * (j / 128.0));
            table[2 * j] = power.ToDouble();
            table[(2 * j) + 1] = ((power / power.ToDouble()) - 1).ToDouble();
        }

        return table;
    }
}

/// <summary>The logarithms of the middles of 128 cells, which cover one octave around 1.</summary>
internal static class LogTable
{
    public const double Smallest = 2.2250738585072014e-308;
    public const double Largest = 1 / Smallest;

    /// <summary>The bits of the octave's lower end, near the root of 1/2. One cell has 1 as its middle, so nothing cancels near 1.</summary>
    public const long FirstBits = 0x3FE6B00000000000;

    /// <summary>A multiple of 2^-42, as the table's logarithms are, so that their sum with any exponent's multiple of it is exact.</summary>
    public const double Log2Hi = 0.6931471805598903;

    public const double Log2Lo = 5.497923018708371e-14;

    /// <summary>For each cell, the rounded inverse of its middle, a gap, and minus the logarithm of that inverse in two parts.</summary>
    public static readonly double[] Rows = Make();

    private static double[] Make()
    {
        double[] table = new double[4 * 128];
        for (int j = 0; j < 128; j++)
        {
            double inverse = 1 / BitConverter.Int64BitsToDouble(FirstBits + (((2L * j) + 1) << 44));
            Wide log = -Wide.Log(inverse);
            double hi = Wide.Scale(Math.Round(Wide.Scale(log.ToDouble(), 42)), -42);
            (table[4 * j], table[(4 * j) + 2], table[(4 * j) + 3]) = (inverse, hi, (log - hi).ToDouble());
        }

        return table;
    }
}

/// <summary>The sines of the multiples of π/256.</summary>
internal static class SineTable
{
    /// <summary>The steps in a right angle.</summary>
    public const int Quarter = 128;

    public const double InverseStep = 81.48733086305042;
    public const double StepHi = 0.01227184630308513;
    public const double StepLo = 4.783776559169348e-19;

    /// <summary>Each as a double and its correction, over a turn and a quarter, so that each cosine follows its sine.</summary>
    public static readonly double[] Sines = Make();

    private static double[] Make()
    {
        double[] table = new double[2 * 5 * Quarter];
        for (int j = 0; j < 5 * Quarter; j++)
        {
            Wide sine = Wide.SinPi(j / (2.0 * Quarter));
            table[2 * j] = sine.ToDouble();
            table[(2 * j) + 1] = (sine - sine.ToDouble()).ToDouble();
        }

        return table;
    }
}
