namespace TransseriesDsl.CompilerServices;

// The parameters that are integers, and the facts that are learnt while a formula is expanded.
internal sealed partial class Assumptions
{
    private readonly List<Atom> integers = [];

    public IReadOnlyList<Atom> Integers => integers;

    /// <summary>Whether a value is a polynomial with integer coefficients in the integer parameters.</summary>
    public bool IsInteger(Element value) =>
        value.Denominator.IsOne
        && value.Numerator.Terms.All(term =>
            term.Coefficient.IsInteger
            && term.Product.Factors.All(factor => integers.Contains(factor.Atom) && factor.Exponent.TryGetInteger(out int power) && power > 0)
        );

    /// <summary>Makes the parameters of a polynomial with integer coefficients integers; false for any other value.</summary>
    public bool AssumeInteger(Element value)
    {
        Atom[] added = [.. value.Atoms.Where(atom => atom is ConstantAtom { Kind: ConstantKind.Parameter }).Except(integers)];
        integers.AddRange(added);
        if (IsInteger(value))
        {
            return true;
        }

        integers.RemoveAll(added.Contains);
        return false;
    }

    /// <summary>
    /// Records a fact after expanding has begun, or returns false. Polynomials are sorted by the values of their exponents at the
    /// sample point, so that point may move only while no exponent holds a parameter.
    /// </summary>
    public bool AssumeLate(Element value, Signs signs)
    {
        if ((Of(field.Constants.SampleSign(value)) & signs) == 0)
        {
            return !field.Exponents.HasParametric && Assume(value, signs);
        }

        facts.Add((value, signs));
        known.Clear();
        parameters.ForEach(parameter => parameter.Reassess());
        return true;
    }
}
