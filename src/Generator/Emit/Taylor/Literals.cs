using System.Globalization;
using System.Numerics;
using System.Text;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Taylor;
using TransseriesDsl.Taylor;

namespace TransseriesDsl.Generator.Emit.Taylor;

/// <summary>Numbers, polynomials and types as C# text inside a generated series program.</summary>
internal static class Literals
{
    public const string RationalType = "global::TransseriesDsl.Rational";
    public const string BigIntegerType = "global::System.Numerics.BigInteger";

    public static string Coefficient(NumberType type) =>
        type switch
        {
            NumberType.Double => "double",
            NumberType.ModInt => "global::TransseriesDsl.ModInt",
            _ => RationalType,
        };

    public static string Series(NumberType type) => $"global::TransseriesDsl.PowerSeries<{Coefficient(type)}>";

    public static string Integer(BigInteger value)
    {
        string digits = value.ToString(CultureInfo.InvariantCulture);
        return BigInteger.Abs(value) <= long.MaxValue ? digits : $"Digits(\"{digits}\")";
    }

    public static string Fraction(Rational value) =>
        value.IsInteger ? Integer(value.Numerator) : $"new({Integer(value.Numerator)}, {Integer(value.Denominator)})";

    /// <summary>Static arrays of fractions in one declaration, a few to a line if they are many.</summary>
    public static void Tables(CodeWriter code, IEnumerable<(string Name, IReadOnlyList<Rational> Values)> tables)
    {
        const int PerLine = 8;
        static string Rows(IReadOnlyList<Rational> values) =>
            string.Join(
                ",\n        ",
                values.Select((value, i) => (value, i)).GroupBy(c => c.i / PerLine, c => Fraction(c.value)).Select(row => string.Join(", ", row))
            );
        Declare(code, $"private static readonly {RationalType}[]", [.. tables.Select(table => ($"{table.Name} = {{ {Rows(table.Values)} }}", ""))]);
    }

    /// <summary>Several fields in one declaration, so that their type is spelled once, each with its comment.</summary>
    public static void Declare(CodeWriter code, string modifiersAndType, IReadOnlyList<(string Field, string Comment)> fields)
    {
        if (fields.Count > 0)
        {
            code.Line(modifiersAndType);
            for (int i = 0; i < fields.Count; i++)
            {
                string comment = fields[i].Comment.Length == 0 ? "" : " // " + CodeWriter.OneLine(fields[i].Comment);
                code.Lines($"    {fields[i].Field}{(i + 1 < fields.Count ? "," : ";")}{comment}");
            }

            code.Line();
        }
    }

    /// <summary>A polynomial in the int <c>n</c>, as a long if no index can make it overflow, else as a BigInteger.</summary>
    public static string Weight(IntegerPolynomial polynomial)
    {
        // A series may be read somewhat ahead of the result.
        BigInteger bound = Enumerable
            .Range(0, polynomial.Degree + 1)
            .Aggregate(BigInteger.Zero, (sum, i) => sum + (BigInteger.Abs(polynomial[i]) * BigInteger.Pow(2 * Tuning.IndexLimit, i)));
        return Horner(
            polynomial,
            bound <= int.MaxValue ? "n"
                : bound <= long.MaxValue ? "(long)n"
                : $"({BigIntegerType})n"
        );
    }

    /// <summary>
    /// A polynomial by Horner's rule. The variable's innermost occurrence is written as <paramref name="first"/>, which sets the type.
    /// </summary>
    public static string Horner(IntegerPolynomial polynomial, string first = "n")
    {
        BigInteger leading = polynomial[polynomial.Degree];
        var text = new StringBuilder(
            polynomial.Degree < 1 ? Integer(leading)
            : leading.IsOne ? first
            : leading == -1 ? "-" + first
            : $"{Integer(leading)} * {first}"
        );
        for (int i = polynomial.Degree - 1; i >= 0; i--)
        {
            if (i < polynomial.Degree - 1)
            {
                (polynomial[i + 1].IsZero ? text : text.Insert(0, '(').Append(')')).Append(" * n");
            }

            if (!polynomial[i].IsZero)
            {
                text.Append(polynomial[i].Sign > 0 ? " + " : " - ").Append(Integer(BigInteger.Abs(polynomial[i])));
            }
        }

        return text.ToString();
    }
}
