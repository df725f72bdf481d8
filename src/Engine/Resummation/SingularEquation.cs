using System.Numerics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Resummation;

/// <summary>The terms of a <see cref="Balls.NormalEquation"/> without their coefficients.</summary>
/// <param name="Root">The series is in powers of s = t^(-1/Root).</param>
/// <param name="Rows">For each term, its powers of s, of w and of the derivatives.</param>
internal sealed record NormalShape(int Root, EquatableArray<EquatableArray<int>> Rows)
{
    public int[][] Table => [.. Rows.Select(row => row.ToArray())];
}

/// <summary>
/// A solution of a differential equation, or a primitive, at a singular point: it is Head + Factor w, where w is the power series that solves a
/// <see cref="Balls.NormalEquation"/> in the critical time t = X^Rate.
/// </summary>
/// <param name="Head">The first terms of the expansion. If there is no shape, they are all.</param>
/// <param name="Factor">A monomial.</param>
/// <param name="Rate">The exponent of the time.</param>
/// <param name="Shape">The terms of the equation of w.</param>
/// <param name="Numbers">The numbers of that equation.</param>
internal sealed record SingularEquation(Formula Head, Formula Factor, Rational Rate, NormalShape? Shape, Formula[] Numbers)
{
    /// <summary>The head must pass all free terms and separate the solution from the others. Each term of it makes the equation longer.</summary>
    private const int LongestHead = 24;

    /// <summary>The series takes so many terms for each power of the time at most.</summary>
    private const int LargestRoot = 24;

    /// <summary>The coefficients of the series are searched for a free one up to this power of the time.</summary>
    private const int FarthestResonance = 32;

    /// <summary>The equation of a declaration of one differential equation, or of one primitive.</summary>
    /// <exception cref="RefusalException">It has no such form.</exception>
    public static SingularEquation Of(Definition definition, PlanningContext context)
    {
        (Interpreter interpreter, Location home) = DefinitionExpander.Start(definition, context);
        Tower tower = interpreter.Tower;
        var unknown = new Indeterminate(tower.Field);
        Element x = home.From(tower.Field.X);
        Element Derivative(Formula node) =>
            Enumerable.Range(0, ((Unknown)node).Order).Aggregate((Element)unknown, (y, _) => tower.Differentiate(y, x));
        (Element solution, PowerProduct[] fixedDownTo) = Solve(definition, interpreter, home);
        Statement statement = Statement(definition);
        if (
            DifferentialPolynomial.Read(interpreter, statement.Left - statement.Right, new Frame(x), node => node is Unknown, Derivative)
                is not { } value
            || DifferentialPolynomial.Numerator(value, unknown) is not { IsExplicit: true, Order: > 0 } polynomial
        )
        {
            throw Refuse("the equation is not rational in the unknown and its derivatives, or not linear in the highest one");
        }

        if (!(statement.Left - statement.Right).Nodes().All(node => HoldsThroughout(node, interpreter, x)))
        {
            throw Refuse("the equation has cases, other declarations, or a root or a logarithm of more than a power of the variable");
        }

        Element head = Element.Zero;
        string reason = "its free terms lie too far down in the expansion";
        int count = 0;
        foreach ((Element coefficient, PowerProduct monomial) in new Block(tower.Field, solution).Terms(PowerProduct.One))
        {
            // What Near or Initial say must be in the head. The rest has no free term, so the power series is the solution.
            if (fixedDownTo.All(bound => Scale.Compare(monomial, bound) < 0) && Attempt(tower, polynomial, head, monomial, ref reason) is { } found)
            {
                return found;
            }

            head += ++count <= LongestHead ? coefficient * Element.From(monomial) : throw Refuse(reason);
        }

        return new(tower.Formulas.Of(head), 0, 1, null, []);
    }

    /// <summary>The declaration's equation; for a primitive, that y' is the integrand.</summary>
    public static Statement Statement(Definition definition) =>
        definition.Formula is Integral integral ? new(new Unknown("y", 1, null), Relation.Equal, integral.Body) : definition.Statements[0];

    /// <summary>The time at the variable. Past 0 it is 0; on the other side of a finite point it is not real.</summary>
    public Formula Time(Point at)
    {
        Formula large = Large(at, new Variable());
        return Builtins.IfPositive.Of(large, Builtins.Abs.Of(large).Pow(Rate), at.Value is null ? 0 : Builtins.Sqrt.Of(-1));
    }

    /// <summary>The variable at a time.</summary>
    public Formula Position(Point at, Formula time) =>
        at.Value is null ? at.Side * time.Pow(Rate.Inverse()) : at.Value + (at.Side / time.Pow(Rate.Inverse()));

