using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// A finite part that has no closed form. The terms that diverge at an end are taken off exactly; what is left is a constant that prints
/// as the integral or the sum that defines it, with digits from certified quadrature and from enclosures of the ends.
/// </summary>
internal sealed class RegionConstant
{
    /// <summary>An end is regular if the integrand is analytic within 2^-this of it.</summary>
    private const int RegularRadius = 16;

    /// <summary>The terms of the expansion at a singular end. Their cost is cubic, so more precision narrows the end instead.</summary>
    private const int EndTerms = 20;

    /// <summary>An end is narrowed to 2^-(this many times the bits) at most, which serves a remainder of the order u^(1/8 - 1).</summary>
    private const int NarrowestEnd = 8;

    private readonly (Element Expansion, Element Divergent)?[] ends;

    private RegionConstant(Region region, Element integrand)
    {
        Region = region;
        Integrand = integrand;
        if (region.Range.Lower is null)
        {
            throw new TransseriesException(Failure.Undecided, $"the integral of {Printer.Abridge(integrand)} across a peak has no closed form");
        }

        ends = region.Range.IsInteger ? [null, End(1)] : [End(0), End(1)];
    }

    public Region Region { get; }

    public Element Integrand { get; }

    /// <summary>The convergent integrals that add up to the constant, each with its ends.</summary>
    public IEnumerable<(Element Integrand, int Lower, int? Upper)> Pieces =>
        Region.Range.Upper is not null || (Divergent(0).IsSyntacticZero && Divergent(1).IsSyntacticZero)
            ? [(Integrand - Divergent(0) - Divergent(1), Region.Range.Lower!.Value, Region.Range.Upper)]
            : [(Integrand - Divergent(0), 0, 1), (Integrand - Divergent(1), 1, null)];

    private Field Field => Region.Field;

    private BoundParameter U => Region.Variable;

    /// <summary>The finite part of a function of the region's variable alone.</summary>
    public static Element FinitePart(Region region, Element integrand)
    {
        if (region.Range.IsInteger)
        {
            return Define(region, integrand);
        }

        var constant = (ConstantAtom)Define(region, integrand).Atom;
        return constant + ElementSum.Of(Enumerable.Range(0, 2).Select(end => constant.Integral!.TakenOff(end, () => region.LogScale)));
    }

    /// <summary>The atom for what is left of a finite part without its divergent terms.</summary>
    public static Element Define(Region region, Element integrand)
    {
        if (!region.Defined.TryGetValue(integrand, out Element? atom))
        {
            ConstantAtom named = new RegionConstant(region, integrand).Adjoin();
            region.OnDefine?.Invoke(named, named.Integral!);
            region.Defined[integrand] = atom = named;
        }

        return atom;
    }

    /// <summary>A function of u over one denominator, so that terms which cancel at 0 stand together.</summary>
    private string Text(Element function)
    {
        Exponent lowest = function.IsSyntacticZero ? default : function.Numerator.Range(U.Atom).Low;
        bool hasPole = function.Numerator.Terms.Length > 1 && lowest is { IsRational: true, Rational.Sign: < 0 };
        return hasPole ? $"({function * U.Atom.Pow(-lowest)})/{U.Atom.Pow(-lowest)}" : function.ToString();
    }

    private string Name()
    {
        string u = U.Atom.Name;
        if (Region.Range is { IsInteger: true, Lower: var first })
        {
            return Region.Alternates
                ? FormattableString.Invariant($"sum((-1)^{u}*({Integrand}), {u}, {first}, inf)")
                : FormattableString.Invariant($"sumconstant({Integrand}, {u}, {first})");
        }

        string[] pieces =
        [
            .. Pieces.Select(
                piece => FormattableString.Invariant($"integral({Text(piece.Integrand)}, {u}, {piece.Lower}, {(object?)piece.Upper ?? "inf"})")
            ),
        ];
        return pieces.Length == 1 ? pieces[0] : $"({string.Join(" + ", pieces)})";
    }

    private ConstantAtom Adjoin()
    {
        string name = Name();
        IEnumerable<ConstantAtom> parameters = Field.Constants.Assumptions.ParametersIn(Integrand).Where(other => other != U.Atom);
        return new ConstantAtom(Field, ConstantKind.Named, [.. parameters.Select(parameter => (Element)parameter)])
        {
            Name = name,
            Integral = this,
            Enclosure = bits =>
                (Region.Range.IsInteger ? Sum(bits) : Integral(bits)) is { IsFinite: true } value
                    ? value.WithPrecision(bits)
                    : throw new TransseriesException(Failure.Undecided, $"no enclosure was found for the constant {name}"),
        };
    }

