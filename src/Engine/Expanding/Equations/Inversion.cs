using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Solves f(y) = g (paper 000, section 2.7; paper 004, part III). Near each point f is monotone, so it has at most one
/// solution there. Logarithms on the left and exponentials on the right bring f to the order of a power, where Newton's method applies.
/// </summary>
internal sealed class Inversion(Interpreter interpreter)
{
    private const int MostConjugations = 24;

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>The first refusal that f met at a point that was tried.</summary>
    public RefusalException? Obstacle { get; private set; }

    /// <summary>The compositional inverse at a value: the branch that tends to the same point, or else the only one.</summary>
    public Element Inverse(Func<Element, Element> f, Formula formula, Element target)
    {
        Location home = Location.Of(target, Tower);
        string Name() => $"compose(inverse({FormulaPrinter.Print(formula, Field.Variable)}), {target})";
        Location[] preferred = home.Point is null ? [home] : [home, home with { Side = -home.Side }];
        if (preferred.Select(at => Solve(f, at, target, Name)).FirstOrDefault(y => y is not null) is { } own)
        {
            return own;
        }

        Element[] others = [.. Candidates(f, formula, node => node is Variable, home).Select(at => Solve(f, at, target, Name)).OfType<Element>()];

        // Of the branches of an even function, the positive one is meant.
        return (others.Length > 1 ? others.Where(y => Field.Sign(y) > 0).ToArray() : others) switch
        {
            [var only] => only,
            [] when others.Length == 0 && Obstacle is { Problem.Id: not ProblemId.Undefined } => throw Obstacle,
            [] when others.Length == 0 => throw Tower.Refuse(
                ProblemId.Undefined,
                $"the function has no inverse at {home}: no point was found at which it tends there"
            ),
            _ => throw Tower.Refuse(
                ProblemId.Undefined,
                $"the function has no single inverse at {home}: it tends there at {string.Join(" and at ", others.Select(y => Location.Of(y, Tower)))}; use an equation with Near"
            ),
        };
    }

    /// <summary>The points at which a function may reach a limit: the infinities, the zeros of its polynomial parts, and the customary constants.</summary>
    public IEnumerable<Location> Candidates(Func<Element, Element> f, Formula formula, Func<Formula, bool> isVariable, Location target)
    {
        Element pi = Tower.Constants.Pi,
            e = Tower.Constants.Exp(1);
        IEnumerable<Element> points = [0, 1, -1, 2, -2, new Rational(1, 2), e, 1 / e, .. target.Point is null ? [] : new[] { target.Point }];
        if (formula.Any(node => node.Has(Traits.Periodic)))
        {
            points = points.Concat([pi / 2, -pi / 2, pi, -pi]);
        }

        Formula[] level = target.Point is null ? [] : [new Sum(formula, new Known(-target.Point))];
        points = points.Concat(
            formula
                .Nodes()
                .Where(node => node is Call or Operator or Reciprocal or Power)
                .SelectMany(node => node.Operands.Take(1))
                .Concat(level)
                .Where(argument => argument.Any(isVariable))
                .SelectMany(argument => ConstantRoots.OfRationalFunction(interpreter, argument, isVariable) ?? [])
        );

        // The value at a point rules it out without the atoms that an expansion there would adjoin.
        bool isContinuous = !formula.Any(node => node is Integral or Formulas.Inverse or Reference || node.Has(Traits.Jumps));
        bool Misses(Element point) =>
            isContinuous
            && !point.IsSyntacticZero
            && Tower.Attempt(50_000, () => f(point) is { Level: null } value && (target.Point is null || Field.Sign(value - target.Point) != 0));
        return points
            .Distinct()
            .Where(point => !Misses(point))
            .SelectMany(point => new Location[] { new(point, 1), new(point, -1) })
            .Prepend(new Location(null, -1))
            .Prepend(Location.Infinity);
    }

    /// <summary>The solution of f(y) = target that tends to a point, or null if there is none.</summary>
    public Element? Solve(Func<Element, Element> f, Location at, Element target, Func<string> name)
    {
        Location goal = Location.Of(target, Tower);
        Element h;
        try
        {
            h = f(at.From(Field.X));
            if (Tower.AsConstant(h) is not null || (Tower.Growth(h) > 0) != (goal.Point is null) || !Location.Of(h, Tower).Is(goal, Field))
            {
                return null;
            }
        }
        catch (RefusalException refusal) when (refusal.Problem.Id is ProblemId.Undefined or ProblemId.Oscillates or ProblemId.NotGridBased)
        {
            Obstacle = Obstacle is null or { Problem.Id: ProblemId.Undefined } ? refusal : Obstacle;
            return null;
        }

        (h, Element t) = (goal.Side * (h - (goal.Point ?? Element.Zero)), goal.Side * (target - (goal.Point ?? Element.Zero)));
        ExpLog expLog = Tower.ExpLog;
        int exponentials = 0,
            step = 0;
        for (; Field.Lead(h)!.Value.Monomial is var monomial && !(monomial.Factors.Length == 1 && monomial.Factors[0].Atom == Field.X); step++)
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
                (h, t) = (Tower.Abs(expLog.Log(h)), Tower.Abs(expLog.Log(t)));
            }
        }

        (Element coefficient, PowerProduct power) = Field.Lead(h)!.Value;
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
