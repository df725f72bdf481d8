using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Expands y(n + 1) = f(y(n)) from a first value. The behaviour of f at the limit gives the first term, the solver of equations
/// the others, and matching the one free constant.
/// </summary>
internal sealed class IterationSolver(Interpreter interpreter, Definition definition, RecurrentSequence sequence)
{
    /// <summary>Exact iterates of a polynomial double in length at each step.</summary>
    private const int MostExactSteps = 12;

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>The function that is iterated; null if the recurrence is no iteration.</summary>
    public static Formula? Function(RecurrentSequence sequence)
    {
        var y = new BoundVariable("y");
        return sequence.Order == 1 && sequence.Explicit(_ => y) is var f && !f.DependsOnVariable() ? f.Substitute(y, new Variable()) : null;
    }

    public Element Solve()
    {
        int first = sequence.End - 1;
        if (
            Function(sequence) is not { } f
            || f.Any(node => node is Parameter)
            || sequence.Value(first) is { IsParametric: true } or { MayBeComplex: true }
        )
        {
            throw Tower.Refuse(
                ProblemId.Undecided,
                "from initial values, a non-linear recurrence is expanded only if it iterates one real function without parameters; "
                    + "pick a solution with Near"
            );
        }

        var iteration = new IterationLimit(interpreter, f, sequence);
        Location limit = iteration.Find();
        List<Ball> iterates = iteration.Iterates;
        if (limit.Side == 0)
        {
            return Field.IsZero(sequence.Value(first + iterates.Count - 1) - limit.Point!)
                ? limit.Point!
                : throw Tower.Refuse(ProblemId.Undecided, "the sequence comes too near to its limit to tell from which side");
        }

        // In a coordinate that tends to +∞, or alternates, a step is X -> a X^p + ...
        Element image = interpreter.Evaluate(f, new Frame(limit.From(Field.X))),
            origin = limit.Point ?? Element.Zero;
        if (Field.IsZero(image - origin))
        {
            return origin;
        }

        Element map = limit.Large(image);
        (Element a, PowerProduct monomial) = Field.Zeros.Dominant(map)!.Value;
        Element p = monomial[Field.X].Value;
        bool alternates = Field.Sign(a) < 0,
            isLinear = Field.IsZero(p - 1),
            isSlow = isLinear && Field.IsZero(a - 1);
        if (!monomial.Where(atom => atom != Field.X).IsOne || (alternates && (!isLinear || limit.Point is null || Field.IsZero(a + 1))))
        {
            return limit.Point is null || isLinear
                ? throw Tower.Refuse(ProblemId.Undecided, "at the limit of the sequence, its function is not like a power")
                : origin + new RemainderAtom(Field);
        }

        if (limit.Point is not null && !isSlow && (Tower.IsProving || (alternates && !Tower.AllowsWaves)))
        {
            return origin + new RemainderAtom(Field);
        }

        // The constant is a factor of the distance from a finite limit, and so a divisor of the coordinate.
        int power = isLinear && limit.Point is not null ? -1 : 1;
        Element growth = isLinear ? Tower.Abs(a) : p;
        Element Leading(Element c) =>
            isLinear
                ? c.Pow(power) * Tower.ExpLog.Pow(growth, Field.X)
                : Tower.ExpLog.Pow(a, 1 / (1 - p)) * Tower.ExpLog.Exp(c * Tower.ExpLog.Pow(p, Field.X));

        Element Solution(Element c) =>
            alternates ? Alternating(f, limit, Leading(c), first + iterates.Count - 1) : Near(f, 1, limit, isSlow ? SlowStart(map) : Leading(c));

        Element model = Solution(1);
        IterationMatching matching = Matching(limit, map, iterates, model - origin, growth.Pow(power));
        Element constant = MatchedConstants.Adjoin(interpreter, matching, InitialValueSolver.NameOf(definition), 0, 1, [matching.Value])[0];
        if (isSlow)
        {
            return Tower.Composition.Compose(model, Field.X + constant);
        }

        return constant.IsSyntacticZero
            ? throw Tower.Refuse(ProblemId.Undecided, "the constant of the sequence is too small to be computed")
            : Solution(constant);
    }

    /// <summary>Every second value stays on one side, where f∘f has an expansion without waves. The index is one on the side of the limit.</summary>
    private Element Alternating(Formula f, Location limit, Element leading, int index)
    {
        Formula twice = f.Substitute(null, f);
        (Element same, Element other) = (Near(twice, 2, limit, leading), Near(twice, 2, limit, -leading));
        Element sign = Cycles.Interpolate(Field, index % 2 == 0 ? [1, -1] : [-1, 1]);
        return (same + other + (sign * (same - other))) / 2;
    }

    /// <summary>Steps that are small beside X follow the differential equation X' = step.</summary>
    private Element SlowStart(Element map)
    {
        (Element c, PowerProduct monomial) = Field.Zeros.Dominant(map - Field.X)!.Value;
        Element time = Tower.Integrate(1 / (c * Element.From(monomial)), Field.X);
        (c, monomial) = Field.Zeros.Dominant(time)!.Value;
        Element coordinate = interpreter.Evaluate(new Inverse(Tower.Formulas.Of(c * Element.From(monomial))), new Frame(Field.X));
        (c, monomial) = Field.Zeros.Dominant(coordinate)!.Value;
        return c * Element.From(monomial);
    }

    /// <summary>The solution of y(n + steps) = f(y(n)) whose coordinate starts with a term.</summary>
    private Element Near(Formula f, int steps, Location limit, Element leading)
    {
        Formula At(int step) => new Unknown(definition.Unknowns[0], 0, step == 0 ? null : new Variable() + step);
        Element origin = limit.Point ?? Element.Zero;
        Formula term = new Known(limit.From(leading) - origin);
        var near = new Definition(definition.Source, definition.Variable, definition.At)
        {
            Statements = [new Statement(At(steps), Relation.Equal, f.Substitute(null, At(0)))],
            Unknowns = definition.Unknowns,
            Near = origin.IsSyntacticZero ? term : new Known(origin) + term,
        };
        try
        {
            return Tower.Oscillation.OverReals(new EquationSolver(interpreter, near, Location.Infinity).Solve);
        }
        catch (RefusalException refusal) when (refusal.Problem.Id is ProblemId.NoSolution or ProblemId.SeveralSolutions)
        {
            throw Tower.Refuse(ProblemId.Undecided, $"the sequence tends to {limit}, but the first term of its approach was not found");
        }
    }

    /// <summary>The matching from the earliest exact value from which the expansion of the map, taken as a formula, gives the iterates.</summary>
    private IterationMatching Matching(Location limit, Element map, List<Ball> iterates, Element model, Element growth)
    {
        int bits = iterates[0].Precision,
            first = sequence.End - 1;
        Ball wanted = limit.Point is null
            ? limit.Side * iterates[^1]
            : limit.Side / (iterates[^1] - Tower.Constants.Numerics.Evaluate(limit.Point, bits));
        for (int k = 0; k < iterates.Count - 1 && k <= MostExactSteps; k++)
        {
            var matching = new IterationMatching(Field, map, first + k, limit.Large(sequence.Value(first + k)), model, growth);
            if (matching.After(iterates.Count - 1 - k, bits) / wanted is { IsFinite: true } ratio && (ratio - 1).UpperExponent < -48)
            {
                return matching;
            }
        }

        throw Tower.Refuse(
            ProblemId.Undecided,
            $"the sequence tends to {limit}, but its constant is computed only for an elementary function that is smooth on the way"
        );
    }
}