    /// <summary>The integrand in the large variable of an end, with its terms that are not integrable; null at a regular end.</summary>
    private (Element Expansion, Element Divergent)? End(int end)
    {
        int? point = end == 0 ? Region.Range.Lower : Region.Range.Upper;
        if (
            point is { } finite
            && new DiscValue(U, new CauchyDisc(Ball.From(finite, 64), BallMath.PowerOfTwo(-RegularRadius)), 64).Of(Integrand).IsFinite
        )
        {
            return null;
        }

        Element expansion = Region.Ends.Expand(Integrand, end) * (point is null ? 1 : Field.X.Pow(-2));
        return (
            expansion,
            PowerLogs.DivergentTerms(Field, expansion)
                ?? throw new TransseriesException(
                    Failure.Undecided,
                    $"a term of the expansion is the finite part of {Printer.Abridge(Integrand)}, which diverges other than by powers and logarithms"
                )
        );
    }

    /// <summary>The divergent terms of an end as a function of u.</summary>
    private Element Divergent(int end)
    {
        bool isInfinite = end == 1 && Region.Range.Upper is null;
        Element distance = end == 0 || isInfinite ? U.Value : 1 - U.Value;
        int sign = isInfinite ? 1 : -1;
        return ElementSum.Of(
            PowerLogs
                .Of(Field, ends[end]?.Divergent ?? 0)
                .Select(term =>
                    term.Coefficient
                    * Field.Constants.Pow(distance, isInfinite ? term.Power : -term.Power - 2)
                    * (sign * Field.Constants.Log(distance)).Pow(term.Logs.Rational.Numerator)
                )
        );
    }

    /// <summary>
    /// The finite part of the divergent terms of an end, over X from 1. The cut at the distance 1 lies at X = s, or at infinity at X = 1/s.
    /// </summary>
    private Element TakenOff(int end, Func<Element> logScale) =>
        ElementSum.Of(
            PowerLogs
                .Of(Field, ends[end]?.Divergent ?? 0)
                .Select(term =>
                {
                    int logs = (int)term.Logs.Rational.Numerator;
                    return term.Power == -1
                        ? term.Coefficient * ((end == 1 && Region.Range.Upper is null ? -1 : 1) * logScale()).Pow(logs + 1) / (logs + 1)
                        : term.Coefficient * MellinGerm.Factorial(logs) * (-term.Power - 1).Value.Pow(-logs - 1);
                })
        );

    private Ball Sum(int bits) => new CertifiedSum(Field, ends[1]!.Value.Expansion, Region.Range.Lower!.Value, Region.Alternates).Constant(bits);

    private Ball Integral(int bits)
    {
        Ball total = 0;
        Ball[] limits = [0, 1];
        long largest = 0;
        for (int end = 0; end < 2; end++)
        {
            if (ends[end] is var (expansion, _))
            {
                (Ball tail, int width) = Tail(expansion, bits);
                total += tail - Field.Constants.Numerics.Evaluate(TakenOff(end, () => 0), tail.Precision);
                bool isInfinite = end == 1 && Region.Range.Upper is null;
                limits[end] = end == 0 || isInfinite
                    ? BallMath.PowerOfTwo(isInfinite ? width : -width)
                    : Ball.From(1, width + 8) - BallMath.PowerOfTwo(-width);
                largest = Math.Max(largest, tail.IsFinite ? Math.Max(0, tail.UpperExponent) + (2 * width) : 0);
            }
        }

        // Near a singular end the terms of the integrand cancel, and so do the end and the middle.
        int working = bits + 48 + (int)largest;
        CauchyDisc On(Ball centre, Ball radius) => new DiscValue(U, new CauchyDisc(centre, radius), working).Of(Integrand);
        var middle = new Quadrature(working, isSum: false, Field.Work);
        middle.Add(new BoundedFunction(u => On(u, 0).Centre, (u, radius) => On(u, radius).Modulus), limits[0], limits[1]);
        return total.IsFinite ? total + middle.Total(bits + 8, scale: 0) : total;
    }

    /// <summary>The finite part of the integral from X = 2^Width on, where the width is the first that makes it accurate.</summary>
    private (Ball Value, int Width) Tail(Element expansion, int bits)
    {
        for (int width = 4; width <= NarrowestEnd * bits;)
        {
            // Exponentials fall so fast that a few terms will do, unless they cancel.
            var tails =
                new TailEnclosures(Field, BallMath.PowerOfTwo(width), Scale.IsBelow(Field.X, expansion.Level) ? Math.Min(width, EndTerms) : EndTerms);
            Ball value = tails.Of(expansion) is { } model ? new PowerLogs(tails, model, bits + 16).Integral() : Ball.Indeterminate;
            if (value.IsFinite && value.Error.UpperExponent < -bits - 4)
            {
                return (value, width);
            }

            // The bits of a power's tail grow with the width, those of an exponential's far faster; so no step more than doubles it.
            double gained = value.IsFinite ? -value.Error.UpperExponent : 0;
            width = width < 12 ? width + 2 : (int)Math.Min(2.0 * width, 2 + (width * (bits + 16) / Math.Max(1, gained)));
        }

        return (Ball.Indeterminate, 0);
    }
}
