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
        if (!Tower.Complex.IsRealPart(u) || Field.Sign(1 - u) <= 0 || Field.Sign(1 + u) <= 0)
        {
            if (Tower.IsComplex && !Field.IsZero(1 - u.Pow(2)))
            {
                return NotReal(u);
            }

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

    /// <summary>The principal value. The cuts run from ±1 outwards, and the right one takes its values from below.</summary>
    private Element NotReal(Element u)
    {
        Element? point = Location.LimitOf(u, Tower);
        if (point is null)
        {
            // In the upper half plane erfinv(u) = iv, where erfi(v) = -iu.
            int side = Tower.Complex.IsReal(u) ? -Field.Sign(u) : Field.Sign(Tower.Complex.Im(u));
            Element Erfi(Element v) => Call(Builtins.Erfi, v);
            var far = new ImplicitEquation(Tower, v => ExpLog.Log(Erfi(v)) - Field.X, v => Slope(Constants.I * v) / Erfi(v));
            Element model = Tower.Oscillation.OverReals(() => new QuasiLinear(Tower).Complete(far, ExpLog.Sqrt(Field.X)));
            return side * Constants.I * Tower.Composition.Compose(model, ExpLog.Log(-side * Constants.I * u));
        }

        if (Field.Sign(Tower.Complex.Re(point)) < 0)
        {
            return -Of(-u);
        }

        if (Field.IsZero(point - 1))
        {
            return Tower.Composition.Compose(Tower.Oscillation.OverReals(() => Of(1 - ExpLog.Exp(-(Element)Field.X))), -ExpLog.Log(1 - u));
        }

        bool isOnCut = !Tower.Complex.IsOffAxis(u) && Field.Sign(point - 1) > 0;
        Element w = isOnCut || Tower.Complex.IsOffAxis(u) ? Tower.ComplexAtoms.Of(Builtins.ErfInv.Name, [point]) : At(point);

        // An odd function that is real on the real axis keeps the imaginary one too.
        w = Field.IsZero(Tower.Complex.Re(point)) ? Constants.I * ComplexConstants.Parts(w).Im : w;
        return Around(isOnCut && Field.Sign(Tower.Complex.Im(u)) > 0 ? ComplexConstants.Conjugate(w) : w, u - point);
    }

    /// <summary>The solution of erf(y) - erf(w) = distance. As a primitive of the slope, the left side needs no value of erf.</summary>
    private Element Around(Element w, Element distance)
    {
        if (Field.IsZero(distance))
        {
            return w;
        }

        Element h = 1 / (Element)Field.X,
            primitive = Tower.Integrate(ExpLog.Exp(-h * (h + (2 * w))), h),
            target = distance / Slope(w);
        Element Rise(Element step) => Tower.Composition.ComposeOnSheet(primitive, -ExpLog.Log(step));
        var solver = new QuasiLinear(Tower);
        var equation = new ImplicitEquation(Tower, step => Rise(step) - target, step => ExpLog.Exp(-step * (step + (2 * w))));
        return w + solver.Complete(equation, solver.FirstTerm(target));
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

    private Element Erf(Element y) => Call(Builtins.Erf, y);

    private Element Call(Function function, Element y) => new Interpreter(Tower).Evaluate(function.Of(Known.Literal(y)), new Frame(Field.X));

    private Element Slope(Element y) => 2 * ExpLog.Exp(-y.Pow(2)) / Constants.Sqrt(Constants.Pi);

    private Element Solve(Element u, Element point)
    {
        var solver = new QuasiLinear(Tower);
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
