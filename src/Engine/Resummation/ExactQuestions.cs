using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Resummation;

/// <summary>What the expander decides about formulas at the point of a declaration.</summary>
internal sealed class ExactQuestions(Definition definition, PlanningContext context)
{
    /// <summary>An expansion with more terms counts as one that does not end.</summary>
    private const int MostTerms = 12;

    public FormulaGraph Graph { get; } = new(context.Work);

    public Point At => definition.At;

    public Formula Derivative(Formula f) => Graph.Derivative(Graph.Normalize(f));

    public bool IsZero(Formula f) => !Expand(f).Terms.Any();

    /// <summary>The limit, if it is finite.</summary>
    public Formula? Limit(Formula f) =>
        Expand(f) is { Limit.Value: { } value } series ? Graph.Normalize(ElementFormulas.In(series).Of(value.Value)) : null;

    public bool Vanishes(Formula f) => Limit(f) == Graph.Zero;

    /// <summary>The sign of an infinite limit; zero for a finite one.</summary>
    public int InfiniteSign(Formula f) => Expand(f).Limit is { Value: null } limit ? Math.Sign(limit.ToDouble()) : 0;

    /// <summary>The value of a formula that is constant.</summary>
    public Formula? Constant(Formula f) => Limit(f) is { } limit && IsZero(f - limit) ? limit : null;

    /// <summary>The terms of an expansion that ends.</summary>
    public Formula[]? Terms(Formula f)
    {
        Transseries series = Expand(f);
        Term[] terms = [.. series.Terms.Take(MostTerms + 1)];
        return terms.Length > MostTerms ? null : [.. terms.Select(term => Graph.Normalize(ElementFormulas.In(series).Of(term)))];
    }

    /// <summary>The sum of an expansion that ends.</summary>
    public Formula? Whole(Formula f) => Terms(f) is { } terms ? Graph.Add(terms) : null;

    private Transseries Expand(Formula f) => DefinitionExpander.Expand(definition.Of(f), context);
}
