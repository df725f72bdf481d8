using CsCheck;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Syntax;
using static TransseriesDsl.Engine.Tests.Syntax.Bound;

namespace TransseriesDsl.Engine.Tests.Syntax;

public class FuzzTests
{
    private static readonly string[] Pieces =
    [
        .. "+-*/^%!'|()[]{},;=<>~.√²⁻π∞½ \n\"\\\0\ud800".Select(c => c.ToString()),
        "x",
        "y",
        "k",
        "a",
        "e",
        "W",
        "G",
        "F",
        "O",
        "0",
        "1",
        "2e",
        "inf",
        "->",
        "!=",
        "sum(",
        "root(",
        "compose(",
        "diff(",
        "log(",
        "sin",
        "Math.",
        ", k)",
    ];

    private static readonly Declaration[] Siblings =
    [
        Equation("y*exp(y) = x", "W"),
        Expansion("compose(x^a, x + 1)", "G", "x", "a") with
        {
            Assume = "a > 0",
        },
    ];

    private static readonly Declaration[] Seeds =
    [
        Expansion("sum(harmonic(k, 2)/k!, k, 2) + root(c^3 - c - 1, 1)*G(√x, 2) - |W'|") with
        {
            At = "-1/e+",
            Assume = "0 < a < 1, b != a",
        },
        Equation("y'' + x^2*y'(x/2) = sin²(y)") with
        {
            At = "0",
            Initial = "y(0) = 1, y'(0) = 1e-3",
            Near = "1 + x",
        },
        Equation("s' = c; c(x) = Log[2, s] % 3"),
        Claim("compose(diff(W, 2), x⁻¹) = 1.5x + O(G)"),
        Claim("polylog(2, 1, x) -> -inf") with
        {
            At = "1-",
        },
        Expansion("Math.Pow(x, a)", "F", "x", "a") with
        {
            Signature = Signature.Scalar,
            Domain = "[1, inf)",
        },
    ];

    [Fact]
    public void A_printed_formula_parses_back_to_the_same_value_and_text()
    {
        var random = new PCG(1, 2024);
        int finite = 0;
        for (int i = 0; i < 3000; i++)
        {
            Formula formula = Grow(random, 5);
            string text = FormulaPrinter.Print(formula, "x");
            Formula parsed = Binder.Parse(text, "x", ["a"]);
            Assert.Equal(text, FormulaPrinter.Print(parsed, "x"));
            (double expected, double actual) = (Value(formula), Value(parsed));
            Assert.True(expected.Equals(actual) || Math.Abs(expected - actual) <= 1e-9 * Math.Max(1, Math.Abs(expected)), text);
            finite += double.IsFinite(expected) ? 1 : 0;
        }

        Assert.InRange(finite, 2000, 3000);
    }

    [Fact]
    public void Every_function_prints_under_a_name_that_parses()
    {
        foreach (Function function in Builtins.All.Where(function => !function.Has(Traits.Shorthand) && !function.Has(Traits.Unspelled)))
        {
            Call call = function.Of([.. Enumerable.Repeat((Formula)2, function == Builtins.Harmonic ? 2 : function.Arity.Least)]);
            Assert.Equal(Tree(call), Tree(Binder.Parse(FormulaPrinter.Print(call, "x"), "x", [])));
        }
    }

    [Fact]
    public void Half_typed_input_is_harmless()
    {
        foreach (Declaration seed in Seeds)
        {
            Assert.True(Survives(seed));
            foreach ((Part part, string text) in Outline.TextsOf(seed))
            {
                for (int i = 0; i < text.Length; i++)
                {
                    Survives(With(seed, part, text[..i]));
                    Survives(With(seed, part, text[i..]));
                }
            }
        }
    }

    [Fact]
    public void Mutated_input_binds_or_is_refused_at_its_own_characters()
    {
        var random = new PCG(1, 7);
        int bound = 0;
        for (int i = 0; i < 15_000; i++)
        {
            Declaration seed = Pick(random, Seeds);
            (Part part, string text) = Pick(random, [.. Outline.TextsOf(seed)]);
            text = random.Next(8) == 0 ? string.Empty : text;
            for (uint edits = random.Next(4) + 1; edits > 0; edits--)
            {
                int at = (int)random.Next((uint)text.Length + 1);
                text = text[..at] + Pick(random, Pieces) + text[Math.Min(text.Length, at + (int)random.Next(3))..];
            }

            bound += Survives(With(seed, part, text)) ? 1 : 0;
        }

        Assert.InRange(bound, 250, 7500);
    }

    /// <summary>Whether it binds. Any other exception than a refusal, and any span outside its text, fails the test.</summary>
    private static bool Survives(Declaration declaration)
    {
        Assert.DoesNotContain(string.Empty, Binder.NamesIn(declaration));
        try
        {
            Definition definition = Bind(declaration, Siblings);
            Assert.All(definition.Formulas().SelectMany(formula => formula.Nodes()), node => Assert.NotEmpty(Characters(node.Span)));
            return true;
        }
        catch (RefusalException refusal)
        {
            Assert.True(refusal.Problem.Span.Length < 0 || Characters(refusal.Problem.Span).Length > 0, declaration.ToString());
            Assert.DoesNotContain('\n', refusal.Message);
            return false;
        }

        string Characters(SourceSpan span) => Underlined(span, Siblings.FirstOrDefault(sibling => sibling.Name == span.Owner) ?? declaration);
    }

    private static Declaration With(Declaration declaration, Part part, string text) =>
        part switch
        {
            Part.At => declaration with { At = text },
            Part.Near => declaration with { Near = text },
            Part.Initial => declaration with { Initial = text },
            Part.Assume => declaration with { Assume = text },
            Part.Domain => declaration with { Domain = text },
            _ => declaration with { Text = text },
        };

    private static T Pick<T>(PCG random, T[] items) => items[random.Next((uint)items.Length)];

    private static Formula Grow(PCG random, int depth)
    {
        Formula Child() => Grow(random, depth - 1);
        Formula[] Children() => [.. Enumerable.Range(0, 2 + (int)random.Next(2)).Select(_ => Child())];
        return random.Next(depth == 0 ? 3u : 11u) switch
        {
            0 => new Variable(),
            1 => new Parameter("a"),
            2 => new Number(new Rational((2 * (int)random.Next(10)) - 5, Pick(random, [1, 1, 2, 3, 40, 10_000_000]))),
            3 or 4 => new Sum(Children()),
            5 or 6 => new Product(Children()),
            7 => new Negation(Child()),
            8 => new Reciprocal(Child()),
            9 => new Power(Child(), Grow(random, depth / 3)),
            _ => new Call(Builtins.Atan, Child()),
        };
    }

    private static double Value(Formula formula) =>
        formula switch
        {
            Number number => number.Value.ToDouble(),
            Variable => 0.7310585,
            Parameter => 1.9182736,
            Sum => formula.Operands.Sum(Value),
            Product => formula.Operands.Aggregate(1.0, (product, factor) => product * Value(factor)),
            Negation negation => -Value(negation.Operand),
            Reciprocal reciprocal => 1 / Value(reciprocal.Operand),
            Power power => Math.Pow(Value(power.Base), Value(power.Exponent)),
            _ => Math.Atan(Value(formula.Operands[0])),
        };
}
