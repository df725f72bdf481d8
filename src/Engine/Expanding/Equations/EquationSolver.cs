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
    private readonly FreeTerms free;
    private readonly InitialValues initial;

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
        isFunctional = general.HasShifts;
        free = new FreeTerms(interpreter);
        initial = new InitialValues(interpreter, definition, home);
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

    /// <summary>Whether solutions that are not real count.</summary>
    private bool IsComplex => definition.Source.ReturnsComplex;

    public bool IsImplicit =>
        polynomial is null
        && !isFunctional
        && !formula.Any(node =>
            node is Unknown { Order: > 0 } || (node is Derivative or Integral && FormulaEquation.HasUnknown(node))
        );

    public bool IsAlgebraic => polynomial is { Order: 0 };

    /// <summary>Whether it is a homogeneous linear differential equation, or such a recurrence with whole steps.</summary>
    public bool HasBasis => interpreter.Within(span, () =>
        !IsAlgebraic
        && !IsImplicit
        && Equation.IsLinear
        && Field.IsZero(Equation.Residual(Element.Zero))
        && new LinearBasis(interpreter, IsComplex).Order(Equation.Linearise(Element.Zero).Trim()) is not null
    );

    /// <summary>The admitted roots of an algebraic equation, real ones smallest first; or a basis of a homogeneous linear one.</summary>
    public Element[] SolveAll() => interpreter.Within(span, () =>
        {
            if (IsAlgebraic)
            {
                IEnumerable<Element> roots = Alternatives()
                    .SelectMany(conditions => Roots(conditions.FirstOrDefault()).Where(y => Meets(y, conditions)));
                return IsComplex ? [.. roots] : roots.Sorted((a, b) => Field.Sign(a - b));
            }

            if (!HasBasis)
            {
                throw Tower.Refuse(
                    ProblemId.Undecided,
                    "only an algebraic or a homogeneous linear equation has a list of solutions; return one series, and pick it with Near"
                );
            }

            if (definition.Near is not null || definition.Initial.Count > 0)
            {
                throw Tower.Refuse(ProblemId.Undecided, "Near and Initial pick one solution of a linear equation, not a basis; return one series");
            }

            return new LinearBasis(interpreter, IsComplex).Solutions(Equation.Linearise(Element.Zero).Trim());
        });

    /// <summary>The solutions that meet the conditions, and what is known of others.</summary>
    public SolutionSet Search() => interpreter.Within(span, () => Search(Alternatives()));

    /// <summary>The solutions that meet the conditions, as far as they are found.</summary>
    public IReadOnlyList<Element> Candidates() => Search().Found;

    /// <summary>The one solution that the declaration means.</summary>
    public Element Solve() => interpreter.Within(span, () =>
        {
            if (definition.HasFarValues())
            {
                return InitialValueSolver.Solve(interpreter, definition, home);
            }

            List<Approximation[]> alternatives = Alternatives();
            SolutionSet solutions = Search(alternatives);
            if (solutions is { Found: [var only], Obstacle: null, HasFamily: false })
            {
                solutions.WarnOfGap(Tower);
                Labels.Assign(Tower, only, Name, () => new Reference(definition, new Variable()));
                return only;
            }

            Approximation? near = alternatives.FirstOrDefault()?.FirstOrDefault();
            throw solutions switch
            {
                { Found.Count: > 0 } or { HasFamily: true } => Choices.Several(Tower, solutions, span),
                { Obstacle: { } obstacle } => obstacle,
                { Gap: { } gap } =>
                    Tower.Refuse(ProblemId.Undecided, $"no solution was found: {gap}; give {(near is null ? "its first" : "more")} terms in Near"),
                _ when initial.IsGuessed => Tower.Refuse(ProblemId.Undecided, "no solution was found; give the derivatives that Initial leaves out"),
                _ when alternatives.Count == 0 => Tower.Refuse(ProblemId.NoSolution, "no real solution meets the conditions in Initial"),
                _ => NoSolution(near),
            };
        });

    /// <summary>The monomials that the free constants of a differential or functional equation multiply, as far as they are found.</summary>
    public FreeTerm[] FreeTermsOf(Element solution) => IsImplicit || polynomial is { Order: 0 } ? [] : Tower.Attempt(Allowance / 2, () =>
            {
                Approximation[] conditions = Alternatives().FirstOrDefault() ?? [];
                bool IsLarger(PowerProduct monomial) =>
                    Tower.IsBelow(solution, monomial) && conditions.All(condition => Scale.Compare(monomial, condition.Bound) < 0);
                return free.At(Equation, solution, isComplex: false)
                    ?.Select(term => Field.Zeros.Dominant(term)!.Value.Monomial)
                    .Select(monomial => new FreeTerm(Field.Text.Term(1, monomial), Tower.Attempt(Allowance, () => IsLarger(monomial))))
                    .ToArray();
            }) ?? [];

    /// <summary>The equation; as a polynomial if it is one.</summary>
    public IEquation Equation => (IEquation?)polynomial ?? general;

    public bool KeepsDenominators(Element solution) => general.KeepsDenominators(solution);

    private string Name() => $"{definition.Source.Name}({Field.Variable})";

    private SolutionSet Search(List<Approximation[]> alternatives) =>
        alternatives.Aggregate(
            new SolutionSet(Field),
            (all, conditions) => all.With(Find(conditions.FirstOrDefault()), y => Meets(y, conditions) ? y : null)
        );

    private bool Meets(Element y, Approximation[] conditions) => conditions.All(condition => condition.Admits(y, Tower));

    /// <summary>Each way to read <c>Near</c> and <c>Initial</c>, as its conditions, the finest first.</summary>
    public List<Approximation[]> Alternatives()
    {
        if (definition.HasFarValues())
        {
            throw new RefusalException(
                ProblemId.BadProperty,
                "at infinity, Initial picks one solution; return one series",
                SourceSpan.Whole(Part.Initial)
            );
        }

        List<Approximation[]> byNear = definition.Near is { } written ? [.. Limits(written).Select(near => new[] { near })] : [[]];
        return definition.Initial.Count == 0
            ? byNear
            :
            [
                .. initial.Approximations()
                    .SelectMany(values => byNear.Select(near => near.Append(values).Sorted((a, b) => Scale.Compare(a.Bound, b.Bound)))),
            ];
    }

    /// <summary>A decimal that is no limit of a solution stands for those that are within a unit of its last place.</summary>
    private Approximation[] Limits(Formula written)
    {
        var frame = new Frame(home.From(Field.X));
        Approximation near = interpreter.Within(written.Span, () => Approximation.FromNear(interpreter, written, frame.Variable));
        if (Approximation.LastPlace(definition) is not { } unit || (Equation.IsLinear && polynomial is not { Order: 0 }))
        {
            return [near];
        }

        SolutionSet? equilibria = Tower.Attempt(Work.DefaultLimit / 4, () =>
        {
            Formula f = new FormulaGraph(Field.Work).Normalize(formula);
            f = ImplicitSolver.InUnknown(interpreter, f, frame, unknown => unknown.Order == 0 ? new Variable() : 0);
            return new ImplicitSolver(interpreter, Name).Solutions(f, near with { Tolerance = unit });
        });
        Element[] limits = [.. new SolutionSet(Field).With(equilibria?.Found.Select(y => Field.Expander.ConstantPart(y)) ?? []).Found];
        return limits.Length == 0 || limits.Any(limit => Field.IsZero(limit - near.Start))
            ? [near]
            : [.. limits.Select(limit => near with { Start = limit })];
    }

    private SolutionSet Find(Approximation? near)
    {
        var solutions = new SolutionSet(Field);
        if (polynomial is { Order: 0 })
        {
            return solutions.With(Roots(near));
        }

        if (IsImplicit)
        {
            return Implicit(near);
        }

        Element start = near?.Start ?? Element.Zero;
        FormulaEquation normal = general;
        if (isFunctional)
        {
            var functional = new FunctionalEquation(interpreter, formula, home);
            normal = functional.Normalise(isSmall: IsSmall(near));
            if (normal.IsLinear && functional.PastFixedExponent(normal, start) is var past && !past.Equals(start))
            {
                if (Field.IsZero(normal.Residual(past)))
                {
                    return solutions.With([past]);
                }

                start = past;
            }

            if ((normal.IsLinear || (near is not null && normal.IsDefinedAt(start))) && functional.Screen(normal, start) is { } finite)
            {
                return solutions.With([finite]);
            }
        }

        IEquation equation = (IEquation?)polynomial ?? normal;
        if (!equation.IsLinear)
        {
            var nonLinear = new NonLinearSolver(interpreter, definition, general, home, Name);
            return polynomial is null ? nonLinear.Transcendental(normal, near) : nonLinear.Algebraic(polynomial, near);
        }

        if (near is null && Field.IsZero(equation.Residual(start)))
        {
            throw Homogeneous(equation.Linearise(start).Trim());
        }

        if (new QuasiLinear(Tower).Refine(equation, start, near?.Bound) is not { } solution)
        {
            return solutions;
        }

        if (general.KeepsDenominators(solution))
        {
            return solutions.With([solution]);
        }

        // The equation is undefined at its distinguished solution only.
        PowerProduct[] others = [.. free.Of(equation.Linearise(start).Trim())!.Where(m => near is null || Scale.Compare(m, near.Bound) < 0)];
        solutions.HasFamily = others.Length > 0;
        return solutions.With(others.Select(m => new QuasiLinear(Tower).Complete(equation, solution + Element.From(m))));
    }

    private bool IsSmall(Approximation? near) =>
        near is not null ? Tower.Growth(near.Start) < 0 : Tower.Attempt(Allowance, () => Tower.Growth(general.Residual(Element.Zero)) < 0);

    private List<Element> Roots(Approximation? near)
    {
        Func<Element, bool>? filter = near is null
            ? null
            : start =>
                near.Start.IsSyntacticZero
                    ? Tower.IsBelow(start, near.Bound)
                    : Tower.IsBelow(start - near.Start, Field.Zeros.Dominant(near.Start)!.Value.Monomial);
        return new NewtonPolygon(Tower, definition.Source.SeeksComplexSolutions)
            .Roots(polynomial!.Coefficients, null, filter)
            .FindAll(general.KeepsDenominators);
    }

    private SolutionSet Implicit(Approximation? near)
    {
        Formula f = ImplicitSolver.InUnknown(interpreter, formula, new Frame(general.Variable), _ => new Variable());
        SolutionSet Everywhere() =>
            near?.Start.MayBeComplex == true || f.Any(node => node.Is(Builtins.ImaginaryUnit) || node is Known { Value.MayBeComplex: true })
                ? new SolutionSet(Field).Leave("only real equations are searched for all their solutions")
                : new ImplicitSolver(interpreter, Name).Solutions(f, near);
        if (near is null)
        {
            return Everywhere();
        }

        // Near may spare what the search cannot do, or would ask of the parameters.
        SolutionSet? found = Tower.Attempt(Work.DefaultLimit / 2, Everywhere);
        if (found is { Gap: null })
        {
            return found;
        }

        FormulaEquation cleared = ImplicitSolver.WithoutPoles(interpreter, f);
        if (definition.Integers.Contains(definition.Variable))
        {
            near = near with { Start = near.Written ?? near.Start };
            cleared = WithoutAlternation(cleared, near.Start);
        }

        Element? Direct(FormulaEquation equation) =>
            Tower.Attempt(Work.DefaultLimit / 4, () => new QuasiLinear(Tower).Refine(equation, near.Start, near.Bound));
        Element? direct = Direct(cleared) is { } root && Tower.Attempt(Allowance, () => general.IsDefinedAt(root)) ? root : null;
        var model = new LocalModel(interpreter, cleared, Location.Infinity);
        if (direct is not null && (new RootIsolation(interpreter).IsMonotone(f) || model.IsQuasiLinear(near)))
        {
            return new SolutionSet(Field).With([direct]);
        }

        direct ??= Direct(general);
        if (Tower.Attempt(Work.DefaultLimit / 8, () => model.Solutions(near)) is { Gap: null } local)
        {
            return local.Where(general.IsDefinedAt);
        }

        found ??= Everywhere();
        found.Obstacle = direct is null ? found.Obstacle : null;
        return found.With(direct is null ? [] : [direct]);
    }

    /// <summary>
    /// Near the n-th root of a wave, the equation has a common factor such as (-1)^n, and without it the solution holds no wave.
    /// Where waves are not allowed this is refused, which brings on the attempt that allows them.
    /// </summary>
    private FormulaEquation WithoutAlternation(FormulaEquation equation, Element start) =>
        equation.IsDefinedAt(start)
        && Tower.Attempt(
            Allowance,
            () => Field.Zeros.Dominant(equation.Linearise(start).Coefficients.FirstOrDefault() ?? 0)?.Coefficient
        ) is { IsWave: true } wave
        && Waves.Harmonics(wave) is [var (harmonic, _)]
            ? new(interpreter, equation.Formula * new Known(Element.From(harmonic).Inverse()), Location.Infinity, equation.Variable)
            : equation;

    /// <summary>The first terms of the solutions of a linear equation that the declaration's type can hold; null if they are not found.</summary>
    private Element[]? FirstTerms(LinearOperator linear) => Tower.Attempt(Work.DefaultLimit / 4, () => free.FirstTerms(linear, IsComplex));

    private RefusalException Homogeneous(LinearOperator linear) =>
        FirstTerms(linear) switch
        {
            [] => Oscillation(),
            var terms => Choices.Several(
                "the equation is linear and homogeneous, so every multiple of a solution is one",
                [.. terms?.Select(term => term.ToString()) ?? []],
                span
            ),
        };

    private RefusalException Oscillation() =>
        Tower.Refuse(ProblemId.Oscillates, $"every solution but zero oscillates for ever at {home}", "expand at an ordinary point, with Initial");

    private RefusalException NoSolution(Approximation? near)
    {
        string[] choices = [];
        if (near is not null)
        {
            List<Element> solutions = [.. Tower.Attempt(Allowance, () => Find(null))?.Found ?? []];
            if (
                Equation.IsLinear
                && !IsImplicit
                && polynomial is not { Order: 0 }
                && FirstTerms(Equation.Linearise(Element.Zero).Trim()) is { } monomials
            )
            {
                if (monomials.Length == 0 && solutions.Count == 0)
                {
                    return Oscillation();
                }

                // A homogeneous solution shows only if it dominates the particular one.
                solutions.InsertRange(0, Array.FindAll(monomials, first => solutions.TrueForAll(y => Tower.Growth(y / first) < 0)));
            }

            choices = Tower.Attempt(Allowance, () => Choices.Separate(Tower, solutions)) ?? [];
        }

        string message = near is null
            ? $"the equation has no real solution at {home}"
            : $"no solution is {near.Start} + o({Field.Text.Term(1, near.Bound).TrimStart('-')})";
        return new RefusalException(
            new Problem(
                ProblemId.NoSolution,
                choices.Length == 0 ? message : $"{message}; there are solutions with {Choices.List(choices)}",
                near?.Span ?? span
            )
            {
                Suggestions = choices,
            }
        );
    }
}
