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
}
