namespace TransseriesDsl.CompilerServices;

/// <summary>
/// What a singularity at z = 1 adds to the coefficient of z^X, given the function's expansion at z = exp(-1/X). On Hankel's contour, Cauchy's
/// integral takes X^a·g(log X) to X^(a - 1)·g(log X + d/da)(1/Γ(a)), term by term (Flajolet and Sedgewick, chapter VI).
/// </summary>
internal sealed class TransferAtom(Field field, Element local) : Atom(field, field.X)
{
    public Element Local => local;

    internal override Element[] Arguments => [local];

    /// <summary>The image of block·X^power, without its power of X.</summary>
    public static Element OfBlock(Field field, Element block, Element power)
    {
        if (block.IsSyntacticZero)
        {
            return block;
        }

        var gamma = new ReciprocalGammaSeries(field, power);
        if (block.Level is null)
        {
            return block * gamma[0];
        }

        Scale log = field.Logarithm(1);
        if (Scale.IsBelow(log, block.Level))
        {
            throw new TransseriesException(Failure.Undecided, "a singularity between the powers of the logarithm and the powers is not transferred");
        }

        if (Univariate.In(block, log) is not { } polynomial || !Array.TrueForAll(polynomial, part => part.Level is null))
        {
            return new LogTransferAtom(log, block, gamma);
        }

        var sum = new ElementSum();
        for (int j = 0; polynomial.Length > 0; j++, polynomial = polynomial.Derivative())
        {
            sum.AddProduct(polynomial.Evaluate(log), gamma[j]);
        }

        return sum.Total();
    }

    internal override Element Derive() => Field.Derivation.ByJet(this);

    private protected override Series Expand()
    {
        Series source = Field.Expander.Expand(local, Field.X);
        return new(Field.X, source.Grid.Shift(1), n => OfBlock(Field, source[n - 1], 1 - n.Value));
    }

    /// <summary>The sum of the derivatives of a function of log X, weighed by the Taylor coefficients of 1/Γ, where that sum has no end.</summary>
    private sealed class LogTransferAtom(Scale level, Element block, ReciprocalGammaSeries gamma) : Atom(level.Field, level)
    {
        internal override Element[] Arguments => [block, gamma.Point];

        internal override Element Derive() => Field.Derivation.ByJet(this);

        private protected override Series Expand()
        {
            Scale log = Level!;
            List<Series> derivatives = [Field.Expander.Expand(block, log)];
            Grid grid = derivatives[0].Grid;
            return new(log, grid.By(1), Coefficient);

            Element Coefficient(Exponent n)
            {
                var sum = new ElementSum();
                for (int j = 0; Exponent.Compare(n - j, grid.Min) >= 0; j++)
                {
                    if (j == derivatives.Count)
                    {
                        Series last = derivatives[^1];
                        derivatives.Add(new(log, last.Grid.Shift(1), e => Slope(last[e - 1], e - 1)));
                    }

                    Element term = derivatives[j][n];
                    sum.AddProduct(term, term.IsSyntacticZero ? term : gamma[j]);
                }

                return sum.Total();
            }
        }

        private Element Slope(Element part, Exponent exponent) => Field.Derivation.Delta(part, Level!) - (exponent.Value * part);
    }
}
