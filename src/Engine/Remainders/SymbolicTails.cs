using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Remainders;

/// <summary>On a half-line, a function is Monomial·(Centre ± Radius). The radius tends to zero as the half-line shrinks.</summary>
internal sealed record SymbolicRange(PowerProduct Monomial, Element Centre, Formula Radius);

/// <summary>
/// Bounds elements of a field on the half-line that starts at the variable, by formulas in that variable and the parameters. The field
/// cancels terms exactly at build time, and each call evaluates what is left. A bound holds where all <see cref="Conditions"/> are positive.
/// </summary>
internal sealed class SymbolicTails(Tower tower)
{
    /// <summary>A series that needs more terms to reach a monomial is taken never to reach it, as powers of 1/log X never reach 1/X.</summary>
    private const int LongestSeries = 80;

    private static readonly Rational Half = new(1, 2);

    private readonly Dictionary<Atom, Formula> widths = [];
    private readonly Dictionary<PowerProduct, Formula> greatest = [];
    private readonly Dictionary<(Atom, Exponent, PowerProduct), Tail> atoms = [];
    private readonly HashSet<Scale> scales = [];

    public List<Formula> Conditions { get; } = [];

    private Field Field => tower.Field;

    /// <summary>A constant that stands for all numbers up to some size.</summary>
    public Element Within(Formula width)
    {
        Atom atom = tower.Constants.Assumptions.Parameter(FormattableString.Invariant($"width {widths.Count}"));
        widths[atom] = width;
        return atom;
    }

    /// <summary>The dominant term of an element that is not zero. Its coefficient must be one number in each call.</summary>
    public (Element Coefficient, PowerProduct Monomial) Lead(Element value) =>
        Field.Zeros.Dominant(value) is { } lead && IsFixed(lead.Coefficient) ? lead : throw Unsupported();

    public SymbolicRange Range(Element value)
    {
        (Element centre, PowerProduct monomial) = Lead(value);
        Tail tail = Of(value, monomial);
        return new(monomial, centre, tail.Rest);
    }

    /// <summary>A bound on the quotient of an element by a monomial that it does not outgrow.</summary>
    public Formula Size(Element value, PowerProduct monomial) => Size(Of(value, monomial), monomial);

    /// <summary>Requires that an element stays above a part of its dominant term.</summary>
    /// <param name="value">The element.</param>
    /// <param name="sign">The sign that it must have, or 0 for either.</param>
    /// <param name="part">The part, from 0 to under 1.</param>
    public SymbolicRange Require(Element value, int sign, Rational part = default)
    {
        SymbolicRange range = Range(value);
        if (sign != 0 && Field.SampleSign(range.Centre) != sign)
        {
            throw Unsupported();
        }

        if (range.Centre.IsParametric || range.Radius is not Number { Value.IsZero: true })
        {
            Conditions.Add(Times(1 - part, sign == 0 ? Abs(range.Centre) : tower.Formulas.Of(sign * range.Centre)) - range.Radius);
        }

        return range;
    }

    /// <summary>A bound on the size of a constant.</summary>
    public Formula Abs(Element constant)
    {
        if (IsFixed(constant))
        {
            return constant.IsRational ? constant.Rational.Abs() : Builtins.Abs.Of(tower.Formulas.Of(constant));
        }

        Element below = Element.Create(Polynomial.One, constant.Denominator);
        return Total(constant.Numerator.Collect(widths.ContainsKey).Select(term =>
            Element.From(term.Coefficient) * below is var factor && IsFixed(factor)
            && term.Product.Factors.All(power => power.Exponent.IsInteger && power.Exponent.Sign > 0)
                ? term.Product.Factors.Aggregate(Abs(factor), (size, power) => Times(size, widths[power.Atom].Pow(power.Exponent.Rational)))
                : throw Unsupported()));
    }

    private static NoBoundException Unsupported() => new(BoundObstacle.Kind);

    private static Formula Times(Formula a, Formula b) =>
        (a, b) switch
        {
            (Number { Value.IsZero: true }, _) or (_, Number { Value.IsOne: true }) => a,
            (_, Number { Value.IsZero: true }) or (Number { Value.IsOne: true }, _) => b,
            _ => a * b,
        };

