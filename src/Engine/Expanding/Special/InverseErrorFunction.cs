using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The inverse of the error function: its equation, and the first term that picks it at each point.</summary>
internal sealed class InverseErrorFunction(Tower tower) : FunctionFamily(tower)
{
    private readonly Dictionary<Element, Element> known = [];

    public override Dictionary<Function, Func<Element[], Element>> Rules => new() { [Builtins.ErfInv] = a => Of(a[0]) };

    private Element Of(Element u)
    {
        if (Field.Sign(1 - u) <= 0 || Field.Sign(1 + u) <= 0)
        {
            throw Tower.Refuse(ProblemId.Undefined, $"erfinv is not a real number: its argument {Tower.Describe(u)} is not between -1 and 1");
        }

        if (Tower.AsConstant(u) is { } constant)
        {
            return At(Field.IsZero(constant) ? Element.Zero : constant);
        }

        if (Field.Sign(u) < 0)
        {
            return -Of(-u);
        }

        if (!known.TryGetValue(u, out Element? value))
        {
            known[u] = value = Solve(u, Location.Of(u, Tower).Point!);
            Labels.Assign(Tower, value, () => $"erfinv({u})", () => Builtins.ErfInv.Of(Tower.Formulas.Of(u)));
        }

        return value;
    }

    private Element At(Element c)
    {
        if (c.Atoms.ToArray() is [ConstantAtom { Function: not null } atom] && Builtins.Describing(atom) == Builtins.Erf
            && c.Pow(2).Equals(atom.Pow(2)))
        {
            return c / atom * atom.Operands[0];
        }

        Element value = ValueOf(Builtins.ErfInv, c);
        if (Erf(value) is var image && image.Atoms.FirstOrDefault() is { } top)
        {
            top.Alias ??= c * top / image;
        }

        return value;
    }

    private Element Erf(Element y) => Tower.RuleOf(Builtins.Erf)!([y]);

    private Element Solve(Element u, Element point)
    {
        var solver = new QuasiLinear(Tower);
        Element Slope(Element y) => 2 * ExpLog.Exp(-y.Pow(2)) / Constants.Sqrt(Constants.Pi);
        if (Field.IsZero(point - 1))
        {
            Element log = ExpLog.Log(1 - u);
            var far = new ImplicitEquation(Tower, y => ExpLog.Log(1 - Erf(y)) - log, y => Slope(y) / (Erf(y) - 1));
            return solver.Complete(far, solver.FirstTerm(ExpLog.Sqrt(-log)));
        }

        Element centre = At(point),
            right = u - point + Erf(centre);
        return solver.Complete(new ImplicitEquation(Tower, y => Erf(y) - right, Slope), centre + solver.FirstTerm((u - point) / Slope(centre)));
    }
}
