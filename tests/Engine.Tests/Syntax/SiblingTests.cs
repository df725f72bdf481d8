using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using static TransseriesDsl.Engine.Tests.Syntax.Bound;

namespace TransseriesDsl.Engine.Tests.Syntax;

public class SiblingTests
{
    private static readonly Declaration Naive = Method("Naive", "sqrt(t*t + 1) - t", "t");
    private static readonly Declaration Lambert = Equation("y*exp(y) = x", "W");
    private static readonly Declaration Scaled = Expansion("exp(a*x)", "G", "x", "a") with { Assume = "a > 1" };

    [Theory]
    [InlineData("Naive", "sqrt(x*x + 1) - x")]
    [InlineData("Naive(1/n)^2", "(sqrt(1/n*(1/n) + 1) - 1/n)^2")]
    [InlineData("W(log(x)) + W", "W(log(x)) + W(x)")]
    [InlineData("W' + W''(2*x)", "diff(W(x)) + compose(diff(W(x), 2), 2*x)")]
    [InlineData("sum(W(k), k)", "sum(W(k), k)")]
    [InlineData("G + a", "exp(a*x) + a")]
    [InlineData("G(a, 2) + G(1, a)", "exp(2*a) + exp(a*1)")]
    public void Siblings_are_used_bare_or_applied(string text, string read) => Assert.Equal(read, Print(Expansion(text), Naive, Lambert, Scaled));

    [Fact]
    public void A_sibling_written_out_shares_its_argument_and_keeps_its_spans()
    {
        Formula formula = Bind(Expansion("Naive(exp(x))"), Naive).Formula!;
        Formula argument = Assert.Single(formula.Nodes(), node => node.Is(Builtins.Exp));
        Assert.Null(argument.Span.Owner);
        Assert.Equal(("Naive", "sqrt(t*t + 1)"), (formula.Operands[0].Span.Owner, Underlined(formula.Operands[0].Span, Naive)));
    }

    [Fact]
    public void A_sibling_that_depends_on_its_point_has_one_definition()
    {
        Declaration primitive = Expansion("integral(W)", "P");
        Reference[] uses = [.. Bind(Expansion("W + W(2*x) + P"), Lambert, primitive).Formula!.Operands.Cast<Reference>()];
        Assert.Same(uses[0].Target, uses[1].Target);
        Assert.Same(uses[0].Target, ((Reference)uses[2].Target.Formula!.Operands[0]).Target);
    }

    [Fact]
    public void Values_for_the_parameters_of_an_equation_give_a_definition_each()
    {
        Declaration power = Equation("y' = a*y", "P") with { Assume = "a > 0", Near = "exp(a*x)" };
        Definition definition = Bind(Expansion("P(x, 2) + P(x, 3) + P(x, 2)"), power);
        Definition[] targets = [.. definition.Formula!.Operands.Select(use => ((Reference)use).Target)];
        Assert.Equal(["exp(2*x)", "exp(3*x)", "exp(2*x)"], targets.Select(target => target.Text(target.Near)));
        Assert.Same(targets[0], targets[2]);
        Assert.Equal("P(x, 2) + P(x, 3) + P(x, 2)", definition.Text(definition.Formula));
        Assert.Empty(definition.Parameters);
        Assert.Equal(ProblemId.Undecided, Refusal(Expansion("P(x, x)"), power).Id);
    }

    [Theory]
    [InlineData("G", null, "a", "a - 1 Positive")]
    [InlineData("G(x, 2*b)", "b < 5", "b", "5 - b Positive, 2*b - 1 Positive")]
    [InlineData("G(x, 2) + G(x, x)", null, "", "")]
    public void Parameters_and_facts_are_carried_over(string text, string? assume, string parameters, string facts)
    {
        Definition definition = Bind(Expansion(text) with { Assume = assume }, Scaled);
        Assert.Equal((parameters, facts), (string.Join(" ", definition.Parameters), FactsOf(definition)));
    }

    [Fact]
    public void A_binder_inside_a_sibling_captures_nothing()
    {
        Assert.Equal("(x + 1)^2*exp(x)", Print(Expansion("C(x, exp(x))"), Expansion("compose(x^2*a, x + 1)", "C", "x", "a")));
        Declaration root = Expansion("x*root(c^2 - a, 1)", "R", "x", "a");
        Assert.Equal("2*x*root(c^2 - 3, 1)", Print(Expansion("R(2*x, 3)"), root));
        Assert.Equal(ProblemId.Undecided, Refusal(Expansion("R(1, x)"), root).Id);
        Assert.Equal("sum(W(x)/k, k)", Print(Expansion("sum(W/k, k)"), Lambert));
    }

    [Fact]
    public void An_exact_name_wins_over_a_function_except_in_its_own_attribute()
    {
        Assert.Equal("x + 1 + gamma(x) + gamma(x)", Print(Expansion("Gamma(x) + gamma(x) + Math.Gamma(x)"), Method("Gamma", "x + 1", "x")));
        Assert.Equal("gamma(x)", Print(Expansion("Gamma(x)", "Gamma")));
    }

    [Fact]
    public void Overloads_are_told_apart_by_their_parameters() =>
        Assert.Equal("x + 1 + x*2", Print(Expansion("M(x) + M(x, 2)"), Method("M", "x*a", "x", "a"), Method("M", "x + 1", "x")));

    [Fact]
    public void A_cycle_is_named()
    {
        Problem problem = Refusal(Expansion("1 + A"), Expansion("B(x)", "A"), Expansion("2*F", "B"));
        Assert.Equal((ProblemId.Cycle, new SourceSpan("B", Part.Text, 2, 1)), (problem.Id, problem.Span));
        Assert.Contains("F -> A -> B -> F", problem.Message, StringComparison.Ordinal);
        Assert.Equal(ProblemId.Cycle, Refusal(Expansion("F(x/2)")).Id);
        Assert.Equal(ProblemId.Cycle, Refusal(Expansion("x") with { At = "A(1)" }, Expansion("F", "A")).Id);
    }

    [Fact]
    public void A_mistake_in_a_sibling_is_reported_there() =>
        Assert.Equal(new SourceSpan("A", Part.Text, 4, 3), Refusal(Expansion("A"), Expansion("x + foo(x)", "A")).Span);

    [Theory]
    [InlineData("exp({0}(x))", 300)]
    [InlineData("{0}", 3000)]
    [InlineData("{0}({0}(x))", 12)]
    [InlineData("{0}(x + 1) + {0}(x + 2)", 40)]
    [InlineData("integral(exp(exp({0})))", 100)]
    public void Chains_of_siblings_meet_the_limits(string step, int length) =>
        Assert.Equal(ProblemId.Limit, Refusal(Expansion("M0"), Chain(step, length)).Id);

    [Fact]
    public void Equal_uses_share_their_nodes() => Assert.Equal(62, Bind(Expansion("M0"), Chain("{0} + {0}", 60)).Formula!.Nodes().Count());

    private static Declaration[] Chain(string step, int length) =>
        [
            .. Enumerable
                .Range(0, length + 1)
                .Select(i => Expansion(i < length ? step.Replace("{0}", $"M{i + 1}", StringComparison.Ordinal) : "sin(x)", $"M{i}")),
        ];
}