    private static Formula Total(IEnumerable<Formula> terms) =>
        terms.Where(term => term is not Number { Value.IsZero: true }).ToArray() switch
        {
            [] => 0,
            [var only] => only,
            var all => new Sum(all),
        };

    private static Tail Exact(Element coefficient, PowerProduct cutoff) => new([(PowerProduct.One, coefficient)], 0, cutoff);

    private static PowerProduct Smaller(PowerProduct a, PowerProduct b) => Scale.Compare(a, b) <= 0 ? a : b;

    private bool IsFixed(Element constant) =>
        constant.Level is null && !constant.MayBeComplex && !tower.Constants.Assumptions.ParametersIn(constant).Any(widths.ContainsKey);

    /// <summary>A monomial that does not grow is greatest at the start of the half-line, if it falls all along it.</summary>
    private Formula Greatest(PowerProduct monomial)
    {
        if (!greatest.TryGetValue(monomial, out Formula? value))
        {
            if (Scale.Compare(monomial, PowerProduct.One) > 0)
            {
                throw Unsupported();
            }

            Element element = Element.From(monomial);
            greatest[monomial] = value = tower.Formulas.Of(element);
            if (monomial.Factors.Any(factor => factor is not (Scale { Depth: >= 0 }, { IsRational: true, Sign: < 0 })))
            {
                _ = Require(Field.Derivation.Of(element) / element, -1);
            }
        }

        return value;
    }

    private Formula Size(Tail tail, PowerProduct over) =>
        Total(tail.Terms.Select(term => Times(Abs(term.Coefficient), Greatest(term.Monomial / over))).Append(RestOver(tail, over)));

    private Formula RestOver(Tail tail, PowerProduct over) =>
        tail.Rest is Number { Value.IsZero: true } ? 0 : Times(tail.Rest, Greatest(tail.Cutoff / over));

    private Tail Scaled(Tail tail, Element factor, PowerProduct monomial) =>
        new([.. tail.Terms.Select(term => (term.Monomial * monomial, term.Coefficient * factor))], Times(Abs(factor), tail.Rest),
            tail.Cutoff * monomial);

    /// <summary>The sum of some terms, the largest first.</summary>
    private Tail Sorted(IEnumerable<(PowerProduct Monomial, Element Coefficient)> terms, Formula rest, PowerProduct cutoff) =>
        new(
            [
                .. terms.GroupBy(term => term.Monomial, term => term.Coefficient)
                    .Select(same => (Monomial: same.Key, Coefficient: ElementSum.Of(same)))
                    .Where(term => !term.Coefficient.IsSyntacticZero)
                    .Sorted((a, b) => Scale.Compare(b.Monomial, a.Monomial))
                    .SkipWhile(term => Field.IsZero(term.Coefficient)),
            ],
            rest,
            cutoff
        );

    /// <summary>The sum, in which the terms under the cutoff join the rest.</summary>
    private Tail Add(IReadOnlyList<Tail> parts, PowerProduct cutoff)
    {
        Tail sum = Sorted(parts.SelectMany(part => part.Terms), Total(parts.Select(part => RestOver(part, cutoff))), cutoff);
        int kept = sum.Terms.TakeWhile(term => Scale.Compare(term.Monomial, cutoff) >= 0).Count();
        return new([.. sum.Terms.Take(kept)], Size(sum with { Terms = [.. sum.Terms.Skip(kept)] }, cutoff), cutoff);
    }

