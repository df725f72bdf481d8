using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Multivariate;

/// <summary>What the variables and the unknowns of a formula stand for.</summary>
/// <param name="Variables">Those of a declaration with <c>Variables</c>.</param>
/// <param name="Values">Their values.</param>
internal sealed record MultiScope(IReadOnlyList<BoundVariable> Variables, MultiValue[] Values)
{
    /// <summary>The value of the variable in a function of one variable.</summary>
    public MultiValue? Argument { get; init; }

    /// <summary>The point of that function, which fixes the constants of its integrals.</summary>
    public Point? At { get; init; }

    /// <summary>Whether the variables are those of the series, so that a derivative in one of them is that of the series.</summary>
    public bool IsOwn { get; init; }

    /// <summary>Whether some formulas stand for other values than their own, so that they must not name series in comments.</summary>
    public bool IsTrial { get; init; }

    public Func<Unknown, MultiValue>? Unknowns { get; init; }

    public Dictionary<Formula, MultiFraction> Known { get; init; } = [];

    public int IndexOf(BoundVariable variable) => Variables.ToList().IndexOf(variable);
}

/// <summary>A series over a product of series that vanish at the point. It is a power series only if they divide it.</summary>
internal sealed record MultiFraction(MultiValue Above, IReadOnlyList<MultiValue> Below)
{
    public static implicit operator MultiFraction(MultiValue value) => new(value, []);
}
