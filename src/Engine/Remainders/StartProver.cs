using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Remainders;

/// <summary>A truncated expansion with an error that each call proves for itself.</summary>
/// <param name="Sums">The truncation, and its derivatives below the order of the equation.</param>
/// <param name="Errors">Bounds on their errors.</param>
/// <param name="Holds">1 where those bounds are proved, and else 0.</param>
internal sealed record CheckedStart(Transseries[] Sums, Formula[] Errors, Formula Holds);

/// <summary>
/// Bounds the error of a truncation T as W·M, where M is the next monomial, for any values of the parameters and up to the second order.
/// The solution lies in the tube T ± W·M near the point, and its equation keeps it from crossing the edges. W is a formula, like the
/// conditions under which that holds from the argument on.
/// </summary>
internal sealed class StartProver
{
    /// <summary>The formulas of a proof grow with the square of its terms. Past so many steps, fewer terms are tried.</summary>
    public const int LongestCheck = 3500;

    private static readonly Rational Half = new(1, 2);

    private readonly Interpreter interpreter;
    private readonly FormulaGraph graph;
    private readonly SymbolicTails tails;
    private readonly SpecialParts parts;
    private readonly Formula residual;
    private readonly Unknown[] unknowns;
    private readonly Formula terms;
    private readonly Formula monomial;
    private readonly Frame plain;
    private readonly Frame onTerms;

    private StartProver(Definition definition, Formula residual, Formula terms, Formula monomial, int count, PlanningContext context)
    {
        (interpreter, Location home) = DefinitionExpander.Start(definition, context);
        (graph, tails, plain) = (new(context.Work), new(Tower), new(home.From(Tower.Field.X)));
        parts = new(definition, interpreter, tails, count + 1, context);
        (this.residual, this.terms, this.monomial) = (graph.Normalize(residual), terms, monomial);
        unknowns = [.. ExplicitSystem.UnknownsIn(this.residual).OrderBy(unknown => unknown.Order)];
        onTerms = new Frame(plain.Variable) { Unknown = TermsAt };
    }

    /// <summary>The numbers of terms to try for a root, which Newton's method then refines.</summary>
    public static int[] RootTerms => [6, 4, 2];

    private Tower Tower => interpreter.Tower;

    private Element Next => interpreter.Evaluate(monomial, plain);

    private Element Defect => parts.Evaluate(residual, onTerms);

    /// <summary>The sign of the derivative of the variable on the way to the point.</summary>
    private int Direction => Tower.Field.Point is null ? Tower.Field.Side : -Tower.Field.Side;

    /// <summary>The warning for a start that has no proof.</summary>
    public static Problem Warning(Definition definition)
    {
        string point = Syntax.FormulaPrinter.Print(definition.At.Value ?? new Infinity(definition.At.Side), definition.Variable);
        string message = $"numerical values start from the expansion at {point}, whose error is only estimated from its next terms: "
            + "no bound follows from the equation, so a term beyond all orders could go unseen";
        return new Problem(ProblemId.NumericalZero, message, SourceSpan.Whole(Part.Text));
    }

    /// <summary>The start from the first terms of an expansion; null if its equation has no such bound.</summary>
    /// <param name="definition">The function, on one side of its point.</param>
    /// <param name="residual">What vanishes on it. A differential equation must be solved for its highest derivative.</param>
    /// <param name="series">The terms of its expansion: all, or more than are summed.</param>
    /// <param name="formulas">Their conversion.</param>
    /// <param name="count">The number of terms.</param>
    /// <param name="context">The budget.</param>
    public static CheckedStart? Prove(Definition definition, Formula residual, IEnumerable<Term> series, ElementFormulas formulas, int count,
        PlanningContext context)
    {
        if (residual.Any(node => node is Reference or Operator or Formulas.Binding && !node.IsConstant()))
        {
            return null;
        }

        Formula Monomial(Term term) => formulas.Of(Element.From(term.Monomial.Product));
        Term[] known = [.. series.Take(count + 1)];
        Formula sum = new Sum([0, .. known.Take(count).Select(term => formulas.Of(term.Coefficient.Value) * Monomial(term))]),
            last = known.Length == 0 ? 1 : Monomial(known[^1]);
        Formula coordinate = new Truncation(definition.At, [], null).Coordinate,
            next = known.Length > count ? last : last / coordinate;
        CheckedStart? Within(Formula monomial)
        {
            try
            {
                return new StartProver(definition, residual, sum, monomial, count, context).Prove(isExact: known.Length <= count);
            }
            catch (NoBoundException)
            {
                return null;
            }
        }

        // The errors of an alternating recurrence cancel, but their bounds add up to X times as much.
        return Within(next) ?? (residual.Any(node => node is Unknown { Argument: not null }) ? Within(next * coordinate) : null);
    }

