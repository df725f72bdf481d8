using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Solves f(y) = g (Sébilet Deloge, "Le corps des transséries et ses propriétés", section 2.7; the lecture slides "Transséries", part III).
/// Near each point f is monotone, so it has at most one solution there. Logarithms on the left and exponentials on the right bring f to
/// the order of a power, where Newton's method applies.
/// </summary>
internal sealed class Inversion(Interpreter interpreter)
{
    private const int MostConjugations = 24;

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>The first refusal that f met at a point that was tried.</summary>
    public RefusalException? Obstacle { get; private set; }

    /// <summary>
    /// The compositional inverse at a value: the branch that tends to the same point, or else the only one; of a periodic function,
    /// that nearest to zero.
    /// </summary>
    public Element Inverse(Func<Element, Element> f, Formula formula, Element target)
    {
        Location home = Location.Along(target, Tower);
        string Name() => $"compose(inverse({FormulaPrinter.Print(formula, Field.Variable)}), {target})";
        Location[] preferred = home.Point is null ? [home] : [home, home with { Side = -home.Side }];
        if (preferred.Select(at => Solve(f, at, target, Name)).FirstOrDefault(y => y is not null) is { } own)
        {
            Labels.Assign(Tower, own, Name, () => new Composite(new Formulas.Inverse(formula), Tower.Formulas.Of(target)));
            return own;
        }

        if (!Tower.Complex.IsRealPart(target) || formula.Any(node => node.Is(Builtins.ImaginaryUnit)))
        {
            throw Tower.Refuse(ProblemId.Undecided, $"no branch of the inverse was found that tends to {home}; use an equation with Near");
        }

        // With waves or steady series there may be a branch at the same point, and it would be the one that is meant.
        if (Obstacle is { Problem.Id: ProblemId.NotGridBased } || (Obstacle is { Problem.Id: ProblemId.Oscillates } && Tower.IsTriedAgainWithWaves))
        {
            throw Obstacle;
        }

        SolutionSet branches = new ImplicitSolver(interpreter, Name).Solutions(formula - new Known(target), null);
        Element[] others = [.. branches.Found];
        bool isPeriodic = formula.Any(node => node.Has(Traits.Periodic));
        if (isPeriodic && others.Length > 1)
        {
            Element nearest = others.Select(Tower.Abs).Sorted((a, b) => Field.Sign(a - b))[0];
            others = Array.FindAll(others, y => Field.IsZero(Tower.Abs(y) - nearest));
        }

        // Of the branches of an even function, the positive one is meant.
        switch (others.Length > 1 ? Array.FindAll(others, y => Field.Sign(y) > 0) : others)
        {
            case [var only]:
                if (!isPeriodic || Tower.Growth(only) > 0)
                {
                    branches.WarnOfGap(Tower);
                }

                return only;
            case [] when others.Length == 0 && (branches.Obstacle ?? Obstacle) is { Problem.Id: not ProblemId.Undefined } obstacle:
                throw obstacle;
            case [] when others.Length == 0:
                throw branches.Gap is { } gap
                    ? Tower.Refuse(ProblemId.Undecided, $"no inverse was found at {home}: {gap}; use an equation with Near")
                    : Tower.Refuse(ProblemId.Undefined, $"the function has no inverse at {home}: it tends there at no point");
            default:
                string places = string.Join(" and at ", others.Take(Choices.MostListed).Select(y => Location.Of(y, Tower)));
                throw Tower.Refuse(
                    ProblemId.Undefined,
                    $"the function has no single inverse at {home}: it tends there at {places}; use an equation with Near"
                );
        }
    }