    /// <summary>A derivative of the solution, in the variable and the derivatives by the time of an unknown that stands for w.</summary>
    public Formula Derivative(int order, Point at, string name, FormulaGraph graph)
    {
        Formula speed = graph.Derivative(graph.Normalize(Large(at, graph.X).Pow(Rate))),
            value = graph.Normalize(Head + (Factor * graph.Unknown(name, 0)));
        for (int k = 0; k < order; k++)
        {
            Formula[] parts =
                [.. Enumerable.Range(0, k + 1).Select(j => graph.Multiply(graph.Partial(value, graph.Unknown(name, j)), graph.Unknown(name, j + 1)))];
            value = graph.Add(graph.Partial(value, graph.X), graph.Multiply(speed, graph.Add(parts)));
        }

        return value;
    }

    private static RefusalException Refuse(string reason) =>
        new(ProblemId.Undecided, Balls.NormalEquation.OutOfReach(reason).Message, SourceSpan.Whole(Part.Text));

    private static Formula Large(Point at, Formula x) => at.Value is null ? at.Side * x : at.Side / (x - at.Value);

    /// <summary>
    /// Whether the node is meromorphic for X > 0 if its operands are, so that what the expander finds far out holds all the way in.
    /// </summary>
    private static bool HoldsThroughout(Formula node, Interpreter interpreter, Element x)
    {
        // An even power would make the root real again past 0, on another branch.
        bool IsPowerOfX(Formula radicand) =>
            radicand.IsConstant()
            || (interpreter.Evaluate(radicand, new Frame(x)) is { Numerator.Terms: [var (product, _)], Denominator.IsOne: true }
                && product.Where(atom => atom.Level is not null).Factors is [(Scale scale, var exponent)]
                && (scale != scale.Field.X || !Exponent.From(new Rational(1, 2)).Times(exponent).IsInteger));
        return node switch
        {
            _ when node.IsConstant() => true,
            Power power => (power.Exponent.TryGetRational(out Rational n) && n.IsInteger) || IsPowerOfX(power.Base),
            Call call when call.Is(Builtins.Sqrt) || call.Is(Builtins.Log) => IsPowerOfX(call[0]),
            Call call => call.Has(Traits.Unbranched) && !call.Has(Traits.Piecewise),
            _ => node is not (Reference or Binding or Integral or Inverse or Composite or Unknown { Argument: not null }),
        };
    }

    private static (Element Solution, PowerProduct[] FixedDownTo) Solve(Definition definition, Interpreter interpreter, Location home)
    {
        if (definition.Formula is { } formula)
        {
            return (DefinitionExpander.Evaluate(interpreter, formula, home), []);
        }

        var solver = new EquationSolver(interpreter, definition, home);
        Element solution = DefinitionExpander.Admit(interpreter.Tower, definition, solver.Solve());
        return (solution, [.. solver.Alternatives().SelectMany(conditions => conditions).Select(condition => condition.Bound)]);
    }

