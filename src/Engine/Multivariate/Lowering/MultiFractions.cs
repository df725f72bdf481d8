using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.Multivariate;

/// <summary>Quotients by series that vanish at the point. They wait until a power series is needed, and then the division is proved exact.</summary>
internal sealed class MultiFractions(MultiRing ring, MultiZeroTest zeros)
{
    public MultiFraction Add(MultiFraction a, MultiFraction b)
    {
        List<MultiValue> onlyA = [.. a.Below],
            onlyB = [.. b.Below.Where(factor => !onlyA.Remove(factor))];
        return new(onlyB.Aggregate(a.Above, ring.Multiply) + onlyA.Aggregate(b.Above, ring.Multiply), [.. a.Below, .. onlyB]);
    }

    public MultiFraction Multiply(MultiFraction a, MultiFraction b) => new(ring.Multiply(a.Above, b.Above), [.. a.Below, .. b.Below]);

    public MultiFraction Divide(MultiFraction a, MultiFraction b, SourceSpan span)
    {
        bool isUnit = IsUnit(b.Above);
        if (!isUnit && zeros.IsZero(b.Above))
        {
            throw new RefusalException(ProblemId.Undefined, "the divisor is exactly zero", span);
        }

        Powers shift = b.Above.CommonShift;
        MultiValue above = b.Below.Aggregate(a.Above, ring.Multiply),
            rest = b.Above.Times(1, default(Powers) - shift);
        IEnumerable<MultiValue> below = a.Below.Concat(
            shift.Support.SelectMany(k => Enumerable.Repeat(MultiValue.Monomial(Powers.Unit(k)), shift[k]))
        );
        if (IsUnit(rest))
        {
            return new(ring.Divide(above, rest, default), [.. below]);
        }

        Element scale = 1 / rest.Terms[0].Coefficient;
        return new(above.Times(scale), [.. below, rest.Times(scale)]);
    }

    public MultiFraction Derivative(MultiFraction value, int variable) =>
        value.Below.Aggregate(value with { Above = ring.Derivative(value.Above, variable) }, (sum, factor) =>
            factor.Degree(variable) == 0
                ? sum
                : Add(sum, new(ring.Multiply(value.Above, ring.Derivative(factor, variable)).Times(-1), [.. value.Below, factor]))
        );

    /// <summary>The power series that a fraction is.</summary>
    public MultiValue ToSeries(MultiFraction value, SourceSpan span)
    {
        // The test for a homogeneous divisor takes no quotient that vanishing divisors have made, so those go first, as one.
        ILookup<bool, MultiValue> factors = value.Below.ToLookup(factor => IsForm(factor) && factor.Terms[0].Shift.Degree > 1);
        MultiValue first = factors[true].Any() ? Cancel(value.Above, factors[true].Aggregate(ring.Multiply), span) : value.Above;
        return factors[false].Aggregate(first, (series, factor) => Cancel(series, factor, span));
    }

    /// <summary>Whether it is a short homogeneous polynomial with rational coefficients.</summary>
    private static bool IsForm(MultiValue value) =>
        MultiRing.IsShort(value) && value.Terms.All(term => term.Shift.Degree == value.Terms[0].Shift.Degree && term.Coefficient.IsRational);

    private bool IsUnit(MultiValue value) => !SeriesField.IsZero(value.At(default, ring.Work));

    private MultiValue Cancel(MultiValue dividend, MultiValue divisor, SourceSpan span)
    {
        // Powers of the variables come out first; what is left must be a unit, have a simple zero, or be a homogeneous polynomial.
        foreach (int k in ring.Variables)
        {
            MultiValue variable = MultiValue.Monomial(Powers.Unit(k));
            while (!IsUnit(divisor) && Divides(variable, k, divisor))
            {
                (dividend, divisor) = (Exact(variable, k), ring.Divide(divisor, variable, Powers.Unit(k)));
            }
        }

        if (IsUnit(divisor))
        {
            return ring.Divide(dividend, divisor, default);
        }

        int simple = Array.FindIndex(ring.Variables, k => !SeriesField.IsZero(divisor.At(Powers.Unit(k), ring.Work)));
        if (simple >= 0)
        {
            return Exact(divisor, simple);
        }

        if (!IsForm(divisor))
        {
            throw new RefusalException(
                ProblemId.Undecided,
                "a divisor has a multiple zero at the point; write it as a product of homogeneous polynomials and factors with simple zeros",
                span
            );
        }

        // The leading monomial has the highest powers of the first variables, so the recurrence of the quotient reads lower powers of the later ones.
        Powers leading = divisor.Terms.Select(term => term.Shift)
            .Aggregate((a, b) => ring.Variables.Select(k => a[k] - b[k]).FirstOrDefault(gap => gap != 0) > 0 ? a : b);
        return zeros.FormDivides(divisor, dividend) ? ring.Divide(dividend, divisor, leading) : throw Pole();

        RefusalException Pole() => new(ProblemId.NoPowerSeries, "this is no power series, since it has a pole through the point", span);
        MultiValue Exact(MultiValue factor, int variable) =>
            Divides(factor, variable, dividend)
                ? ring.Divide(dividend, factor, Powers.Unit(variable))
                : throw Pole();
    }

    private bool Divides(MultiValue factor, int variable, MultiValue value) =>
        value.IsZero || (factor.Terms.Count == 1 && factor.IsPolynomial && value.CommonShift[variable] > 0) || zeros.Divides(factor, variable, value);
}
