using System.Numerics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.LazySeries;

/// <summary>
/// Plans the typed route. A value is written out as far as its levels end; what does not end becomes a generator with recurrences.
/// Where the blocks of such a series are polynomials in flatter generators, those get recurrences too.
/// </summary>
internal sealed class TypedPlanner
{
    /// <summary>The steps for the whole attempt, a fifth of the default limit.</summary>
    private const long Allowance = 10_000_000;

    /// <summary>The steps for the look at the first blocks of one series.</summary>
    private const long ProbeAllowance = 300_000;

    /// <summary>Where zeros can hide, so many blocks are read to see whether a series ends; fewer if the blocks are series themselves.</summary>
    private const int ConstantsProbed = 12;
    private const int BlocksProbed = 3;

    private const int MostSeries = 48;

    private readonly Tower tower;
    private readonly bool hasOneLevel;

    private TypedPlanner(Tower tower, Element value)
    {
        this.tower = tower;
        IEnumerable<Scale?> levels = Dependencies.Closure([value]).Where(IsGenerator).Select(atom => atom.Level);
        hasOneLevel = levels.Distinct().Count() <= 1;
    }

    /// <summary>Each generator, power of an atom or reciprocal of a denominator that has a series, with that series.</summary>
    public List<(Element Key, SeriesDefinition Series)> Definitions { get; } = [];

    /// <summary>The blocks of the generators that come before those of their recurrences, in order.</summary>
    public List<(Element Generator, Exponent Exponent, Element Block)> Blocks { get; } = [];

    /// <summary>The exponents that the runtime must put in order, each list ascending.</summary>
    public List<Exponent[]> Orders { get; } = [];

    public bool HasGeneratorsInBlocks { get; private set; }

    private Field Field => tower.Field;

    /// <param name="tower">The field.</param>
    /// <param name="value">The value.</param>
    /// <param name="atoms">The atoms of the general program, which fix the transbasis and the order in which constants print.</param>
    /// <exception cref="NotTypedException">The value needs the general route.</exception>
    public static ExpansionProgram Plan(Tower tower, Element value, IReadOnlyList<Atom> atoms)
    {
        NotTypedException.Unless(!atoms.Any(atom => atom is RemainderAtom), "what lies beyond all orders is not known, and reading it must fail");
        NotTypedException.Unless(
            !Dependencies.Closure([value]).Exists(atom => atom is ConstantAtom { Kind: ConstantKind.Named }), NotTypedException.DefinedConstant
        );
        NotTypedException.Unless(!atoms.Any(atom => atom is DirichletAtom or SolutionAtom { Grid.IsSteady: true }), "its exponents lie on no grid");

        // An attempt that fails must not fail the build, so it gets at most half of what is left.
        Work work = tower.Field.Work;
        long allowance = Math.Min(Allowance, (work.Limit - work.Spent) / 2);
        long end = work.Spent + allowance;
        ExpansionProgram? program = tower.Attempt(allowance, () => DeclinedException.Attempt(() =>
        {
            var planner = new TypedPlanner(tower, value);
            Element result = planner.WriteOut(value);
            planner.DefineGenerators();
            return new TypedBuilder(tower.Field, planner).Build(result, atoms);
        }));
        return program ?? throw new NotTypedException(
            work.Spent > end ? "its recurrences are too long to derive" : "the order or the form of its later blocks is not settled beforehand"
        );
    }

    private static bool IsGenerator(Atom atom) => atom is not Scale && atom.Level is { IsOfWaves: false };

    private static bool HasGenerators(Element value) =>
        value.Atoms.Any(IsGenerator) || value.Denominator.Factors.Any(factor => !Element.From(factor.Base).IsCoefficient);

    private static IEnumerable<(Atom Atom, Exponent Exponent)> Powers(Element value) =>
        value.Numerator.Terms.SelectMany(term => term.Product.Factors);

