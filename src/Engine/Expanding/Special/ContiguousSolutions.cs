using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>A solution and its derivative, at a constant or around a point. The derivative is found when it is first needed.</summary>
internal sealed class ValueAndSlope(Element value, Func<Element> slope)
{
    private Element? known;

    public Element Value { get; } = value;

    public Element Slope => known ??= slope();
}

/// <summary>
/// The solutions that descriptors define. Of the members of a family whose parameters differ by integers, only the first that
/// is met gets atoms; the others are its combinations with its derivative, so that all recurrences hold as written.
/// </summary>
internal sealed class ContiguousSolutions(Tower tower, Func<Function, Element[], Element> atomOf)
{
    /// <summary>The most steps from an earlier member around a point, where each adds a term that must cancel.</summary>
    private const int LongestLadder = 8;

    /// <summary>The most steps from an earlier member at a constant.</summary>
    private const int LongestShift = 64;

    /// <summary>The most steps from a simpler function, over the square of the number of parameters.</summary>
    private const int LongestReduction = 200;

    private readonly Interpreter interpreter = new(tower);
    private readonly Dictionary<(Function, EquatableArray<Element>, Element), ValueAndSlope> known = [];
    private readonly List<(Function Family, Element[] Parameters)> starts = [];
    private readonly List<(Function Function, Element[] Parameters, Element Point, Element Slope, Atom Neighbour)> slopes = [];

    private Field Field => tower.Field;

    /// <summary>The equation at these parameters, in the variable.</summary>
    public static DefiningEquation EquationOf(Function function, Element[] parameters) =>
        function.Equation!(function.Of([.. parameters.Select(Known.Literal), new Variable()]));

    /// <summary>The connection at a singular point; null at an ordinary one.</summary>
    public static Formula? Connection(DefiningEquation equation, Location at) =>
        at.Point switch
        {
            null => at.Side > 0 ? equation.AtInfinity : equation.AtMinusInfinity,
            { IsSyntacticZero: true } => equation.AtZero,
            var point => point.Field?.IsZero(point - 1) ?? point.Equals(Element.One) ? equation.AtOne : null,
        };

    public Element Evaluate(Formula formula, Element x) => interpreter.Evaluate(formula, new Frame(x));

    /// <summary>The function at x, which is the variable around a location, or else an ordinary constant.</summary>
    public ValueAndSlope At(Function function, Element[] parameters, Location? at, Element x)
    {
        if (known.TryGetValue((function, parameters, x), out ValueAndSlope? solution))
        {
            return solution;
        }

        DefiningEquation equation = EquationOf(function, parameters);
        Element[] Values(Formula[] formulas) => [.. formulas.Select(formula => Evaluate(formula, x))];
        Element[][] targets = equation.Mirror is { } mirror ? [parameters, Values(mirror)] : [parameters];
        ValueAndSlope? From(Element[] start, int limit, Func<ValueAndSlope> first) =>
            targets
                .Where(target => Distance(start, target) <= limit)
                .OrderBy(target => Distance(start, target))
                .Select(target => tower.Attempt(Field.Work.Limit, () => Climb(function, start, first(), target, x)))
                .FirstOrDefault(found => found is not null);

        foreach ((Formula[] simple, Formula value) in equation.Reductions)
        {
            int limit = LongestReduction / (simple.Length * simple.Length);
            solution ??= From(Values(simple), limit, () => new(Evaluate(value, x), () => Derivative(value, x)));
        }

        // Two solutions with a Wronskian start from the same parameters.
        Function family = equation.Wronskian?.Partner ?? function;
        foreach ((_, Element[] start) in starts.Where(start => start.Family == family).ToArray())
        {
            solution ??= From(start, at is null ? LongestShift : LongestLadder, () => Own(function, start, at, x));
        }

        if (solution is null)
        {
            starts.Add((family, parameters));
            solution = Own(function, parameters, at, x);
        }

        return known[(function, parameters, x)] = solution;
    }

    private static Rational? Distance(Element[] from, Element[] to) =>
        from.Zip(to, (a, b) => b - a is { IsRational: true, Rational: { IsInteger: true } gap } ? gap.Abs() : (Rational?)null)
            .Aggregate((Rational?)0, (sum, gap) => sum + gap);

    private Element Derivative(Formula formula, Element x)
    {
        var graph = new FormulaGraph(Field.Work);
        return Evaluate(graph.Derivative(graph.Normalize(formula)), x);
    }

    /// <summary>Steps each parameter to its target. A step that is singular divides by zero, and so ends the attempt.</summary>
    private ValueAndSlope Climb(Function function, Element[] start, ValueAndSlope solution, Element[] target, Element x)
    {
        Element[] parameters = start;
        for (int i = 0; i < target.Length; i++)
        {
            while ((target[i] - parameters[i]).Rational.Sign is not 0 and var direction)
            {
                Element[] next = [.. parameters];
                next[i] += direction;
                (DefiningEquation here, DefiningEquation there) = (EquationOf(function, parameters), EquationOf(function, next));
                (Element y, Element slope) = Step(direction > 0 ? here : there, i, isUp: direction > 0, there, solution, x);
                (parameters, solution) = (next, new(y, () => slope));
            }
        }

        return solution;
    }

