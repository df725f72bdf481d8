using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Syntax;
using static TransseriesDsl.Engine.Tests.Syntax.Bound;

namespace TransseriesDsl.Engine.Tests.Syntax;

public class DeclarationTests
{
    private static readonly Declaration Evaluator = Expansion("x", "F", "x") with { Signature = Signature.Scalar, NumberType = NumberType.Double };

    [Theory]
    [InlineData("t(t + e)", null, "t")]
    [InlineData("sum(1/k, k)", null, "x")]
    [InlineData("sum(1/k, k)*n*root(c^2 - 2, 1)", null, "n")]
    [InlineData("exp(x*t)", "x > 0", "t")]
    [InlineData("beta*z", "beta > 0", "z")]
    public void The_variable_is_the_only_free_name(string text, string? assume, string variable) =>
        Assert.Equal(variable, Bind(Expansion(text) with { Assume = assume }).Variable);

    [Fact]
    public void E_is_Eulers_number_unless_it_is_declared()
    {
        Assert.IsType<Call>(Bind(Expansion("e") with { Assume = "a > e" }).Formula);
        Assert.IsType<Variable>(Bind(Expansion("e", "F", "e")).Formula);
        Assert.IsType<Parameter>(Bind(Expansion("e") with { Assume = "0 < e < 1" }).Formula);
        Assert.Equal("e + Math.e", Print(Expansion("e + Math.E", "F", "x", "e")));
    }

    [Fact]
    public void A_parameter_may_share_its_name_with_a_function()
    {
        Assert.Equal("Math.beta(x, beta^2)", Print(Expansion("beta(x, beta^2)", "F", "x", "beta")));
        AssertRefused(Expansion("gamma(x + 1)", "F", "x", "gamma"), 1001, "gamma(x + 1)", "two readings");
    }

    [Theory]
    [InlineData("inf", "none", 1, true)]
    [InlineData("+oo", "none", 1, true)]
    [InlineData("−∞", "none", -1, true)]
    [InlineData("-Infinity", "none", -1, true)]
    [InlineData("0", "0", 1, false)]
    [InlineData("0^+", "0", 1, true)]
    [InlineData("1⁻", "1", -1, true)]
    [InlineData("-1/e+", "-1/e", 1, true)]
    [InlineData("pi/2 − ", "pi/2", -1, true)]
    [InlineData("1 - 2^3-", "1 - 2^3", -1, true)]
    public void At_is_a_constant_with_a_side(string at, string value, int side, bool isOneSided)
    {
        Definition definition = Bind(Expansion("x") with { At = at });
        Assert.Equal((value, side, isOneSided), (definition.Text(definition.At.Value), definition.At.Side, definition.At.IsOneSided));
    }

    [Theory]
    [InlineData("a > 0, b > a", "a Positive, b - a Positive")]
    [InlineData("0 < a ≤ 1", "a Positive, 1 - a NotNegative")]
    [InlineData("a>=2,0<b", "a - 2 NotNegative, b Positive")]
    [InlineData("a != 1 && b < 0", "a - 1 NotZero, -b Positive")]
    public void Facts_are_moved_to_one_side(string assume, string facts) =>
        Assert.Equal(facts, FactsOf(Bind(Expansion("x") with { Assume = assume })));

    [Fact]
    public void Method_parameters_come_before_assumed_names() =>
        Assert.Equal(["b", "a"], Bind(Expansion("t", "F", "t", "b") with { Assume = "a > b" }).Parameters);

    [Theory]
    [InlineData("[1, inf)", "1", true, "none", false)]
    [InlineData("(-oo, pi/2]", "none", false, "pi/2", true)]
    [InlineData("(0,1)", "0", false, "1", false)]
    public void Domain_is_an_interval(string text, string lower, bool includesLower, string upper, bool includesUpper)
    {
        Definition definition = Bind(Evaluator with { Domain = text });
        Interval domain = definition.Domain!;
        Assert.Equal(
            (lower, includesLower, upper, includesUpper),
            (definition.Text(domain.Lower), domain.IncludesLower, definition.Text(domain.Upper), domain.IncludesUpper)
        );
    }

    [Theory]
    [InlineData("x == 1", "x Equal 1")]
    [InlineData("x!==1", "factorial(x) Equal 1")]
    [InlineData("x ~ 1", "x Equivalent 1")]
    [InlineData("x<-1", "x Less -1")]
    [InlineData("x > 1", "x Greater 1")]
    [InlineData("x = O(x^2)", "x BigO x^2")]
    [InlineData("x = 1 - 2*x + o(x)", "x - (1 - 2*x) LittleO x")]
    [InlineData("t = 1 - O(t)", "t - 1 BigO t")]
    [InlineData("1/x → 0", "1/x TendsTo 0")]
    [InlineData("x -> inf", "x TendsToInfinity 0")]
    [InlineData("-x->-oo", "-x TendsToMinusInfinity 0")]
    public void Claims_have_every_relation(string text, string read) => Assert.Equal(read, Print(Claim(text)));

