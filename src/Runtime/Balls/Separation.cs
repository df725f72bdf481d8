namespace TransseriesDsl.Balls;

/// <summary>
/// What proves that a ball holds exactly zero. It says that the value is a quotient of two algebraic integers
/// of a field of degree at most <see cref="Degree"/>, whose conjugates are all at most 2^<see cref="Height"/>.
/// The norm of the numerator is an integer, so the value is zero or at least 2^-<see cref="Bits"/>.
/// The default says nothing.
/// </summary>
internal readonly struct Separation
{
    private const int MaxBits = 1 << 22;

    public readonly int Height;
    public readonly int Degree;

    public Separation(long height, long degree)
    {
        if (height <= MaxBits && degree <= MaxBits && height * degree <= MaxBits)
        {
            Height = (int)height;
            Degree = (int)degree;
        }
    }

    public bool IsKnown => Degree != 0;

    public int Bits => Height * Degree;

    /// <summary>For a sum, a product or a quotient.</summary>
    public Separation With(Separation other) => new(Height + other.Height + 1, (long)Degree * other.Degree);
}
