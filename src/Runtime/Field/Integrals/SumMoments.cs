namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The finite parts of the sums of u^a log(u)^k times one kernel, in closed form. Such a part is Euler and Maclaurin's constant, so that of
/// a power is a value of zeta; these values are the end corrections of a sum whose bulk is an integral.
/// </summary>
internal sealed class SumMoments(Region region, MomentKernel kernel)
{
    private BoundParameter U => region.Variable;

    private Field Field => region.Field;

    private ConstantField Constants => Field.Constants;

    private int First => region.Range.Lower!.Value;

    private int Sign => region.Alternates ? -1 : 1;

    /// <summary>The moment, or null if it has no closed form here.</summary>
    public Element? Of(Exponent power, int logs)
    {
        Element rate = kernel.Growth / U.Value;
        if (U.IsIn(rate))
        {
            return null;
        }

        Element ratio = Sign * Constants.Exp(rate);
        if (kernel.IsExponential && rate.IsSyntacticZero)
        {
            return MellinGerm.Dirichlet(Field, Sign, -power.Value, -1).FinitePart(logs, () => 0) - Head(ratio, power, logs);
        }

        if (logs > 0 || !power.TryGetInteger(out int n))
        {
            return null;
        }

        return kernel switch
        {
            { IsExponential: true } when Field.Sign(rate) < 0 => Geometric(ratio, n) - Head(ratio, power, 0),
            { Factors.IsOne: true } when rate.IsSyntacticZero => OfRationalFunction(n),
            { Divisor.IsOne: true, Factors.Factors: [(ConstantAtom { Kind: ConstantKind.Gamma } gamma, var exponent)] }
                when exponent == -1 && gamma.Operands[0].Equals(U.Value) && n >= -1 => Poisson(ratio, n + 1) - Head(ratio, power, 0),
            _ => null,
        };
    }

    /// <summary>The terms from 1 that come before the first.</summary>
    private Element Head(Element ratio, Exponent power, int logs) =>
        MellinGerm.Total(First - 1, i =>
            ratio.Pow(i + 1) * Constants.Pow(i + 1, power) * Constants.Log(i + 1).Pow(logs) * U.Substitute(Element.From(kernel.Factors), i + 1)
        );

    /// <summary>The sum of u^n r^u from 1. A shift of u by 1 gives it from the lower powers.</summary>
    private Element Geometric(Element ratio, int n)
    {
        if (n < 0)
        {
            var polylog = new ConstantFunction("polylog", ValueTraits.None, values => values[1].Polylog((int)values[0].Value.ToDouble()));
            return n == -1 ? -Constants.Log(1 - ratio) : Constants.Of(polylog, -n, ratio);
        }

        Element Lower(int i) => region.Moment(kernel, i, 0)! + Head(ratio, i, 0);
        return ratio / (1 - ratio) * (1 + MellinGerm.Total(n, i => MellinGerm.Binomial(n, i) * Lower(i)));
    }

    /// <summary>The sum of u^n r^u/u! from 1, by Touchard's polynomials.</summary>
    private Element Poisson(Element ratio, int n)
    {
        Element[] touchard = [1];
        for (int i = 0; i < n; i++)
        {
            touchard = [0, .. touchard.Plus(touchard.Derivative())];
        }

        return (touchard.Evaluate(ratio) * Constants.Exp(ratio)) - (n == 0 ? 1 : 0);
    }

    /// <summary>Real poles give polygamma values.</summary>
    private Element? OfRationalFunction(int n)
    {
        if (PartialFractions.Of(U, n, kernel.Divisor) is not { } parts || parts.Fractions.Exists(part => part.Factor.Length > 2))
        {
            return null;
        }

        var plain = new MomentKernel(Element.Zero, PowerProduct.One, Denominator.One);
        return ElementSum.Of(parts.Whole.Select((c, i) => c * region.Moment(plain, i, 0)!))
            + ElementSum.Of(parts.Fractions.Select(part => part.Top.At(0) * OfPole(part.Factor[0] + First, part.Order)));

        Element OfPole(Element start, int order) =>
            region.Alternates
                ? (First % 2 == 0 ? 1 : -1) * (Hurwitz(start / 2, order) - Hurwitz((start + 1) / 2, order)) / ((Element)2).Pow(order)
                : Hurwitz(start, order);

        Element Hurwitz(Element start, int order) =>
            (order % 2 == 0 ? 1 : -1) * Constants.Of(ConstantKind.Polygamma, order - 1, start) / MellinGerm.Factorial(order - 1);
    }
}
