using Microsoft.CodeAnalysis;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Generator.Bodies;
using TransseriesDsl.Generator.Cancellation;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Bodies;

/// <summary>Methods as the author of a library writes them. The compiled method is the judge of the formula read from it.</summary>
public class LibraryStyleTests
{
    private const string Source = """
        #pragma warning disable
        using System;
        using System.Collections.Generic;
        using System.Collections.Immutable;
        using System.Diagnostics;
        using System.Diagnostics.CodeAnalysis;
        using System.Linq;
        using System.Numerics;
        using System.Runtime.CompilerServices;
        using static System.Math;

        public static class Guard
        {
            [DoesNotReturn] public static void Fail(string n) => throw new ArgumentOutOfRangeException(n);
            public static double Positive(double v, [CallerArgumentExpression("v")] string n = "") =>
                v > 0 ? v : throw new ArgumentException("positive", n);
            public static bool IsProbability(this double p) => p is >= 0 and <= 1;
            public static T Nan<T>() where T : IFloatingPointIeee754<T> => T.NaN;
        }
        public enum Tail { Lower, Upper, Both }

        public readonly record struct Dual(double Value, double Slope)
        {
            public static Dual operator +(Dual a, Dual b) => new(a.Value + b.Value, a.Slope + b.Slope);
            public static Dual operator *(Dual a, Dual b) => new(a.Value * b.Value, a.Value * b.Slope + a.Slope * b.Value);
            public static implicit operator Dual(double v) => new(v, 0);
            public Dual Exp() => new(Math.Exp(Value), Slope * Math.Exp(Value));
        }
        public struct Kahan { double sum, c; public void Add(double v) { double y = v - c, t = sum + y; c = (t - sum) - y; sum = t; }
                public readonly double Total => sum; }
        public abstract class Dist { public abstract double Cdf(double x); public virtual double Survival(double x) => 1 - Cdf(x); }
        public sealed class Expo(double rate) : Dist { public override double Cdf(double x) => x < 0 ? 0 : 1 - Exp(-rate * x); }
        public class Logi : Dist { readonly double s = 2; public double Mean { get; init; } public override double Cdf(double x) =>
                1 / (1 + Exp((Mean - x) / s)); }

        public static class Formulas
        {
            public static double ThrowHelper(double x) { if (!(x > 0)) Guard.Fail(nameof(x)); return Log(x + 1) - Log(x); }
            public static double CheckedArgument(double x) => Sqrt(Guard.Positive(x) + 1) - 1;
            public static double Logit(double p) { if (!p.IsProbability()) throw new ArgumentException($"{p:F2} is bad");
                return p == 0 ? double.NegativeInfinity : p == 1 ? double.PositiveInfinity : Log(p / (1 - p)); }
            public static double FrameworkChecks(double x, int n) { ArgumentOutOfRangeException.ThrowIfLessThan(n, 1);
                ArgumentOutOfRangeException.ThrowIfNegativeOrZero(x); return n * (Pow(x, 1.0 / n) - 1); }
            public static double Asserted(double x) { Debug.Assert(double.IsFinite(x) || true, "finite"); Trace.WriteLineIf(false, "x");
                return Cosh(x) - 1; }
            public static double SpecialValues(double x) { if (double.IsNaN(x)) return x; if (double.IsInfinity(x)) return Sign(x);
                return x / Sqrt(1 + x * x); }
            public static double Overflow(double x) { double e = Exp(x); return double.IsPositiveInfinity(e) ? 1 : e / (1 + e); }
            public static double Normal(double x) { if (!double.IsNormal(x)) return 1; return Sin(x) / x; }
            public static double Entropy(double x) =>
                x is double.NaN or double.PositiveInfinity ? double.NaN : Abs(x) < double.Epsilon ? 0 : x * Log(Abs(x));
            public static double Greatest(double x) { double best = double.NegativeInfinity;
                foreach (double c in new[] { 1.0, 2.0 }) best = Math.Max(best, c * x); return best; }
            public static double Parity(double x) => double.IsSubnormal(x) || double.IsEvenInteger(x) ? 0 : double.IsOddInteger(x) ? 1 : x;
            static bool TryRoot(double x, out double r) { if (x < 0) { r = double.NaN; return false; } r = Sqrt(x); return true; }
            public static double TryPattern(double x) => TryRoot(x + 1, out var a) && TryRoot(x, out var b) ? a - b : double.NaN;
            static double Area(double x, Tail t) { switch (t) { case Tail.Lower: return 1 / (1 + Exp(-x));
                case Tail.Upper: return 1 - Area(x, Tail.Lower); case Tail.Both: return 2 * Area(Abs(x), Tail.Upper);
                default: throw new ArgumentException(); } }
            public static double EnumSwitch(double x) => Area(x, Tail.Both);
            public static double GotoCase(double x, int n) { switch (n) { case 0: case 1: return x; case 2: goto case 3; case 3: return x * x;
                default: return Pow(Abs(x), n); } }
            public static double SignSwitch(double x) => Sign(x) switch { -1 => -Log(1 - x), 0 => 0, _ => Log(1 + x) };
            static double Kind(double x, string k) => k switch { "sin" => Sin(x), "cos" => Cos(x), _ => throw new ArgumentException(k) };
            public static double TextSwitch(double x) => 1 - Kind(x, "cos");
            static double Opt(double x, char c) => c == 'C' ? Max(x - 1, 0) : Max(1 - x, 0);
            public static double Letter(double x) => Opt(x, 'P');
            static ReadOnlySpan<double> C => [1, -1.0 / 2, 1.0 / 24];
            static readonly double[,] Grid = { { 1, 2 }, { 3, 4 } };
            static readonly double[][] Jag = [[1, 2], [3, 4, 5]];
            static readonly (double Node, double Weight)[] Gauss = [(-1 / Sqrt(3), 1), (1 / Sqrt(3), 1)];
            static readonly ImmutableArray<double> Imm = [1, 2, 3];
            static readonly IReadOnlyList<double> Ro = new[] { 1.0, 0.5 };
            static readonly double[] Fact; static readonly double Norm;
            static Formulas() { Fact = new double[8]; Fact[0] = 1; for (int i = 1; i < Fact.Length; i++) Fact[i] = Fact[i - 1] * i;
                Norm = 1 / Sqrt(2 * PI); }
            static double Horner(double x, ReadOnlySpan<double> c) => c.IsEmpty ? 0 : c[0] + x * Horner(x, c[1..]);
            public static double SlicedHorner(double x) => Horner(x * x, C);
            public static double TwoDimensions(double x) { double s = 0; for (int i = 0; i < Grid.GetLength(0); i++) for (int j = 0;
                j < Grid.GetLength(1); j++) s += Grid[i, j] * Pow(x, i + 2 * j); return s; }
            public static double Jagged(double x) { var row = x < 1 ? Jag[0] : Jag[1]; return row[0] + x * row[^1]; }
            public static double Quadrature(double x) { double s = 0; foreach (var (t, w) in Gauss) s += w * Exp(x * t); return s; }
            public static double Immutable(double x) { double s = 0; for (int i = Imm.Length - 1; i >= 0; i--) s = s * x + Imm[i]; return s; }
            public static double ReadOnlyList(double x) { double s = 0; for (int i = 0; i < Ro.Count; i++) s = s * x + Ro[i]; return s; }
            public static double StaticConstructor(double x) => Norm * Exp(-x * x / 2) / Fact[5];
            public static double QuerySum(double x) => Gauss.Sum(p => p.Weight * Cos(x * p.Node));
            public static double QueryChain(double x) => Jag[1].Reverse().Aggregate(0.0, (s, c) =>
                s * x + c) + Enumerable.Range(1, 3).Select(k => x / k).Sum();
            public static double Chebyshev(double x) { Span<double> p = stackalloc double[4]; p[0] = 1; p[1] = x; for (int k = 2; k < 4;
                k++) p[k] = 2 * x * p[k - 1] - p[k - 2]; return p.Slice(2)[1]; }
            static (double Hi, double Lo) Roots(double b) { var d = Sqrt(b * b + 4); return ((d - b) / 2, (-d - b) / 2); }
            public static double TupleField(double b) { var r = Roots(b); r.Lo *= 2; var (hi, _) = r; return hi + 0 * r.Lo; }
            public static double Mean(double x) { var (a, b) = (1.0, Abs(x) + 1); for (int i = 0; i < 4;
                i++) (a, b) = ((a + b) / 2, Sqrt(a * b)); return a; }
            public static double Quotient(double x, int n) { var (q, r) = Math.DivRem(n, 3); return x * q + r; }
            static T Soft<T>(T x) where T : IFloatingPointIeee754<T> =>
                T.IsNaN(x) ? Guard.Nan<T>() : x > T.CreateChecked(30) ? x : T.Log(T.One + T.Exp(x));
            public static double Softplus(double x) => Soft(x);
            static T Poly<T>(T x, params T[] c) where T : INumber<T> { T s = T.Zero; foreach (T k in c) { s *= x; s += k; }
                return T.Max(s, -T.One); }
            public static double GenericPolynomial(double x) => Poly(x, 1, 2, 3) + double.CreateChecked(Poly(2, 1, 1));
            public static double Reflection(double x) => x < 0.5 ? PI / (Sin(PI * x) * Reflection(1 - x)) : Sqrt(2 * PI / x) * Pow(x / E, x);
            public static double Swapped(double a, double b) => a < b ? Swapped(b, a) : a + Log(1 + Exp(b - a));
            public static double TwoReflections(double x) { if (x < 0) return -TwoReflections(-x);
                if (x > 1) return PI / 2 - TwoReflections(1 / x); return x / (1 + 0.28 * x * x); }
            public static double Shifted(double x) { if (x <= 0) throw new ArgumentException();
                return x < 6 ? Shifted(x + 1) - 1 / x : Log(x) - 0.5 / x; }
            public static double Derivative(double x) { Dual d = new(x, 1); return (d * d.Exp() + 2).Slope; }
            public static double Compensated(double x) { var k = new Kahan(); k.Add(Exp(x)); var copy = k; k.Add(-1); copy.Add(5);
                return k.Total; }
            public static double Virtual(double x, double r) { Dist d = r > 1 ? new Expo(r) : new Logi { Mean = r }; return d.Survival(x); }
            public static double Record(double x) { var d = new Dual(x, 2) with { Slope = x * x }; var (v, s) = d; return v - s; }
            static double Diff(Func<double, double> f, double x, double h = 0.25) => (f(x + h) - f(x - h)) / (2 * h);
            static Func<double, double> Scaled(double a) => t => Exp(a * t);
            public static double Delegates(double x) => Diff(Math.Atan, x) + Diff(Scaled(0.5), x) + Diff(new Expo(2).Cdf, x);
            public static double Captured(double x) { double total = 0; Action<double> add = v => total += v; add(x); add(Sq(x)); return total;
                double Sq(double v) => v * v + total; }
            public static double Tolerance(double x) { double term = x, sum = 0; for (int k = 1; Abs(term) > 1e-17 * Abs(sum);
                k++) { sum += term; term *= x / (k + 1); } return sum; }
            public static double Unchanged(double x) { double t = 1, s = 1, old; int k = 0; do { old = s; k++; t *= x * x / (4.0 * k * k);
                s += t; } while (s != old); return s; }
            public static double Raised(double x) { if (!(x > 0)) return double.NaN; double s = 0; while (x < 8) s -= 1 / x++;
                return s + Log(x); }
            public static double Alternating(double x) { double t = x, s = x; for (int k = 1; k < 500;
                k++) { t *= -x * x / (2 * k * (2 * k + 1)); s += t; if (Abs(t) < 1e-16 * Abs(s)) break; } return s; }
            public static double Rounded(double x) =>
                Round(x, 1) + Round(x, MidpointRounding.ToZero) + IEEERemainder(x, 0.7) + Convert.ToDouble(3);
            static double Dflt(double x, double? scale = null) => x / (scale ?? 2) + (scale.HasValue ? scale.Value : 0);
            public static double Optional(double x) => Dflt(x) + Dflt(x, 4);
            public static double Ordered(double x) { checked { int n = (int)Floor(x); return x.CompareTo(1.0) < 0 ? n : n % 2 == 0 ? x : -x; } }
        }
        """;