    /// <summary>The normal form for the rest after a head, which starts with a monomial; null, with the reason, if it has none.</summary>
    private static SingularEquation? Attempt(Tower tower, DifferentialPolynomial polynomial, Element head, PowerProduct monomial, ref string reason)
    {
        Field field = tower.Field;
        Indeterminate w = polynomial.Unknown;
        int order = polynomial.Order;
        Element Conjugate(PowerProduct factor) => polynomial.Residual(head + (Element.From(factor) * w));
        if (Rows(field, Conjugate(monomial), order) is not { } plain)
        {
            reason = "its coefficients, or the terms of the series, hold more than rational powers of the variable and one common factor";
            return null;
        }

        // The steepest side of Newton's polygon gives the exponentials exp(λ X^rate). Without one, any time serves.
        Rational rate = plain.Where(row => row.Linear >= 0 && row.Linear < order).Select(row => row.Exponent / (order - row.Linear)).Append(0).Max();
        rate = rate.Sign > 0 ? rate : 1;
        BigInteger root = plain.Aggregate(BigInteger.One, (lcm, row) => Integers.Lcm(lcm, (row.Exponent / rate).Denominator));
        reason = "the exponents of its series have too large a denominator";
        if (root > LargestRoot)
        {
            return null;
        }

        int p = (int)root;
        PowerProduct factor = monomial * PowerProduct.Of(field.X, Exponent.From(rate / p));
        Row[] rows = Rows(field, InTime(Conjugate(factor), w, order, rate), order)!;
        int Shift(Row row) => (int)(-row.Exponent * p / rate).Numerator;
        int zeros = rows.Where(row => row.Linear >= 0 && row.Exponent.IsZero).Min(row => row.Linear);
        int Excess(Row row) => Shift(row) + (p * (row.Powers.Select((power, k) => power * k).Sum() - zeros));
        if (rows.FirstOrDefault(row => Shift(row) < 0 || Excess(row) < (row.Powers.Sum() == 0 ? 1 : 0)) is { } misfit)
        {
            reason = misfit.Linear >= 0
                ? "the solutions of the linearised equation have exponentials of different orders, so the series may need several summations"
                : "the first terms of the series do not make the equation nearly linear";
            return null;
        }

        Row[] dominant = [.. rows.Where(row => row.Linear >= 0 && Excess(row) == 0)];
        Rational Falling(int k, int count) => Enumerable.Range(0, count).Aggregate(Rational.One, (product, j) => product * (new Rational(-k, p) - j));
        reason = "a coefficient far down in its series is free";
        bool IsFree(int k) => field.IsZero(ElementSum.Of(dominant.Select(row => row.Coefficient * Falling(k, row.Linear))));
        if (zeros > 0 && Enumerable.Range(1, FarthestResonance * p).Any(IsFree))
        {
            return null;
        }

        Element[] characteristic =
            [.. Enumerable.Range(zeros, order - zeros + 1)
                .Select(k => rows.FirstOrDefault(row => row.Linear == k && row.Exponent.IsZero)?.Coefficient ?? 0)];
        Element[] distinct =
            characteristic.Length <= 2 ? characteristic : characteristic.DivRem(characteristic.Gcd(characteristic.Derivative())).Quotient;
        return new(
            tower.Formulas.Of(head),
            tower.Formulas.Of(Element.From(factor)),
            rate,
            new(p, new(rows.Select(row => new EquatableArray<int>(row.Powers.Prepend(Shift(row)))))),
            [.. rows.Select(row => row.Coefficient).Concat(distinct.Take(distinct.Length - 1).Select(c => c / distinct[^1]))
                .Select(tower.Formulas.Of)]
        );
    }

    /// <summary>Takes δ = X d/dX to rate t d/dt. In the result, the indeterminate of order k stands for the derivative of that order by t.</summary>
    private static Element InTime(Element value, Indeterminate w, int order, Rational rate)
    {
        Element time = w.Field.X.Pow(Exponent.From(rate));
        List<Element> images = [];
        Rational[] stirling = [1];
        for (int k = 0; k <= order; k++)
        {
            Indeterminate derivative = w;
            Element sum = Element.Zero;
            for (int j = 0; j <= k; j++, derivative = derivative.Next)
            {
                sum += stirling[j] * time.Pow(j) * derivative;
            }

            images.Add(sum * rate.Pow(k));
            stirling = [.. stirling.Append(0).Select((number, j) => (j * number) + (j > 0 ? stirling[j - 1] : 0))];
        }

        return value.Map(atom => atom is Indeterminate, (atom, exponent) => images[((Indeterminate)atom).Order].Pow(exponent.Rational.Numerator));
    }

    /// <summary>
    /// The terms of a numerator, over the dominant one in the highest derivative alone; null unless what is left are rational powers of X.
    /// </summary>
    private static Row[]? Rows(Field field, Element value, int order)
    {
        (PowerProduct Product, Element Coefficient)[] terms =
        [
            .. value.Numerator.Collect(atom => atom.Level is not null)
                .Select(term => (term.Product, Coefficient: Element.From(term.Coefficient)))
                .Where(term => !field.IsZero(term.Coefficient)),
        ];
        List<Row> rows = [];
        foreach ((PowerProduct product, Element coefficient) in terms)
        {
            PowerProduct size = (product / terms[0].Product).Where(atom => atom is not Indeterminate);
            if (size.Factors.Any(factor => factor.Atom != field.X || !factor.Exponent.Value.IsRational) || coefficient.MayBeComplex)
            {
                return null;
            }

            int[] powers = new int[order + 1];
            foreach ((Atom atom, Exponent exponent) in product.Where(atom => atom is Indeterminate).Factors)
            {
                powers[((Indeterminate)atom).Order] = (int)exponent.Rational.Numerator;
            }

            rows.Add(new(coefficient, size[field.X].Rational, powers));
        }

        return rows.Where(row => row.Linear == order).OrderByDescending(row => row.Exponent).FirstOrDefault() is { } top
            ? [.. rows.Select(row => new Row(row.Coefficient / top.Coefficient, row.Exponent - top.Exponent, row.Powers))]
            : null;
    }

    /// <summary>Coefficient X^Exponent times the powers of the unknown and its derivatives.</summary>
    private sealed record Row(Element Coefficient, Rational Exponent, int[] Powers)
    {
        /// <summary>The order of the derivative of a linear term; -1 for any other.</summary>
        public int Linear => Powers.Sum() == 1 ? Array.IndexOf(Powers, 1) : -1;
    }
}
