using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Solves a transcendental equation without derivatives. If it separates as f(y) = g(x), inversion gives its solutions;
/// otherwise each pair of terms that separates gives a dominant balance for Newton's method.
/// </summary>
internal sealed class ImplicitSolver
{
    /// <summary>The work allowed for following one balance, which may lead nowhere.</summary>
    private const long Allowance = 2_000_000;

    private readonly Interpreter interpreter;
    private readonly FormulaEquation equation;
    private readonly Inversion inversion;
    private readonly List<(Element Weight, Formula OfUnknown)> groups = [];
    private readonly Frame frame;
    private readonly Location home;
    private readonly List<Formula> terms = [];
    private readonly List<Formula> mixedTerms = [];

    public ImplicitSolver(Interpreter interpreter, Formula formula, Location home)
    {
        this.interpreter = interpreter;
        this.home = home;
        frame = new Frame(home.From(interpreter.Tower.Field.X));
        equation = new FormulaEquation(interpreter, formula, home, frame.Variable);
        inversion = new Inversion(interpreter);
        Collect(formula, Element.One);
    }

    /// <summary>Whether it is f(y) = g(x), so that the solutions near a given point are all found.</summary>
    public bool IsSeparable => mixedTerms.Count == 0 && groups.Count == 2;

    public RefusalException? Obstacle => inversion.Obstacle;

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>The solutions that were found: all those that tend to the given points, or to any of the customary ones.</summary>
    public List<Element> Solutions(Location[]? near, Func<string> name)
    {
        List<Element> solutions = [];
        IEnumerable<Element> constants = IsSeparable ? [] : Constants(near);
        foreach (
            Element solution in Balances(near, name)
                .Concat(constants)
                .Concat(mixedTerms.SelectMany(term => ByPowers(term) ?? ByLogarithms(term, near, name)))
        )
        {
            solutions.AddRange(solutions.Exists(other => Field.IsZero(other - solution)) ? [] : [solution]);
        }

        return solutions;
    }

    /// <summary>The logarithm of the absolute value, taken through products and powers.</summary>
    private static Formula LogAbs(Formula node) =>
        node switch
        {
            Product => new Sum([.. node.Operands.Select(LogAbs)]),
            Negation negation => LogAbs(negation.Operand),
            Reciprocal reciprocal => new Negation(LogAbs(reciprocal.Operand)),
            Call when node.Is(Builtins.Exp) => node.Operands[0],
            Power power => new Product(power.Exponent, power.Exponent is Number ? LogAbs(power.Base) : new Call(Builtins.Log, power.Base)),
            _ => new Call(Builtins.Log, new Call(Builtins.Abs, node)),
        };

    /// <summary>A constant solution balances nothing, so the customary ones are tried.</summary>
    private IEnumerable<Element> Constants(Location[]? near) =>
        (near?.Select(at => at.Point).OfType<Element>() ?? [0, 1, -1])
            .Distinct()
            .Where(constant => Tower.Attempt(Allowance, () => Field.IsZero(equation.Residual(constant))));

    /// <summary>For a term with a radical such as sqrt(x + y), the roots of the equation raised to its degree that solve the equation itself; or null.</summary>
    private Element[]? ByPowers(Formula term)
    {
        static (Formula Base, Rational Exponent) AsPower(Formula factor) =>
            factor switch
            {
                Call when factor.Is(Builtins.Sqrt) => (factor.Operands[0], new Rational(1, 2)),
                Call when factor.Is(Builtins.Cbrt) => (factor.Operands[0], new Rational(1, 3)),
                Reciprocal reciprocal when AsPower(reciprocal.Operand) is var (inner, exponent) => (inner, -exponent),
                Power power when power.Exponent.TryGetRational(out Rational exponent) => (power.Base, exponent),
                _ => (factor, 1),
            };

        (Formula Base, Rational Exponent)[] powers = [.. term.Operands.Select(AsPower)];
        Rational degree = powers.Aggregate(Rational.One, (lcm, power) => lcm * (power.Exponent * lcm).Denominator);
        var raised = new Sum(
            new Product([.. powers.Select(power => new Power(power.Base, new Number(power.Exponent * degree)))]),
            new Negation(new Power(new Negation(new Sum([.. terms.Where(other => other != term)])), new Number(degree)))
        );
        var y = new Indeterminate(Field);
        if (DifferentialPolynomial.Read(interpreter, raised, frame, node => node is Unknown, _ => y) is not { IsSyntacticZero: false } value)
        {
            return null;
        }

        return
        [
            .. new NewtonPolygon(Tower)
                .Roots(DifferentialPolynomial.Numerator(value, y).Coefficients)
                .Where(root => equation.IsDefinedAt(root) && Field.IsZero(equation.Residual(root))),
        ];
    }

