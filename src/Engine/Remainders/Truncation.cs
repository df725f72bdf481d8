using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Remainders;

/// <summary>A term of an expansion: its coefficient as an enclosure and exactly, and its monomial.</summary>
internal sealed record KnownTerm(Wide Value, Func<Formula> Coefficient, Formula Monomial)
{
    public static KnownTerm Of(Term term, ElementFormulas formulas, Wide? value = null) =>
        new(value ?? Circuit.ToWide(term.Coefficient.ToBall(192)), () => formulas.Of(term.Coefficient.Value),
            formulas.Of(Element.From(term.Monomial.Product)));
}

/// <summary>The first terms of an expansion at a point, and the next one unless they are all.</summary>
internal sealed record Truncation(Point At, IReadOnlyList<KnownTerm> Terms, KnownTerm? Next)
{
    public static Truncation Of(Transseries series, Point at, int count)
    {
        KnownTerm[] terms = [.. series.Terms.Take(count + 1).Select(term => KnownTerm.Of(term, ElementFormulas.In(series)))];
        return new(at, [.. terms.Take(count)], terms.ElementAtOrDefault(count));
    }

    /// <summary>The positive variable X, which tends to infinity at the point.</summary>
    public Formula Coordinate => At.Value is { } point ? At.Side / (new Variable() - point) : At.Side * new Variable();
}

/// <summary>From X = Threshold on, a function is within Size·|Monomial| of a truncation, and that is within Relative times the truncation.</summary>
internal sealed record RemainderBound(Wide Threshold, Wide Size, Formula Monomial, double Relative);
