using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>What the arguments of a functional equation's unknown imply for the support of its solutions.</summary>
internal sealed class FunctionalEquation(Interpreter interpreter, Formula formula, Location home)
{
    /// <summary>The terms of a solution that are tried, in case it ends; past them the equation is undecided.</summary>
    private const int MostExplicitTerms = 24;

    private const long Allowance = 2_000_000;

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>
    /// The equation, at a value of the variable for which its slowest argument is X where the solution is small:
    /// y(√x) = y + 1/x is read as y = y(x²) + 1/x².
    /// </summary>
    public FormulaEquation Normalise(bool isSmall)
    {
        var plain = new FormulaEquation(interpreter, formula, home, home.From(Field.X));
        Exponent least = Shifts(plain)
            .Select(use => DominantPart.Stretch(use.Shift, Field.X))
            .Where(stretch => !stretch.IsZero)
            .Aggregate((Exponent)1, Exponent.Min);
        return isSmall && least != 1 ? new FormulaEquation(interpreter, formula, home, home.From(Field.X.Pow(1 / least.Value))) : plain;
    }

    /// <summary>
    /// A shift that stretches exponents still keeps one of them, as y(x²) keeps 0. If the next block of a linear equation's solution
    /// stands there, it solves an equation of its own over the flatter levels; this adds it.
    /// </summary>
    public Element PastFixedExponent(FormulaEquation equation, Element y)
    {
        Element residual = equation.Residual(y);
        LinearOperator linear = equation.Linearise(y);
        Scale top = Scale.Max(Scale.Max(linear.Level, residual.Level), Field.X)!;
        (Substitution? Shift, Element[] Coefficients)[] stretching =
        [
            .. linear.Parts.Where(part => DominantPart.Stretch(part.Shift, top) is { IsZero: false } stretch && stretch != 1),
        ];
        if (
            stretching.Length == 0
            || stretching.Any(part => part.Coefficients.Length > 1)
            || Field.Zeros.Leading(residual, top) is not var (beta, block)
            || DominantPart.Of(linear.In(top)) is not { } dominant
        )
        {
            return y;
        }

        Exponent alpha = beta - dominant.Valuation;
        LinearOperator own = dominant.At(alpha),
            flat = own;
        foreach ((Substitution? shift, Element[] coefficients) in stretching)
        {
            if (Field.Zeros.Leading(coefficients[0], top) is var (order, lead) && order + alpha.Times(DominantPart.Stretch(shift, top)) == beta)
            {
                Substitution truncation = shift!.Below(top);
                flat = flat.Plus(truncation, lead * truncation.Of(top).Pow(-alpha, Field));
            }
        }

        return flat == own ? y : y + top.Term(alpha, Field.Solver.SolveBlock(flat, -block));
    }

    /// <summary>
    /// Returns a solution that ends, if the first corrections give one; refuses an equation whose iteration leaves every grid;
    /// and otherwise returns null.
    /// </summary>
    public Element? Screen(FormulaEquation equation, Element y)
    {
        Element residual = equation.Residual(y);
        if (Field.IsZero(residual))
        {
            return null;
        }

        LinearOperator linear = equation.Linearise(y);
        Scale top = Scale.Max(Scale.Max(linear.Level, residual.Level), Field.X)!;
        (Substitution? culprit, (ProblemId Id, string Cause)? obstacle) = linear
            .Parts.Select(part => (part.Shift, Found: part.Shift is null ? null : Obstacle(part.Shift, top, linear, residual)))
            .FirstOrDefault(entry => entry.Found is not null);
        if (obstacle is not var (id, cause))
        {
            return null;
        }

        // Of a large solution the fastest argument dominates, so the equation is read at the variable for which that one is X.
        SourceSpan span = Shifts(equation).Where(use => use.Shift == culprit).Select(use => use.Node.Span).DefaultIfEmpty(Tower.Span).First();
        Exponent most = Shifts(equation)
            .Select(use => DominantPart.Stretch(use.Shift, Field.X))
            .Aggregate((Exponent)1, (a, b) => -Exponent.Min(-a, -b));
        if (most != 1 && Tower.Growth(residual) > 0)
        {
            equation = new FormulaEquation(interpreter, formula, home, Tower.Composition.Compose(equation.Variable, Field.X.Pow(1 / most.Value)));
            (residual, linear) = (equation.Residual(y), equation.Linearise(y));
        }

        var own = new LinearOperator(linear.Scale, linear.Parts.Where(part => part.Shift is null));
        Element given = residual;
        bool isEndless = false;
        Element? finite = Tower.Attempt(Allowance, () =>
        {
            for (int i = 0; i < MostExplicitTerms && !Field.IsZero(residual) && !isEndless; i++)
            {
                if (new QuasiLinear(Tower).Correction(own, -residual) is not { } term)
                {
                    isEndless = true;
                    break;
                }

                residual = equation.Residual(y += term);
                isEndless = !Field.IsZero(residual) && HasLeft(residual, given);
            }

            return Field.IsZero(residual) ? y : null;
        });
        return finite
            ?? throw (
                isEndless
                    ? new RefusalException(id, cause, span)
                    : new RefusalException(ProblemId.Undecided, $"unless its terms cancel, {cause}", span)
            );
    }

