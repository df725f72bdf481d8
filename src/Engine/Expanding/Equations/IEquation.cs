using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>An equation F(y) = 0, as Newton's method needs it.</summary>
internal interface IEquation
{
    bool IsLinear { get; }

    Element Residual(Element y);

    /// <summary>The derivative of F at y, written with the derivation of X.</summary>
    LinearOperator Linearise(Element y);
}

/// <summary>An equation without derivatives or shifts of its unknown.</summary>
internal sealed class ImplicitEquation(Tower tower, Func<Element, Element> residual, Func<Element, Element> slope) : IEquation
{
    public bool IsLinear => false;

    public Element Residual(Element y) => residual(y);

    public LinearOperator Linearise(Element y) => LinearOperator.Of(tower.Field.X, slope(y));
}
