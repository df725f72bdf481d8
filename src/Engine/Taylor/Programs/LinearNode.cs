using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Taylor;

/// <summary>The summand <c>Scale * Weight(n) * Node[n - Lag]</c> of coefficient n.</summary>
internal sealed record Summand(RationalFunction Weight, SeriesNode Node, int Lag)
{
    public Element Scale { get; init; } = Element.One;

    /// <summary>The same sum with like summands collected, and with its scales in normal form.</summary>
    public static List<Summand> Collect(IEnumerable<Summand> summands) =>
        [
            .. summands
                .GroupBy(s => (s.Node, s.Lag), s => (s.Weight, s.Scale))
                .SelectMany(group => Scales.Collect(group).Select(s => new Summand(s.Weight, group.Key.Node, group.Key.Lag) { Scale = s.Scale })),
        ];

    /// <summary>This summand with its node replaced by a sum that defines the node.</summary>
    public IEnumerable<Summand> Substitute(IEnumerable<Summand> definition) =>
        definition.Select(s => new Summand(Weight * s.Weight.Translate(-Lag), s.Node, Lag + s.Lag) { Scale = Scale * s.Scale });
}

/// <summary>
/// Given first coefficients, then a weighted sum of coefficients of any series, itself included.
/// Sums, shifts, derivatives, integrals, linear recurrences and fixed points all have this form.
/// </summary>
internal sealed class LinearNode(int id, string role, Element[] head) : SeriesNode(id, role)
{
    /// <summary>Covers every index at which a weight has a pole.</summary>
    public Element[] Head { get; set; } = head;

    /// <summary>Null until the node is defined; empty for a polynomial.</summary>
    public List<Summand>? Summands { get; set; }

    /// <summary>The sum that it stores, if that is what it was made for, and the power of t that it is divided by.</summary>
    public (Laurent Value, int Power)? Stored { get; set; }

    public override IEnumerable<(SeriesNode Node, int Lag)> Edges => Summands?.Select(s => (s.Node, s.Lag)) ?? [];

    public LinearNode Captioned(Func<SeriesCaptions, Typeset> caption)
    {
        Caption = caption;
        return this;
    }

    public override Progression Support(Func<SeriesNode, Progression> grid) =>
        Head.Select((c, n) => c.IsSyntacticZero ? default : Progression.Point(n))
            .Concat(Summands!.Select(s => grid(s.Node).Plus(Progression.Point(s.Lag))))
            .Aggregate(default(Progression), (a, b) => a.Join(b));

    public override SeriesStep ToStep(Scheduler scheduler)
    {
        IntegerPolynomial divisor = IntegerPolynomial.Lcm(Summands!.Select(s => s.Weight.Denominator.Primitive));
        (Rational Content, int? Constant)[] head = Array.ConvertAll(Head, scheduler.Constant);
        return new LinearStep(new(head.Select(c => c.Content)), new(Summands!.Select(Part)), divisor)
        {
            HeadConstants = head.Any(c => c.Constant is not null) ? new(head.Select(c => c.Constant)) : default,
        };

        LinearPart Part(Summand summand)
        {
            RationalFunction weight = summand.Weight * divisor;
            (Rational content, int? constant) = scheduler.Constant(summand.Scale);
            Rational scale = content * new Rational(weight.Numerator.Content, weight.Denominator[0]);
            return new(scale, weight.Numerator.Primitive, scheduler.Index(summand.Node), summand.Lag) { Constant = constant };
        }
    }

    public override (List<Summand> Sum, int From)? Unfold(SeriesField field, Func<SeriesNode, int> delay)
    {
        // At a negative index the node is zero. So is its sum, unless that looks ahead with a weight that does not vanish.
        static int Reach(Summand s) =>
            s.Weight.Denominator.Degree > 0
                ? 0
                : Enumerable.Range(0, Math.Max(0, -s.Lag)).Where(k => !s.Weight.At(-1 - k).IsZero).Select(k => -k).Append(FixedPoints.Always).First();
        return (Summands!, Head.Length > 0 ? Head.Length : Summands!.Select(Reach).Append(FixedPoints.Always).Max());
    }

    protected override Element? Compute(int n, Work work)
    {
        if (n < Head.Length || Summands is null)
        {
            return n < Head.Length ? Head[n] : null;
        }

        work.Spend(8 * Summands.Count);
        return Dot(Summands.Count, i => (Summands[i].Scale * Summands[i].Weight.At(n), Summands[i].Node.At(n - Summands[i].Lag, work)));
    }
}
