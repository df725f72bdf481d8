using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Formulas;

/// <summary>Another declaration that has <c>Variables</c>, at one argument for each.</summary>
internal sealed class MultiReference(Definition target, Formula[] arguments) : Formula
{
    public Definition Target { get; } = target;

    public override IReadOnlyList<Formula> Operands => arguments;
}

/// <summary>The values of an unknown where some variables are fixed, as in <c>u(x, 0) = x</c>.</summary>
/// <param name="Unknown">Its name.</param>
/// <param name="Order">The order of a derivative in the one variable that is fixed.</param>
/// <param name="Point">For each variable, its value, or null if it is free.</param>
/// <param name="Value">A formula in the free variables.</param>
/// <param name="Span">The whole condition.</param>
internal sealed record BoundaryCondition(string Unknown, int Order, IReadOnlyList<Formula?> Point, Formula Value, SourceSpan Span);
