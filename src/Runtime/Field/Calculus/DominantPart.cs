namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The decomposition L = z^v (H + T) of an operator at its own level (Chen, Fang and van der Hoeven, "A zero-test for D-algebraic
/// transseries", section 4.2): H has flatter coefficients and keeps exponents, and T raises them.
/// </summary>
internal sealed class DominantPart
{
    /// <summary>The most terms of Taylor's formula for a shift that may cancel.</summary>
    private const int LongestCancellation = 32;

    private readonly LinearOperator whole;

    private DominantPart(LinearOperator whole, Exponent valuation, LinearOperator part)
    {
        this.whole = whole;
        Valuation = valuation;
        Operator = part;
    }

    public Exponent Valuation { get; }

    /// <summary>H.</summary>
    public LinearOperator Operator { get; }

    private Scale Scale => Operator.Scale;

    /// <summary>Decomposes an operator whose level is at most that of its derivation; null if the terms that keep exponents vanish.</summary>
    public static DominantPart? Of(LinearOperator whole)
    {
        Scale scale = whole.Scale;
        Field field = scale.Field;
        if (!whole.IsFactor && whole.Coefficients.Any(coefficient => coefficient.HasWaves))
        {
            throw new TransseriesException(Failure.Undecided, "a linear equation whose coefficients oscillate is outside the algorithm");
        }

        var kept = whole.Parts.Where(part => Stretch(part.Shift, scale) == 1).ToLookup(part => IsTangent(part.Shift, scale));

        // A shift that moves the basis element by a small factor 1 + τ is the sum of τ^k binomial(δ, k).
        (Element[] Coefficients, Element Tau)[] tangents =
        [
            .. kept[true].Select(part => (part.Coefficients, (part.Shift!.Of(scale).Pow(1, field) / scale) - 1)),
        ];
        var sum = new LinearOperator(scale, kept[false]);
        Element[] binomial = [Element.One];
        for (int k = 0; k < LongestCancellation; k++)
        {
            foreach ((Element[] coefficients, Element tau) in tangents)
            {
                sum = sum.Plus(null, LinearOperator.Compose(coefficients, binomial.Times(tau.Pow(k)), scale));
            }

            binomial = binomial.Times(-k).Plus([Element.Zero, .. binomial]).Times(new Rational(1, k + 1));
            Exponent? valuation = Least(sum.Coefficients, scale);
            Exponent? dropped = Least(tangents.SelectMany(tangent => tangent.Coefficients.Select(c => c * tangent.Tau.Pow(k + 1))), scale);
            if (valuation is { } v && (dropped is null || Exponent.Compare(v, dropped.Value) < 0))
            {
                return new DominantPart(
                    whole,
                    v,
                    new LinearOperator(scale, sum.Parts.Select(part => (part.Shift, Array.ConvertAll(part.Coefficients, c => Block(c, scale, v)))))
                );
            }

            if (dropped is null)
            {
                return null;
            }
        }

        throw new TransseriesException(Failure.Undecided, $"the shifts of the unknown cancel to more than order {LongestCancellation}");
    }

    /// <summary>The μ for which a substitution sends z to the order of z^μ, or 0 if it changes the level.</summary>
    public static Exponent Stretch(Substitution? shift, Scale scale) =>
        shift is null ? 1
        : Scale.Steepest(shift.Of(scale).Product) == scale ? shift.Of(scale).Product[scale]
        : 0;

    /// <summary>The operator that H induces on the coefficient of z^α.</summary>
    public LinearOperator At(Exponent alpha) =>
        new(
            Scale,
            Operator.Parts.Select(part =>
            {
                Element[] conjugate = part.Coefficients.Shift(-alpha.Value);
                if (part.Shift is null)
                {
                    return (null, conjugate);
                }

                // The truncation drops the basis element with the rest of its level, which leaves the factor that it gains.
                Substitution truncation = part.Shift.Below(Scale);
                return ((Substitution?)truncation, LinearOperator.Compose(conjugate, [truncation.Of(Scale).Pow(-alpha, Scale.Field)], Scale));
            })
        );

    /// <summary>A grid for the solution, given one for the right side.</summary>
    public Grid SolutionGrid(Grid right)
    {
        Field field = Scale.Field;
        Grid grid = right.Shift(-Valuation);
        Exponent[] starts = grid.Starts;
        Grid[] effects = [.. whole.Parts.Select(part => Effect(part.Shift, part.Coefficients))];
        if (grid.IsSteady || effects.Any(effect => effect.IsSteady) || whole.Parts.Any(part => !Stretch(part.Shift, Scale).IsInteger))
        {
            return SteadySupport(grid, effects);
        }

        for (int i = 0; i < effects.Length; i++)
        {
            ((Substitution? shift, Element[] coefficients), Grid effect) = (whole.Parts[i], effects[i]);
            Exponent stretch = Stretch(shift, Scale);
            if (stretch != 1)
            {
                // z^α goes to z^(μα), and for an integer μ each step to a multiple of itself.
                Exponent own = Least(coefficients, Scale) ?? Valuation;
                effect = Grid.At(own).Plus(effect.Above(own, field.Work).Shift(-own).Closure());
                effect = effect.Plus(Grid.Of(starts.Select(start => start.Times(stretch - 1)), []));
                if (stretch.IsZero || Exponent.Compare(effect.Min, Valuation) <= 0)
                {
                    throw NotContracting();
                }
            }

            effect = effect.Above(Valuation, field.Work).Shift(-Valuation);
            grid = grid.By([.. effect.Starts, .. effect.Steps]);
        }

        return grid;
    }

    private static TransseriesException NotContracting() => new(Failure.Undecided, "the functional equation is not contracting");

    /// <summary>The exponents that the coefficients of a part, and the small factors of its shift, add.</summary>
    private Grid Effect(Substitution? shift, Element[] coefficients)
    {
        Expander expander = Scale.Field.Expander;
        Grid effect = Grid.Union([.. coefficients.Select(c => expander.Expand(c, Scale).Grid)]);
        foreach ((Atom unit, _) in shift?.Of(Scale).Product.Where(atom => atom.Level == Scale && atom != Scale).Factors ?? [])
        {
            effect = effect.Plus(expander.Small(((ElementaryAtom)unit).Argument, Scale).Grid.Closure());
        }

        return effect;
    }

    /// <summary>The least set that holds the given exponents, and with each α all μα + e - v, where a part stretches by μ and adds e.</summary>
    private Grid SteadySupport(Grid given, Grid[] effects)
    {
        Work work = Scale.Field.Work;
        List<(Exponent Stretch, Grid Offsets)> maps = [];
        for (int i = 0; i < effects.Length; i++)
        {
            Exponent stretch = Stretch(whole.Parts[i].Shift, Scale),
                own = Least(whole.Parts[i].Coefficients, Scale) ?? Valuation;
            Grid offsets = stretch == 1 ? effects[i].Above(Valuation, work) : Grid.Union(Grid.At(own), effects[i].Above(own, work));
            if (stretch != 1 && (Exponent.Compare(stretch, 1) < 0 || Exponent.Compare(given.Min.Times(stretch - 1) + own, Valuation) <= 0))
            {
                throw NotContracting();
            }

            maps.Add((stretch, offsets.Shift(-Valuation)));
        }

        maps.RemoveAll(map => map.Offsets.IsEmpty);
        return maps.Count == 0
            ? given
            : Grid.Of(
                SteadySet.FixedPoint(work, given.Min, self => [(Grid.At(0), given), .. maps.Select(map => (self.Stretch(map.Stretch), map.Offsets))])
            );
    }

    private static bool IsTangent(Substitution? shift, Scale scale) =>
        shift?.Of(scale) is { } image && image.Coefficient.Equals(Element.One) && image.Product.Factors.All(factor => factor.Atom.Level == scale);

    private static Exponent? Least(IEnumerable<Element> values, Scale scale) =>
        values
            .Select(value => scale.Field.Zeros.Leading(value, scale)?.Exponent)
            .Aggregate((Exponent?)null, (least, next) => least is null || next is null ? least ?? next : Exponent.Min(least.Value, next.Value));

    private static Element Block(Element value, Scale scale, Exponent exponent) =>
        scale.Field.Zeros.Leading(value, scale) is var (valuation, lead) && valuation == exponent ? lead : Element.Zero;
}
