using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Resummation;

namespace TransseriesDsl.Engine.Precise;

/// <summary>Turns formulas and equations into routines on balls. A routine calls only earlier ones.</summary>
/// <param name="owner">The declaration whose parameters and facts hold.</param>
/// <param name="context">The budget and the warnings.</param>
internal sealed partial class BallLowering(Definition owner, PlanningContext context)
{
    private readonly Circuit circuit = new(context.Work, anyPrecision: true);
    private readonly List<BallRoutine> routines = [];
    private readonly List<BallSolver> solvers = [];

    public FormulaGraph Graph { get; } = new(context.Work);

    public BallProgram Program => new(new(routines), new(solvers));

    /// <summary>The owner's parameters, then any others that were met.</summary>
    public List<string> Parameters { get; } = [.. owner.Parameters];

    /// <summary>The routine that gives a formula's value, with its integrals and inverses taken at a point.</summary>
    public int Value(Formula formula, Point at) => Add(BallRoutineKind.Value, InVariable(InTurns(Graph.Normalize(formula), []), () => at));

    private static int NumberIn<T>(List<T> list, T item)
    {
        list.AddRange(list.Contains(item) ? [] : [item]);
        return list.IndexOf(item);
    }

    /// <summary>Takes the factor pi out of circular functions, so that their zeros are exact. What a solver computes stays as it is.</summary>
    private static Formula InTurns(Formula formula, Dictionary<Formula, Formula> done)
    {
        if (formula is Operator or Binding or Reference || done.ContainsKey(formula))
        {
            return done.TryGetValue(formula, out Formula? known) ? known : formula;
        }

        Formula node = formula.WithOperands([.. formula.Operands.Select(operand => InTurns(operand, done))]);
        if ((node.Is(Builtins.Sin) || node.Is(Builtins.Cos) || node.Is(Builtins.Tan)) && OverPi(node.Operands[0]) is { } turns)
        {
            (Formula sine, Formula cosine) = (Builtins.SinPi.Of(turns), Builtins.CosPi.Of(turns));
            node = node.Is(Builtins.Tan) ? sine / cosine : (node.Is(Builtins.Sin) ? sine : cosine);
        }

        return done[formula] = node;
    }

    /// <summary>A sum of multiples of pi without that factor; null for any other formula.</summary>
    private static Sum? OverPi(Formula angle)
    {
        List<Formula> terms = [];
        foreach ((Formula term, bool isNegated) in Lowering.Terms(angle))
        {
            List<(Formula Factor, bool IsDivisor)> factors = [.. Lowering.Factors(term)];
            int pi = factors.FindIndex(part => part.Factor.Is(Builtins.Pi) && !part.IsDivisor);
            if (pi < 0)
            {
                return null;
            }

            factors[pi] = (isNegated ? -1 : 1, false);
            terms.Add(new Product([.. factors.Select(part => part.IsDivisor ? new Reciprocal(part.Factor) : part.Factor)]));
        }

        return new Sum([.. terms]);
    }

    private int Add(BallRoutineKind kind, params Gate[] results) => NumberIn(routines, new BallRoutine(kind, circuit.ToRoutine(results)));

    private Gate Solve(BallSolverKind kind, int[] called, int order, params Gate[] operands) =>
        circuit.Solve(NumberIn(solvers, new BallSolver(kind, called)), order, operands);

    private Gate InVariable(Formula formula, Func<Point> at) => new BallScope(this, circuit.Variable, at).Lower(Graph.Normalize(formula));

    private Gate Resolve(Formula formula, BallScope scope) =>
        formula switch
        {
            Variable => scope.Variable,
            Parameter parameter => circuit.Parameter(NumberIn(Parameters, parameter.Name)),
            Unknown unknown => scope.Unknowns?.Invoke(unknown)
                ?? throw new RefusalException(ProblemId.Undecided, $"'{unknown.Name}' has no numerical value here", unknown.Span),
            Reference { Target: { Formula: { } body } target } reference => new BallScope(
                this,
                scope.Lower(reference.Argument),
                () => target.At
            ).Lower(Graph.Normalize(body)),
            Reference reference => Solution(reference.Target, 0, scope.Lower(reference.Argument)),
            Composite composite => new BallScope(this, scope.Lower(composite.Argument), () =>
                new LeadingTerms(owner.Of(composite.Argument, scope.At()), context).Destination
            ).Lower(composite.Body),
            Derivative { Body: Reference solution } derivative => Solution(solution.Target, derivative.Order, scope.Variable),
            Integral when scope.IsAtPoint => circuit.Number(0),
            Integral when BorelSum.Of(owner.Of(formula, scope.At()), context) is { } sum => scope.Lower(Graph.Normalize(sum)),
            Integral => Continued(owner.Of(formula, scope.At()), formula, 0, scope.Variable),
            Inverse inverse => Invert(inverse, scope),
            RealRoot root => Root(root, scope),
            Slot slot => circuit.Input(slot.Index),
            DefiniteIntegral integral => Range(integral, scope),
            Accumulation sum when !sum.IsPartialSum || sum.Body.Any(node => node is Slot) => Range(sum, scope),
            Accumulation sum => Solve(
                sum.IsProduct ? BallSolverKind.Product : BallSolverKind.Sum,
                [Value(sum.AsFunction(), Point.Infinity)],
                0,
                scope.Lower(sum.First),
                scope.Lower(sum.Last)
            ),
            _ => throw new RefusalException(
                ProblemId.Undecided,
                "this has no value in ball arithmetic; read its digits from a Transseries",
                formula.Span
            ),
        };

    /// <summary>What the variable and the unknowns stand for in a part of a routine.</summary>
    private sealed class BallScope(BallLowering owner, Gate variable, Func<Point> at) : Lowering(variable.Circuit)
    {
        public Gate Variable { get; } = variable;

        /// <summary>Where the variable tends. Few formulas ask, and the answer may take an expansion.</summary>
        public Func<Point> At { get; } = at;

        public Func<Unknown, Gate>? Unknowns { get; set; }

        /// <summary>Whether the variable is the point itself, where integrals vanish.</summary>
        public bool IsAtPoint { get; init; }

        protected override Gate Resolve(Formula formula) => owner.Resolve(formula, this);
    }
}
