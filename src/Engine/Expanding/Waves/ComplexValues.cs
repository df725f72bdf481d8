using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Complex conjugation, an automorphism of the field that fixes the transbasis, and what follows from it.</summary>
internal sealed class ComplexValues(Tower tower)
{
    // Null stands for an atom that is its own conjugate.
    private readonly Dictionary<Atom, Image?> conjugates = [];

    private Field Field => tower.Field;

    public Element Conjugate(Element value) =>
        value.Map(
            atom => Element.Handle(atom).MayBeComplex,
            (atom, exponent) =>
                atom.Level is null or { IsOfWaves: true }
                    ? Waves.Conjugate(atom.Pow(exponent))
                    : ImageOf(atom)?.Pow(exponent, Field) ?? atom.Pow(exponent)
        );

    public Element Re(Element value) => value.MayBeComplex ? (value + Conjugate(value)) / 2 : value;

    public Element Im(Element value) => value.MayBeComplex ? (Conjugate(value) - value) * tower.Constants.I / 2 : Element.Zero;

    public bool IsReal(Element value) => Field.IsZero(Im(value));

    /// <summary>Whether the value of a part of the formula is real. In a formula that is not complex, all are.</summary>
    public bool IsRealPart(Element value) => !tower.IsComplex || IsReal(value);

    /// <summary>Whether a value of a complex formula tends to a constant that is not real.</summary>
    public bool IsOffAxis(Element value) => tower.IsComplex && value.MayBeComplex && Location.LimitOf(value, tower) is { } point && !IsReal(point);

    /// <summary>The value, for a function that takes no other than real arguments.</summary>
    public Element RequireReal(Element value) =>
        IsRealPart(value) ? value : throw tower.Refuse(ProblemId.Undefined, $"this needs a real argument, but {tower.Describe(value)} is not real");

    public Element Abs(Element value)
    {
        if (value.IsWave && Cycles.Pointwise(value, c => ComplexConstants.Abs(Field, c)) is { } periodic)
        {
            return periodic;
        }

        return IsRealPart(value) ? Sign(value) * value : tower.ExpLog.Sqrt(value * Conjugate(value));
    }

    /// <summary>The sign of a real value. At the integers it may be a periodic sequence, as that of (-1)^n n is.</summary>
    public Element Sign(Element value) =>
        value.HasWaves && Field.Lead(value) is var (wave, _) && Cycles.Pointwise(wave, c => Field.Sign(c)) is { } periodic
            ? periodic
            : Field.Sign(value);

    private Image? ImageOf(Atom atom)
    {
        if (!conjugates.TryGetValue(atom, out Image? image))
        {
            conjugates[atom] = image = Find(atom);
        }

        return image;
    }

    private Image? Find(Atom atom)
    {
        switch (atom)
        {
            case ElementaryAtom elementary:
                Element eta = Conjugate(elementary.Argument);
                return (eta - elementary.Argument).IsSyntacticZero ? null : tower.Composition.Reapply(elementary.Kind, eta);
            case GermAtom germ:
                return Plain(tower.Gamma.Germ(germ.Kind, Conjugate(germ.Centre), germ.Side));
            case DirichletGerm germ:
                return Plain(tower.Family<DirichletFunctions>().Conjugate(germ));
            case JetAtom jet:
                return ImageOf(jet.Source) is { } source ? Plain(Field.Derivation.Delta(source.Pow(1, Field), jet.Level!)) : null;
            case SolutionAtom { Right: { } right, Operator: var left } when left.Parts.All(part => IsReal(part.Shift)):
                LinearOperator conjugate = ConjugateOf(left);
                return conjugate.Equals(left) && IsPlainlyReal(right) ? null : Plain(Field.Solver.Solve(conjugate, Conjugate(right)));
            case SolutionAtom { Residual: { } residual, Seed: { } seed } when IsPlainlyReal(seed) && SolvesRealEquation(atom, residual):
                return null;
            case SolutionAtom { Residual: { } residual, Seed: { } seed, Operator: { IsDifferential: true } left, Coupling: null } solution:
                return Plain(Twin(solution, ConjugateOf(left), Conjugate(seed), residual));
            case CompositeAtom composite when IsReal(composite.Substitution) && IsPlainlyReal(composite.Source.Pow(composite.Exponent)):
                return null;
            case CompositeAtom { Substitution: { Cut: null } substitution } composite:
                Element logarithm = Conjugate(substitution.Apply(Field.X.Logarithm));
                return Plain(tower.Composition.ComposeOnSheet(Conjugate(composite.Source.Pow(composite.Exponent)), logarithm));
            default:
                throw Inseparable();
        }
    }

    private RefusalException Inseparable() => tower.Refuse(ProblemId.Undecided, "the real and imaginary parts of this series cannot be told apart");

    private LinearOperator ConjugateOf(LinearOperator left) =>
        new(left.Scale, left.Parts.Select(part => (part.Shift, Array.ConvertAll(part.Coefficients, Conjugate))));

    /// <summary>The solution of the conjugate equation.</summary>
    private SolutionAtom Twin(SolutionAtom solution, LinearOperator left, Element seed, Element residual)
    {
        HashSet<Atom> earlier = [.. conjugates.Keys];
        var twin = new SolutionAtom(left, solution.Grid) { Seed = seed, Holds = solution.Holds };
        (conjugates[solution], conjugates[twin]) = (Plain(twin), Plain(solution));
        try
        {
            twin.Residual = Conjugate(residual);
        }
        catch (Exception failure) when (failure is PrematureException or RefusalException or TransseriesException)
        {
            Array.ForEach([.. conjugates.Keys.Except(earlier)], atom => conjugates.Remove(atom));
            throw failure is PrematureException ? Inseparable() : failure;
        }

        new QuasiLinear(tower).Close(twin, twin.Residual);
        return twin;
    }

    private static Image Plain(Element value) => new(value, PowerProduct.One);

    private bool IsPlainlyReal(Element value) => (value - Conjugate(value)).IsSyntacticZero;

    private bool IsReal(Substitution? substitution) =>
        substitution is null || (!tower.Composition.Turns(substitution) && IsPlainlyReal(tower.Composition.ImageOfX(substitution)));

    /// <summary>Whether the residual is real where the solution is. The distinguished solution with a real seed then is real.</summary>
    private bool SolvesRealEquation(Atom solution, Element residual)
    {
        HashSet<Atom> earlier = [.. conjugates.Keys];
        conjugates[solution] = null;
        if (tower.Attempt(Work.DefaultLimit / 50, () => IsPlainlyReal(residual)))
        {
            return true;
        }

        Array.ForEach([.. conjugates.Keys.Except(earlier)], atom => conjugates.Remove(atom));
        return false;
    }
}