    [Fact]
    public void The_formula_has_the_value_of_the_method_and_none_where_that_has_none()
    {
        var program = GeneratedProgram.Compile(Source);
        Compilation compilation = TestCompilation.Create([Source]);
        IMethodSymbol[] methods =
        [
            .. compilation
                .GetTypeByMetadataName("Formulas")!
                .GetMembers()
                .OfType<IMethodSymbol>()
                .Where(method => method.DeclaredAccessibility == Accessibility.Public),
        ];

        Assert.Equal(49, methods.Length);
        Assert.All(
            methods,
            method =>
            {
                var reader = new BodyReader(compilation, default);
                Phrase value = reader.ReadMethod(method, compilation.SyntaxTrees.Single().GetRoot());
                Assert.Empty(reader.Obstacles);
                Probe formula = Probe.Of(reader.WhereDefined(value), default)!;
                foreach ((double x, int second) in ((double, int)[])[(0.31, 2), (0.83, 1), (1.7, 7), (-0.43, 3), (4, -4)])
                {
                    object[] arguments =
                    [
                        .. method.Parameters.Select(one =>
                            one.Ordinal == 0 ? x
                            : one.Type.IsInteger() ? (object)second
                            : (double)second
                        ),
                    ];
                    double expected = double.NaN;
                    _ = Record.Exception(() => expected = program.Call<double>("Formulas." + method.Name, arguments));
                    double actual = formula.At([x, (Wide)(double)second]).ToDouble();
                    Assert.True(
                        double.IsNaN(expected) ? double.IsNaN(actual) : Math.Abs(actual - expected) < 1e-12 * (1 + Math.Abs(expected)),
                        $"{x}: {actual}, not {expected}"
                    );
                }
            }
        );
    }
}