    /// <summary>
    /// Whether the first term of a residual, and so each of its later images, is out of reach of the terms that were given: it has a new
    /// basis element, or is smaller than all of finitely many, or its exponent is off their lattice.
    /// </summary>
    private bool HasLeft(Element residual, Element given)
    {
        PowerProduct first = Field.Zeros.Dominant(residual)!.Value.Monomial;
        List<Atom> atoms = Dependencies.Closure([given]);
        PowerProduct[] terms = [.. new Block(Field, given).Terms(PowerProduct.One).Take(MostExplicitTerms).Select(term => term.Monomial)];
        if (terms.Length < MostExplicitTerms && terms.All(term => Scale.Compare(term, first) > 0))
        {
            return true;
        }

        if (first.Factors.Any(factor => !atoms.Contains(factor.Atom)))
        {
            return true;
        }

        Scale? level = Scale.Max(given.Level, Scale.Steepest(first));
        Exponent[] generators = level is not null && Field.Expander.Expand(given, level).Grid is var grid ? [.. grid.Starts, .. grid.Steps] : [];
        if (level is null || !generators.All(generator => generator.IsRational))
        {
            return false;
        }

        Rational lattice = generators.Aggregate(Rational.One, (common, generator) => common * (generator.Rational * common).Denominator);
        return !first[level].IsRational || !(first[level].Rational * lattice).IsInteger;
    }

    private IEnumerable<(Unknown Node, Substitution Shift)> Shifts(FormulaEquation equation) =>
        formula
            .Nodes()
            .OfType<Unknown>()
            .Where(node => node.Argument is not null && !FormulaEquation.HasUnknown(node.Argument))
            .Select(node =>
                (
                    node,
                    interpreter.Within(node.Span, () =>
                        Tower.Composition.With(equation.Large(interpreter.Evaluate(node.Argument!, new Frame(equation.Variable))))
                    )
                )
            );

    private (ProblemId, string)? Obstacle(Substitution shift, Scale top, LinearOperator linear, Element residual)
    {
        Element image = Tower.Composition.ImageOfX(shift);
        string argument = Tower.Describe(home.From(image));
        if (DominantPart.Stretch(shift, Field.X).IsZero && DominantPart.Stretch(shift, Field.Logarithm(3)).IsZero)
        {
            string kind = Scale.IsBelow(Scale.Steepest(shift.Of(Field.X).Product), Field.X) ? "logarithm" : "exponential";
            return (
                ProblemId.UnboundedDepth,
                $"each use of the equation at {argument} adds another {kind}, so the solution has no finite transbasis"
            );
        }

        Exponent stretch = DominantPart.Stretch(shift, top);
        if (stretch.IsZero)
        {
            return (
                ProblemId.NotGridBased,
                $"each use of the equation at {argument} brings a monomial of a new order of growth, so no finite set generates them"
            );
        }

        if (stretch == 1)
        {
            return null;
        }

        if (!stretch.IsInteger && !(Tower.IsSteady && Exponent.Compare(stretch, 1) > 0))
        {
            // The powers of an algebraic integer do lie in a finitely generated group.
            bool mayBeInteger = !stretch.IsRational && ConstantZeroTest.IsAlgebraic(stretch.Value) && Exponent.Compare(stretch, 1) > 0;
            return (
                mayBeInteger ? ProblemId.Undecided : ProblemId.NotGridBased,
                mayBeInteger
                    ? $"the exponents of the solution are multiplied by the irrational {stretch.Value} at each step, which is outside the algorithm"
                    : $"each use of the equation multiplies the exponents by {stretch.Value}, and no finite set generates all those products"
            );
        }

        // A term that the shift enlarges must come from a smaller power of the same term, without end.
        return
            DominantPart.Of(linear.In(top)) is { } dominant
            && Field.Zeros.Leading(residual, top)!.Value.Exponent - dominant.Valuation is var alpha
            && linear
                .In(top)
                .Parts.Single(part => part.Shift == shift)
                .Coefficients.Select(c => Field.Zeros.Leading(c, top)?.Exponent)
                .OfType<Exponent>()
                .Any(own => Exponent.Compare(own + alpha.Times(stretch), dominant.Valuation + alpha) < 0)
            ? (
                ProblemId.NotGridBased,
                $"the exponents of the solution are divided by {stretch.Value} at each step, so they accumulate and no finite set generates them"
            )
            : null;
    }
}
