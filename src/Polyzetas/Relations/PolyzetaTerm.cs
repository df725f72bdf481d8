using System.Globalization;

namespace TransseriesDsl.Polyzetas;

/// <summary>A rational multiple of a product of polyzetas.</summary>
public sealed class PolyzetaTerm
{
    internal PolyzetaTerm(Rational coefficient, IReadOnlyList<IReadOnlyList<int>> factors) => (Coefficient, Factors) = (coefficient, factors);

    /// <summary>The coefficient, never zero.</summary>
    public Rational Coefficient { get; }

    /// <summary>The indices of each factor. A power repeats its factor, and equal factors are adjacent.</summary>
    public IReadOnlyList<IReadOnlyList<int>> Factors { get; }

    /// <summary>Gives both parts.</summary>
    public void Deconstruct(out Rational coefficient, out IReadOnlyList<IReadOnlyList<int>> factors) =>
        (coefficient, factors) = (Coefficient, Factors);

    /// <summary>The term as a formula, such as <c>-2/5*zeta(2)^2*mzv(5, 3)</c>.</summary>
    public override string ToString()
    {
        string product = string.Join(
            "*",
            Factors
                .GroupBy(factor => $"{(factor.Count == 1 ? "zeta" : "mzv")}({string.Join(", ", factor)})")
                .Select(power => power.Count() == 1 ? power.Key : power.Key + "^" + power.Count().ToString(CultureInfo.InvariantCulture))
        );
        if (Factors.Count == 0)
        {
            return Coefficient.ToString();
        }

        return Coefficient.IsOne ? product
            : Coefficient == -1 ? "-" + product
            : $"{Coefficient}*{product}";
    }
}
