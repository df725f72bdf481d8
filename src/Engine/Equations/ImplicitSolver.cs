using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Equations;

/// <summary>
/// Solves a transcendental equation without derivatives. If it separates as f(y) = g(x), inversion gives its solutions;
/// otherwise each pair of terms that separates gives a dominant balance for Newton's method.
/// </summary>
internal sealed class ImplicitSolver
{
    private readonly Interpreter interpreter;
    private readonly FormulaEquation equation;
    private readonly Inversion inversion;
    private readonly List<(Element Weight, Formula OfUnknown)> groups = [];
    private readonly Frame frame;
    private bool hasMixedTerms;

    public ImplicitSolver(Interpreter interpreter, Formula formula, Location home)
    {
        this.interpreter = interpreter;
        frame = new Frame(home.From(interpreter.Tower.Field.X));
        equation = new FormulaEquation(interpreter, formula, home, frame.Variable);
        inversion = new Inversion(interpreter);
        Collect(formula, Element.One);
    }

    /// <summary>Whether it is f(y) = g(x), so that the solutions near a given point are all found.</summary>
    public bool IsSeparable => !hasMixedTerms && groups.Count == 2;

    public RefusalException? Obstacle => inversion.Obstacle;

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>The solutions that were found: all those that tend to the given points, or to any of the customary ones.</summary>
    public List<Element> Solutions(Location[]? near, Func<string> name)
    {
        List<Element> solutions = [];
        var solver = new QuasiLinear(Tower);
        foreach (((Element Weight, Formula OfUnknown) first, (Element Weight, Formula OfUnknown) second) in groups.SelectMany((a, i) => groups.Skip(i + 1).Select(b => (a, b))))
        {
            (Formula ratio, Element target) = FormulaEquation.HasUnknown(first.OfUnknown)
                ? (new Product(first.OfUnknown, new Reciprocal(second.OfUnknown)), -second.Weight / first.Weight)
                : (new Product(second.OfUnknown, new Reciprocal(first.OfUnknown)), -first.Weight / second.Weight);
            if (Tower.AsConstant(target) is not null)
            {
                continue;
            }

            Location goal = Location.Of(target, Tower);
            Location[] points = near ?? [.. inversion.Candidates(ratio, node => node is Unknown, goal)];
            List<Element> balances = [.. points.Select(at => inversion.Solve(y => At(ratio, y), at, target, name)).OfType<Element>()];
            if (IsSeparable && near is null && goal.Point is { IsParametric: false } limit)
            {
                RefuseOtherCrossings(ratio, limit, points);
            }

            foreach (Element? solution in IsSeparable ? balances : balances.Select(y => Tower.Attempt(2_000_000, () => solver.Refine(equation, y, Field.Zeros.Dominant(y)!.Value.Monomial))))
            {
                if (solution is not null && !solutions.Exists(other => Field.IsZero(other - solution)))
                {
                    solutions.Add(solution);
                }
            }
        }

        return solutions;
    }

    private static bool HasVariable(Formula node) => FormulaEquation.HasUnknown(node) ? node.Operands.Any(HasVariable) : node.DependsOnVariable();

    private Element At(Formula formula, Element y) => interpreter.Evaluate(formula, new Frame(frame.Variable) { Unknown = (_, _) => y });

    /// <summary>Samples f for a solution whose limit is none of the points that were tried, so that another is not passed off as the only one.</summary>
    private void RefuseOtherCrossings(Formula f, Element limit, Location[] tried)
    {
        double[] points = [.. tried.Select(at => at.Point).OfType<Element>().Where(point => !point.IsParametric).Select(Tower.Constants.Approximate)];
        Rational[] magnitudes = [.. Enumerable.Range(-12, 28).Select(k => new Rational(3, 2).Pow(k) * new Rational(101, 97))];
        (Rational At, int Sign) previous = default;
        foreach (Rational sample in Enumerable.Reverse(magnitudes).Select(m => -m).Concat(magnitudes))
        {
            int sign = Tower.Attempt(50_000, () => At(f, sample) - limit is { Level: null, IsParametric: false } gap ? Tower.Constants.Numerics.Evaluate(gap, 96).Sign : 0);
            if (sign * previous.Sign < 0 && !points.Any(point => point > previous.At.ToDouble() && point < sample.ToDouble()))
            {
                throw Tower.Refuse(ProblemId.Undecided, FormattableString.Invariant(
                    $"a solution may tend to a constant between {previous.At.ToDouble():G3} and {sample.ToDouble():G3}; give the exact limit of the solution that you mean in Near"));
            }

            previous = (sample, sign);
        }
    }

    /// <summary>Sorts the terms into groups weight(x) * f(y), one for all terms without y and one for each weight up to a constant factor.</summary>
    private void Collect(Formula node, Element weight)
    {
        List<Formula> factors = [];
        Flatten(node);
        if (factors is [Sum sum] && HasVariable(sum))
        {
            sum.Operands.ToList().ForEach(term => Collect(term, weight));
            return;
        }

        if (factors.Exists(HasVariable))
        {
            hasMixedTerms = true;
            return;
        }

        Formula part = new Product([.. factors]);
        int index = groups.FindIndex(group => factors.Count == 0
            ? !FormulaEquation.HasUnknown(group.OfUnknown)
            : FormulaEquation.HasUnknown(group.OfUnknown) && (weight / group.Weight).Level is null);
        if (Field.IsZero(weight))
        {
            return;
        }

        if (index < 0)
        {
            groups.Add((weight, part));
        }
        else if (factors.Count == 0)
        {
            groups[index] = (groups[index].Weight + weight, part);
        }
        else
        {
            groups[index] = (groups[index].Weight, new Sum(groups[index].OfUnknown, new Product(new Known(weight / groups[index].Weight), part)));
        }

        void Flatten(Formula factor)
        {
            if (!FormulaEquation.HasUnknown(factor))
            {
                weight *= interpreter.Evaluate(factor, frame);
            }
            else if (factor is Negation or Product)
            {
                weight = factor is Negation ? -weight : weight;
                factor.Operands.ToList().ForEach(Flatten);
            }
            else
            {
                factors.Add(factor);
            }
        }
    }
}
