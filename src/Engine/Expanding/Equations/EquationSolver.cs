using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Picks the method for an equation by its structure, and the solution by <c>Near</c> and <c>Initial</c>.</summary>
internal sealed class EquationSolver
{
    /// <summary>The work allowed for what only improves a message or a remark.</summary>
    private const long Allowance = 2_000_000;

    private readonly Interpreter interpreter;
    private readonly Definition definition;
    private readonly Location home;
    private readonly Formula formula;
    private readonly SourceSpan span;
    private readonly FormulaEquation general;
    private readonly DifferentialPolynomial? polynomial;
    private readonly bool isFunctional;

    public EquationSolver(Interpreter interpreter, Definition definition, Location home)
    {
        this.interpreter = interpreter;
        this.definition = definition;
        this.home = home;
        Statement statement = definition.Statements[0];
        span = statement.Left.Span with { Start = 0, Length = -1 };
        if (definition.Statements.Count > 1)
        {
            throw new RefusalException(ProblemId.Undecided, "a system of equations is solved only as power series; return PowerSeries<T>", span);
        }

        formula = new Sum(statement.Left, new Negation(statement.Right) { Span = statement.Right.Span }) { Span = span };
        Element x = home.From(Field.X);
        general = new FormulaEquation(interpreter, formula, home, x);
        isFunctional = formula.Any(node => node is Unknown { Argument: not null });
        var unknown = new Indeterminate(Field);
        polynomial = isFunctional
            ? null
            : interpreter.Within(span, () =>
                DifferentialPolynomial.Read(
                    interpreter,
                    formula,
                    new Frame(x),
                    node => node is Unknown,
                    node => Enumerable.Range(0, ((Unknown)node).Order).Aggregate((Element)unknown, (y, _) => Tower.Differentiate(y, x))
                )
                    is { } value
                    ? DifferentialPolynomial.Numerator(value, unknown)
                    : null
            );
        if (polynomial is { Degrees: [] or [0] })
        {
            throw polynomial.Terms.Length == 0
                ? new RefusalException(ProblemId.SeveralSolutions, "every function solves the equation, since its unknown cancels", span)
                : new RefusalException(ProblemId.NoSolution, "the equation has no solution, since its unknown cancels", span);
        }
    }

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    private bool IsImplicit =>
        polynomial is null
        && !isFunctional
        && !formula.Any(node =>
            node is Unknown { Order: > 0 } || (node is Derivative or Integral && FormulaEquation.HasUnknown(node))
        );

    /// <summary>Every real solution of an algebraic equation that meets the conditions, smallest first.</summary>
    public Element[] SolveAll() => interpreter.Within(span, () =>
        {
            if (polynomial is not { Order: 0 })
            {
                throw Tower.Refuse(
                    ProblemId.Undecided,
                    "only an algebraic equation has a list of all its solutions; return Transseries, and pick one with Near"
                );
            }

            Approximation[] conditions = Approximation.Of(interpreter, definition, home);
            return Roots(conditions.FirstOrDefault())
                .Where(y => conditions.All(condition => condition.Admits(y, Tower)))
                .Sorted((a, b) => Field.Sign(a - b));
        });

    /// <summary>The one solution that the declaration means.</summary>
    public Element Solve() => interpreter.Within(span, () =>
        {
            Approximation[] conditions = Approximation.Of(interpreter, definition, home);
            List<Element> solutions = [];
            foreach (Element y in Find(conditions.FirstOrDefault()).Where(y => conditions.All(condition => condition.Admits(y, Tower))))
            {
                solutions.AddRange(solutions.Exists(other => Field.IsZero(other - y)) ? [] : [y]);
            }

            if (solutions.Count == 1)
            {
                Labels.Assign(solutions[0], Name);
                return solutions[0];
            }

            throw solutions.Count == 0
                ? NoSolution(conditions.FirstOrDefault())
                : Several("several solutions fit", Approximation.Separate(Tower, solutions));
        });

    /// <summary>The monomials that the free constants of a differential equation's solution multiply, as far as they are found.</summary>
    public string[] FreeMonomials(Element solution) => IsImplicit || polynomial is { Order: 0 } ? [] : Tower.Attempt(Allowance / 4, () =>
            {
                // The first terms fix the monomials, and keep the solution's own atoms out of the Riccati equation.
                Element start = ElementSum.Of(
                    new Block(Field, solution).Terms(PowerProduct.One).Take(4).Select(term => term.Coefficient * Element.From(term.Monomial))
                );
                return Behaviours(Equation.Linearise(start).Trim())?.Select(monomial => Field.Text.Term(1, monomial)).ToArray();
            }) ?? [];

    private IEquation Equation => (IEquation?)polynomial ?? general;

    private string Name() => $"{definition.Source.Name}({Field.Variable})";

