using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Syntax;

internal static class Binder
{
    public static Definition Bind(Request request) =>
        throw new RefusalException(ProblemId.Syntax, "parsing is not implemented", SourceSpan.Whole(Part.Text));
}