    /// <summary>The value as a polynomial in the transbasis and in new generators.</summary>
    private Element WriteOut(Element value)
    {
        if (value.IsCoefficient)
        {
            return Relations.Tidy(value);
        }

        Scale level = value.Level!;
        var tree = new Block(Field, value);
        Grid grid = Field.Expander.Expand(value, level).Grid;
        NotTypedException.Unless(!grid.IsSteady, NotTypedException.IncommensurableExponents);
        if (grid.IsFinite || HasHiddenEnd(tree))
        {
            List<(Exponent Exponent, Element Value)> blocks = [];
            while (tree.Get(blocks.Count) is var (exponent, block))
            {
                NotTypedException.Unless(grid.IsFinite || blocks.Count < MostSeries, NotTypedException.MayEnd);
                blocks.Add((exponent, WriteOut(block.Value!)));
            }

            Orders.Add([.. blocks.Select(block => block.Exponent)]);
            return ElementSum.Of(blocks.Select(block => level.Term(block.Exponent, block.Value)));
        }

        Element generator = new GeneratorAtom(level);
        for (int i = 0, count = tower.Attempt(ProbeAllowance, () => LeadingBlocks(tree)); i < count; i++)
        {
            (Exponent exponent, Block block) = tree.Get(i)!.Value;
            Element written = WriteOut(block.Value!);
            Blocks.Add((generator, exponent, written));
            value -= level.Term(exponent, block.Value!);
        }

        DeclinedException.Unless(value.Level == level);
        Define(generator, value);
        return generator;
    }

    /// <summary>
    /// The number of blocks to write out before a series' recurrences start. <c>Terms</c> never leaves the first block that does not end, so
    /// that one gets recurrences of its own; and constants and exponents that only the first blocks hold stay out of the others' ring.
    /// </summary>
    private int LeadingBlocks(Block tree)
    {
        (Element value, Scale level) = (tree.Value!, tree.Level!);
        bool mayHoldSeries = Field.Basis.Any(scale => Scale.IsBelow(scale, level));
        int count = Enumerable.Range(1, mayHoldSeries ? BlocksProbed : 0).FirstOrDefault(i => HasGenerators(tree.Get(i - 1)?.Block.Value ?? 0));
        if (value.Denominator.Factors.Any(factor => factor.Base.Involves(level)))
        {
            return count;
        }

        ILookup<bool, Element> terms = value.Numerator.Terms.ToLookup(
            term => term.Product.Factors.Any(factor => factor.Atom.Level == level && factor.Atom != level),
            term => Element.From(term.Product)
        );
        List<Atom> lasting = Dependencies.Closure(terms[true], throughResiduals: true);
        foreach (Element term in terms[false].Where(term => !Dependencies.Direct(term).All(atom => atom == level || lasting.Contains(atom))))
        {
            Exponent exponent = -term.Numerator.Terms[0].Product[level];
            int through =
                Enumerable.Range(0, ConstantsProbed).TakeWhile(i => tree.Get(i) is var (own, _) && Exponent.Compare(own, exponent) <= 0).Count();
            count = through < ConstantsProbed ? Math.Max(count, through) : count;
        }

        return count;
    }

    /// <summary>Whether a series ends although its grid does not.</summary>
    private bool HasHiddenEnd(Block tree)
    {
        (Element value, Scale level) = (tree.Value!, tree.Level!);
        Polynomial divisor = value.Denominator.Where(factor => factor.Involves(level)).Extend(Polynomial.One, Denominator.One);
        if (value.Atoms.All(atom => atom.Level != level || atom == level))
        {
            // The normal form cancels no factor whose quotient is long, or needs the rule of a root.
            return Element.From(value.Numerator.PseudoDivide(divisor, level).Remainder).IsSyntacticZero;
        }

        int count = tree.Get(0)!.Value.Block.Level is null ? ConstantsProbed : BlocksProbed;
        bool mayHide = TransseriesPlanner.MayHideZeros(Field, value) || (!divisor.IsRational && value.Atoms.Any(atom => atom.Degree > 0));
        return mayHide && tower.Attempt(ProbeAllowance, () => tree.Get(count) is null);
    }

