using System.Text.RegularExpressions;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>What <c>Near</c> or <c>Initial</c> say of a solution: it is Start + o(Bound).</summary>
internal sealed record Approximation(Element Start, PowerProduct Bound, SourceSpan Span)
{
    private const int MostTerms = 200;

    /// <summary>For a decimal that stands for a limit: how far from it that limit may be.</summary>
    public Rational? Tolerance { get; init; }

    /// <summary>All of a closed form of which Start has only the first terms. The later ones may hold the phase of a wave.</summary>
    public Element? Written { get; init; }

    /// <summary>A unit in the last place of <c>Near</c>, if that is a decimal fraction.</summary>
    public static Rational? LastPlace(Definition definition)
    {
        if ((definition.Near is Negation negation ? negation.Operand : definition.Near) is not Number { Value: var value })
        {
            return null;
        }

        // Only the text shows trailing zeros.
        int decimals = Regex.Match(definition.Source.Near ?? "", @"^\s*-?\d*\.(\d+)\s*$").Groups[1].Length;
        for (; decimals <= value.BitLength && !(value * ((Rational)10).Pow(decimals)).IsInteger; decimals++) { }

        return decimals == 0 || decimals > value.BitLength + MostTerms ? (Rational?)null : ((Rational)10).Pow(-decimals);
    }

    public static Approximation FromNear(Interpreter interpreter, Formula near, Element x)
    {
        Tower tower = interpreter.Tower;
        var frame = new Frame(x);
        Element value = interpreter.Evaluate(near, frame);

        // A written zero coefficient, as in 1 + 0/x, counts as a term.
        List<PowerProduct> sizes =
        [
            .. (near is Sum ? near.Operands : [near])
                .Select(term => term is Product ? new Product([.. term.Operands.Where(factor => factor is not Number { Value.IsZero: true })]) : term)
                .Select(term => tower.Field.Zeros.Dominant(interpreter.Evaluate(term, frame))?.Monomial ?? PowerProduct.One),
        ];
        if (
            value.Denominator.Factors.All(factor => factor.Base.Atoms.All(atom => atom.Level is null))
            && value.Atoms.All(atom => atom.Level is null || atom is Scale)
        )
        {
            sizes.AddRange(value.Numerator.Terms.Select(term => term.Product.Where(atom => atom is Scale)));
        }

        PowerProduct bound = sizes.Sorted(Scale.Compare)[0];
        (Element Coefficient, PowerProduct Monomial)[] terms =
        [
            .. new Block(tower.Field, value).Terms(PowerProduct.One).TakeWhile(term => Scale.Compare(term.Monomial, bound) >= 0).Take(MostTerms),
        ];
        return new Approximation(
            terms.Length < MostTerms ? ElementSum.Of(terms.Select(term => term.Coefficient * Element.From(term.Monomial))) : value,
            bound,
            near.Span
        )
        {
            Written = value,
        };
    }

    public bool Admits(Element solution, Tower tower) =>
        Tolerance is { } tolerance
            ? tower.Growth(solution) <= 0 && tower.Field.Sign(tolerance.Pow(2) - (tower.Field.Expander.ConstantPart(solution) - Start).Pow(2)) > 0
            : tower.IsBelow(solution - Start, Bound);

    /// <summary>What it says of offset + factor * y; null for a decimal.</summary>
    public Approximation? Image(Element factor, Element offset, Tower tower) =>
        Tolerance is null ? new(offset + (factor * Start), Bound * tower.Field.Zeros.Dominant(factor)!.Value.Monomial, Span) : null;

    /// <summary>Where all that it admits tends, if that is one place. At a constant the side is 0 unless it is fixed too.</summary>
    public Location? Destination(Tower tower)
    {
        if (tower.Growth(Start) > 0)
        {
            return tower.IsBelow(Start, Bound) ? null : Location.Of(Start, tower);
        }

        if (Scale.Compare(Bound, PowerProduct.One) > 0)
        {
            return null;
        }

        Element point = tower.Field.Expander.ConstantPart(Start);
        bool hasSide = !tower.IsBelow(Start - point, Bound) && tower.Field.Zeros.Dominant(Start - point) is ({ IsParametric: false }, _);
        return new Location(point, hasSide ? tower.Field.Sign(Start - point) : 0);
    }

    /// <summary>A value just below the bound: the equation looks the same at all that are larger and still below it.</summary>
    public Element Edge(Field field) => Element.From(Bound) / field.Logarithm(Math.Max(0, field.Basis[0].Depth) + 1);
}