    private CheckedStart Prove(bool isExact)
    {
        int order = unknowns[^1].Order;
        if (Tower.Field.Point is null)
        {
            tails.Conditions.Add(Tower.Formulas.Of((Element)Tower.Field.X));
        }

        Formula[] errors = (order, unknowns.Any(unknown => unknown.Argument is not null)) switch
        {
            ( > 0, false) when isExact && Tower.Field.IsZero(Defect) => OfExactSolution(order),
            (0, false) => [OfRoot()],
            (0, true) => [OfRecurrence()],
            (1, false) => [OfFirstOrder()],
            (2, false) => OfSecondOrder(),
            _ => throw new NoBoundException(BoundObstacle.Kind),
        };
        Element sum = interpreter.Evaluate(terms, plain);
        return new(
            [.. errors.Select((_, k) => DefinitionExpander.Wrap(Tower, Derivative(sum, k)))],
            errors,
            tails.Conditions.Select(graph.Normalize).Distinct().Aggregate((Formula)1, (rest, condition) => Builtins.IfPositive.Of(condition, rest, 0))
        );
    }

    private Element Derivative(Element value, int order = 1) =>
        order == 0 ? value : Derivative(Tower.Differentiate(value, plain.Variable), order - 1);

    private Element TermsAt(Unknown y, Element argument) => Derivative(interpreter.Evaluate(terms, plain.At(argument)), y.Order);

    private Element Slope(Unknown y, Frame frame) => parts.Evaluate(graph.Partial(residual, y), frame);

    private Element Slope(int order, Frame frame) => Array.Find(unknowns, y => y.Order == order) is { } own ? Slope(own, frame) : Element.Zero;

    /// <summary>
    /// The frame of the terms plus an error. The equation is required to be analytic on it, so that what the field finds near the point
    /// holds on the whole half-line.
    /// </summary>
    private Frame Tube(Func<Unknown, Element, Element> error)
    {
        Dictionary<(int, Element), Element> values = [];
        var tube = new Frame(plain.Variable)
        {
            Unknown = (y, at) =>
                values.TryGetValue((y.Order, at), out Element? value) ? value : values[(y.Order, at)] = TermsAt(y, at) + error(y, at),
        };
        foreach (Formula singular in residual.Nodes().SelectMany(node => node.Singularities()).Select(graph.Normalize).Distinct())
        {
            if (!singular.IsConstant())
            {
                _ = tails.Require(parts.Evaluate(singular, tube), 0);
            }
        }

        return tube;
    }

    /// <summary>
    /// W, and the tube, for an equation whose linear part on M outweighs the residual there. It is required to keep half of its dominant term.
    /// </summary>
    /// <param name="linear">That linear part, in a frame.</param>
    /// <param name="sign">The sign that it must have, or 0 for either.</param>
    /// <param name="spare">The factor by which the linear part must exceed the residual.</param>
    /// <param name="error">The error of an unknown at an argument, for a W.</param>
    private (Formula Width, Frame Tube) Fit(Func<Frame, Element> linear, int sign, int spare, Func<Formula, Unknown, Element, Element> error)
    {
        (Element centre, PowerProduct size) = tails.Lead(linear(onTerms));
        Formula width = 2 * spare * tails.Size(Defect, size) / tails.Abs(centre);
        Frame tube = Tube((y, at) => error(width, y, at));
        SymbolicRange range = tails.Require(linear(tube), sign, Half);
        return range.Monomial.Equals(size) && Tower.Field.IsZero(range.Centre - centre)
            ? (width, tube)
            : throw new NoBoundException(BoundObstacle.Kind);
    }

