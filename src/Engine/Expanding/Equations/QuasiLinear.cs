using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Completes an approximate solution at which an equation is quasi-linear (Chen, Fang and van der Hoeven, "A zero-test for D-algebraic
/// transseries", section 5). It adds one atom a level, flattest first; each makes a whole block of the residual vanish.
/// </summary>
internal sealed class QuasiLinear(Tower tower)
{
    private const int MostRefinements = 64;

    private Field Field => tower.Field;

    public Element FirstTerm(Element value) =>
        Field.Zeros.Dominant(value) is var (coefficient, monomial) ? coefficient * Element.From(monomial) : Element.Zero;

    /// <summary>The solution that starts with the given terms, where the equation is known to be quasi-linear.</summary>
    public Element Complete(IEquation equation, Element start) =>
        Refine(equation, start, null) ?? throw tower.Refuse(ProblemId.Undecided, $"the equation is not quasi-linear at {tower.Describe(start)}");

    /// <summary>
    /// The distinguished solution that differs from the start by less than the bound, or null if Newton's method does not lead to
    /// one.
    /// </summary>
    public Element? Refine(IEquation equation, Element y, PowerProduct? bound)
    {
        for (int step = 0; step < MostRefinements; step++)
        {
            Element residual = equation.Residual(y);
            if (Field.IsZero(residual))
            {
                return y;
            }

            LinearOperator linear = equation.Linearise(y).Trim();
            if (!linear.IsFactor && (residual.HasWaves || linear.Coefficients.Any(coefficient => coefficient.HasWaves)))
            {
                if (!equation.IsLinear || linear.Coefficients.Any(coefficient => coefficient.HasWaves))
                {
                    return new OscillatingSolution(tower, equation).Refine(y, bound);
                }

                Element rest = Field.Solver.Solve(linear, -residual);
                return bound is null || tower.IsBelow(rest, bound) ? y + rest : null;
            }

            if (Correction(linear, -residual) is not { } term || (bound is not null && !tower.IsBelow(term, bound)))
            {
                return null;
            }

            if (equation.IsLinear)
            {
                return y + Field.Solver.Solve(linear, -residual);
            }

            if (FindStage(linear, equation.Linearise(y + term).Trim(), -residual) is not { } stage)
            {
                return null;
            }

            if (Field.IsZero(equation.Residual(y + term)))
            {
                return y + term;
            }

            y += Solve(equation, y, stage);
            bound = Field.Zeros.Dominant(term)!.Value.Monomial;
        }

        throw tower.Refuse(ProblemId.Limit, $"the solution needs more than {MostRefinements} refinements");
    }

    /// <summary>Whether a change of the given size leaves the dominant part of the linearised equation as it is.</summary>
    public bool IsStable(IEquation equation, Element y, Element change)
    {
        LinearOperator linear = equation.Linearise(y).Trim();
        Element image = linear.Apply(change);
        return !Field.IsZero(image) && FindStage(linear, equation.Linearise(y + change).Trim(), image) is not null;
    }

    /// <summary>The dominant term of the distinguished solution of a linear equation, or null if the operator vanishes.</summary>
    public Element? Correction(LinearOperator linear, Element right)
    {
        Element monomial = Element.One;
        for (bool isBlock = false; linear.Parts.Length > 0; isBlock = true)
        {
            if (AreCoefficients(linear, right) && Field.Solver.Quotient(linear, right) is { } constant)
            {
                return constant * monomial;
            }

            Scale level = LevelOf(linear, right, isBlock);
            if (DominantPart.Of(linear.In(level)) is not { } dominant)
            {
                break;
            }

            (Exponent beta, right) = Field.Zeros.Leading(right, level)!.Value;
            monomial = level.Term(beta - dominant.Valuation, monomial);
            linear = dominant.At(beta - dominant.Valuation).Trim();
        }

        return null;
    }

    /// <summary>Whether no basis element is left. A wave counts as a constant only where nothing differentiates or shifts it.</summary>
    private static bool AreCoefficients(LinearOperator linear, Element right) =>
        linear.Coefficients.Append(right).All(value => linear.IsFactor ? value.IsCoefficient : value.Level is null);

    /// <summary>The correction of an equation whose linearisation has the given dominant part at the steepest level.</summary>
    public Element Solve(IEquation equation, Element y, DominantPart dominant, Element right) => Solve(equation, y, new Stage(dominant, right, 1, 1));

    private static Scale LevelOf(LinearOperator linear, Element right, bool isBlock) =>
        (linear.Parts is [(null, [_])] ? Scale.Max(linear.Level, right.Level) : null) ?? LinearSolver.LevelOf(linear, right, isBlock);

    /// <summary>Descends to the steepest level at which the linearisations before and after a correction have the same dominant part.</summary>
    private Stage? FindStage(LinearOperator before, LinearOperator after, Element right)
    {
        PowerProduct solution = PowerProduct.One,
            residual = PowerProduct.One;
        for (bool isBlock = false; after.Parts.Length > 0 && before.Parts.Length > 0; isBlock = true)
        {
            if (isBlock && AreCoefficients(before, right) && AreCoefficients(after, right) && Field.Solver.Quotient(before, right) is not null)
            {
                break;
            }

            Scale level =
                before.Parts is [(null, [_])] && after.Parts is [(null, [_])]
                    ? Scale.Max(Scale.Max(before.Level, after.Level), right.Level) is { IsOfWaves: false } steepest ? steepest : Field.X
                    : Scale.Max(LinearSolver.LevelOf(before, right, isBlock), LinearSolver.LevelOf(after, right, isBlock))!;
            if (
                DominantPart.Of(before.In(level)) is not { } first
                || DominantPart.Of(after.In(level)) is not { } second
                || first.Valuation != second.Valuation
            )
            {
                break;
            }

            if (first.Operator.Plus(second.Operator.After(-1)).Trim().Parts.Length == 0)
            {
                return new Stage(first, right, Element.From(solution), Element.From(residual));
            }

            (Exponent beta, right) = Field.Zeros.Leading(right, level)!.Value;
            Exponent alpha = beta - first.Valuation;
            (solution, residual) = (solution * PowerProduct.Of(level, -alpha), residual * PowerProduct.Of(level, -beta));
            (before, after) = (first.At(alpha).Trim(), second.At(alpha).Trim());
        }

        return null;
    }

    /// <summary>The correction of one stage; or only its first block, if the equation cannot be formed without more of it.</summary>
    private Element Solve(IEquation equation, Element y, Stage stage)
    {
        DominantPart dominant = stage.Dominant;
        Scale level = dominant.Operator.Scale;
        (Exponent beta, Element lead) = Field.Zeros.Leading(stage.Right, level)!.Value;
        Exponent alpha = beta - dominant.Valuation;
        Element seed = Field.Solver.SolveBlock(dominant.At(alpha), lead);
        Grid start = Grid.At(alpha);
        Grid linear = dominant.SolutionGrid(Grid.Union([Grid.At(beta), Field.Expander.Expand(stage.Right, level).Grid.Above(beta, Field.Work)]));
        Grid grid = Extend(start, linear.IsSteady ? Grid.At(linear.Above(alpha, Field.Work).Min) : linear);
        SteadySupport? support = null;
        for (bool isExtended = false; ; isExtended = true)
        {
            var atom = new SolutionAtom(dominant.Operator.After(level.Term(dominant.Valuation, 1)), grid) { Seed = seed, Support = support };
            Element residual;
            Grid reach;
            try
            {
                residual = equation.Residual(y + (stage.SolutionFactor * atom)) / stage.ResidualFactor;
                residual = Field.Basis.ElementAtOrDefault(level.Rank + 1) is { } steeper ? Field.Expander.ConstantPart(residual, steeper) : residual;
                Grid whole = Field.Expander.Expand(residual, level).Grid;
                reach = isExtended ? Grid.Empty : whole.Above(beta, Field.Work).Shift(-dominant.Valuation);
            }
            catch (PrematureException premature) when (premature.Atom == atom)
            {
                // The attempt may have put the atom into the transbasis. Only its first block was read, so it can end there.
                atom.Alias = level.Term(alpha, seed);
                atom.Residual = atom.Operator.Apply(atom - atom.Alias);
                return stage.SolutionFactor * atom.Alias;
            }

            if (!isExtended && Stretches(atom, residual) is var stretches && (linear.IsSteady || reach.IsSteady || stretches.Length > 0))
            {
                support = new SteadySupport(residual, alpha, beta, stretches);
                grid = support.At(level);
                continue;
            }

            if (reach.Starts.Concat(reach.Steps.Select(step => alpha + step)).All(point => grid.Contains(point, Field.Work)))
            {
                atom.Residual = residual;
                Close(atom, residual);
                return stage.SolutionFactor * atom;
            }

            // Each term of the residual raises the first exponent by one of these distances, so their sums hold the solution.
            // Whatever the next residual's grid has beyond them comes from terms that cancel.
            grid = Extend(grid, reach);
        }
    }

    /// <summary>The factors, other than integers, by which compositions in a residual multiply the exponents of a solution.</summary>
    private Exponent[] Stretches(SolutionAtom atom, Element residual)
    {
        Exponent[] stretches =
        [
            .. Dependencies.Closure([residual])
                .OfType<CompositeAtom>()
                .Where(composite => Dependencies.JetOf(composite.Source).Root == atom)
                .Select(composite => DominantPart.Stretch(composite.Substitution, atom.Level!))
                .Where(stretch => !stretch.IsInteger)
                .Distinct(),
        ];
        if (Array.FindAll(stretches, factor => !tower.IsSteady || Exponent.Compare(factor, 1) < 0) is [var stretch, ..])
        {
            throw tower.Refuse(
                ProblemId.NotGridBased,
                $"each use of the equation multiplies the exponents by {stretch.Value}, so they lie on no grid that the algorithm finds"
            );
        }

        return stretches;
    }

    private static Grid Extend(Grid grid, Grid other) =>
        grid.By([.. other.Steps, .. other.Starts.Select(start => start - grid.Min).Where(step => !step.IsZero)]);

    /// <summary>
    /// Records the equation as an identity, and solves it or its derivative for the highest jet, which closes the field under
    /// derivation.
    /// </summary>
    public void Close(SolutionAtom atom, Element residual)
    {
        Element zero = Element.From(residual.Numerator);
        tower.Context.Trace?.Invoke($"adjoin the solution of {Printer.Abridge(zero)} = 0");
        List<Atom> inner = Dependencies.Closure(zero.Atoms.Where(other => other is not JetAtom).SelectMany(other => other.Arguments));
        Atom top = inner
            .Concat(zero.Atoms)
            .Where(other => Dependencies.JetOf(other).Root == atom)
            .OrderBy(other => Dependencies.JetOf(other).Order)
            .LastOrDefault()
            ?? atom;
        bool isFunctional = inner
            .Concat(zero.Atoms)
            .Any(other => other is CompositeAtom composite && Dependencies.JetOf(composite.Source).Root == atom);
        if (isFunctional || top == atom || inner.Contains(top) || !TryIdentify(zero, top))
        {
            Atom[] candidates = [.. zero.Atoms.Where(other => other.Id >= atom.Id && other.Level == atom.Level && other is not Scale)];
            if (!isFunctional)
            {
                _ = TryIdentify(Field.Derivation.Of(zero), Field.Derivation.Jet(top));
            }

            if (
                !candidates.Any(other =>
                    other is ElementaryAtom { Kind: Elementary.Log or Elementary.Atan } or CompositeAtom && TryIdentify(zero, other)
                )
            )
            {
                Field.Relations.Add(
                    zero,
                    candidates.FirstOrDefault(other =>
                        zero.Numerator.Range(other) is var (low, high)
                        && low != high
                        && !Field.IsZero(Element.From(zero.Numerator.Coefficient(other, high)))
                    )
                );
            }
        }

        Field.Derivation.Forget();
    }

    private bool TryIdentify(Element zero, Atom atom)
    {
        if (
            atom.Alias is not null
            || Univariate.In(Element.From(Relations.Simplify(zero).Numerator), atom) is not [var rest, var factor]
            || Field.IsZero(factor)
        )
        {
            return false;
        }

        atom.Alias = -rest / factor;
        return true;
    }

    /// <summary>A level at which the equation is quasi-linear, with the steeper monomials that the correction and the residual carry.</summary>
    private sealed record Stage(DominantPart Dominant, Element Right, Element SolutionFactor, Element ResidualFactor);
}
