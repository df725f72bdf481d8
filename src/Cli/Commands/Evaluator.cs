using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Cli.Commands;

internal static class Evaluator
{
    /// <summary>Gives a method without a parameter list the one that its formula implies: the variable, then the assumed names.</summary>
    public static Request WithParameters(Request request)
    {
        if (request.Subject.Parameters.Count > 0)
        {
            return request;
        }

        Declaration symbolic = request.Subject with
        {
            Signature = Signature.Transseries,
            NumberType = NumberType.None,
            Terms = null,
            Domain = null,
            Modulus = null,
        };
        Definition definition = Binder.Bind(request with { Subject = symbolic });
        return request with { Subject = request.Subject with { Parameters = new([definition.Variable, .. definition.Parameters]) } };
    }
}
