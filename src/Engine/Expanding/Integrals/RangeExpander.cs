using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>An end of a range: a value, or the infinity of a sign.</summary>
internal sealed record RangeEnd(Element? Value, int Infinity = 0)
{
    public static implicit operator RangeEnd(Element value) => new(value);

    public static RangeEnd Infinite(int sign) => new(null, sign);

    /// <summary>The sign of this end less another.</summary>
    public int CompareTo(RangeEnd other, Field field) =>
        Value is null || other.Value is null ? Math.Sign(Infinity - other.Infinity) : field.Sign(Value - other.Value);
}

/// <summary>
/// Definite integrals and sums, by the method of regions. The term is a formula in the variable whose other parts are numbers and
/// <see cref="Known"/> elements, so it may depend on X in any way; so may the ends.
/// </summary>
internal sealed class RangeExpander(Interpreter interpreter)
{
    /// <summary>A tail that oscillates is bounded from these distances on, until the bound is negligible.</summary>
    private static readonly int[] TailCuts = [1, 2, 3, 4, 8, 16, 32];

    private readonly FormulaGraph graph = new(interpreter.Tower.Field.Work);
    private readonly BoundFunctions functions = new(interpreter);
    private readonly Dictionary<Element, Known> values = [];
    private readonly Dictionary<(Formula, RangeEnd, RangeEnd, bool), Element> known = [];

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>The value of a definite integral or of a sum with two ends.</summary>
    public Element Evaluate(Formulas.Binding binding, Frame frame)
    {
        RangeEnd End(Formula end) => end is Infinity infinity ? RangeEnd.Infinite(infinity.Sign) : interpreter.Evaluate(end, frame);
        (Formula term, RangeEnd lower, RangeEnd upper) =
            (binding.Close(part => Value(part, frame)), End(binding.Operands[1]), End(binding.Operands[2]));
        return binding is Accumulation sum ? new RangeSums(interpreter).Of(term, lower, upper, sum.IsProduct) : Integral(term, lower, upper);
    }

    public Element Integral(Formula integrand, RangeEnd lower, RangeEnd upper)
    {
        integrand = graph.Normalize(integrand);
        int order = upper.CompareTo(lower, Field);
        return order <= 0
            ? (order == 0 ? 0 : -Integral(integrand, upper, lower))
            : Remember((integrand, lower, upper, false), () =>
                (Known.Varies(integrand) ? null : new FixedIntegrals(interpreter, integrand).Between(lower, upper))
                    ?? WithTails(integrand, lower, upper)
            );
    }

    /// <summary>The sum between two ends whose distance is large.</summary>
    public Element Sum(Formula summand, RangeEnd lower, RangeEnd upper)
    {
        summand = graph.Normalize(summand);
        try
        {
            return Remember((summand, lower, upper, true), () => ByRegions(summand, lower, upper, isSum: true).Value);
        }
        catch (EndlessZerosException endless)
        {
            throw Endless(endless);
        }
    }

    /// <summary>The expansion, and the anchors that it found. At a loose end it takes the finite part instead of asking for convergence.</summary>
    public (Element Value, IReadOnlyList<Anchor?> Anchors) ByRegions(
        Formula term,
        RangeEnd lower,
        RangeEnd upper,
        bool isSum,
        (bool Lower, bool Upper) loose = default
    )
    {
        (Partition partition, Integrand integrand) = Start(term, lower, upper, isSum);
        List<Stretch> stretches = partition.Cut(lower.Value, upper.Value);
        var convergence = new Convergence(interpreter, integrand, isSum);
        foreach (Chain chain in stretches.SelectMany(stretch => stretch.Chains))
        {
            bool isLoose = (loose.Lower && chain.Anchor == partition.Anchors[0]) || (loose.Upper && chain.Anchor == partition.Anchors[^1]);
            if (chain.AtAnchor is not null && !isLoose && !partition.IsRegular(chain))
            {
                convergence.Require(chain, chain.AtAnchor);
            }

            if (chain.AtInfinity is not null && !(chain.Direction > 0 ? loose.Upper : loose.Lower))
            {
                convergence.Require(chain, chain.AtInfinity);
            }
        }

        return (new ZoneTotal(interpreter, functions, integrand, partition, isSum).Of(stretches), partition.Anchors);
    }

    private static RefusalException Endless(EndlessZerosException endless) =>
        new(
            ProblemId.Undecided,
            "this angle is unbounded, and its sine or cosine lies within another function, or it is that of a special function; "
                + "that is outside the algorithm",
            endless.Span
        );

