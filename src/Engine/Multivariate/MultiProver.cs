using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Multivariate;

/// <summary>Decides an identity in several variables, near the point.</summary>
internal static class MultiProver
{
    public static void Prove(Definition claim, PlanningContext context)
    {
        Statement statement = claim.Statements[0];
        var whole = SourceSpan.Whole(Part.Text);
        if (statement.Relation != Relation.Equal)
        {
            throw new RefusalException(ProblemId.Undecided, "with Variables, a claim must be an identity f = g", whole);
        }

        var lowering = new MultiLowering(claim, context);
        MultiFraction difference = lowering.Lower(statement.Left - statement.Right, lowering.Outermost);
        const string Question =
            "whether the two sides are equal: no coefficient tells them apart, and their functions close into no system of equations";
        if (!MultiLowering.Deciding(whole, Question, () => lowering.Zeros.IsZero(difference.Above)))
        {
            string reason = difference.Below.Count == 0 && lowering.Zeros.FirstIndex(difference.Above) is { } index
                ? $"the two sides have different coefficients of {MultiText.Monomial(index, claim)}"
                : "the two sides are different series";
            throw new RefusalException(ProblemId.FalseClaim, "the claim is false: " + reason, whole);
        }
    }
}