    private List<Element> Find(Approximation? near)
    {
        if (polynomial is { Order: 0 })
        {
            return Roots(near);
        }

        if (IsImplicit)
        {
            return Implicit(near);
        }

        Element start = near?.Start ?? Element.Zero;
        IEquation equation = Equation;
        if (isFunctional)
        {
            var functional = new FunctionalEquation(interpreter, formula, home);
            FormulaEquation normal = functional.Normalise(isSmall: Tower.Growth(near is null ? general.Residual(start) : start) < 0);
            if (normal.IsLinear && functional.PastFixedExponent(normal, start) is var past && !past.Equals(start))
            {
                if (Field.IsZero(normal.Residual(past)))
                {
                    return [past];
                }

                start = past;
            }

            if (functional.Screen(normal, start) is { } finite)
            {
                return [finite];
            }

            equation = normal;
        }

        if (near is null && equation.IsLinear && Field.IsZero(equation.Residual(start)))
        {
            throw Homogeneous(equation.Linearise(start).Trim());
        }

        var solver = new QuasiLinear(Tower);
        if (polynomial is { IsLinear: false })
        {
            var polygon = new DifferentialNewtonPolygon(Tower);
            List<Element> found = [.. polygon.Solutions(polynomial.Plus(start), near?.Bound).Select(y => start + y)];
            if (near is null && Tower.Attempt(Allowance, () => polygon.Families(polynomial).ToList()) is [_, ..] families)
            {
                throw Several("some solutions have a free first coefficient", Approximation.Separate(Tower, [.. families, .. found]));
            }

            if (near is null && polynomial is { Order: > 0, IsExplicit: true } && found.TrueForAll(Field.IsZero))
            {
                // Solved for its highest derivative, an equation has real solutions through every ordinary point.
                throw Tower.Refuse(
                    ProblemId.Oscillates,
                    $"every solution{(found.Count == 0 ? "" : " but zero")} oscillates, or runs into a singularity, on its way to {home}; expand at an ordinary point, with Initial"
                );
            }

            return found.Count == 0 && near is not null && solver.Refine(equation, start, near.Bound) is { } missed ? [missed] : found;
        }

        if (!equation.IsLinear && !isFunctional && Tower.Attempt(Work.DefaultLimit / 4, () => ByExponential(near)) is { Count: > 0 } logarithms)
        {
            return logarithms;
        }

        return near is null && !equation.IsLinear
            ? throw Tower.Refuse(
                ProblemId.Undecided,
                "the solutions of this kind of equation cannot be listed; give the first terms of one in Near, or conditions in Initial"
            )
            : ByNewton(equation, start, near?.Bound);
    }

    /// <summary>
    /// The unbounded solutions of an equation that holds y itself only in whole powers of exp(y), and so is algebraic in u = exp(y).
    /// Newton's method in y would have to guess their constant terms.
    /// </summary>
    private List<Element>? ByExponential(Approximation? near)
    {
        var u = new Indeterminate(Field);
        var frame = new Frame(home.From(Field.X));
        Element? Leaf(Formula node)
        {
            if (node is Unknown unknown)
            {
                return unknown.Order == 0
                    ? null
                    : Enumerable
                        .Range(1, unknown.Order - 1)
                        .Aggregate(Tower.Differentiate(u, frame.Variable) / u, (y, _) => Tower.Differentiate(y, frame.Variable));
            }

            return
                DifferentialPolynomial.Read(
                    interpreter,
                    node.Operands[0],
                    frame,
                    part => part is Unknown,
                    part => part is Unknown { Order: 0 } ? u : (Element?)null
                )
                    is { } exponent
                && Univariate.In(exponent, u) is [var rest, { IsRational: true, Rational.IsInteger: true } multiple]
                ? Tower.ExpLog.Exp(rest) * ((Element)u).Pow(multiple.Rational.Numerator)
                : null;
        }

        if (
            (near is not null && Tower.Growth(near.Start) <= 0)
            || DifferentialPolynomial.Read(
                interpreter,
                formula,
                frame,
                node => node is Unknown || (node.Is(Builtins.Exp) && FormulaEquation.HasUnknown(node)),
                Leaf
            )
                is not { } value
        )
        {
            return null;
        }

        return
        [
            .. new DifferentialNewtonPolygon(Tower)
                .Solutions(DifferentialPolynomial.Numerator(value, u), null)
                .Where(root => Field.Sign(root) > 0)
                .Select(Tower.ExpLog.Log)
                .Where(y => near is null || near.Admits(y, Tower)),
        ];
    }

    /// <summary>Newton's method finds the one solution, or shows that there is none, where the equation is quasi-linear up to the bound.</summary>
    private List<Element> ByNewton(IEquation equation, Element start, PowerProduct? bound)
    {
        var solver = new QuasiLinear(Tower);
        if (solver.Refine(equation, start, bound) is { } solution)
        {
            return [solution];
        }

        return
            equation.IsLinear
            || Tower.Attempt(Allowance, () => solver.IsStable(equation, start, Element.From(bound!) / Field.Logarithm(Field.Basis[0].Depth + 1)))
            ? []
            : throw Tower.Refuse(ProblemId.Undecided, $"the equation is not quasi-linear at {Tower.Describe(start)}; give more terms in Near");
    }

