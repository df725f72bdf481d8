using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// y' = f(y) or y(x + h) = y + f(y). A solution is a zero of f, or tends to infinity, to a zero or to a singular point of f.
/// Those that tend to one place from one side differ by a shift of x, and the time to get there is the integral of 1/f.
/// </summary>
internal sealed class AutonomousEquation
{
    private const long Allowance = 4_000_000;

    /// <summary>Where the zeros are infinitely many, those within this distance are searched.</summary>
    private const int Window = 4;

    private readonly Interpreter interpreter;
    private readonly Location home;
    private readonly Formula speed;
    private readonly Element? step;
    private readonly RootIsolation isolation;

    private AutonomousEquation(Interpreter interpreter, Location home, Formula speed, Element? step)
    {
        (this.interpreter, this.home, this.speed, this.step) = (interpreter, home, speed, step);
        isolation = new RootIsolation(interpreter);
    }

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>The equation in this form, or null if it has none.</summary>
    public static AutonomousEquation? Of(Interpreter interpreter, Formula formula, Location home)
    {
        Field field = interpreter.Tower.Field;
        var graph = new FormulaGraph(field.Work);
        Formula f = graph.Normalize(formula);
        var frame = new Frame(home.From(field.X));
        Element Place(Unknown unknown) => unknown.Argument is null ? frame.Variable : interpreter.Evaluate(unknown.Argument, frame);
        if (
            f.Nodes().OfType<Unknown>().ToArray() is not [var a, var b]
            || f.Any(node => node is Operator)
            || a.Operands.Concat(b.Operands).Any(FormulaEquation.HasUnknown)
        )
        {
            return null;
        }

        Element distance = Place(b) - Place(a);
        bool isDifferential = distance.IsSyntacticZero && a.Argument is null && a.Order + b.Order == 1;
        if (!isDifferential && (distance.Level is not null || distance.IsSyntacticZero || a.Order + b.Order > 0 || home.Point is not null))
        {
            return null;
        }

        foreach ((Unknown top, Element shift) in new[] { (b, distance), (a, -distance) })
        {
            Formula slope = graph.Partial(f, top);
            if ((isDifferential && top.Order == 0) || slope.Any(node => node == top))
            {
                continue;
            }

            Formula InLower(Formula part) => ImplicitSolver.InUnknown(interpreter, part, frame, unknown => unknown == top ? 0 : new Variable());
            Formula solved = -InLower(f) / InLower(slope);
            if (!Known.Varies(solved))
            {
                return new(interpreter, home, isDifferential ? solved : solved - new Variable(), isDifferential ? null : shift);
            }
        }

        return null;
    }

    /// <summary>
    /// The solutions; at least those that an approximation admits. With one, the families with a free first coefficient are left
    /// out.
    /// </summary>
    public SolutionSet Solutions(FormulaEquation equation, Approximation? near, Func<string> name)
    {
        var solutions = new SolutionSet(Field);
        List<Location> sides = [];
        IEnumerable<Element> points;
        if (near?.Destination(Tower) is { } destination)
        {
            points = destination.Point is { } limit && destination.Side == 0 ? [limit] : [];
            sides.AddRange(destination.Side == 0 ? [] : [destination]);
        }
        else
        {
            RealZeros? zeros = isolation.Zeros(speed, null, null);
            if (zeros is null)
            {
                solutions.Leave("the equilibria are infinitely many, or could not be isolated");
                zeros = isolation.Zeros(speed, -Window, Window);
            }

            points = zeros?.Zeros.Concat(zeros.Breaks).Distinct() ?? [];
            sides.AddRange([Location.Infinity, new Location(null, -1)]);
        }

        foreach (Element point in points)
        {
            solutions.With(equation.IsDefinedAt(point) && Field.IsZero(equation.Residual(point)) ? [point] : []);
            sides.AddRange([new Location(point, -1), new Location(point, 1)]);
        }

        foreach (Location side in sides)
        {
            SolutionSet? found = Tower.AttemptOrAsk(Allowance, () => Towards(side, equation, near is null, name));
            _ = found is null ? solutions.Leave($"the solutions that tend to {side} could not be found") : solutions.With(found, y => y);
        }

        return solutions;
    }

    private SolutionSet? Towards(Location side, FormulaEquation equation, bool withFamilies, Func<string> name)
    {
        var solutions = new SolutionSet(Field);
        var approach = new Approach(interpreter, isolation.Functions, side);
        Element y = side.From(Field.X);
        if (approach.Expansion(speed) is not { } change)
        {
            // Where the next value is bounded, none tends to infinity.
            Formula next = RationalForm.Write(new RationalForm(interpreter, unfolds: false).Read(speed + new Variable()));
            bool isBounded = approach.Eventual(next) is { IsBounded: true } size && Scale.Compare(size.Monomial, PowerProduct.One) <= 0;
            return approach.Obstacle!.Problem.Id == ProblemId.Undefined || (step is not null && side.Point is null && isBounded) ? solutions : null;
        }

        if (Field.IsZero(change))
        {
            return null;
        }

        if (step is not null && (Tower.AsConstant(y + change) is not null || !Location.Of(y + change, Tower).Is(side, Field)))
        {
            return solutions;
        }

        // How fast the large variable of the side grows with x.
        Element rate = step is null ? change / Field.Derivation.Of(y) : (side.Large(y + change) - Field.X) / step;
        if (Field.Sign(rate) != (home.Point is null ? home.Side : -home.Side))
        {
            return solutions;
        }

        bool isFast = Tower.Growth(rate / Field.X) >= 0;
        if (step is not null && isFast)
        {
            Element factor = side.Large(y + change) / Field.X;
            solutions.HasFamily = withFamilies;
            if (withFamilies && Tower.Growth(factor) == 0)
            {
                Element start = Tower.ExpLog.Pow(Field.Expander.ConstantPart(factor), home.From(Field.X) / step);
                solutions.With(Refine(equation, side, start) is { } member ? [member] : []);
            }

            return solutions;
        }

        var solver = new QuasiLinear(Tower);
        Element time = Tower.Integrate(1 / rate, Field.X);
        if ((Tower.Growth(time) > 0) != (home.Point is null))
        {
            return solutions;
        }

        // A shift of x that changes the first term is a free coefficient.
        solutions.HasFamily = withFamilies && isFast && home.Point is null;
        if (isFast && home.Point is null && !withFamilies)
        {
            return solutions;
        }

        Element elapsed = home.From(Field.X) - (home.Point ?? Element.Zero);
        Element Reach(Element duration) =>
            new Inversion(interpreter).Solve(v => Tower.Composition.Compose(duration, v), Location.Infinity, elapsed, name)!;
        Element? solution = Refine(equation, side, solver.FirstTerm(Reach(solver.FirstTerm(time))))
            ?? (step is null ? side.From(Reach(time)) : Refine(equation, side, Reach(time)));
        return solution is null ? null : solutions.With([solution]);
    }

    private Element? Refine(FormulaEquation equation, Location side, Element large) => Tower.Attempt(Allowance / 2, () =>
        {
            Element start = side.From(large);
            return new QuasiLinear(Tower).Refine(equation, start, Field.Zeros.Dominant(start - (side.Point ?? Element.Zero))!.Value.Monomial);
        });
}
