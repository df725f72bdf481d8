using Microsoft.CodeAnalysis;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Generator.Bodies;
using TransseriesDsl.Generator.Tests.Support;

namespace TransseriesDsl.Generator.Tests.Bodies;

/// <summary>Random C# methods from a seeded grammar. The compiled method is the judge of the formula read from it.</summary>
public class BodyFuzzTests
{
    private static readonly string[] Calls =
    [
        "Math.Sin(#)",
        "Math.Cos(#)",
        "Math.Atan(#)",
        "Math.Tanh(#)",
        "Math.Asinh(#)",
        "Math.Abs(#)",
        "Math.Cbrt(#)",
        "Math.Exp(#)",
        "Math.Log(#)",
        "Math.Sqrt(#)",
        "Math.Log(#, #)",
        "Math.Pow(#, #)",
        "Math.Min(#, #)",
        "Math.Max(#, #)",
        "Math.Atan2(#, #)",
        "Math.CopySign(#, #)",
        "Math.FusedMultiplyAdd(#, #, #)",
        "Math.Clamp(#, -0.5, 0.7)",
        "Math.ScaleB(#, -3)",
        "Math.Truncate(#)",
        "Math.Ceiling(#)",
        "Math.Round(#)",
        "Math.Floor(#)",
        "double.Hypot(#, #)",
        "double.Lerp(#, #, #)",
        "double.RootN(#, 3)",
        "double.RootN(#, -2)",
        "double.Exp2(#)",
        "double.Exp10M1(#)",
        "double.Exp2M1(#)",
        "double.ExpM1(#)",
        "double.LogP1(#)",
        "double.Log2P1(#)",
        "double.Log10P1(#)",
        "double.SinPi(#)",
        "double.AtanPi(#)",
        "double.DegreesToRadians(#)",
        "double.RadiansToDegrees(#)",
        "Helper(#, 5)",
        "Helper(n: -7, v: #)",
        "# + #",
        "# - #",
        "# * #",
        "# / #",
        "(# + #)",
        "(# - #)",
        "(# * #)",
        "(# / #)",
        "(# % 0.77)",
        "(- #)",
        "(? ~ # : #)",
        "((#) switch { < -0.31 => #, > 0.23 and < 1.13 when ? => #, _ => # })",
    ];

    private static readonly string[] Leaves = ["x", "x", "x", "t", "e", "0.37", "2.5e-1", "Math.PI", "Math.E", "(7 / 2 * 1.1)", "(-9 % 4 * 0.3)"];
    private static readonly string[] Tests =
    [
        "# < #",
        "# >= #",
        "# > #",
        "# <= #",
        "b",
        "!(?)",
        "(? && ?)",
        "(? || ?)",
        "(#) is not (> 0.41 or < -2.3)",
        "x != 0.5",
        "x == 0.5",
    ];
    private static readonly string[] Statements =
    [
        "t = #;",
        "x += #;",
        "t *= #;",
        "t++;",
        "b = ?;",
        "if (?) return #;",
        "(t, x) = (x, #);",
        "Swap(ref t, ref x);",
        "if (?) { $ }",
        "for (int i@ = 0; i@ < 2; i@++) { if (?) continue; $ if (?) break; t += i@; }",
        "switch (#) { case < 0.13: $ break; case > 1.7 when ?: return #; default: $ break; }",
        "if (?) { $ $ } else { $ }",
    ];

    [Fact]
    public void The_formula_has_the_value_of_the_method()
    {
        const int Count = 200;
        string source = Source(new Random(1), Count);
        var program = GeneratedProgram.Compile(source);
        int compared = 0;
        foreach (
            (string name, Body body) in Bodies(source).Where(pair => pair.Name[0] == 'M' && pair.Body.Obstacles is not [{ Id: ProblemId.Limit }])
        )
        {
            Assert.Empty(body.Obstacles);
            Formula formula = BodyTextTests.FormulaOf(body);
            foreach (double x in (double[])[-1.3171, 0.5, 0.8313, 2.1937])
            {
                // Rounding may decide a tie or meet a pole, so only values that are stable under a small change count.
                double Method(double e) => program.Call<double>(name, x, e);
                var judge = new Interpreter(x, 0.6173);
                double expected = Method(0.6173),
                    actual = judge.Value(formula),
                    tolerance = 1e-7 * (1 + Math.Abs(expected));
                if (judge.IsTame && Math.Abs(Method(0.6173 + 1e-12) - expected) < tolerance)
                {
                    Assert.True(Math.Abs(actual - expected) < tolerance, $"{name}({x}) is {expected}, but its formula is {actual}");
                    compared++;
                }
            }
        }

        Assert.InRange(compared, 2 * Count, 4 * Count);
    }

    [Fact]
    public void The_guard_holds_just_where_the_method_throws()
    {
        const int Count = 100;
        string source = Source(new Random(3), Count).Replace("if (b) return", "if (b) throw new(); if (t > 2) return", StringComparison.Ordinal);
        source = source
            .Replace("t++;", "if (!(t <= 0.3f)) throw new();", StringComparison.Ordinal)
            .Replace(" return Math", " if (x * e < t) throw new(); return Math", StringComparison.Ordinal);
        (string Name, Body Body)[] methods =
        [
            .. Bodies(source).Where(pair => pair.Name[0] == 'M' && pair.Body is { Obstacles.Count: 0, RunsOriginal: false }),
        ];
        IEnumerable<string> guards = methods.Select(one =>
            $"public static bool Guard{one.Name}(double x, double e) => {one.Body.Guard?.Write(_ => null) ?? "false"};"
        );
        var program = GeneratedProgram.Compile($"{source}\npublic static class Guards {{ {string.Join("\n", guards)} }}");
        int thrown = 0;
        foreach ((string name, _) in methods)
        {
            foreach (double x in (double[])[-1.3171, 0.5, 0.8313, 2.1937, double.NaN, double.PositiveInfinity])
            {
                bool throws = Record.Exception(() => program.Call<double>(name, x, 0.6173)) is not null;
                bool isGuarded = program.Call<bool>("Guard" + name, x, 0.6173);

                // To compare a value with itself is to test for NaN, which is a guard too.
                Assert.True(throws == isGuarded || (isGuarded && double.IsNaN(x)), $"{name}({x})");
                thrown += throws ? 1 : 0;
            }
        }

        Assert.InRange(thrown, Count / 2, 5 * Count);
    }

