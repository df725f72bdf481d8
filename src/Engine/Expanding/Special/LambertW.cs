using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The principal branch of Lambert's function: its equation, and the first terms that pick it at each point.</summary>
internal sealed class LambertW(Tower tower)
{
    private readonly Dictionary<Element, Element> known = [];

    public Element Of(Element u)
    {
        if (!known.TryGetValue(u, out Element? value))
        {
            known[u] = value = Solve(u);
            Labels.Assign(value, () => $"lambertw({u})");
        }

        return value;
    }

    private Element Solve(Element u)
    {
        ExpLog e = tower.ExpLog;
        Element margin = (tower.Constants.Exp(1) * u) + 1;
        if (tower.Field.Sign(margin) < 0)
        {
            throw tower.Refuse(ProblemId.Undefined, $"lambertw is not real: its argument {tower.Describe(u)} is below -1/e");
        }

        if (tower.AsConstant(u) is { } constant)
        {
            return tower.Field.IsZero(margin)
                ? -1
                : tower.Constants.Of(ConstantKind.LambertW, tower.Field.IsZero(constant) ? Element.Zero : constant);
        }

        var solver = new QuasiLinear(tower);
        if (Location.Of(u, tower).Point is not { } point)
        {
            Element log = e.Log(u);
            return solver.Complete(new ImplicitEquation(tower, y => y + e.Log(y) - log, y => 1 + (1 / y)), solver.FirstTerm(log));
        }

        Element start =
            point.IsSyntacticZero ? solver.FirstTerm(u)
            : tower.Growth(margin) < 0 ? solver.FirstTerm(e.Sqrt(2 * margin)) - 1
            : Of(point);
        return solver.Complete(new ImplicitEquation(tower, y => (y * e.Exp(y)) - u, y => (y + 1) * e.Exp(y)), start);
    }
}
