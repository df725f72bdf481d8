using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Precise;

// Definite integrals and sums. The term becomes a routine on balls, and one on majorants that bounds the error of the quadrature.
internal sealed partial class BallLowering
{
    /// <summary>The work for showing that a part of an integrand vanishes at an end.</summary>
    private const long VanishingAllowance = 200_000;

    private Interpreter? expander;

    private Gate Range(Formulas.Binding range, BallScope scope)
    {
        (Formula lower, Formula upper) = (range.Operands[1], range.Operands[2]);
        if (lower is Infinity { Sign: > 0 } || upper is Infinity { Sign: < 0 })
        {
            return range is DefiniteIntegral && !(lower is Infinity a && upper is Infinity b && a.Sign == b.Sign)
                ? -Range(range.With([range.Body, upper, lower]), scope)
                : circuit.Number(range is Accumulation { IsProduct: true } ? 1 : 0);
        }

        List<Formula> constants = [];
        Formula term = Graph.Normalize(range.Close(part => part is Number ? part : new Slot(1 + NumberIn(constants, Graph.Normalize(part)))));
        if (term.Nodes().FirstOrDefault(node => node is Integral or Inverse or RealRoot && node.Any(part => part is Slot)) is { } nested)
        {
            throw new RefusalException(ProblemId.Undecided, "within a definite integral or a sum, this has no value in ball arithmetic", nested.Span);
        }

        BallSolverKind kind = range switch
        {
            Accumulation { IsProduct: true } => BallSolverKind.RangeProduct,
            Accumulation => BallSolverKind.RangeSum,
            _ => BallSolverKind.RangeIntegral,
        };
        int value = Add(BallRoutineKind.Term, InVariable(term, () => Point.Infinity));
        int? bound = Majorant(kind == BallSolverKind.RangeProduct ? Builtins.Log.Of(term) : term, range, constants, out Formula? obstacle);
        if (bound is null && (range is DefiniteIntegral || lower is Infinity || upper is Infinity))
        {
            throw new RefusalException(
                ProblemId.Undecided, "no bounds are known for this in the complex plane, so the quadrature cannot be certified", obstacle!.Span
            );
        }

        // An infinite end has no operand; the order tells which ends have one.
        Formula[] ends = [.. new[] { lower, upper }.Where(end => end is not Infinity)];
        int finite = (lower is Infinity ? 0 : 1) + (upper is Infinity ? 0 : 2);
        return Solve(kind, bound is { } both ? [value, both] : [value], finite, [scope.Variable, .. ends.Concat(constants).Select(scope.Lower)]);
    }

    /// <summary>The routine that bounds a term; null if a part of it, the obstacle, has no bounds.</summary>
    private int? Majorant(Formula term, Formulas.Binding range, List<Formula> constants, out Formula? obstacle)
    {
        Formula Unfold(Formula formula) =>
            Graph.Rewrite(
                formula,
                node =>
                    node is Call call && !RangeBoundArithmetic.Has(call.Function) && Definition(call) is { } plain
                        ? Unfold(Graph.Normalize(plain))
                        : null
            );

        term = Unfold(Graph.Normalize(term));
        obstacle = term.Nodes().FirstOrDefault(
            node =>
                node is Operator or Formulas.Binding or Reference
                    || (node is Call { Operands.Count: > 0 } call && !RangeBoundArithmetic.Has(call.Function))
        );
        if (obstacle is not null)
        {
            return null;
        }

        Formula At(Formula node, Formula end) =>
            node switch
            {
                Slot slot => constants[slot.Index - 1],
                Variable => end,
                _ => node.WithOperands([.. node.Operands.Select(operand => At(operand, end))]),
            };

        var lowering =
            new MajorantScope(this, (node, end) => range is DefiniteIntegral && Vanishes(At(node, range.Operands[1 + end]), range.Operands[1 + end]));
        Gate result = lowering.Lower(term);
        bool isBounded = result.Closure().TrueForAll(gate => gate.Step.Function is not { } function || RangeBoundArithmetic.Has(function));
        obstacle = isBounded ? null : term;
        return isBounded ? Add(BallRoutineKind.Majorant, result) : null;
    }

    /// <summary>A call in the functions that have majorants.</summary>
    private static Formula? Definition(Call call) =>
        call.Defined()
        ?? (call.Function.Name switch
        {
            "asin" => 2 * Builtins.Atan.Of(call[0] / (1 + Builtins.Sqrt.Of((1 - call[0]) * (1 + call[0])))),
            "asinh" => Builtins.Log.Of(call[0] + Builtins.Sqrt.Of(call[0].Pow(2) + 1)),
            "acosh" => Builtins.Log.Of(call[0] + Builtins.Sqrt.Of((call[0] - 1) * (call[0] + 1))),
            "atanh" => (Builtins.Log1p.Of(call[0]) - Builtins.Log1p.Of(-call[0])) / 2,
            _ => null,
        });

    /// <summary>
    /// Whether a part of an integrand, taken at an end, is zero for all arguments. Balls cannot show that where the end is not exact.
    /// </summary>
    private bool Vanishes(Formula value, Formula end)
    {
        if (
            end is Number { Value.IsZero: true } or Infinity
            || value.Any(node => node is Slot or BoundVariable or Unknown || node.Has(Traits.Piecewise))
        )
        {
            return false;
        }

        expander ??= new Interpreter(new Tower(owner.Variable, new Planning.PlanningContext(context.Work)));
        Tower tower = expander.Tower;
        return tower.Attempt(VanishingAllowance, () => tower.Field.Relations.Imply(expander.Evaluate(value, new Frame(tower.Field.X))));
    }

    /// <summary>A part of a term that is free of its variable, and so an input of its routine.</summary>
    private sealed class Slot(int index) : Formula
    {
        public int Index { get; } = index;
    }

    /// <summary>Lowers a term for majorants, and marks its parts that vanish at an end.</summary>
    private sealed class MajorantScope(BallLowering owner, Func<Formula, int, bool> vanishes) : Lowering(owner.circuit)
    {
        protected override Gate Resolve(Formula formula) => Circuit.Input((formula as Slot)?.Index ?? 0);

        protected override Gate Translate(Formula formula)
        {
            Gate gate = base.Translate(formula);
            bool mayCancel = formula.DependsOnVariable() && (formula is Sum || formula.Has(Traits.Periodic) || formula.Is(Builtins.Log));
            return Enumerable.Range(0, 2)
                .Where(end => mayCancel && vanishes(formula, end))
                .Aggregate(gate, (marked, end) => owner.Solve(BallSolverKind.Vanishing, [], end, marked));
        }
    }
}