    /// <summary>The solutions at which a power such as y^x balances other terms: logarithms separate it, and make the equation quasi-linear.</summary>
    private IEnumerable<Element> ByLogarithms(Formula term, Location[]? near, Func<string> name)
    {
        Formula[] others = [.. terms.Where(other => other != term)];
        var rest = new Sum(others);
        Formula Against(Formula other) => new Sum(LogAbs(term), new Negation(LogAbs(other)));
        var whole = new FormulaEquation(interpreter, Against(others.Length == 1 ? others[0] : rest), home, frame.Variable);
        Formula[] partners = others.Length > 1 && !HasVariable(rest) ? [rest] : others;
        return partners
            .SelectMany(other => Tower.Attempt(Allowance, () => new ImplicitSolver(interpreter, Against(other), home).Balances(near, name)) ?? [])
            .Select(y =>
                Tower.Attempt(Allowance, () =>
                    (partners.Length == 1 ? y : Complete(whole, y)) is { } solution && SignAt(term, solution) == -SignAt(rest, solution)
                        ? solution
                        : null
                )
            )
            .OfType<Element>();
    }

    /// <summary>The sign of a formula, without forming the exponentials in it.</summary>
    private int SignAt(Formula node, Element y) =>
        node switch
        {
            Product or Reciprocal => node.Operands.Aggregate(1, (sign, factor) => sign * SignAt(factor, y)),
            Call when node.Is(Builtins.Exp) => 1,
            Power { Exponent: not Number } => 1,
            _ => Field.Sign(At(node, y)),
        };

    private Element? Complete(IEquation full, Element y) => new QuasiLinear(Tower).Refine(full, y, Field.Zeros.Dominant(y)!.Value.Monomial);

    /// <summary>The solutions that start as those of two groups alone.</summary>
    private List<Element> Balances(Location[]? near, Func<string> name)
    {
        List<Element> solutions = [];
        foreach (
            ((Element Weight, Formula OfUnknown) first, (Element Weight, Formula OfUnknown) second) in groups.SelectMany(
                (a, i) => groups.Skip(i + 1).Select(b => (a, b))
            )
        )
        {
            (Formula ratio, Element target) = FormulaEquation.HasUnknown(first.OfUnknown)
                ? (new Product(first.OfUnknown, new Reciprocal(second.OfUnknown)), -second.Weight / first.Weight)
                : (new Product(second.OfUnknown, new Reciprocal(first.OfUnknown)), -first.Weight / second.Weight);
            if (Tower.AsConstant(target) is not null)
            {
                continue;
            }

            Location goal = Location.Of(target, Tower);
            Location[] points = near ?? [.. inversion.Candidates(y => At(ratio, y), ratio, node => node is Unknown, goal)];
            List<Element> balances = [.. points.Select(at => inversion.Solve(y => At(ratio, y), at, target, name)).OfType<Element>()];
            if (IsSeparable && near is null && goal.Point is { IsParametric: false } limit)
            {
                RefuseOtherCrossings(ratio, limit, points);
            }

            solutions.AddRange(
                IsSeparable ? balances : balances.Select(y => Tower.Attempt(Allowance, () => Complete(equation, y))).OfType<Element>()
            );
        }

        return solutions;
    }

    private static bool HasVariable(Formula node) =>
        FormulaEquation.HasUnknown(node)
            ? node.Operands.Any(HasVariable)
            : node.DependsOnVariable() || node.Any(part => part is Known { Value.Level: not null });

    private Element At(Formula formula, Element y) => interpreter.Evaluate(formula, new Frame(frame.Variable) { Unknown = (_, _) => y });

    /// <summary>Samples f for a solution whose limit is none of the points that were tried, so that another is not passed off as the only one.</summary>
    private void RefuseOtherCrossings(Formula f, Element limit, Location[] tried)
    {
        double[] points = [.. tried.Select(at => at.Point).OfType<Element>().Where(point => !point.IsParametric).Select(Tower.Constants.Approximate)];
        Rational[] magnitudes = [.. Enumerable.Range(-12, 28).Select(k => new Rational(3, 2).Pow(k) * new Rational(101, 97))];
        (Rational At, int Sign) previous = default;
        foreach (Rational sample in Enumerable.Reverse(magnitudes).Select(m => -m).Concat(magnitudes))
        {
            int sign = Tower.Attempt(50_000, () =>
                At(f, sample) - limit is { Level: null, IsParametric: false } gap ? Tower.Constants.Numerics.Evaluate(gap, 96).Sign : 0
            );
            if (sign * previous.Sign < 0 && !points.Any(point => point > previous.At.ToDouble() && point < sample.ToDouble()))
            {
                throw Tower.Refuse(
                    ProblemId.Undecided,
                    FormattableString.Invariant(
                        $"a solution may tend to a constant between {previous.At.ToDouble():G3} and {sample.ToDouble():G3}; give the exact limit of the solution that you mean in Near"
                    )
                );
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

        if (Field.IsZero(weight))
        {
            return;
        }

        terms.Add(new Product([weight.IsRational ? new Number(weight.Rational) : new Known(weight), .. factors]));
        if (factors.Exists(HasVariable))
        {
            mixedTerms.Add(terms[^1]);
            return;
        }

        Formula part = new Product([.. factors]);
        int index = groups.FindIndex(group =>
            factors.Count == 0
                ? !FormulaEquation.HasUnknown(group.OfUnknown)
                : FormulaEquation.HasUnknown(group.OfUnknown) && (weight / group.Weight).Level is null
        );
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
