using System.ComponentModel;

namespace TransseriesDsl;

/// <summary>Solutions of an equation that differ in the values of some constants.</summary>
/// <typeparam name="T"><see cref="Transseries"/> or <see cref="ComplexTransseries"/>.</typeparam>
public sealed class SolutionFamily<T>
    where T : class
{
    private readonly Func<T, string, Rational, T> substitute;

    /// <summary>For generated code.</summary>
    /// <param name="series">The series.</param>
    /// <param name="constants">The names of its constants.</param>
    /// <param name="condition">The facts under which it is a solution.</param>
    /// <param name="substitute">Gives one constant a value.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public SolutionFamily(T series, IReadOnlyList<string> constants, string condition, Func<T, string, Rational, T> substitute) =>
        (Series, Constants, Condition, this.substitute) = (series, constants, condition, substitute);

    /// <summary>The expansion, with the constants as parameters to all orders.</summary>
    public T Series { get; }

    /// <summary>The free constants <c>c1</c>, <c>c2</c> and so on, in the order in which they first appear.</summary>
    public IReadOnlyList<string> Constants { get; }

    /// <summary>What the constants and the parameters must satisfy, such as <c>c1 &gt; 0</c> or <c>a = 1</c>; empty if they are free.</summary>
    public string Condition { get; }

    /// <summary>The member with these values of the constants, in their order.</summary>
    /// <exception cref="ArgumentException">The values are too many or too few, or contradict the condition.</exception>
    public T Substitute(params Rational[] values)
    {
        if (values?.Length != Constants.Count)
        {
            throw new ArgumentException(FormattableString.Invariant($"The family has {Constants.Count} constants."), nameof(values));
        }

        T member = Series;
        for (int i = 0; i < values.Length; i++)
        {
            member = substitute(member, Constants[i], values[i]);
        }

        return member;
    }

    /// <summary>The first terms, and the condition if there is one.</summary>
    public override string ToString() => Condition.Length == 0 ? $"{Series}" : $"{Series} where {Condition}";
}
