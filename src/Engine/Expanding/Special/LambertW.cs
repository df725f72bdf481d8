using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>The branches 0 and -1 of Lambert's function: its equation, and the first terms that pick each at each point.</summary>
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
        bool isReal = Tower.Complex.IsRealPart(u) && Field.Sign(margin) >= 0 && !(isLower && Field.Sign(u) >= 0);
        if (!isReal && (!Tower.IsComplex || Field.IsZero(u)))
        {
            string fault = Field.Sign(margin) < 0 ? "below -1/e" : "not negative, as the branch -1 needs";
            throw Tower.Refuse(ProblemId.Undefined, $"lambertw is not real: its argument {Tower.Describe(u)} is {fault}");
        }

        if (Tower.AsConstant(u) is { } constant)
        {
            return !isReal ? NotRealAt(constant, isLower)
                : Field.IsZero(margin) ? -1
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

    /// <summary>The equation exp(w) = c/w gives the sine and the cosine of the imaginary part of a value w that is not real.</summary>
    public override void Adjoin(ConstantAtom atom)
    {
        if (atom is { Kind: ConstantKind.Sin or ConstantKind.Cos, Operands: [{ Denominator.IsOne: true } angle] }
            && angle.Atoms.ToArray() is [ConstantAtom { Kind: ConstantKind.ImaginaryPart } part]
            && angle.Equals((Element)part)
            && part.Operands[0] is { Atom: ConstantAtom { Name: "lambertw", Operands: [var c, ..] } } w)
        {
            (Element cos, Element sin) = ComplexConstants.Parts(c / w / Constants.Exp(ComplexConstants.Parts(w).Re));
            atom.Alias = atom.Kind == ConstantKind.Sin ? sin : cos;
        }
    }

    /// <summary>On a cut this is the value from above. The one at -π/2 is iπ/2.</summary>
    private Element NotRealAt(Element c, bool isLower) =>
        Field.IsZero((2 * c) + Constants.Pi)
            ? (isLower ? -1 : 1) * Constants.I * Constants.Pi / 2
            : Tower.ComplexAtoms.Of(Builtins.LambertW.Name, isLower ? [c, -1] : [c]);

    /// <summary>Relative to the value w at the centre, the equation needs no identity between the constants.</summary>
    private Element Around(Element point, Element w, Element u) =>
        new QuasiLinear(Tower).Complete(
            new ImplicitEquation(Tower, y => (y * ExpLog.Exp(y - w)) - (w * u / point), y => (y + 1) * ExpLog.Exp(y - w)),
            w
        );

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
        Element? point = Location.LimitOf(u, Tower);
        int sign = isLower ? -1 : 1;
        if (point is null || (isLower && point.IsSyntacticZero))
        {
            // Branch k solves y + log y = log u + 2πik. Where y tends to -∞, the logarithm of -y keeps off the cut.
            sign = point is null ? 1 : -1;
            Element log = isLower && Tower.IsComplex ? e.Log(u) - ((point is null ? 2 : 1) * Constants.I * Constants.Pi) : e.Log(sign * u);
            return solver.Complete(new ImplicitEquation(Tower, y => y + e.Log(sign * y) - log, y => 1 + (1 / y)), solver.FirstTerm(log));
        }

        bool isBelowCut = Tower.IsComplex && !Tower.Complex.IsOffAxis(u) && Field.Sign(Tower.Complex.Im(u)) < 0 && Field.Sign(point) < 0;
        if (isLower && isBelowCut)
        {
            throw Tower.Refuse(ProblemId.Undecided, "below its cut the branch -1 of lambertw takes the values of branches that have no name here");
        }

        if (Tower.Growth(margin) >= 0 && Of(point, isLower) is var w && (isLower || w.MayBeComplex))
        {
            return Around(point, isBelowCut ? ComplexConstants.Conjugate(w) : w, u);
        }

        Element start =
            point.IsSyntacticZero ? solver.FirstTerm(u)
            : Tower.Growth(margin) < 0 ? (sign * solver.FirstTerm(e.Sqrt(2 * margin))) - 1
            : Of(point);
        return solver.Complete(new ImplicitEquation(Tower, y => (y * e.Exp(y)) - u, y => (y + 1) * e.Exp(y)), start);
    }
}
