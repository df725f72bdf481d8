using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The principal branch of Lambert's function: its equation, and the first terms that pick it at each point.</summary>
internal sealed class LambertW(Tower tower) : FunctionFamily(tower)
{
    private readonly Dictionary<Element, Element> known = [];

    public override Dictionary<Function, Func<Element[], Element>> Rules =>
        new()
        {
            [Builtins.LambertW] = a => Of(a[0]),
        };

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
        ExpLog e = ExpLog;
        Element margin = (Constants.Exp(1) * u) + 1;
        if (Field.Sign(margin) < 0)
        {
            throw Tower.Refuse(ProblemId.Undefined, $"lambertw is not real: its argument {Tower.Describe(u)} is below -1/e");
        }

        if (Tower.AsConstant(u) is { } constant)
        {
            return Field.IsZero(margin)
                ? -1
                : Constants.Of(ConstantKind.LambertW, Field.IsZero(constant) ? Element.Zero : constant);
        }

        var solver = new QuasiLinear(Tower);
        if (Location.Of(u, Tower).Point is not { } point)
        {
            Element log = e.Log(u);
            return solver.Complete(new ImplicitEquation(Tower, y => y + e.Log(y) - log, y => 1 + (1 / y)), solver.FirstTerm(log));
        }

        Element start =
            point.IsSyntacticZero ? solver.FirstTerm(u)
            : Tower.Growth(margin) < 0 ? solver.FirstTerm(e.Sqrt(2 * margin)) - 1
            : Of(point);
        return solver.Complete(new ImplicitEquation(Tower, y => (y * e.Exp(y)) - u, y => (y + 1) * e.Exp(y)), start);
    }
}
