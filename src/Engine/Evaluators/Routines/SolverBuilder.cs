using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Evaluators.Series;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Evaluators.Routines;

/// <summary>A solver as data, the same as a live object, and the derivative of each value that it gives.</summary>
internal sealed record SolverEntry(SolverPlan Plan, Solver Solver, Func<int, Gate> Slope);

/// <summary>Gives a value to what has no formula: solutions of equations, inverses, integrals, sums and products.</summary>
internal sealed class SolverBuilder(Workshop workshop)
{
    private const int MostKnots = 64;

    private readonly Circuit circuit = workshop.Circuit;

    /// <summary>The solution of residual = 0 that has the expansion of a definition.</summary>
    public Gate Equation(Definition definition, Gate residual)
    {
        List<Gate> unknowns = [.. residual.Closure().Where(node => node.Op == Op.Solution)];
        if (unknowns.Count == 0 || residual.Closure().Any(node => node.Op == Op.Unknown))
        {
            return circuit.Unknown;
        }

        int order = unknowns.Max(node => node.Order);
        bool isFunctional = unknowns.Any(node => node[0] != circuit.Variable);
        if ((isFunctional && order > 0) || workshop.Seed(definition, order == 0 && !isFunctional ? 6 : 18) is not { } seed)
        {
            return circuit.Unknown;
        }

        Wide origin = workshop.Place(definition.At);
        Gate InState(Gate node) =>
            node.Rewrite(inner => inner.Op == Op.Solution && inner[0] == circuit.Variable ? circuit.State(inner.Order) : inner);
        Gate f = InState(residual);
        if (isFunctional)
        {
            return Functional(seed, f);
        }

        if (order == 0)
        {
            Gate byUnknown = f.Derivative(circuit.State(0)),
                byVariable = f.Derivative(circuit.Variable);
            return Add(
                SolverKind.ImplicitFunction,
                origin,
                1,
                -byVariable / byUnknown,
                [
                    ("The expansion", seed),
                    ("F(x, y), which is zero on the solution", f),
                    ("Its derivative by y", byUnknown),
                    ("Its derivative by x", byVariable),
                ]
            );
        }

        // The derivative of an equation is linear in its highest derivative.
        Gate? highest = Isolate(f, order) ?? Isolate(InState(residual.Derivative(circuit.Variable)), ++order);
        List<(string, Gate)> functions = [];
        for (int k = 0; k <= order; k++, seed = k <= order ? seed.Derivative(circuit.Variable) : seed)
        {
            functions.Add((k == 0 ? "The expansion" : "The derivative of the one before", seed));
        }

        return highest is null
            ? circuit.Unknown
            : Add(SolverKind.Trajectory, origin, order, highest, [.. functions, ("The highest derivative, from the equation", highest)]);
    }

    public Gate Sum(Definition definition, Gate term, Gate first, bool isProduct)
    {
        // An expansion that ends is a closed form, unless it holds only past some case of the term.
        Expansion? expansion = workshop.TryExpand(definition, 18, 8);
        if (expansion is { Ends: true } && term.Closure().All(node => node.Op is < Op.Abs or > Op.IfPositive))
        {
            return expansion.Whole();
        }

        // With logarithms, each power of the variable takes several terms.
        bool hasLogarithms = expansion?.Terms.Skip(4).Any(other => other.Powers.Keys.Any(atom => atom.Gate.Op == Op.Log)) == true;
        Gate seed = workshop.Seed(definition, hasLogarithms ? 36 : 16) ?? circuit.Unknown;
        return first.IsConstant
            ? Add(isProduct ? SolverKind.Product : SolverKind.Sum, first.Value, 1, circuit.Unknown, [("The expansion", seed), ("The term", term)])
            : circuit.Unknown;
    }

    private Gate Functional(Gate seed, Gate f)
    {
        int index = circuit.Solvers.Count;
        int calls = f.Closure().Count(node => node.Op == Op.Solution);
        Gate? value = Isolate(f, 0)?.Rewrite(node => node.Op == Op.Solution ? Call(index, 0).At(node[0]) : node);
        return value is null
            ? circuit.Unknown
            : Add(
                SolverKind.Recursion,
                calls == 1 ? 200 : 20 / calls,
                1,
                circuit.Unknown,
                [("The expansion", seed), ("The equation, solved for y(x)", value)]
            );
    }

    /// <summary>The solution of f = 0 for one value of the state, if f is linear in it.</summary>
    private Gate? Isolate(Gate f, int order)
    {
        Gate unknown = circuit.State(order),
            factor = f.Derivative(unknown);
        return factor.Is(0) || factor.Closure().Contains(unknown) ? null : -f.Rewrite(node => node == unknown ? circuit.Number(0) : node) / factor;
    }

    private Gate Call(int solver, int order) => circuit.Apply(Op.Solve, solver, order, [.. circuit.Arguments]);

    private Gate Add(SolverKind kind, Wide start, int size, Gate highest, (string Purpose, Gate Gate)[] functions)
    {
        int index = circuit.Solvers.Count;
        Interpreter[] code = [.. functions.Select(function => new Interpreter(function.Gate))];
        WideFunction[] live = [.. code.Select(interpreter => (WideFunction)interpreter.Run)];
        Solver Create(Wide[] leftwards, Wide[] rightwards) =>
            kind switch
            {
                SolverKind.ImplicitFunction => new ImplicitFunction(start, live, leftwards, rightwards),
                SolverKind.Trajectory => new Trajectory(start, live, leftwards, rightwards),
                SolverKind.Recursion => new Recursion((int)start.ToDouble(), live),
                _ => new PartialSums(start, kind == SolverKind.Product, live),
            };

        Wide[] left = [],
            right = [];
        if (circuit.Arguments.Count == 1 && Create([], []) is Continuation walker)
        {
            left = start.Hi < 0 && !start.IsFinite ? [] : Path(walker, -double.MaxValue);
            right = start.Hi > 0 && !start.IsFinite ? [] : Path(walker, double.MaxValue);
        }

        var plan = new SolverPlan(kind, Literal.Of(start), new(functions.Select((function, i) => (function.Purpose, code[i].Routine))))
        {
            Leftwards = Thin(left, size + 1),
            Rightwards = Thin(right, size + 1),
        };
        circuit.Solvers.Add(
            new SolverEntry(plan, Create(left, right), order =>
                order + 1 < size
                    ? Call(index, order + 1)
                    : highest.Rewrite(node =>
                        node.Op == Op.Argument && node.Index >= circuit.Arguments.Count ? Call(index, node.Index - circuit.Arguments.Count) : node
                    )
            )
        );
        return Call(index, 0);
    }

    private static Wide[] Path(Continuation walker, double target)
    {
        List<Wide> knots = [];
        Wide end = walker.Evaluate(0, [target], knots);
        if (knots.Count > 0 && !end.IsFinite)
        {
            long last = Ranks.Of(knots[^(walker.Size + 1)].ToDouble());
            if (Math.Abs(last) < Ranks.Of(double.MaxValue) - 3)
            {
                knots.Add(Ranks.At(last + (3 * Math.Sign(target))));
                knots.AddRange(Enumerable.Repeat(end, walker.Size));
            }
        }

        return [.. knots];
    }

    /// <summary>Evenly spaced knots, with the first and the last two.</summary>
    private static EquatableArray<Literal> Thin(Wide[] path, int width)
    {
        int count = path.Length / width,
            stride = (count / MostKnots) + 1;
        return new(path.Where((_, i) => i / width % stride == 0 || i / width >= count - 2).Select(Literal.Of));
    }
}