    private SeriesDefinition Define(Element key, Element value)
    {
        NotTypedException.Unless(Definitions.Count < MostSeries, "it has too many series to write out");
        NotTypedException.Unless(!Powers(value).Any(IsLongPolynomial), NotTypedException.MayEnd);
        SeriesDefinition series = SeriesDefinition.Of(value, Definitions.Count == 0, hasOneLevel);
        Definitions.Add((key, series));
        return series;

        static bool IsLongPolynomial((Atom Atom, Exponent Exponent) power) =>
            (power.Atom as ElementaryAtom)?.WrittenOut(power.Exponent) is { } sum && !HasGenerators(sum);
    }

    /// <summary>Defines the generators that blocks hold, from the steepest level down, since their own blocks may hold flatter ones.</summary>
    private void DefineGenerators()
    {
        // The factors of the series so far multiply whole blocks; all else gets added to other things.
        List<Element> factors = [.. Definitions.Select(definition => definition.Series.Factor)];
        List<Element> added = [.. Definitions.SelectMany(definition => definition.Series.Ingredients)];
        foreach (Scale level in Field.Basis.Reverse().ToArray())
        {
            IEnumerable<Atom> reducible =
                added.Concat(factors).SelectMany(value => value.Atoms).Where(atom => atom.Level == level && atom.Degree > 0);
            added.AddRange([.. reducible.Distinct().Select(atom => atom.Reduction)]);
            foreach (Element key in Keys([.. factors, .. added], level).ToArray())
            {
                HasGeneratorsInBlocks = true;
                SeriesDefinition series = Define(key, key);
                NotTypedException.Unless(series.Start.IsRational && series.Step.IsRational, NotTypedException.IncommensurableExponents);
                added.AddRange([series.Factor, .. series.Ingredients, key]);
            }
        }

        bool isCommensurable = added
            .SelectMany(value => value.Polynomials)
            .SelectMany(polynomial => polynomial.Terms)
            .SelectMany(term => term.Product.Factors)
            .All(power => power.Atom is not Scale || power.Exponent.IsRational);
        NotTypedException.Unless(isCommensurable, NotTypedException.IncommensurableExponents);
        Independence.Require(Field, added);
    }

    /// <summary>The values of one level whose positive integer powers give all its generators' powers in the blocks.</summary>
    private static IEnumerable<Element> Keys(Element[] values, Scale level)
    {
        IEnumerable<(Atom Atom, Exponent Exponent)> own = values.SelectMany(Powers).Where(power => power.Atom.Level == level && power.Atom != level);
        foreach (IGrouping<Atom, Exponent> exponents in own.GroupBy(power => power.Atom, power => power.Exponent))
        {
            // A binomial loses the whole part of its exponent to its reduction.
            Exponent unit = exponents.Key.IsPositive && exponents.Key.Degree == 0 ? exponents.First() : 1;
            Rational[] multiples = [.. exponents.Select(e => e.RatioTo(unit) ?? throw new NotTypedException(NotTypedException.NewGenerators))];
            BigInteger root = multiples.Aggregate(BigInteger.One, (common, multiple) => common * (multiple * common).Denominator);
            foreach (int sign in multiples.Select(multiple => multiple.Sign).Distinct())
            {
                yield return exponents.Key.Pow(unit.Times(Exponent.From(new Rational(sign, root))));
            }
        }

        foreach (Polynomial factor in values.SelectMany(value => value.Denominator.Factors).Select(factor => factor.Base).Distinct())
        {
            if (Element.From(factor).Level == level)
            {
                yield return Element.Create(Polynomial.One, Denominator.Of(factor, 1));
            }
        }
    }
}