    private Tail Multiply(Tail a, Tail b, PowerProduct cutoff)
    {
        // Entry j bounds the terms of b from j on, over the first of them.
        var suffixes = new Formula?[b.Terms.Length];
        Formula Suffix(int j) =>
            suffixes[j] ??= Total([Abs(b.Terms[j].Coefficient),
                j + 1 == b.Terms.Length ? 0 : Times(Suffix(j + 1), Greatest(b.Terms[j + 1].Monomial / b.Terms[j].Monomial))]);
        Formula Crossed(Tail rough, Tail other) =>
            rough.Rest is Number { Value.IsZero: true } ? 0 : Times(RestOver(rough, cutoff / other.Top), Size(other, other.Top));

        List<(PowerProduct, Element)> terms = [];
        List<Formula> rests = [Crossed(a, b), a.Terms.Length == 0 ? 0 : Crossed(b, a with { Rest = 0 })];
        foreach ((PowerProduct monomial, Element coefficient) in a.Terms)
        {
            for (int j = 0; j < b.Terms.Length; j++)
            {
                Field.Work.Spend(10);
                PowerProduct product = monomial * b.Terms[j].Monomial;
                if (Scale.Compare(product, cutoff) < 0)
                {
                    rests.Add(Times(Times(Abs(coefficient), Suffix(j)), Greatest(product / cutoff)));
                    break;
                }

                terms.Add((product, coefficient * b.Terms[j].Coefficient));
            }
        }

        return Sorted(terms, Total(rests), cutoff);
    }

    private Tail Of(Element value, PowerProduct cutoff)
    {
        Polynomial above = value.Numerator;
        List<(Polynomial Base, int Power)> divisors = [.. value.Denominator.Factors];
        foreach (Atom atom in above.Atoms.Where(atom => atom is ElementaryAtom { IsPositive: false }))
        {
            if (above.Range(atom).Low.TryGetInteger(out int lowest) && lowest < 0)
            {
                above = above.Times(PowerProduct.Of(atom, -lowest), 1);
                divisors.Add((Element.Handle(atom).Numerator, -lowest));
            }
        }

        (Element Coefficient, PowerProduct Monomial)[] leads = [.. divisors.Select(divisor => Lead(Element.From(divisor.Base)))];
        Element factor = leads.Select((lead, i) => lead.Coefficient.Inverse().Pow(divisors[i].Power)).Aggregate(Element.One, (a, b) => a * b);
        PowerProduct shift = leads.Select((lead, i) => lead.Monomial.Pow(-divisors[i].Power)).Aggregate(PowerProduct.One, (a, b) => a * b);
        Tail result = Of(above, factor, cutoff / shift);
        PowerProduct relative = cutoff / shift / result.Top;
        foreach (int i in Enumerable.Range(0, leads.Length).Where(i => Element.From(divisors[i].Base).Level is not null))
        {
            Tail divisor = Of(divisors[i].Base, leads[i].Coefficient.Inverse(), relative * leads[i].Monomial);
            Tail small = Add([Scaled(divisor, 1, leads[i].Monomial.Pow(-1)), Exact(-1, relative)], relative);
            result = Multiply(result, Binomial(small, -divisors[i].Power), cutoff / shift);
        }

        return Scaled(result, 1, shift);
    }

    /// <summary>A polynomial in the atoms, times a constant.</summary>
    private Tail Of(Polynomial polynomial, Element factor, PowerProduct cutoff)
    {
        List<Tail> parts = [];
        foreach ((PowerProduct functions, Polynomial multiple) in polynomial.Collect(atom => atom is not Scale && atom.Level is not null))
        {
            List<(PowerProduct Product, Polynomial Coefficient)> terms = multiple.Collect(atom => atom is Scale);
            foreach (Scale scale in multiple.Atoms.OfType<Scale>())
            {
                Admit(scale);
            }

            Tail part = Sorted(terms.Select(term => (term.Product, Element.From(term.Coefficient) * factor)), 0, cutoff);
            PowerProduct relative = Smaller(cutoff / part.Top, PowerProduct.One);
            Tail[] factors = [.. functions.Factors.Select(power => Of(power.Atom, power.Exponent, relative))];
            parts.Add(factors.Length == 0 ? part : Multiply(part, factors.Aggregate((a, b) => Multiply(a, b, relative)), cutoff));
        }

        return Add(parts, cutoff);
    }