    [Theory]
    [InlineData("y''(x) + y′ = y(x^2) + y(x)", "y", "y'' + y' Equal y(x^2) + y")]
    [InlineData("diff(y) = 2y + t", "y", "diff(y) Equal 2*y + t")]
    [InlineData("x = y*exp(y)", "y", "x Equal y*exp(y)")]
    [InlineData("T = z*exp(T)", "T", "T Equal z*exp(T)")]
    [InlineData("x' = x + t", "x", "x' Equal x + t")]
    [InlineData("s' = c; c' = -s;", "s c", "s' Equal c; c' Equal -s")]
    [InlineData("A(x) = 1 + x*B(x); B = A(x^2)", "A B", "A Equal 1 + x*B; B Equal A(x^2)")]
    [InlineData("x' = y; y' = -x", "x y", "x' Equal y; y' Equal -x")]
    public void Equations_find_their_unknowns(string text, string unknowns, string read)
    {
        Assert.Equal(read, Print(Equation(text)));
        Assert.Equal(unknowns.Split(' '), Bind(Equation(text)).Unknowns);
    }

    [Fact]
    public void Conditions_name_unknowns_and_give_their_derivatives()
    {
        Definition definition = Bind(Equation("u'' = v; u*v = 1 + x") with { At = "1/2", Initial = "u(0.5) = 1, u'(1/2) = pi, v(1/2) = 3/2" });
        Assert.Equal(["u", "v"], definition.Unknowns);
        Assert.Equal(
            [("u", 0, "1"), ("u", 1, "pi"), ("v", 0, "3/2")],
            definition.Initial.Select(c => (c.Unknown, c.Order, definition.Text(c.Value)))
        );
    }

    [Fact]
    public void Malformed_statements_are_underlined()
    {
        AssertRefused(Equation("y^2 - x"), 1001, "y^2 - x", "= 0");
        AssertRefused(Equation("y' = y(1 - y)"), 1001, "y(1 - y)", "two readings");
        AssertRefused(Equation("y = x = 1"), 1001, "=", "relation");
        AssertRefused(Equation("x^2 = 1"), 1002, "x^2 = 1", "no unknown");
        AssertRefused(Equation("y = x; y = 2"), 1002, "y = x; y = 2", "as many equations");
        AssertRefused(Claim("x + 1"), 1001, "x + 1", "missing");
        AssertRefused(Claim("x <= 1"), 1001, "<=", "expected");
        AssertRefused(Claim("x!=1"), 1001, "!=", "factorial");
        AssertRefused(Claim("1 -> x"), 1001, "x", "constant");
    }

    [Fact]
    public void Malformed_properties_are_underlined()
    {
        Declaration growth = Equation("y' = y") with { At = "0" };
        AssertRefused(Expansion("x") with { At = "x + 1" }, 1006, "x", "constant");
        AssertRefused(Expansion("x") with { At = "0,5" }, 1001, "0,5", "point");
        AssertRefused(Expansion("x") with { At = "-0" }, 1001, "-0", "two readings");
        AssertRefused(Expansion("x") with { At = "inf-" }, 1006, "inf-", "sides");
        AssertRefused(Expansion("x") with { Assume = "x > 0" }, 1006, "x", "variable");
        AssertRefused(Expansion("x") with { Assume = "a > 0,5" }, 1001, "0,5", "point");
        AssertRefused(Expansion("x") with { Assume = "1 > 2" }, 1006, "1 > 2", "no parameter");
        AssertRefused(Evaluator with { Domain = "[2, 1]" }, 1006, "[2, 1]", "below");
        AssertRefused(Evaluator with { Text = "a*x", Assume = "a > 0" }, 1002, "a", "no value");
        AssertRefused(growth with { Near = "y" }, 1006, "y", "unknown");
        AssertRefused(growth with { Initial = "y(1) = 1" }, 1006, "1", "At");
        AssertRefused(growth with { Initial = "y(0) = 1, y(0) = 2" }, 1006, "y(0)", "twice");
        AssertRefused(growth with { Initial = "y = 1" }, 1001, "y", "y(0) = 1");
        AssertRefused(growth with { Initial = "z(0) = 1" }, 1002, "z", "no unknown");
    }

    [Fact]
    public void A_property_that_makes_no_sense_is_refused()
    {
        Declaration modular = Expansion("x") with { Signature = Signature.PowerSeries, NumberType = NumberType.ModInt };
        (Declaration Declaration, Part Part)[] cases =
        [
            (Expansion("x") with { Near = "x" }, Part.Near),
            (Claim("x = x") with { Initial = "y(0) = 1" }, Part.Initial),
            (Expansion("x") with { Terms = 3 }, Part.Terms),
            (Evaluator with { Terms = 0 }, Part.Terms),
            (Expansion("x") with { Domain = "[0, 1]" }, Part.Domain),
            (Evaluator with { Modulus = 7 }, Part.Modulus),
            (modular, Part.Modulus),
        ];
        Assert.All(cases, item =>
            Assert.Equal((ProblemId.BadProperty, item.Part), (Refusal(item.Declaration).Id, Refusal(item.Declaration).Span.Part))
        );
    }

    [Fact]
    public void Names_are_listed_from_texts_that_do_not_parse() =>
        Assert.Equal(["W", "x", "A", "B"], Binder.NamesIn(Equation("2W(x $ x") with { Near = "A'", Assume = "B >" }));
}
