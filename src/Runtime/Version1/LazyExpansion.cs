using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

public abstract partial class LazyExpansion
{
    /// <summary>For code that version 1.0 generated.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected Element Constant(ConstantKind kind, params Element[] operands)
    {
        const ValueTraits OddRising = ValueTraits.Odd | ValueTraits.KeepsSign;
        Element Value(string name, Func<Enclosure[], Enclosure> kernel, ValueTraits traits = default, int skipped = 0) =>
            ValueOf(new ConstantFunction(name, traits, kernel), [.. operands.Skip(skipped)]);
        static int[] Indices(IEnumerable<Enclosure> values) => [.. values.Select(index => (int)index.Value.ToDouble())];

        return kind switch
        {
            ConstantKind.Erf => Value("erf", a => a[0].Erf(), OddRising | ValueTraits.Saturates),
            ConstantKind.Erfi => Value("erfi", a => a[0].Erfi(), OddRising),
            ConstantKind.Ei => Value("ei", a => a[0].Ei()),
            ConstantKind.AiryAi when operands[0].IsSyntacticZero => Value("airyai", a => a[0].AiryAi(), skipped: 1),
            ConstantKind.AiryBi when operands[0].IsSyntacticZero => Value("airybi", a => a[0].AiryBi(), skipped: 1),
            ConstantKind.AiryAi => Value("airyaiprime", a => a[0].AiryAiPrime(), skipped: 1),
            ConstantKind.AiryBi => Value("airybiprime", a => a[0].AiryBiPrime(), skipped: 1),
            ConstantKind.UpperGamma => Value("uppergamma", a => a[0].UpperGamma(a[1]), ValueTraits.Positive | ValueTraits.Saturates),
            ConstantKind.BesselI => Value("besseli", a => a[0].BesselI(a[1]), ValueTraits.PositiveOnTheRight),
            ConstantKind.BesselK => Value("besselk", a => a[0].BesselK(a[1]), ValueTraits.Positive),
            ConstantKind.Mzv => Value("mzv", a => a[0].Mzv(Indices(a))),
            ConstantKind.Polylog => Value("polylog", a => a[^1].Polylog(Indices(a.Take(a.Length - 1)))),
            ConstantKind.Harmonic => Value("harmonic", a => a[0].Harmonic(Indices(a.Skip(1)))),
            _ => ValueOf(kind, operands),
        };
    }

    /// <summary>For code that version 1.0 generated.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected static Series Recur(Element basis, Grid grid, Func<Exponent, Element> rule) =>
        new((Scale)basis.Atom, grid, rule);

    /// <summary>For code that version 1.0 generated.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected static Series Finite(Element basis, params (Exponent Exponent, Element Value)[] terms) => Recurrence.Finite((Scale)basis.Atom, terms);

    /// <summary>For code that version 1.0 generated.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected static Element Convolve(Series a, Series b, Exponent n) => Series.Convolve(a, b, n);

    /// <summary>For code that version 1.0 generated.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected static void Determine(Element solution, Series residual) => ((SolutionAtom)solution.Atom).ResidualSeries = residual;

    /// <summary>For code that version 1.0 generated.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected Series SeriesOf(Element basis, Grid grid, Element factor, int ramification, int valuation, PowerSeries<Rational> series) =>
        Recur(basis, grid, n =>
        {
            int index = (int)((n.Rational * ramification) - valuation).Numerator;
            field.Work.Spend((long)index * index / 16);
            return factor * series.GetCoefficient(index, field.Work.Cancellation);
        });

    /// <summary>For code that version 1.0 generated.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected Series SeriesOf(Element atom) => field.Expander.Expand(atom.Atom, 1);

    /// <summary>For code that version 1.0 generated.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected void Bind(Element atom, Exponent exponent, Series series) => field.Expander.Bind(atom.Atom, exponent, series);

    /// <summary>For code that version 1.0 generated.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected void Bind(Element value, Series series) => field.Expander.Bind(value, series);

    /// <summary>For code that version 1.0 generated.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected static Element Digits(string digits) => LongInteger(digits);
}
