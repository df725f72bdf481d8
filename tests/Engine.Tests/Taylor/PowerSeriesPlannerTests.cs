using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.Tests.Taylor;

public class PowerSeriesPlannerTests
{
    [Theory]
    [InlineData("log(x)", null, 2005, "log(x)")]
    [InlineData("1/x + 1", null, 2005, "1/x")]
    [InlineData("exp(x) + x^(9/2)", null, 2005, "x^(9/2)")]
    [InlineData("exp(x) + exp(-1/x)", null, 2005, "exp(-1/x)")]
    [InlineData("1 + x*sqrt(2 + x)", null, 2005, "not rational")]
    [InlineData("1/(sin(x)^2 + cos(x)^2 - 1)", null, 2004, "zero")]
    [InlineData("y = 1 + x*y^2", null, 3002, "Near")]
    [InlineData("x*y = y^3 + x^2", "0", 3002, "Near")]
    [InlineData("y = 1 + x*y^2", "2", 3001, "Near")]
    [InlineData("a = b; b = a", null, 3004, "system")]
    public void What_is_no_power_series_is_refused_with_the_cause(string text, string? near, int id, string cause)
    {
        Problem problem = Assert.Single(Plan(Declare(text, near)).Problems);
        Assert.Equal(id, (int)problem.Id);
        Assert.Contains(cause, problem.Message);
    }

    [Fact]
    public void A_modulus_that_is_no_prime_is_refused()
    {
        Problem problem = Assert.Single(Plan(Declare("x") with { NumberType = NumberType.ModInt, Modulus = 561 }).Problems);
        Assert.Equal((ProblemId.BadProperty, Part.Modulus), (problem.Id, problem.Span.Part));
    }

    /// <summary>Each recurrence is checked against coefficients that the expander finds in its own way.</summary>
    [Theory]
    [InlineData("exp(asin(x))*(1 + x)^(1/3)", null)]
    [InlineData("1/(1 + sqrt(1 - x))", null)]
    [InlineData("sqrt((1 + sqrt(1 - 4*x))/2)", null)]
    [InlineData("sin(x)^2*exp(x) + log(1 + x)/(1 - x)", null)]
    [InlineData("integral(atan(x)/x)/cosh(0) + diff(exp(x^2/(1 - x)), 2)", null)]
    [InlineData("inverse(x - x^2 - x^3)", null)]
    [InlineData("y^3 + x*y^2 + y = x/(1 - y)", "0")]
    [InlineData("(1 - x)*y'' = y + exp(x)", "1 + 2*x")]
    public void A_holonomic_series_gets_a_recurrence_that_holds(string text, string? near)
    {
        Declaration declaration = Declare(text, near);
        HolonomicRecurrence recurrence = Assert.IsType<TaylorPlan>(Plan(declaration).Plan).Recurrence!;
        Transseries expansion = DeepStack.Run(() =>
            Engine.Expanding.DefinitionExpander.Expand(
                Binder.Bind(new Request(declaration)),
                new PlanningContext(new Work(Work.DefaultLimit, default))
            )
        );
        Rational[] a = DeepStack.Run(() =>
            Enumerable.Range(0, recurrence.Head.Count + 14).Select(n => expansion.TaylorCoefficient(n, default).ToRational()).ToArray()
        );
        Assert.Equal(a.Take(recurrence.Head.Count), recurrence.Head);
        for (int n = recurrence.Head.Count; n < a.Length; n++)
        {
            Rational sum = Enumerable
                .Range(1, Math.Min(n, recurrence.Weights.Count - 1))
                .Aggregate(Rational.Zero, (s, k) => s + (a[n - k] * recurrence.Weights[k].At(n)));
            Assert.Equal(a[n], sum / recurrence.Weights[0].At(n));
        }
    }

    [Fact]
    public void An_odd_series_is_squared_on_its_grid_and_shared_parts_are_computed_once()
    {
        var plan = Assert.IsType<TaylorPlan>(Plan(Declare("tan(x) + x*tan(x)^2")).Plan);
        ProductStep square = Assert.Single(plan.Steps.OfType<ProductStep>());
        Assert.Equal((square.Left, 2), (square.Right, square.Stride));
    }

    [Theory]
    [InlineData("tanh(x)")]
    [InlineData("sec(x)")]
    [InlineData("x*csc(x)")]
    [InlineData("lambertw(x)")]
    public void A_function_takes_one_product_where_one_suffices(string text) =>
        Assert.Single(Assert.IsType<TaylorPlan>(Plan(Declare(text)).Plan).Steps.OfType<ProductStep>());

    [Theory]
    [InlineData("exp(1 + t)")]
    [InlineData("t/(sin(t)^2 + cos(t)^2 - 1)")]
    [InlineData("sqrt(t)")]
    public void The_fast_route_declines_what_it_cannot_prove(string text) =>
        Assert.Null(TaylorPlanner.TryPlan(Binder.Parse(text, "t", []), new Work(Work.DefaultLimit, default)));

    [Fact]
    public void Plans_compare_by_content() => Assert.Equal(Plan(Declare("log(1 + sin(x))/cos(x)")), Plan(Declare("log(1 + sin(x))/cos(x)")));

    private static Declaration Declare(string text, string? near = null) =>
        new(text.Contains('=') ? DeclarationKind.Equation : DeclarationKind.Expansion, "F", text)
        {
            Signature = Signature.PowerSeries,
            NumberType = NumberType.Rational,
            At = "0",
            Near = near,
        };

    private static Outcome Plan(Declaration declaration) =>
        Planner.Plan(new Request(declaration), new PlanningContext(new Work(Work.DefaultLimit, default)));
}