    /// <summary>The solution of f(y) = target that tends to a point, or null if there is none.</summary>
    public Element? Solve(Func<Element, Element> f, Location at, Element target, Func<string> name)
    {
        Location goal = Location.Along(target, Tower);
        Element h;
        try
        {
            h = Tower.Oscillation.OverReals(() => f(at.From(Field.X)));
            if (Tower.AsConstant(h) is not null || (Tower.Growth(h) > 0) != (goal.Point is null) || !Reaches(h, goal))
            {
                return null;
            }
        }
        catch (RefusalException refusal) when (refusal.Problem.Id is ProblemId.Undefined or ProblemId.Oscillates or ProblemId.NotGridBased)
        {
            Obstacle = Obstacle is null or { Problem.Id: ProblemId.Undefined } ? refusal : Obstacle;
            return null;
        }

        // Two atoms for one inverse would hide that they are equal.
        if (!interpreter.Inverses.TryGetValue((h, at, target), out Element? solution))
        {
            interpreter.Inverses[(h, at, target)] = solution = Conjugate(f, h, at, target, name);
        }

        // The steps act on one sheet of f, and the solution may have left it: log(y) + 4i takes no real value.
        bool isReal = Tower.Complex.IsRealPart(h) && Tower.Complex.IsRealPart(target);
        return isReal || Tower.Attempt(Work.DefaultLimit / 4, () => Field.IsZero(f(solution) - target)) ? solution : null;
    }

    /// <summary>Whether f tends to the goal. One that is not real may do so from any direction, since its inverse can turn.</summary>
    private bool Reaches(Element h, Location goal) =>
        Tower.Complex.IsRealPart(h)
            ? Location.Of(h, Tower).Is(goal, Field)
            : goal.Point is null || Field.IsZero(Location.LimitOf(h, Tower)! - goal.Point);

    /// <summary>
    /// A wave in the dominant term of the slope moves its own phase by a bounded amount, as in Kepler's equation y + sin(y)/2 = x, and the
    /// wave of the inverse is then no elementary function.
    /// </summary>
    private void RequireWeakWaves(Element h)
    {
        if (h.HasWaves && Field.Lead(Field.Derivation.Of(h)) is ({ IsWave: true }, _))
        {
            throw Tower.Refuse(
                ProblemId.Oscillates,
                "a wave is as large as the rest of the slope, so it shifts its own phase, as in Kepler's equation, "
                    + "and the inverse has no expansion in "
                    + "elementary waves"
            );
        }
    }

    /// <summary>The solution, given the expansion h of f at the point.</summary>
    private Element Conjugate(Func<Element, Element> f, Element h, Location at, Element target, Func<string> name)
    {
        Location goal = Location.Along(target, Tower);
        (h, Element t) = (goal.Side * (h - (goal.Point ?? Element.Zero)), goal.Side * (target - (goal.Point ?? Element.Zero)));
        ExpLog expLog = Tower.ExpLog;
        int exponentials = 0,
            step = 0;
        for (; Field.Lead(h) is var (lead, monomial) && (lead.IsWave || monomial.Factors is not [(Scale { Depth: 0 }, _)]); step++)
        {
            if (step == MostConjugations)
            {
                throw Tower.Refuse(ProblemId.Limit, $"the inverse needs more than {MostConjugations} conjugations");
            }

            if (Scale.IsBelow(Scale.Steepest(monomial), Field.X))
            {
                h = Tower.Composition.Compose(h, expLog.Exp(Field.X));
                exponentials++;
            }
            else
            {
                int sign = Tower.Growth(h);
                (h, t) = (sign * expLog.Log(h), sign * expLog.Log(t));
            }
        }

        (Element coefficient, PowerProduct power) = Field.Lead(h)!.Value;
        RequireWeakWaves(h);
        var solver = new QuasiLinear(Tower);
        bool isPower = Field.IsZero(h - solver.FirstTerm(h));
        Element u = expLog.Pow((isPower ? t : solver.FirstTerm(t)) / coefficient, Tower.Inverse(power[Field.X].Value));
        if (!isPower && step == 0)
        {
            Element y = solver.Complete(new ImplicitEquation(Tower, v => f(v) - target, v => Tower.Differentiate(f(v), v)), at.From(u));
            Labels.Assign(y, name);
            return y;
        }

        if (!isPower)
        {
            Element slope = Field.Derivation.Of(h);
            u = solver.Complete(new ImplicitEquation(Tower, v => Tower.Composition.Compose(h, v) - t, v => Tower.Composition.Compose(slope, v)), u);
            Labels.Assign(u, () =>
                Enumerable
                    .Range(0, exponentials)
                    .Aggregate(at.Point is null ? (at.Side > 0 ? name() : $"(-{name()})") : $"({at.Side}/({name()} - ({at.Point})))", (text, _) =>
                        $"log({text})"
                    )
            );
        }

        return at.From(Enumerable.Range(0, exponentials).Aggregate(u, (value, _) => expLog.Exp(value)));
    }
}
