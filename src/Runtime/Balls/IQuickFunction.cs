namespace TransseriesDsl.Balls;

/// <summary>
/// A function of a quadrature in an arithmetic that is far quicker than balls, but has a fixed precision and fewer values.
/// Every finite result is an enclosure. Any other says nothing, so balls must decide.
/// </summary>
internal interface IQuickFunction
{
    /// <summary>Its values on an interval.</summary>
    Ball OnLine(Ball centre, Ball radius);

    /// <summary>As <see cref="BoundedFunction.OnDisc"/>; null if balls might do better.</summary>
    Ball? OnDisc(Ball centre, Ball radius);

    /// <summary>The sum of a few terms.</summary>
    Ball Sum(Ball first, int count);

    /// <summary>The integral or the sum of its interpolant of an even degree on a panel.</summary>
    Ball Interpolate(Ball centre, Ball radius, int degree, bool isSum);
}