    /// <summary>A logarithm must be positive, and an exponent analytic.</summary>
    private void Admit(Scale scale)
    {
        if (scale.Depth != 0 && scales.Add(scale))
        {
            if (scale.Depth > 0)
            {
                Conditions.Add(tower.Formulas.Of((Element)scale));
            }
            else
            {
                _ = Range(scale.Logarithm);
            }
        }
    }

    private Tail Of(Atom atom, Exponent exponent, PowerProduct cutoff)
    {
        if (atoms.TryGetValue((atom, exponent, cutoff), out Tail? known))
        {
            return known;
        }

        var function = atom as ElementaryAtom ?? throw Unsupported();
        Tail small = Of(function.Argument, cutoff);
        Rational OverFactorial(int k) => Enumerable.Range(1, k).Aggregate(Rational.One, (product, j) => product / j);
        int Sine(int k) => (k % 4) switch { 1 => 1, 3 => -1, _ => 0 };

        // Up to 1/2, the exponential and the sum of a geometric series are under 2.
        Tail tail = function.Kind switch
        {
            Elementary.Binomial => Binomial(small, exponent.Value),
            Elementary.Exp => Series(Scaled(small, exponent.Value, PowerProduct.One), k => OverFactorial(k), (k, _) => 2 * OverFactorial(k)),
            Elementary.Log => Series(small, k => k == 0 ? 0 : new Rational(k % 2 == 0 ? -1 : 1, k), (k, _) => new Rational(2, k)),
            Elementary.Atan => Series(small, k => k == 0 ? 0 : new Rational(Sine(k), k), (k, _) => new Rational(2, k)),
            _ => Series(small, k => Sine(function.Kind == Elementary.Sin ? k : k + 1) * OverFactorial(k), (k, _) => OverFactorial(k)),
        };
        int power = function.IsPositive ? 1 : (exponent.TryGetInteger(out int whole) && whole > 0 ? whole : throw Unsupported());
        return atoms[(atom, exponent, cutoff)] = Enumerable.Repeat(tail, power).Aggregate((a, b) => Multiply(a, b, cutoff));
    }

    /// <summary>A power of 1 plus a small function.</summary>
    private Tail Binomial(Tail small, Element exponent)
    {
        List<Element> coefficients = [1];
        Element Coefficient(int k)
        {
            for (int j = coefficients.Count; j <= k; j++)
            {
                coefficients.Add(coefficients[j - 1] * (exponent + 1 - j) / j);
            }

            return coefficients[k];
        }

        return Series(small, Coefficient, (k, size) => Times(Abs(Coefficient(k)), (1 - size).Pow(-Abs(exponent - k))));
    }

    /// <summary>A function of a small one, which is required to stay under 1/2.</summary>
    /// <param name="small">The argument.</param>
    /// <param name="coefficient">The Taylor coefficient of each order.</param>
    /// <param name="remainder">For an order and a bound on the argument, one on the rest from that order on, over that power.</param>
    private Tail Series(Tail small, Func<int, Element> coefficient, Func<int, Formula, Formula> remainder)
    {
        PowerProduct cutoff = small.Cutoff;
        Formula size = Size(small, PowerProduct.One);
        Conditions.Add(Half - size);
        Tail power = Exact(1, cutoff);
        List<Tail> parts = [Exact(coefficient(0), cutoff)];
        int k = 1;
        for (; small.Terms.Length > 0 && Scale.Compare(small.Top.Pow(k), cutoff) >= 0; k++)
        {
            power = k <= LongestSeries ? Multiply(power, small, cutoff) : throw Unsupported();
            parts.Add(Scaled(power, coefficient(k), PowerProduct.One));
        }

        parts.Add(new([], Times(remainder(k, size), Size(small, small.Top).Pow(k)), small.Top.Pow(k)));
        return Add(parts, cutoff);
    }

    /// <summary>Some terms, the largest first, and a rest that is at most Rest·Cutoff. That factor tends to zero.</summary>
    private sealed record Tail((PowerProduct Monomial, Element Coefficient)[] Terms, Formula Rest, PowerProduct Cutoff)
    {
        public PowerProduct Top => Terms.Length > 0 ? Terms[0].Monomial : Cutoff;
    }
}
