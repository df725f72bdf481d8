using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The distinguished solutions of a non-linear differential or functional equation.</summary>
internal sealed class NonLinearSolver(Interpreter interpreter, Definition definition, FormulaEquation general, Location home, Func<string> name)
{
    /// <summary>The work allowed for a method that may not apply.</summary>
    private const long Allowance = 2_000_000;

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>An algebraic differential equation.</summary>
    public SolutionSet Algebraic(DifferentialPolynomial p, Approximation? near)
    {
        Element start = near?.Start ?? Element.Zero;
        if (start.HasWaves || p.Terms.Any(term => term.Coefficient.HasWaves))
        {
            return Oscillating(p, near);
        }

        var polygon = new DifferentialNewtonPolygon(Tower, definition.Source.SeeksComplexSolutions);
        SolutionSet solutions = new SolutionSet(Field)
            .With(polygon.Solutions(p.Plus(start), near?.Bound).Select(y => start + y).Where(general.KeepsDenominators));
        if (near is not null && solutions.Found.Count == 0 && new QuasiLinear(Tower).Refine(p, start, near.Bound) is { } missed)
        {
            solutions.With(general.KeepsDenominators(missed) ? [missed] : []);
        }

        if (near is not null && solutions.Found.Count > 0)
        {
            return solutions;
        }

        // Members are tried to show families, and to name them in a message. That there are none takes the general solution.
        if (near is null && Tower.Attempt(Allowance, () => polygon.Families(p).ToList()) is [_, ..] members)
        {
            return new SolutionSet(Field) { HasFamily = true }.With(members).With(solutions.Found);
        }

        bool? hasFamily = Tower.Attempt<bool?>(Work.DefaultLimit / 4, () => GeneralSolution.HasFreeFirstTerm(definition, Tower.Context, home.Side));
        solutions.HasFamily = hasFamily == true;
        if (near is not null || hasFamily != false)
        {
            return hasFamily is null ? solutions.Leave("solutions with a free first coefficient could not be ruled out") : solutions;
        }

        if (p.IsExplicit && solutions.Found.All(Field.IsZero))
        {
            // Solved for its highest derivative, an equation has real solutions through every ordinary point.
            string which = solutions.Found.Count == 0 ? "every solution" : "every solution but zero";
            throw Tower.Refuse(
                ProblemId.Oscillates,
                $"{which} oscillates, or runs into a singularity, on its way to {home}",
                "expand at an ordinary point, with Initial"
            );
        }

        return solutions;
    }

    /// <summary>A non-linear equation that is functional, or no polynomial.</summary>
    public SolutionSet Transcendental(FormulaEquation equation, Approximation? near)
    {
        if (near is not null && (near.Start.HasWaves || (equation.IsDefinedAt(near.Start) && equation.Residual(near.Start).HasWaves)))
        {
            return Oscillating(equation, near);
        }

        var solutions = new SolutionSet(Field);
        var model = new LocalModel(interpreter, equation, home);
        if (!general.HasShifts && near is not null && Tower.Attempt(Work.DefaultLimit / 4, () => ByExponential(near)) is { Count: > 0 } logarithms)
        {
            return solutions.With(logarithms);
        }

        Element? direct = near is not null && equation.IsDefinedAt(near.Start)
            ? new QuasiLinear(Tower).Refine(equation, near.Start, near.Bound)
            : null;
        solutions.With(direct is null ? [] : [direct]);
        if (near is not null && model.IsQuasiLinear(near))
        {
            return solutions;
        }

        if (Tower.Attempt(Allowance, () => AutonomousEquation.Of(interpreter, general.Formula, home)) is { } autonomous)
        {
            return direct is not null && near!.Destination(Tower) is { Side: not 0 } ? solutions : autonomous.Solutions(general, near, name);
        }

        if (near is not null)
        {
            return direct is not null ? solutions.With(model.Solutions(near), y => y) : model.Solutions(near);
        }

        if (!general.HasShifts && Tower.Attempt(Work.DefaultLimit / 4, () => ByExponential(null)) is { Count: > 0 } all)
        {
            return solutions.With(all);
        }

        // Solutions that grow exponentially escape the model, so it can only show that there are several.
        solutions = model.Solutions(null);
        string[] choices = Choices.Separate(Tower, solutions.Found);
        return choices.Length > 1
            ? solutions.Leave("the solutions of this kind of equation cannot be listed")
            : throw Tower.Refuse(
                ProblemId.Undecided,
                "the solutions of this kind of equation cannot be listed; give the first terms of one in Near, or conditions in Initial"
                    + (choices.Length == 0 ? "" : $"; there is one with {Choices.List(choices)}")
            );
    }

    private SolutionSet Oscillating(IEquation equation, Approximation? near)
    {
        if (near is null)
        {
            throw Tower.Refuse(
                ProblemId.Undecided,
                "the solutions of a non-linear equation with waves cannot be listed; give the first terms of one in Near"
            );
        }

        SolutionSet solutions = new SolutionSet(Field)
            .With(new QuasiLinear(Tower).Refine(equation, near.Start, near.Bound) is { } only ? [only] : []);

        bool IsAlone() => new OscillatingSolution(Tower, equation).IsAlone(near.Start, near.Edge(Field));
        return Tower.Attempt(Allowance, IsAlone) ? solutions : solutions.Leave("the non-linear terms are not small on all that Near admits");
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
                general.Formula,
                frame,
                node => node is Unknown || (node.Is(Builtins.Exp) && FormulaEquation.HasUnknown(node)),
                Leaf
            )
                is not { } value
        )
        {
            return null;
        }

        var polygon = new DifferentialNewtonPolygon(Tower);
        DifferentialPolynomial p = DifferentialPolynomial.Numerator(value, u);
        return
        [
            .. polygon
                .Solutions(p, null)
                .Concat(near is null ? polygon.Families(p) : [])
                .Where(root => Field.Sign(root) > 0)
                .Select(Tower.ExpLog.Log)
                .Where(y => near is null || near.Admits(y, Tower)),
        ];
    }
}