    [Fact]
    public void Damaged_code_is_read_or_refused()
    {
        var random = new Random(2);
        string[] debris =
        [
            .. "( ) { } ; , . ? : = ++ ! x b t 1 1e 1m 'a' \"s\" null default var int bool ref out => [0] new() throw return else is goto true".Split(
                ' '
            ),
            "",
        ];
        int refused = 0,
            read = 0;
        for (int i = 0; i < 200; i++)
        {
            string source = Source(random, 1);
            int start = source.IndexOf("M0", StringComparison.Ordinal) + 2;
            int at = random.Next(start, source.Length - 8);
            source = source.Remove(at, random.Next(6)).Insert(at, debris[random.Next(debris.Length)]);
            foreach ((_, Body body) in Bodies(source).Where(pair => pair.Name == "M0"))
            {
                Assert.True(body.Obstacles.All(obstacle => obstacle.Location.IsInSource), source);
                _ = body.Obstacles.Count == 0 ? read++ : refused++;
            }
        }

        Assert.True(refused > 100 && read > 5, $"{refused} refused, {read} read");
    }

    private static IEnumerable<(string Name, Body Body)> Bodies(string source)
    {
        Compilation compilation = TestCompilation.Create([source]);
        return compilation
            .GetTypeByMetadataName("Formulas")!
            .GetMembers()
            .OfType<IMethodSymbol>()
            .Where(method => !method.IsImplicitlyDeclared)
            .Select(method => (method.Name, Body.Of(method, compilation.SyntaxTrees.Single().GetRoot(), compilation, default)));
    }

    private static string Source(Random random, int count) =>
        TestCompilation.InClass(
            "#pragma warning disable\nstatic double Helper(double v, int n) { n /= 2; return v * n + n % 2; }\n"
                + "static void Swap(ref double a, ref double b) { double c = a; a = b; b = c; }\n"
                + string.Concat(
                    Enumerable
                        .Range(0, count)
                        .Select(i =>
                            Expand(
                                $"public static double M{i}(double x, double e) {{ double t = x - e; bool b = x > e; $ $ return #; }}\n",
                                random,
                                3
                            )
                        )
                )
        );

    // # is a number, ? a condition, $ a statement, ~ the question mark of C#, and @ the depth.
    private static string Expand(string template, Random random, int depth) =>
        string.Concat(
            template.Select(c =>
                c switch
                {
                    '#' => depth <= 0 || random.Next(4) == 0
                        ? Leaves[random.Next(Leaves.Length)]
                        : Expand(Calls[random.Next(Calls.Length)], random, depth - 1),
                    '?' => Expand(Tests[random.Next(depth <= 0 ? 5 : Tests.Length)], random, depth - 1),
                    '$' => Expand(Statements[random.Next(depth <= 1 ? 8 : Statements.Length)], random, depth - 1),
                    '~' => "?",
                    '@' => $"{depth}",
                    _ => c.ToString(),
                }
            )
        );

    private sealed class Interpreter(double x, double parameter)
    {
        /// <summary>Whether every value on the way was real and moderate, and no zero had a sign to lose.</summary>
        public bool IsTame { get; private set; } = true;

        public double Value(Formula formula)
        {
            double Operand(int index) => Value(formula.Operands[index]);
            double value = formula switch
            {
                Number number => (double)number.Value.Numerator / (double)number.Value.Denominator,
                Variable => x,
                Parameter => parameter,
                Sum => formula.Operands.Sum(Value),
                Product => formula.Operands.Aggregate(1.0, (product, factor) => product * Value(factor)),
                Negation => -Operand(0),
                Reciprocal => 1 / Operand(0),
                Power => Math.Pow(Operand(0), Operand(1)),
                _ => ((Call)formula).Function.Name switch
                {
                    "pi" => Math.PI,
                    "e" => Math.E,
                    "ifpositive" => Operand(Operand(0) > 0 ? 1 : 2),
                    "mod" => Operand(0) % Operand(1),
                    "min" => Math.Min(Operand(0), Operand(1)),
                    "max" => Math.Max(Operand(0), Operand(1)),
                    "sign" => Operand(0).CompareTo(0),
                    "ceil" => Math.Ceiling(Operand(0)),
                    "expm1" => Math.Exp(Operand(0)) - 1,
                    "log1p" => Math.Log(1 + Operand(0)),
                    var name => (double)
                        typeof(Math).GetMethod(char.ToUpperInvariant(name[0]) + name[1..], [typeof(double)])!.Invoke(null, [Operand(0)])!,
                },
            };
            IsTame &=
                Math.Abs(value) < 1e6
                && (
                    Math.Abs(value) > 1e-9
                    || formula is Number or Call { Function.Name: "abs" } or Sum { Operands: [Variable, Negation { Operand: Number }] }
                );
            return value;
        }
    }
}