    /// <summary>The raised function is g = u y + v y', and the equation gives g' in the same terms. A step down inverts that.</summary>
    private (Element, Element) Step(DefiningEquation lower, int position, bool isUp, DefiningEquation target, ValueAndSlope from, Element x)
    {
        (Formula ofValue, Formula ofSlope) = lower.Raising[position];
        (Element u, Element v) = (Evaluate(ofValue, x), Evaluate(ofSlope, x));
        (Element y, Element slope) = (from.Value, from.Slope);
        if (lower.SecondOrder is not var (p, q))
        {
            Element explicitSlope = Evaluate(target.Slope!, x);
            return (isUp ? (u * y) + (v * slope) : tower.Divide(y - (v * explicitSlope), u), explicitSlope);
        }

        Element r = Derivative(ofValue, x) + (v * Evaluate(q, x)),
            s = u + Derivative(ofSlope, x) + (v * Evaluate(p, x));
        Element inverse = isUp ? Element.One : tower.Inverse((u * s) - (v * r));
        return isUp ? ((u * y) + (v * slope), (r * y) + (s * slope)) : (inverse * ((s * y) - (v * slope)), inverse * ((u * slope) - (r * y)));
    }

    /// <summary>The member with atoms of its own.</summary>
    private ValueAndSlope Own(Function function, Element[] parameters, Location? at, Element x)
    {
        if (known.TryGetValue((function, parameters, x), out ValueAndSlope? solution))
        {
            return solution;
        }

        DefiningEquation equation = EquationOf(function, parameters);
        if (at is null)
        {
            Element atom = atomOf(function, [.. parameters, x]);
            return known[(function, parameters, x)] = new(atom, () => SlopeAt(function, parameters, equation, x));
        }

        Formula? connection = Connection(equation, at);
        ValueAndSlope? centre = connection is null ? At(function, parameters, null, at.Point!) : null;
        Element value;
        if (equation.SecondOrder is not var (p, q))
        {
            value = (centre?.Value ?? Connect(connection!, x, null)) + tower.Integrate(Evaluate(equation.Slope!, x), x);
        }
        else
        {
            Func<Element, Element> local = LocalSolutions(x, Evaluate(p, x), Evaluate(q, x));
            value = centre is null ? Connect(connection!, x, local) : (centre.Value * local(1)) + (centre.Slope * local(x - at.Point!));
        }

        return known[(function, parameters, x)] = new(value, () => tower.Differentiate(value, x));
    }

    /// <summary>The derivative at a constant. That of a solution of order two brings in one more atom, the value of a neighbour.</summary>
    private Element SlopeAt(Function function, Element[] parameters, DefiningEquation equation, Element c)
    {
        if (equation.Slope is null)
        {
            return atomOf(function.Prime, [.. parameters, c]);
        }

        var frame = new Frame(c);
        Element? neighbour = null;
        foreach (Call call in equation.Slope.Nodes().OfType<Call>().Where(call => call.Function.Equation is not null))
        {
            Element[] arguments = [.. call.Operands.Select(operand => Evaluate(operand, c))];
            frame.Values[call] = atomOf(call.Function, arguments);
            neighbour = call.Function == function && arguments.SequenceEqual([.. parameters, c]) ? neighbour : frame.Values[call];
        }

        Element slope = interpreter.Evaluate(equation.Slope, frame);
        if (neighbour is { MayBeComplex: false })
        {
            slopes.Add((function, parameters, c, slope, neighbour.Atom));
            RelateByWronskian(parameters, c);
        }

        return slope;
    }

    /// <summary>Gives the last of the four constants of a Wronskian its value in the other three.</summary>
    private void RelateByWronskian(Element[] parameters, Element c)
    {
        var here = slopes.Where(entry => entry.Point.Equals(c) && entry.Parameters.SequenceEqual(parameters)).ToList();
        foreach ((Function function, _, _, Element slope, Atom neighbour) in here.Where(entry => entry.Neighbour.Alias is null))
        {
            if (EquationOf(function, parameters).Wronskian is var (partner, wronskian)
                && here.Find(entry => entry.Function == partner).Slope is { } other)
            {
                Element g = atomOf(partner, [.. parameters, c]);
                Element[] relation = Univariate.In((g * slope) - (other * atomOf(function, [.. parameters, c])) - Evaluate(wronskian, c), neighbour)!;
                neighbour.Alias = tower.Constants.Numerics.Evaluate(g, 96).Sign != 0 ? -relation[0] / relation[1] : null;
            }
        }
    }

    /// <summary>The value of a connection, whose local solutions and residues are worked out first.</summary>
    private Element Connect(Formula connection, Element x, Func<Element, Element>? local)
    {
        var frame = new Frame(x);
        var residues = new Residues(tower, Evaluate, Derivative);
        foreach (Formula node in connection.Nodes())
        {
            Element? value = node switch
            {
                LocalSolution solution => local!(Evaluate(solution.First, x)),
                MellinSolution solution => residues.Solution(solution, x, local!),
                Residue residue => residues.At(residue, Element.Zero).Simple,
                _ => (Element?)null,
            };
            if (value is not null)
            {
                frame.Values[node] = value;
            }
        }

        return interpreter.Evaluate(connection, frame);
    }

    /// <summary>Takes a first term to the distinguished solution of y'' = p y' + q y that starts with it.</summary>
    private Func<Element, Element> LocalSolutions(Element x, Element p, Element q)
    {
        Element[] d = [0, Field.Derivation.Delta(x, Field.X).Inverse()];
        LinearOperator equation = LinearOperator.Of(Field.X, LinearOperator.Compose(d, d, Field.X).Plus(d.Times(-p)).Plus([-q]));
        return first => first + Field.Solver.Solve(equation, -equation.Apply(first));
    }
}