    private List<Element> Roots(Approximation? near)
    {
        Func<Element, bool>? filter = near is null
            ? null
            : start =>
                near.Start.IsSyntacticZero
                    ? Tower.IsBelow(start, near.Bound)
                    : Tower.IsBelow(start - near.Start, Field.Zeros.Dominant(near.Start)!.Value.Monomial);
        List<Element> roots = new NewtonPolygon(Tower).Roots(polynomial!.Coefficients, null, filter);

        // Clearing denominators may have added roots at which the equation is undefined.
        return formula.Any(node => node is Reciprocal or Power { Exponent: not Number { Value.Sign: > 0 } } && FormulaEquation.HasUnknown(node))
            ? roots.FindAll(general.IsDefinedAt)
            : roots;
    }

    private List<Element> Implicit(Approximation? near)
    {
        var solver = new ImplicitSolver(interpreter, formula, home);
        Location[]? points =
            near is null ? null
            : Tower.Growth(near.Start) > 0 ? [Location.Of(near.Start, Tower)]
            : [.. new[] { 1, -1 }.Select(side => new Location(Field.Expander.ConstantPart(near.Start), side))];
        if (
            near is not null
            && !solver.IsSeparable
            && Tower.Attempt(Work.DefaultLimit / 4, () => new QuasiLinear(Tower).Refine(general, near.Start, near.Bound)) is { } direct
        )
        {
            return [direct];
        }

        List<Element> found = solver.Solutions(points, Name);
        if (near is not null && Tower.Attempt(Allowance, () => Field.IsZero(general.Residual(near.Start))))
        {
            found.Add(near.Start);
        }

        if (found.Count == 0 && solver.Obstacle is { Problem.Id: not ProblemId.Undefined } obstacle)
        {
            throw obstacle;
        }

        return solver.IsSeparable || found.Exists(y => near is null || near.Admits(y, Tower)) ? found
            : near is not null ? ByNewton(general, near.Start, near.Bound)
            : throw Tower.Refuse(ProblemId.Undecided, "no dominant balance of the equation was found; give the first terms of the solution in Near");
    }

    private PowerProduct[]? Behaviours(LinearOperator linear) =>
        linear.IsDifferential
            ? new DifferentialNewtonPolygon(Tower).Behaviours(linear)
            : new FunctionalEquation(interpreter, formula, home).Behaviours(linear);

    private RefusalException Homogeneous(LinearOperator linear) =>
        Tower.Attempt(Work.DefaultLimit / 4, () => Behaviours(linear)) switch
        {
            [] => Oscillation(),
            var monomials => Several(
                "the equation is linear and homogeneous, so every multiple of a solution is one",
                [.. monomials?.Select(monomial => Field.Text.Term(1, monomial)) ?? []]
            ),
        };

    private RefusalException Oscillation() =>
        Tower.Refuse(ProblemId.Oscillates, $"every solution but zero oscillates for ever at {home}; expand at an ordinary point, with Initial");

    private RefusalException Several(string cause, string[] choices) =>
        new(
            new Problem(ProblemId.SeveralSolutions, $"{cause}; pick one with {(choices.Length == 0 ? "Near or Initial" : List(choices))}", span)
            {
                Suggestions = choices,
            }
        );

    private static string List(string[] choices) => string.Join(" or ", choices.Select(choice => $"Near = \"{choice}\""));

    private RefusalException NoSolution(Approximation? near)
    {
        string[] choices = [];
        if (near is not null)
        {
            List<Element> solutions = Tower.Attempt(Allowance, () => Find(null)) ?? [];
            if (
                Equation.IsLinear
                && !IsImplicit
                && polynomial is not { Order: 0 }
                && Tower.Attempt(Allowance, () => Behaviours(Equation.Linearise(Element.Zero).Trim())) is { } monomials
            )
            {
                if (monomials.Length == 0 && solutions.Count == 0)
                {
                    return Oscillation();
                }

                // A homogeneous solution shows only if it dominates the particular one.
                solutions.InsertRange(0, monomials.Where(m => solutions.TrueForAll(y => Tower.IsBelow(y, m))).Select(Element.From).ToArray());
            }

            choices = Tower.Attempt(Allowance, () => Approximation.Separate(Tower, solutions)) ?? [];
        }

        string message = near is null
            ? $"the equation has no real solution at {home}"
            : $"no solution is {near.Start} + o({Field.Text.Term(1, near.Bound).TrimStart('-')})";
        return new RefusalException(
            new Problem(
                ProblemId.NoSolution,
                choices.Length == 0 ? message : $"{message}; there are solutions with {List(choices)}",
                near?.Span ?? span
            )
            {
                Suggestions = choices,
            }
        );
    }
}
