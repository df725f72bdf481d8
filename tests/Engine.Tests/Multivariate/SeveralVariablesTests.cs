using CsCheck;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Multivariate;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Tests.Multivariate;

/// <summary>Claims in several variables, and what is refused.</summary>
public class SeveralVariablesTests
{
    private static readonly Declaration[] Siblings =
    [
        new(DeclarationKind.Equation, "E", "y' = y") { At = "0", Initial = "y(0) = 1" },
        new(DeclarationKind.Equation, "S", "y'' = -y") { At = "0", Initial = "y(0) = 0, y'(0) = 1" },
        new(DeclarationKind.Equation, "Tree", "y = x*exp(y)") { At = "0", Near = "0" },
        new(DeclarationKind.Equation, "T", "diff(u, x) = 1 + u^2; diff(u, y) = 1 + u^2") { Variables = "x, y", Initial = "u(0, 0) = 0" },
        new(
            DeclarationKind.Equation,
            "L",
            "diff(u, x) = (1 + y)*exp(-u); diff(u, y) = (1 + x)*exp(-u)"
        ) { Variables = "x, y", Initial = "u(0, 0) = 0" },
        new(DeclarationKind.Equation, "Burgers", "diff(u, y) = u*diff(u, x)") { Variables = "x, y", Initial = "u(x, 0) = x" },
        new(
            DeclarationKind.Equation,
            "Soliton",
            "diff(u, y) = 6*u*diff(u, x) - diff(u, x, 3)"
        ) { Variables = "x, y", Initial = "u(x, 0) = -2/cosh(x)^2" },
    ];

    [Theory]
    [InlineData("E(x + y)", "E(x)*E(y)")]
    [InlineData("S(x + y)", "S(x)*S'(y) + S'(x)*S(y)")]
    [InlineData("Tree(x*y*exp(-x*y))", "x*y")]
    [InlineData("T*(1 - tan(x)*tan(y))", "tan(x) + tan(y)")]
    [InlineData("T(x*y, x - y)", "tan(x*y + x - y)")]
    [InlineData("L", "log(1 + x) + log(1 + y)")]
    [InlineData("Burgers", "x/(1 - y)")]
    [InlineData("Soliton", "-2/cosh(x - 4*y)^2")]
    [InlineData("atan(x) + atan(y)", "atan((x + y)/(1 - x*y))")]
    [InlineData("asin(x) + asin(y)", "asin(x*sqrt(1 - y^2) + y*sqrt(1 - x^2))")]
    [InlineData("(exp(x) - exp(y))/(x - y)", "exp(y)*expm1(x - y)/(x - y)")]
    [InlineData("integral(cos(1 + x + y), x)", "sin(1 + x + y) - sin(1 + y)")]
    public void An_identity_is_proved_and_a_late_change_of_it_refuted(string left, string right)
    {
        Assert.Empty(Prove($"{left} = {right}").Problems);
        Assert.Equal(ProblemId.FalseClaim, Assert.Single(Prove($"{left} = {right} + x^3*y^4").Problems).Id);
    }

    [Theory]
    [InlineData("E(x + y) = E(x)*E(y) + x^40*y^41", 3003, "of x^40*y^41")]
    [InlineData("T*(1 + tan(x)*tan(y)) = tan(x) + tan(y)", 3003, "of x^2*y")]
    [InlineData("T*(1 - tan(x)*tan(y)) = tan(x) + tan(y) + x^20*y^21", 3003, "of x^20*y^21")]
    [InlineData("sqrt((x - 1)^2) = x - 1", 3003, "of 1")]
    [InlineData("gamma(1 + x + y) = gamma(1 + x)*gamma(1 + y)", 3003, "of x*y")]
    [InlineData("x < y", 3004, "identity")]
    [InlineData("E(1 + x) = y", 2004, "point of its declaration")]
    [InlineData("Burgers(y, x) = x", 3004, "other arguments")]
    public void A_claim_that_is_not_proved_says_why(string claim, int id, string cause) => AssertRefused(Prove(claim), id, cause);