    private (Partition Partition, Integrand Integrand) Start(Formula term, RangeEnd lower, RangeEnd upper, bool isSum)
    {
        Element[] data = [.. term.Nodes().OfType<Known>().Select(node => node.Value).Concat(new[] { lower.Value, upper.Value }.OfType<Element>())];
        if (Array.Exists(data, value => value.HasWaves || value.MayBeComplex))
        {
            throw Tower.Refuse(
                ProblemId.Undecided,
                "the regions of an integral or a sum are found only for real terms and ends; write waves as sines and cosines in the term"
            );
        }

        // Two exponentials above all else: the term may hold one more than its parts show, as exp(t - x) does.
        Scale top = data.Select(value => value.Level).Aggregate(Field.X, (a, b) => Scale.Max(a, b)!);
        Scale far = Scale.Steepest(Tower.ExpLog.Monomial(Scale.Steepest(Tower.ExpLog.Monomial(top.Pow(Exponent.From(new Rational(22, 7)))))!))!;
        bool isBounded = lower.Value is { Level: null } && upper.Value is { Level: null };
        var integrand = new Integrand(interpreter, graph, term, isSum, isBounded);
        return (new Partition(interpreter, functions, integrand, far, isSum), integrand);
    }

    private Element Remember((Formula, RangeEnd, RangeEnd, bool) key, Func<Element> compute) =>
        known.TryGetValue(key, out Element? value) ? value : known[key] = compute();

    /// <summary>Where the integrand has zeros without end towards infinity, that tail is cut off if a bound shows it negligible.</summary>
    private Element WithTails(Formula integrand, RangeEnd lower, RangeEnd upper)
    {
        try
        {
            return ByRegions(integrand, lower, upper, isSum: false).Value;
        }
        catch (EndlessZerosException endless)
        {
            Element centre = lower.Value ?? upper.Value ?? 0;
            foreach (int cut in centre.Level is null && (lower.Value is null || upper.Value is null) && Known.Varies(integrand) ? TailCuts : [])
            {
                (Element from, Element to) = (lower.Value ?? centre - cut, upper.Value ?? centre + cut);
                if (Majorant(integrand) is not { } bound)
                {
                    break;
                }

                Element head = Integral(integrand, from, to),
                    tails = Integral(bound, lower, from) + Integral(bound, to, upper);
                PowerProduct size = Field.Lead(head)!.Value.Monomial;
                if (
                    Field.Lead(tails)!.Value.Monomial / size is var ratio
                    && Scale.IsBelow(Field.X, Scale.Steepest(ratio))
                    && Scale.Compare(ratio, PowerProduct.One) < 0
                )
                {
                    return head + (Element.From(size) * new RemainderAtom(Field));
                }
            }

            throw Endless(endless);
        }
    }

    /// <summary>A bound on the modulus that holds no sine or cosine, or null.</summary>
    private Formula? Majorant(Formula node)
    {
        if (!node.Any(part => Integrand.Oscillates(part) && part.DependsOnVariable()))
        {
            return node.Is(Builtins.Exp) ? node : Builtins.Abs.Of(node);
        }

        bool isBessel = node.Is(Builtins.BesselJ) && Field.Sign(interpreter.Constant(node.Operands[0])) >= 0;
        if (isBessel || node.Is(Builtins.Sin) || node.Is(Builtins.Cos) || node.Is(Builtins.FresnelS) || node.Is(Builtins.FresnelC))
        {
            return 1;
        }

        if (node.Is(Builtins.Si))
        {
            return 2;
        }

        if (!Known.Varies(node) && new FormulaRanges(interpreter).Of(node, RealRange.All) is { Lower: { } low, Upper: { } high })
        {
            return (Rational)(low.Abs() + high.Abs()).Upper.FloorOfMidpoint() + 1;
        }

        Formula?[] parts = [.. node.Operands.Select(Majorant)];
        return node switch
        {
            _ when parts.Contains(null) => null,
            Negation => parts[0],
            Formulas.Sum or Product => node.WithOperands(parts!),
            Power power when !power.Exponent.DependsOnVariable() && Field.Sign(interpreter.Evaluate(power.Exponent, new Frame(0))) > 0 =>
                parts[0]!.Pow(power.Exponent),
            _ => null,
        };
    }

    /// <summary>
    /// A part of a term that is free of its variable. What is constant stays as it is written, so that it prints and has a numerical value.
    /// </summary>
    private Formula Value(Formula part, Frame frame)
    {
        if (part.IsConstant() && !Known.Varies(part))
        {
            return part;
        }

        Element value = interpreter.Evaluate(part, frame);
        if (value.IsRational)
        {
            return new Number(value.Rational) { Span = part.Span };
        }

        return values.TryGetValue(value, out Known? same) ? same : values[value] = new Known(value) { Span = part.Span };
    }
}
