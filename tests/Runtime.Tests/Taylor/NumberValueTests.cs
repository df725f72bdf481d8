using System.Globalization;
using System.Numerics;
using System.Text.Json;
using CsCheck;

namespace TransseriesDsl.Runtime.Tests.Taylor;

/// <summary>What a .NET programmer expects of <see cref="Rational"/> and <see cref="ModInt"/>.</summary>
public class NumberValueTests
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;
    private static readonly NumberFormatInfo Continental = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "−" };

    [Theory]
    [InlineData("-2/6", -1, 3)]
    [InlineData(" 12 ", 12, 1)]
    [InlineData("0.125", 1, 8)]
    [InlineData("-.5e-2", -1, 200)]
    [InlineData("1.5 / 2E1", 3, 40)]
    public void A_text_is_read_exactly(string text, int numerator, int denominator) =>
        Assert.Equal(new Rational(numerator, denominator), Rational.Parse(text, CultureInfo.InvariantCulture));

    [Theory]
    [InlineData("")]
    [InlineData(".")]
    [InlineData("1/0")]
    [InlineData("1/2/3")]
    [InlineData("1.2.3")]
    [InlineData(".-5")]
    [InlineData("1,5")]
    [InlineData("1e999999999")]
    [InlineData("NaN")]
    public void What_is_no_number_is_refused(string text)
    {
        Assert.False(Rational.TryParse(text, out _));
        Assert.Throws<FormatException>(() => Rational.Parse(text, CultureInfo.InvariantCulture));
    }

    [Theory]
    [InlineData(1, 6, "F5", "0.16667")]
    [InlineData(1, 3, "F25", "0.3333333333333333333333333")]
    [InlineData(-5, 2, "F0", "-3")]
    [InlineData(1234567, 100, "N1", "12,345.7")]
    [InlineData(99999, 10000, "e2", "1.00e+001")]
    [InlineData(-1, 3000, "E3", "-3.333E-004")]
    [InlineData(0, 1, "E1", "0.0E+000")]
    [InlineData(1, 8, "0.00%", "12.50%")]
    [InlineData(-1, 6, "G", "-1/6")]
    public void A_format_rounds_the_exact_value(int numerator, int denominator, string format, string expected) =>
        Assert.Equal(expected, new Rational(numerator, denominator).ToString(format, Invariant));

    [Fact]
    public void A_culture_applies_only_where_it_is_given()
    {
        Assert.Equal("−1.234,50", new Rational(-2469, 2).ToString("N2", Continental));
        Assert.Equal(new Rational(-3, 2), Rational.Parse("−1,5", Continental));
        Assert.Equal(new Rational(-3, 2), Rational.Parse(new Rational(-3, 2).ToString(), Continental));
    }

    [Fact]
    public void Doubles_and_decimals_convert_back_and_format_as_they_do_themselves() =>
        Gen.Select(Gen.Long, Gen.Decimal).Check(300, sample =>
        {
            double real = BitConverter.Int64BitsToDouble(sample.Item1);
            Assert.Equal(sample.Item2, (decimal)(Rational)sample.Item2);
            if (double.IsFinite(real) && real != 0)
            {
                Assert.Equal((real, (float)real), ((double)(Rational)real, (float)(Rational)real));
                Assert.Equal(real.ToString("E20", Invariant), ((Rational)real).ToString("E20", Invariant));
            }
        });

    [Fact]
    public void A_float_is_rounded_once() =>
        Assert.Equal(MathF.BitIncrement(1), (float)(1 + new Rational(1, 1 << 24) + new Rational(1, BigInteger.Pow(2, 80))));

    [Fact]
    public void Generic_math_works_on_fractions()
    {
        static T Mean<T>(params T[] values)
            where T : INumber<T> => values.Aggregate(T.Zero, (a, b) => a + b) / T.CreateChecked(values.Length);
        static TTo Convert<TFrom, TTo>(TFrom value)
            where TFrom : INumber<TFrom>
            where TTo : INumber<TTo> => TTo.CreateSaturating(value);

        Assert.Equal(new Rational(5, 12), Mean(new Rational(1, 2), new Rational(1, 3)));
        Assert.Equal(
            (-2, (byte)255, 0.25, 0.2m),
            (
                Convert<Rational, int>(new(-5, 2)),
                Convert<Rational, byte>(1000),
                Convert<Rational, double>(new(1, 4)),
                Convert<Rational, decimal>(new(1, 5))
            )
        );
        Assert.Equal((new Rational(1, 10), new Rational(3, 8)), (Convert<decimal, Rational>(0.1m), Convert<float, Rational>(0.375f)));
        Assert.Equal(new Rational(-1, 6), new Rational(-7, 6) % new Rational(1, 2));
    }

    /// <summary>Users have stored these. A later format must go on reading them, so the texts never change.</summary>
    [Fact]
    public void Samples_of_format_version_1_are_read()
    {
        const string Fractions = """["-1/6", "0", "1/1180591620717411303424", "-18446744073709551616", 0.125, -3, 1e-2]""";
        const string Residues = """[{"Value":3,"Modulus":7}, {"Modulus":2305843009213693951,"Value":2305843009213693950}, {"Value":0,"Modulus":0}]""";
        const string ForTheWeb = """{"value":3,"modulus":7}""";

        Assert.Equal(
            [new(-1, 6), 0, new(1, BigInteger.One << 70), -(BigInteger.One << 64), new(1, 8), -3, new(1, 100)],
            JsonSerializer.Deserialize<Rational[]>(Fractions)!
        );
        Assert.Equal([new(3, 7), new(-1, (1L << 61) - 1), default], JsonSerializer.Deserialize<ModInt[]>(Residues)!);
        Assert.Equal(new ModInt(3, 7), JsonSerializer.Deserialize<ModInt>(ForTheWeb, JsonSerializerOptions.Web));
    }

    [Fact]
    public void The_stored_forms_are_fixed()
    {
        const string Fractions = """{"1/2":"-1/6","3":"0"}""",
            Residue = """{"Value":3,"Modulus":7}""";
        Dictionary<Rational, Rational> table = new() { [new(1, 2)] = new(-1, 6), [3] = default };
        Assert.Equal(Fractions, JsonSerializer.Serialize(table));
        Assert.Equal(table, JsonSerializer.Deserialize<Dictionary<Rational, Rational>>(Fractions));
        Assert.Equal(new Rational(1, 10), JsonSerializer.Deserialize<Rational>("0.1"));
        Assert.Equal(Residue, JsonSerializer.Serialize(new ModInt(-4, 7)));
        Assert.Equal(new ModInt(3, 7), JsonSerializer.Deserialize<ModInt>(Residue));
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<Rational>("""{"Sign":1}"""));
        Assert.Throws<ArgumentOutOfRangeException>(() => JsonSerializer.Deserialize<ModInt>("""{"Value":3,"Modulus":8}"""));
    }

    [Fact]
    public void Residues_compute_as_integers_do() =>
        Gen.Select(Gen.OneOf(Gen.Const(2L), Gen.Const(998244353L), Gen.Const(9223372036854775783L)), Gen.Long, Gen.Long).Check(300, sample =>
        {
            (long p, BigInteger x, BigInteger y) = sample;
            long Reduce(BigInteger value) => (long)(((value % p) + p) % p);
            ModInt a = new((long)x, p),
                b = new((long)y, p);
            Assert.Equal(
                (Reduce(x + y), Reduce(x - y), Reduce(x * y), Reduce(x * x * x)),
                ((a + b).Value, (a - (long)y).Value, (a * b).Value, ModInt.Pow(a, 3).Value)
            );
            Assert.Equal(a, b.Value == 0 ? a + default(ModInt) : a / b * b);
        });

    [Fact]
    public void Residues_refuse_what_has_no_value()
    {
        Assert.Throws<ArgumentException>(() => new ModInt(1, 5) + new ModInt(1, 7));
        Assert.Throws<DivideByZeroException>(() => new ModInt(1, 5) / 10);
    }
}
