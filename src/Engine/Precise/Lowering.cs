using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Precise;

/// <summary>Turns formulas and equations into routines on balls. A routine calls only earlier ones.</summary>
/// <param name="owner">The declaration whose parameters and facts hold.</param>
/// <param name="context">The budget and the warnings.</param>
internal sealed partial class Lowering(Definition owner, PlanningContext context)
{
    private readonly List<Routine> routines = [];

    public FormulaGraph Graph { get; } = new(context.Work);

    public IReadOnlyList<Routine> Routines => routines;

    /// <summary>The owner's parameters, then any others that were met.</summary>
    public List<string> Parameters { get; } = [.. owner.Parameters];

    /// <summary>The routine that gives a formula's value, with its integrals and inverses taken at a point.</summary>
    public int Value(Formula formula, Point at) => Value(formula, () => at);

    private int Value(Formula formula, Func<Point> at)
    {
        var code = new RoutineBuilder(RoutineKind.Value, context.Work);
        return Add(code.Finish([Lower(Graph.Normalize(formula), new Scope(code, code.Input(0), at))]));
    }

    private int Add(Routine routine)
    {
        if (!routines.Contains(routine))
        {
            routines.Add(routine);
        }

        return routines.IndexOf(routine);
    }

    private int Lower(Formula formula, Scope scope)
    {
        if (!scope.Lowered.TryGetValue(formula, out int step))
        {
            scope.Lowered[formula] = step = scope.Code.Arithmetic(formula, operand => Lower(operand, scope), Graph.One) ?? Other(formula, scope);
        }

        return step;
    }

    private int Other(Formula formula, Scope scope)
    {
        RoutineBuilder code = scope.Code;
        IReadOnlyList<Formula> a = formula.Operands;
        int L(Formula operand) => Lower(operand, scope);
        int Call(Legacy function, IEnumerable<Formula> operands, IEnumerable<Formula> indices) =>
            code.Add(new Step(Operation.Call, new(operands.Select(L))) { Function = function, Arguments = new(indices.Select(Index)) });
        switch (formula)
        {
            case Number number:
                return code.Number(number.Value);
            case Variable:
                return scope.Variable;
            case Parameter parameter:
                Parameters.AddRange(Parameters.Contains(parameter.Name) ? [] : [parameter.Name]);
                return code.Add(new Step(Operation.Parameter) { Index = Parameters.IndexOf(parameter.Name) });
            case Unknown unknown:
                return scope.Unknowns?.Invoke(unknown)
                    ?? throw new RefusalException(ProblemId.Undecided, $"'{unknown.Name}' has no numerical value here", unknown.Span);
            case Power power when power.Base.Is(Builtins.E):
                return Call(Legacy.Exp, [a[1]], []);
            case Power:
                return code.Add(Operation.Power, L(a[0]), a[1].TryGetRational(out Rational exponent) ? code.Number(exponent) : L(a[1]));
            case Reference { Target.Formula: { } body } reference:
                return Lower(Graph.Normalize(body), new Scope(code, L(a[0]), () => reference.Target.At));
            case Reference reference:
                return Solution(reference.Target, 0, code, L(a[0]));
        }

        Legacy function = (formula as Call)?.Function.Old() ?? Legacy.Root;
        return function switch
        {
            _ when formula is Composite => Lower(a[0], new Scope(code, L(a[1]), () => new Landmarks(owner.Of(a[1], scope.At()), context).Destination)),
            _ when formula is Derivative derivative => Solution(((Reference)a[0]).Target, derivative.Order, code, scope.Variable),
            _ when formula is Integral => scope.IsAtPoint ? code.Number(0) : Integral(formula, scope),
            _ when formula is Inverse => Inverse(formula, scope),
            _ when formula is PolynomialRoot root => Root(root, scope),
            _ when formula is Accumulation sum => code.Add(
                new Step(sum.IsProduct ? Operation.Product : Operation.Sum, new[] { L(sum.First), L(sum.Last) })
                {
                    Arguments = new[] { Value(sum.AsFunction(), Point.Infinity) },
                }
            ),
            Legacy.Root when formula is Call call => L(Graph.Normalize(call.Defined()!)),
            Legacy.Min or Legacy.Max => a.Select(L)
                .Aggregate((left, right) => code.Add(new Step(Operation.Call, new[] { left, right }) { Function = function })),
            Legacy.Harmonic => Call(function, a.Take(1), a.Skip(1)),
            Legacy.Polylog or Legacy.ZetaDerivative => Call(function, [a[^1]], a.Take(a.Count - 1)),
            Legacy.Root => throw new RefusalException(
                ProblemId.Undecided,
                "the error of sumconstant is estimated, not proved; read its digits from a Transseries",
                formula.Span
            ),
            Legacy.Mzv => Call(function, [], a),
            _ => Call(function, a, []),
        };
    }

    private static int Index(Formula number) => (int)((Number)number).Value.Numerator;

    /// <summary>What the variable and the unknowns stand for in a part of a routine.</summary>
    private sealed class Scope(RoutineBuilder code, int variable, Func<Point> at)
    {
        public RoutineBuilder Code { get; } = code;

        public int Variable { get; } = variable;

        /// <summary>Where the variable tends. Few formulas ask, and the answer may take an expansion.</summary>
        public Func<Point> At { get; } = at;

        public Func<Unknown, int>? Unknowns { get; set; }

        /// <summary>Whether the variable is the point itself, where integrals vanish.</summary>
        public bool IsAtPoint { get; init; }

        public Dictionary<Formula, int> Lowered { get; } = [];
    }
}
