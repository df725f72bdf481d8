using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;

namespace TransseriesDsl.Engine.Evaluators.Models;

/// <summary>
/// Models of the solution of F(x, y) = 0 where that closes into no differential system, as for the inverse of digamma. Newton's method
/// gives a polynomial, and a step of it that contracts a ball around the polynomial bounds the distance to the solution.
/// </summary>
internal sealed class ImplicitModels(int solver, ModelArithmetic arithmetic, EvaluatorContext context)
{
    /// <summary>Each step doubles the number of terms that are right.</summary>
    private static readonly int[] Orders = [2, 4, 7, 13, TaylorModel.Longest];

    private readonly RoutineInterpreter residual = new(context.Solvers.Plans[solver].Functions[1].Routine);
    private readonly RoutineInterpreter slope = new(context.Solvers.Plans[solver].Functions[2].Routine);
    private readonly CompiledRoutine values = context.Compile(context.Circuit.Solve(solver, 0, context.Circuit.Variable));

    public TaylorModel Apply(TaylorModel x)
    {
        Wide start = x.IsFailed || x.Valuation < 0 ? Wide.Unknown : values.Run([x[0]]);
        if (!Majorant.IsBounded(start))
        {
            return TaylorModel.Failed;
        }

        TaylorModel y = start.Middle,
            derivative = y;
        foreach (int order in Orders)
        {
            // A tail, however small, keeps the arithmetic to so many terms.
            TaylorModel Cut(TaylorModel a) => TaylorModel.Of([.. a.Dense().Take(order)], a.Norm.Scale(-200), order);
            derivative = slope.Run(arithmetic, [Cut(x), Cut(y)], [])[0];
            TaylorModel next = y - arithmetic.Quotient(residual.Run(arithmetic, [Cut(x), Cut(y)], [])[0], derivative);
            if (next.IsFailed || next.Valuation < 0)
            {
                return TaylorModel.Failed;
            }

            y = TaylorModel.Of([.. next.Dense().Take(order).Select(term => term.Middle)]);
        }

        // The ball holds the solver's value, so its one root is on the solver's branch.
        TaylorModel step = arithmetic.Quotient(residual.Run(arithmetic, [x, y], [])[0], derivative = Polynomial(derivative));
        if (step.IsFailed || step.Valuation < 0)
        {
            return TaylorModel.Failed;
        }

        Magnitude radius = (step.Norm + Majorant.SizeOf(start - y[0])).Scale(1);
        TaylorModel solution = y.AddError(radius),
            contraction = (Wide)1 - arithmetic.Quotient(slope.Run(arithmetic, [x, solution], [])[0], derivative);
        return contraction is { IsFailed: false, Valuation: >= 0 } && contraction.Norm < Majorant.One.Scale(-1) ? solution : TaylorModel.Failed;
    }

    private static TaylorModel Polynomial(TaylorModel a) => TaylorModel.Of([.. a.Terms.Select(term => term.Middle)], valuation: a.Valuation);
}
