using System.Globalization;
using CsCheck;
using TransseriesDsl.Balls;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Expansions;

/// <summary>
/// Runs the code generated for random oscillating and complex formulas, and compares its terms with the formulas' values in ball arithmetic.
/// The environment variable TRANSSERIES_BATCHES asks for more batches than the two of a normal run.
/// </summary>
public class RandomWaveTests
{
    private const int BatchSize = 20;
    private const int TermsRead = 4;

    /// <summary>A coefficient may be 2^this large. At the points below, the square root of the variable is 2^40.</summary>
    private const int LargestCoefficient = 20;

    /// <summary>No phase takes a special value here.</summary>
    private static readonly Rational[] Points = [((Rational)3).Pow(51) + new Rational(3, 7), ((Rational)7).Pow(29) + new Rational(5, 11)];

    public static TheoryData<int> Batches =>
        [.. Enumerable.Range(0, int.Parse(Environment.GetEnvironmentVariable("TRANSSERIES_BATCHES") ?? "2", CultureInfo.InvariantCulture))];

    [Theory]
    [MemberData(nameof(Batches))]
    public void No_term_of_a_random_wave_is_wrong(int batch)
    {
        bool isComplex = batch % 2 == 1;
        var random = new RandomWaves((ulong)batch, isComplex);
        string[] formulas = [.. Enumerable.Range(0, BatchSize).Select(_ => random.Any())];
        GeneratedProgram program = GeneratedProgram.OfMembers(
            string.Concat(formulas.Select((formula, i) => $"[Expansion(\"{formula}\")] public static partial ComplexTransseries F{i}();\n"))
        );
        Assert.All(formulas.Index(), entry =>
        {
            ComplexTransseries series = program.Call<ComplexTransseries>($"F{entry.Index}");
            Assert.True(Agrees(series, entry.Item), $"{entry.Item} is not {series}");
            Assert.True(isComplex || series.Terms.Take(TermsRead).All(term => !term.ToString().Contains('I')), $"{entry.Item} is real: {series}");
        });
    }

    [Theory]
    [InlineData("log(x + sin(x))", "log(x + sin(x)) + cos(x)/(100*x^2)")]
    [InlineData("sqrt(-1 - I/x)", "sqrt(-1 + I/x)")]
    [InlineData("exp(I*x)", "exp(I*x) + 1/x^3")]
    public void The_comparison_notices_one_wrong_term(string expanded, string evaluated)
    {
        ComplexTransseries series = GeneratedProgram
            .OfMembers($"[Expansion(\"{expanded}\")] public static partial ComplexTransseries F();")
            .Call<ComplexTransseries>("F");
        Assert.Equal((true, false), (Agrees(series, expanded), Agrees(series, evaluated)));
    }

    /// <summary>Whether the formula less the printed terms is of the order of the next monomial.</summary>
    private static bool Agrees(ComplexTransseries series, string formula)
    {
        const int Bits = 2000;
        ComplexTerm[] terms = [.. series.Terms.Take(TermsRead + 1)];
        return Points.Select(point => Ball.From(point, Bits)).All(x =>
        {
            ComplexBall error = terms
                .Take(TermsRead)
                .Aggregate(ComplexNumerically.Value(formula, x), (rest, term) => rest - ComplexNumerically.Value(term.ToString(), x));
            long allowed = terms.Length > TermsRead
                ? ComplexNumerically.Size(ComplexNumerically.Value(terms[TermsRead].Monomial.ToString(), x)) + LargestCoefficient
                : -Bits / 2;
            return error.IsFinite && ComplexNumerically.Size(error) <= allowed;
        });
    }

    /// <summary>Formulas that are small, bounded, away from zero, or large, so that every operation stays in the class.</summary>
    private sealed class RandomWaves(ulong seed, bool isComplex)
    {
        private readonly PCG random = new(7, seed);

        public string Any() =>
            random.Next(isComplex ? 9u : 6u) switch
            {
                0 => $"{Large()}*{Small(1)}",
                1 => $"{Bounded(2)} - {Bounded(1)}",
                2 => $"log({Large()}*{Unit(1)})",
                3 => $"{Bounded(1)}/{Unit(1)}",
                4 => $"({Large()})^{Pick("(1/2)", "(-1)", "(3/2)")}*{Bounded(1)}",
                5 => $"(1 + {Small(0)})^({Pick("2", "sqrt(x)", "(1/3)")})*{Unit(1)}",
                6 => $"{Pick("log", "sqrt", "asin", "acos", "acosh", "atanh")}({Pick("-2", "-1", "1", "3")} {Pick('+', '-')} I/{Large()})",
                7 => $"{Pick("atan", "asinh")}({Pick("2", "-1", "1", "-3")}*I {Pick('+', '-')} 1/{Large()})",
                _ => $"({Pick("-", "I*", "(1 - I)*")}x {Pick('+', '-')} I + {Small(0)})^{Pick("I", "(1/2)", "(1/2 - I)")}",
            };

        private T Pick<T>(params T[] items) => items[random.Next((uint)items.Length)];

        private string Phase() => Pick("x", "x", "2*x", "x/2", "sqrt(2)*x", "x^2", "log(x)", "sqrt(x)", "(x + 1)", "x*log(x)", "sqrt(x^2 + 1)");

        /// <summary>At most 1 in modulus.</summary>
        private string Wave() => isComplex && random.Next(3) == 0 ? $"exp(I*{Phase()})" : $"{Pick("sin", "cos")}({Phase()})";

        private string Large() => Pick("x", "(x + 1)", $"(x + {Pick("sin", "cos")}({Phase()}))", "(x^2 - sqrt(x))");

        private string Small(int depth) =>
            (depth == 0 ? 0 : random.Next(4)) switch
            {
                0 => $"({Wave()}/{Pick("x", "x", "x^2", "sqrt(x)")})",
                1 => $"({Small(depth - 1)} {Pick('+', '-')} {(isComplex ? "I" : "2")}/{Large()})",
                2 => $"{Pick("sin", "expm1", "log1p", "tan")}({Small(depth - 1)})",
                _ => $"({Small(depth - 1)}*{Bounded(depth - 1)})",
            };

        private string Bounded(int depth) =>
            (depth == 0 ? 0 : random.Next(5)) switch
            {
                0 => Wave(),
                1 => $"{Pick("sin", "cos")}({Phase()} + {Small(depth - 1)})",
                2 => $"({Bounded(depth - 1)}*{Wave()})",
                3 => $"exp({Wave()} + {Small(depth - 1)})",
                _ => $"log({Unit(depth - 1)})",
            };

        private string Unit(int depth) =>
            (depth == 0 ? 0 : random.Next(3)) switch
            {
                0 => $"({Pick("2", "3", "3/2")} + {Wave()} + {Small(0)})",
                1 => $"(3 + {Wave()} + {Wave()})",
                _ => $"sqrt({Unit(depth - 1)})",
            };
    }
}