    private Element ErrorAt(Formula width, Unknown y, Element argument) =>
        y.Order > 0 ? Element.Zero : tails.Within(width) * interpreter.Evaluate(monomial, plain.At(argument));

    private Formula[] OfExactSolution(int order)
    {
        _ = Tube((_, _) => Element.Zero);
        return [.. Enumerable.Repeat((Formula)0, order)];
    }

    /// <summary>The residual is monotone across the tube, and changes its sign there.</summary>
    private Formula OfRoot() => Fit(frame => Slope(0, frame) * Next, 0, 1, ErrorAt).Width * monomial;

    /// <summary>Away from the point, the field leads into the tube on both edges.</summary>
    private Formula OfFirstOrder() => Fit(frame => Derivative(Next) + (Slope(0, frame) * Next), -Direction, 1, ErrorAt).Width * monomial;

    /// <summary>The recurrence gives y(x) from values nearer to the point, by steps that do not fade. Their errors may all add up.</summary>
    private Formula OfRecurrence()
    {
        Element ArgumentOf(Unknown y) => y.Argument is null ? plain.Variable : interpreter.Evaluate(y.Argument, plain);
        var home = new Location(Tower.Field.Point, Tower.Field.Side);
        foreach (Unknown later in unknowns.Where(y => y.Argument is not null))
        {
            if (Scale.Compare(tails.Require(home.Large(ArgumentOf(later)) - Tower.Field.X, 1).Monomial, PowerProduct.One) < 0)
            {
                throw new NoBoundException(BoundObstacle.Kind);
            }
        }

        Element Part(Unknown y, Frame frame)
        {
            Element slope = Slope(y, frame);
            _ = tails.Require(slope, 0);
            Element size = Tower.Abs(slope);
            return (y.Argument is null ? size : -size) * interpreter.Evaluate(monomial, plain.At(ArgumentOf(y)));
        }

        return Fit(frame => ElementSum.Of(unknowns.Select(y => Part(y, frame))), 1, 1, ErrorAt).Width * monomial;
    }

    /// <summary>
    /// Away from the point, the error over M obeys v'' + A v' + B v = r. With λ the dominant term of A/2 and z = v + v'/λ, neither v nor z
    /// can leave [-W, W] if |r|/W is under both B and 2(Aλ + λ' - λ²) - B. That holds at an ordinary or a regular singular point, and
    /// for the recessive solution at an irregular one.
    /// </summary>
    private Formula[] OfSecondOrder()
    {
        Element rate = Derivative(Next) / Next;
        Element Damping(Frame frame) => -Direction * (Slope(1, frame) + (2 * rate));
        Element Linear(Frame frame) => Derivative(Next, 2) + (Slope(1, frame) * Derivative(Next)) + (Slope(0, frame) * Next);
        (Element coefficient, PowerProduct size) = tails.Lead(Damping(onTerms));
        Element lambda = coefficient * Element.From(size) / 2;
        _ = tails.Require(lambda, 1);

        // The derivative of the error is M'v + Mλ(z - v), up to the sign.
        PowerProduct own = tails.Lead(rate).Monomial,
            steepest = Scale.Compare(own, size) > 0 ? own : size;
        Formula gain = tails.Size(rate, steepest) + tails.Size(2 * lambda, steepest);
        (Formula width, Frame tube) = Fit(Linear, 1, 2,
            (w, y, at) => y.Order == 1 ? tails.Within(w * gain) * Next * Element.From(steepest) : ErrorAt(w, y, at));
        Element room = 2 * ((Damping(tube) * lambda) - (Direction * Derivative(lambda)) - lambda.Pow(2));
        _ = tails.Require(room - (3 * Half * Linear(tube) / Next), 1);
        return [width * monomial, width * gain * monomial * Tower.Formulas.Of(Element.From(steepest))];
    }
}