    [Theory]
    [InlineData("1/(x + y)", null, 2005, "pole")]
    [InlineData("(x*y + y^60)/x", null, 2005, "pole")]
    [InlineData("abs(x - y)", null, 2005, "singular")]
    [InlineData("exp(1 + x + y)", null, 2005, "not rational")]
    [InlineData("x/(sin(x + y)^2 + cos(x + y)^2 - 1)", null, 2004, "zero")]
    [InlineData("x^4/(x^2 + y^2)", null, 2005, "pole")]
    [InlineData("(sin(x^2 + y^2) + x^9)/(x^2 + y^2)", null, 2005, "pole")]
    [InlineData("(exp(x) - exp(y))/(x^2 - 2*x*y + y^2)", null, 2005, "pole")]
    [InlineData("x^4/(x^2 + y^3)", null, 3004, "multiple zero")]
    [InlineData("x + z", null, 1002, "the variables are x, y")]
    [InlineData("diff(x*y)", null, 1001, "names its variable")]
    [InlineData("diff(u, x) = y^50; diff(u, y) = 0", "u(0, 0) = 0", 3001, "mixed derivatives")]
    [InlineData("diff(u, x, y) = u", "u(x, 0) = 1, u(0, y) = 2", 3001, "where they meet")]
    [InlineData("diff(u, x) = u", "u(0, 0) = 1", 3002, "coefficient of y")]
    [InlineData("diff(u, x) = u; diff(u, y) = u", "u(x, 0) = exp(x), u(0, y) = 1", 1006, "already determine")]
    [InlineData("diff(u, y) = u", "u(x, 0) = y", 1006, "cannot depend")]
    [InlineData("diff(u, y) = u", "u(x, 1) = x", 1006, "at At")]
    [InlineData("y*diff(u, y) = u", "u(x, 0) = 0", 3004, "singular")]
    [InlineData("diff(u, y) = diff(u^2, y) + 1", "u(x, 0) = x", 3004, "no order")]
    [InlineData("u^2 = 1 + x + y", null, 3002, "Initial")]
    [InlineData("u^2 = 1 + x + y", "u(0, 0) = 2", 3001, "do not satisfy")]
    [InlineData("u^2 = x + y", "u(0, 0) = 0", 3004, "implicit function")]
    public void What_determines_no_series_is_refused_with_the_cause(string text, string? initial, int id, string cause)
    {
        var declaration = new Declaration(text.Contains('=') ? DeclarationKind.Equation : DeclarationKind.Expansion, "F", text)
        {
            Signature = Signature.MultiSeries,
            NumberType = NumberType.Rational,
            Variables = "x, y",
            Initial = initial,
        };
        AssertRefused(Plan(declaration), id, cause);
    }

    /// <summary>Generators that vanish at (1, 1, 1) leave the value there unchanged, which shows that no reduction goes too far.</summary>
    [Fact]
    public void A_Groebner_basis_reduces_every_combination_to_zero_and_nothing_else()
    {
        Gen<SparsePolynomial> polynomials = Gen.Select(Gen.Int[0, 2].Array[3], Gen.Int[-3, 3])
            .Array[1, 3]
            .Select(terms => SparsePolynomial.Sum(terms.Select(term => (new Powers(term.Item1), (Rational)term.Item2))));
        static Rational AtOnes(SparsePolynomial p) => p.Values.Aggregate(Rational.Zero, (a, b) => a + b);
        foreach (SparsePolynomial[] sample in polynomials.Array[7].Array[40].Generate(new PCG(1, 2003), null, out _))
        {
            var work = new Work(Work.DefaultLimit, default);
            var basis = new GroebnerBasis(1, work);
            SparsePolynomial combination = [];
            for (int i = 0; i < 3; i++)
            {
                basis.Add(sample[i] - AtOnes(sample[i]));
                combination += (sample[i] - AtOnes(sample[i])).Times(sample[i + 3], work);
            }

            Assert.True(basis.Reduce(combination).IsZero);
            Assert.True(basis.Reduce(combination + sample[6]).SameAs(basis.Reduce(sample[6])));
            Assert.Equal(AtOnes(sample[6]), AtOnes(basis.Reduce(sample[6])));
        }
    }

    private static void AssertRefused(Outcome outcome, int id, string cause)
    {
        Problem problem = Assert.Single(outcome.Problems);
        Assert.True((int)problem.Id == id && problem.Message.Contains(cause), $"{problem.Id}: {problem.Message}");
    }

    private static Outcome Prove(string claim) => Plan(new Declaration(DeclarationKind.Claim, "", claim) { Variables = "x, y" });

    private static Outcome Plan(Declaration declaration) =>
        Planner.Plan(new Request(declaration, Siblings), new PlanningContext(new Work(Work.DefaultLimit, default)));
}
