using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Precise;

/// <summary>Symbolic derivatives. Results share their equal nodes. Where no formula is known, the refusal is TSD3004.</summary>
internal static class Derivatives
{
    /// <summary>
    /// Works out <c>diff</c> and <c>compose</c>. They remain only where nothing else can say it: <c>compose</c> on an integral,
    /// an inverse, a sum or a product, and <c>diff</c> on the solution of a differential equation, below its order.
    /// </summary>
    public static Formula Eliminate(Formula formula, Work? work = null) => Graph(work).Normalize(formula);

    /// <summary>The total derivative in the variable: that of y is y'.</summary>
    public static Formula Of(Formula formula, Work? work = null)
    {
        FormulaGraph graph = Graph(work);
        return graph.Derivative(graph.Normalize(formula));
    }

    /// <summary>The partial derivative in an <see cref="Unknown"/> or in the <see cref="Variable"/>, with the others held fixed.</summary>
    public static Formula Of(Formula formula, Formula variable, Work? work = null)
    {
        FormulaGraph graph = Graph(work);
        return graph.Partial(graph.Normalize(formula), graph.Normalize(variable));
    }

    private static FormulaGraph Graph(Work? work) => new(work ?? new Work(Work.DefaultLimit, CancellationToken.None));
}
