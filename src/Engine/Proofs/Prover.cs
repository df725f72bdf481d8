using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Proofs;

internal static class Prover
{
    public static void Prove(Definition claim, PlanningContext context) =>
        throw new RefusalException(ProblemId.Undecided, "claims are not implemented", SourceSpan.Whole(Part.Text));
}
