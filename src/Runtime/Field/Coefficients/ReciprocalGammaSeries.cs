namespace TransseriesDsl.CompilerServices;

/// <summary>The Taylor coefficients of 1/Γ at a constant.</summary>
internal sealed class ReciprocalGammaSeries
{
    private readonly Field field;

    // 1/Γ(a + t) = (a + t)...(start - 1 + t)/Γ(start + t), where Γ has no pole at the start.
    private readonly Element start;
    private readonly List<Element> factor = [];
    private readonly List<Element> atStart = [];
    private readonly int steps;

    public ReciprocalGammaSeries(Field field, Element point)
    {
        this.field = field;
        Point = point;
        bool isPositive = point.IsParametric && field.Constants.Assumptions.SignsOf(point) == Signs.Positive;
        steps = isPositive || point.RationalPart.Sign > 0 ? 0 : 1 + (int)(-point.RationalPart).Floor();
        start = point + steps;
    }

    public Element Point { get; }

    public Element this[int order]
    {
        get
        {
            Extend(order);
            return ElementSum.Of(Enumerable.Range(0, order + 1).Select(j => factor[j] * atStart[order - j]));
        }
    }

    private void Extend(int order)
    {
        // The logarithmic derivative of 1/Γ is -ψ.
        for (int n = atStart.Count; n <= order; n++)
        {
            Element Polygamma(int k) => field.Constants.Of(ConstantKind.Polygamma, k, start) / (Rational)SpecialValues.Factorial(k, field.Work);
            atStart.Add(
                n == 0
                    ? 1 / field.Constants.Of(ConstantKind.Gamma, start)
                    : -ElementSum.Of(Enumerable.Range(0, n).Select(k => Polygamma(k) * atStart[n - 1 - k])) / n
            );
        }

        if (factor.Count <= order)
        {
            factor.Clear();
            factor.AddRange(Enumerable.Range(0, (2 * order) + 1).Select(j => j == 0 ? Element.One : Element.Zero));
            for (int i = 0; i < steps; i++)
            {
                field.Work.Spend(factor.Count);
                for (int j = factor.Count - 1; j >= 0; j--)
                {
                    factor[j] = (factor[j] * (Point + i)) + (j > 0 ? factor[j - 1] : 0);
                }
            }
        }
    }
}
