using System.Globalization;
using System.Reflection;
using PeterO.Numbers;
using TransseriesDsl.Balls;

namespace TransseriesDsl.Runtime.Tests.Balls;

internal static class BallAssert
{
    public static TheoryData<string> Rows(string table) => [.. table.Split('\n').Select(row => row.Trim())];

    public static void Contains(Ball ball, Rational value) =>
        Assert.True((ball.Midpoint - value).Abs() <= ball.Radius, $"{ball} misses {value.ToDouble()}");

    /// <summary>The balls meet, and both are narrow enough for that to mean something.</summary>
    public static void Agree(Ball a, Ball b, int bits)
    {
        Assert.True(a.AccurateBits >= bits && b.AccurateBits >= bits, $"{a} and {b} have {a.AccurateBits} and {b.AccurateBits} bits");
        Assert.True((a - b).Sign == 0, $"{a} and {b} differ by {a - b}");
    }

    /// <summary>Checks a row of a table at several precisions.</summary>
    public static void Matches(Type type, string row)
    {
        string[] cells = row.Split(' ');
        double[] arguments = [.. cells[1..^1].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
        MethodInfo method = type.GetMethods()
            .Single(m =>
                m.Name == cells[0] && m.GetParameters().Length == arguments.Length && m.GetParameters().Any(p => p.ParameterType == typeof(Ball))
            );
        foreach (int bits in new[] { 53, 100, 190, 700 })
        {
            var value = (Ball)
                method.Invoke(
                    null,
                    [
                        .. method
                            .GetParameters()
                            .Select((p, i) => p.ParameterType == typeof(int) ? (object)(int)arguments[i] : Ball.From(arguments[i], bits)),
                    ]
                )!;
            if (cells[^1] == "undefined")
            {
                Assert.True(value.IsUndefined, value.ToString());
                continue;
            }

            EDecimal expected = EDecimal.FromString(cells[^1]);
            Ball reference =
                Ball.From(Integers.FromEInteger(expected.Mantissa), 300) * BallMath.Pow(Ball.From(10, 300), Integers.FromEInteger(expected.Exponent));
            Agree(value, reference.Widen(reference.Scale(-193)), Math.Min(bits - 6, 190));
            Assert.True(value.AccurateBits >= bits - 6, $"{value.AccurateBits} of {bits} bits");

            // A value with a scale of its own keeps its guard bits.
            Assert.True(value.Precision == bits || Math.Abs(value.UpperExponent) > 1L << 39, $"precision {value.Precision}");
        }
    }
}
