using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Decides whether an integral or a sum converges at an anchor or at infinity, for each fixed X.</summary>
internal sealed class Convergence(Interpreter interpreter, Integrand integrand, bool isSum)
{
    private Tower Tower => interpreter.Tower;

    public static RefusalException Diverges(Tower tower, bool isSum, string place) =>
        tower.Refuse(ProblemId.Undefined, $"the {(isSum ? "sum" : "integral")} diverges at {place}");

    /// <summary>Refuses unless it converges in this limit of a chain.</summary>
    public void Require(Chain chain, LimitEdge limit)
    {
        string place = limit.Outward < 0 ? Printer.Abridge(chain.Anchor.Point) : chain.Direction > 0 ? "inf" : "-inf";
        Element plain = Element.Zero;
        int failures = 0;
        foreach (IntegrandTerm term in integrand.Terms)
        {
            if (term.Slope is not null && limit.Of(term.Slope) is { IsLarge: true } slope && !(slope.IsLevel && slope.Monomial.IsOne))
            {
                failures += Tower.Field.Sign(slope.Coefficient) * (slope.Logs == 1 ? 1 : limit.Outward) > 0 ? 1 : 0;
                continue;
            }

            Element envelope = interpreter.Evaluate(term.Envelope, limit.Frame);
            if (term.Alternates || (term.Frequency is not null && limit.Of(term.Frequency) is { IsLarge: true } frequency && !frequency.IsLevel))
            {
                // Dirichlet's test: the part of one period must tend to zero.
                Element rate = term.Alternates ? 1 : interpreter.Evaluate(term.Frequency!.Formula, limit.Frame);
                failures += limit.Compare(envelope / rate, 0) >= 0 ? 1 : 0;
                continue;
            }

            plain += term.Phase is null ? envelope : envelope * Cosine(interpreter.Evaluate(term.Phase, limit.Frame));
        }

        int? order = limit.Compare(plain * limit.Distance, -1);
        if (failures + (order is < 0 ? 0 : 1) is var causes && causes > 0)
        {
            throw causes == 1 && order is not null
                ? Diverges(Tower, isSum, place)
                : Tower.Refuse(ProblemId.Undecided, $"it could not be decided whether the {(isSum ? "sum" : "integral")} converges at {place}");
        }

        // The integral of t^(-1 - x) for a small x comes from t = exp(1/x), which no zone reaches.
        if (Known.Varies(integrand.Formula) && !limit.ChangesLikePower(plain * limit.Distance))
        {
            throw Tower.Refuse(
                ProblemId.Undecided,
                $"at {place} this converges more slowly than by any fixed power, so its terms cannot be expanded one by one"
            );
        }
    }

    /// <summary>A phase that is large in X alone gives a factor that is not zero for all X, so 1 stands for it.</summary>
    private Element Cosine(Element phase) => Tower.Growth(phase) > 0 ? 1 : Tower.Angles.SinCos(phase).Cos;
}
