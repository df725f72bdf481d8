using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>The accuracy that integrals and sums aim at while a <c>double</c> is first sought. It is within reach of double-doubles.</summary>
internal sealed class RangeAim
{
    /// <summary>A double's bits and a margin, which serve unless something cancels.</summary>
    private const int FirstAccuracy = 62;

    /// <summary>What double-doubles keep through a formula and a rule.</summary>
    private const int SecondAccuracy = 88;

    [ThreadStatic]
    private static RangeAim? current;

    private int accuracy = FirstAccuracy;
    private bool isUsed;

    /// <summary>The bits that a quadrature is to aim at; null if its precision decides.</summary>
    public static int? Take()
    {
        if (current is { } aim)
        {
            aim.isUsed = true;
        }

        return current?.accuracy;
    }

    /// <summary>Runs a formula, and once more with the higher aim if it has a quadrature and the result does not serve.</summary>
    public static Ball Attempt(Func<Ball> formula, Func<Ball, bool> serves)
    {
        RangeAim? outer = current;
        RangeAim aim = current = new();
        try
        {
            Ball value = formula();
            if (!aim.isUsed || serves(value))
            {
                return value;
            }

            aim.accuracy = SecondAccuracy;
            return formula();
        }
        finally
        {
            current = outer;
        }
    }
}
