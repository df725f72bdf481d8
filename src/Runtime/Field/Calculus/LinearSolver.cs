namespace TransseriesDsl.CompilerServices;

/// <summary>
/// Distinguished solutions of linear equations (Chen, Fang and van der Hoeven, "A zero-test for D-algebraic transseries", section 4.2).
/// Each block is the solution of an equation at a flatter level, so a solution that does not end is an atom whose blocks may be atoms
/// again.
/// </summary>
internal sealed class LinearSolver(Field field)
{
    /// <summary>The most blocks that are tried in the hope that the solution ends.</summary>
    private const int LongestFiniteSolution = 2000;

    private readonly Dictionary<(LinearOperator, Element), Element> solutions = [];

    public Element Solve(LinearOperator left, Element right)
    {
        if (field.IsZero(right))
        {
            return Element.Zero;
        }

        left = left.Trim();
        if (Quotient(left, right) is { } quotient)
        {
            return quotient;
        }

        if (right.HasWaves && !left.Coefficients.Any(coefficient => coefficient.HasWaves))
        {
            if (solutions.TryGetValue((left.In(LevelOf(left, right)), right), out Element? known))
            {
                return known;
            }

            if (OscillatingEquations.Solve(left, right) is { } oscillating)
            {
                return oscillating;
            }
        }

        // Constant multiples share one solution.
        (Rational content, PowerProduct common, _) = right.Numerator.Split();
        Element factor = Element.From(Polynomial.Of(common.Where(atom => atom is ConstantAtom { Degree: < 2 }), content));
        left = left.In(LevelOf(left, right));
        right /= factor;
        if (!solutions.TryGetValue((left, right), out Element? solution))
        {
            field.Enter(steps: 200);
            try
            {
                solutions[(left, right)] = solution = SolveAtLevel(left, right);
            }
            finally
            {
                field.Leave();
            }
        }

        return factor * solution;
    }

    /// <summary>The solution as an atom, for an operator at its level and its dominant part.</summary>
    public SolutionAtom Adjoin(LinearOperator left, Element right, DominantPart dominant)
    {
        Exponent valuation = field.Zeros.Leading(right, left.Scale)!.Value.Exponent;
        Grid grid = Grid.Union(Grid.At(valuation), field.Expander.Expand(right, left.Scale).Grid.Above(valuation, field.Work));
        return Adjoin(left, right, dominant.SolutionGrid(grid));
    }

    /// <summary>The solution as an atom, for an operator at its level and a grid that holds the solution's exponents.</summary>
    public SolutionAtom Adjoin(LinearOperator left, Element right, Grid grid)
    {
        var atom = new SolutionAtom(left, grid) { Right = right };
        Element residual = atom.Residual = left.Apply(atom) - right;
        if (left.IsDifferential)
        {
            Atom top = Enumerable.Range(1, left.Parts[0].Coefficients.Length - 1).Aggregate((Atom)atom, (jet, _) => field.Derivation.Jet(jet));
            top.Alias = top - (residual / left.Parts[0].Coefficients[^1]);
        }
        else
        {
            field.Relations.Add(residual, null);
        }

        solutions[(left, right)] = atom;
        return atom;
    }

    /// <summary>The level at which an equation is solved: the flattest that holds its coefficients and its derivation.</summary>
    public static Scale LevelOf(LinearOperator left, Element right, bool isBlock = false)
    {
        Scale level = Scale.Max(Scale.Max(left.Level, right.Level), isBlock ? left.Scale.Logarithm.Level : left.Scale)!;
        return left
            .Parts.Where(part => part.Shift is not null && DominantPart.Stretch(part.Shift, level) != 0)
            .Aggregate(level, (steepest, part) => Scale.Max(steepest, part.Shift!.Of(level).Level)!);
    }

    /// <summary>Solves an equation on the coefficients of a level, whose operator is written with that level's derivation.</summary>
    public Element SolveBlock(LinearOperator left, Element right) =>
        field.IsZero(right) ? Element.Zero : Quotient(left = left.Trim(), right) ?? Solve(left.In(LevelOf(left, right, isBlock: true)), right);

    /// <summary>The solution where it is a mere quotient: without derivatives, or among constants off resonance.</summary>
    public Element? Quotient(LinearOperator left, Element right)
    {
        if (left.Parts.Length == 0)
        {
            throw new TransseriesException(Failure.Undefined, "the equation does not involve its unknown");
        }

        if (left.Parts is not [(null, [_])] && (left.Level is not null || right.Level is not null))
        {
            return null;
        }

        Element divisor = ElementSum.Of(left.Parts.Select(part => part.Coefficients[0]));
        return field.Lead(divisor) is null ? null : right / divisor;
    }

    private Element SolveAtLevel(LinearOperator left, Element right)
    {
        Scale scale = left.Scale;
        DominantPart dominant = DominantPart.Of(left)
            ?? throw new TransseriesException(Failure.Undecided, "the functional equation is not contracting");
        Series series = field.Expander.Expand(right, scale);
        if (series.Grid.IsFinite && FiniteSolution(left, dominant, right, series.Grid) is { } finite)
        {
            return finite;
        }

        return Adjoin(left, right, dominant);
    }

    private Element? FiniteSolution(LinearOperator left, DominantPart dominant, Element right, Grid grid)
    {
        Scale scale = left.Scale;
        Exponent v = dominant.Valuation;
        bool keepsBlocks =
            Scale.IsBelow(left.Level, scale)
            && left.Parts.All(part =>
                part.Shift is null || (part.Shift.Of(scale).Product.Where(atom => atom.Level == scale).Equals(PowerProduct.Of(scale, 1)))
            );
        if (keepsBlocks)
        {
            return ElementSum.Of(
                grid.Starts.Select(beta => scale.Term(beta, SolveBlock(dominant.At(beta), field.Expander.Expand(right, scale)[beta])))
            );
        }

        Element sum = Element.Zero;
        Exponent last = Exponent.Order(grid.Starts[^1], v) > 0 ? grid.Starts[^1] : v;
        for (int i = 0; i < LongestFiniteSolution && field.Expander.Expand(right, scale).Grid.IsFinite; i++)
        {
            if (field.Zeros.Leading(right, scale) is not var (beta, block))
            {
                return sum;
            }

            // Beyond a block that is an atom, telling that the rest vanishes would take a proof.
            if (Exponent.Order(beta, last) > 0 || block.Atoms.Any(atom => atom is SolutionAtom or JetAtom or CompositeAtom))
            {
                break;
            }

            Element term = scale.Term(beta - v, SolveBlock(dominant.At(beta - v), block));
            if (!left.IsDifferential && term.Atoms.Any(atom => atom is SolutionAtom))
            {
                break;
            }

            (sum, right) = (sum + term, right - left.Apply(term));
        }

        return right.IsSyntacticZero ? sum : null;
    }
}
