using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The two real branches of Lambert's function: its equation, and the first terms that pick each at each point.</summary>
internal sealed class LambertW(Tower tower) : FunctionFamily(tower)
{
    private readonly Dictionary<(Element, bool), Element> known = [];

    public override Dictionary<Function, Func<Element[], Element>> Rules =>
        new()
        {
            [Builtins.LambertW] = a => Of(a[0]),
            [Builtins.LowerLambertW] = a => Of(a[0], isLower: true),
        };

    public Element Of(Element u, bool isLower = false)
    {
        Element margin = (Constants.Exp(1) * u) + 1;
        if (Field.Sign(margin) < 0 || (isLower && Field.Sign(u) >= 0))
        {
            string fault = Field.Sign(margin) < 0 ? "below -1/e" : "not negative, as the branch -1 needs";
            throw Tower.Refuse(ProblemId.Undefined, $"lambertw is not real: its argument {Tower.Describe(u)} is {fault}");
        }

        if (Tower.AsConstant(u) is { } constant)
        {
            return Field.IsZero(margin) ? -1
                : isLower ? LowerAt(constant)
                : Constants.Of(ConstantKind.LambertW, Field.IsZero(constant) ? Element.Zero : constant);
        }

        if (!known.TryGetValue((u, isLower), out Element? value))
        {
            known[(u, isLower)] = value = Solve(u, margin, isLower);
            Labels.Assign(
                Tower,
                value,
                () => isLower ? $"lambertw({u}, -1)" : $"lambertw({u})",
                () => isLower ? Builtins.LowerLambertW.Of(Tower.Formulas.Of(u), -1) : Builtins.LambertW.Of(Tower.Formulas.Of(u))
            );
        }

        return value;
    }

    private Element LowerAt(Element c)
    {
        if (SpecialValues.LambertW(Field, c, excluded: Signs.Positive) is { } plain)
        {
            return plain;
        }

        Element w = ValueOf(Builtins.LowerLambertW, c, -1);
        if (!known.ContainsKey((c, true)))
        {
            known[(c, true)] = w;
            Field.Relations.Add((w * Constants.Exp(w)) - c, null);
        }

        return w;
    }

    private Element Solve(Element u, Element margin, bool isLower)
    {
        ExpLog e = ExpLog;
        var solver = new QuasiLinear(Tower);
        Element? point = Location.Of(u, Tower).Point;
        int sign = isLower ? -1 : 1;
        if (point is null || (isLower && point.IsSyntacticZero))
        {
            Element log = e.Log(sign * u);
            return solver.Complete(new ImplicitEquation(Tower, y => y + e.Log(sign * y) - log, y => 1 + (1 / y)), solver.FirstTerm(log));
        }

        if (isLower && Tower.Growth(margin) >= 0)
        {
            // Relative to the centre, the equation needs no identity between the constants.
            Element w = Of(point, isLower);
            return solver.Complete(new ImplicitEquation(Tower, y => (y * e.Exp(y - w)) - (w * u / point), y => (y + 1) * e.Exp(y - w)), w);
        }

        Element start =
            point.IsSyntacticZero ? solver.FirstTerm(u)
            : Tower.Growth(margin) < 0 ? (sign * solver.FirstTerm(e.Sqrt(2 * margin))) - 1
            : Of(point);
        return solver.Complete(new ImplicitEquation(Tower, y => (y * e.Exp(y)) - u, y => (y + 1) * e.Exp(y)), start);
    }
}
