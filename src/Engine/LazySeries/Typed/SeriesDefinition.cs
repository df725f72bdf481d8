using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.LazySeries;

/// <summary>The series of a value at its level b: <c>Factor * Σ a[n] b^-(Start + n Step)</c>, where the plan computes the a[n].</summary>
internal sealed record SeriesDefinition(Element Value, Exponent Start, Exponent Step, Element Factor, TaylorPlan Plan)
{
    /// <summary>Derivatives that have not closed after so many atoms bring new ones for ever.</summary>
    private const int MostAtoms = 12;

    /// <summary>A longer head is not followed to its end by <see cref="RequireAgreement"/>.</summary>
    private const int MostCompared = 10;

    /// <summary>Whether the plan runs on the exact kernels of power series.</summary>
    public bool IsRational { get; private init; }

    /// <summary>The flatter elements that the plan multiplies by.</summary>
    public Element[] Constants { get; private init; } = [];

    /// <summary>If the plan differentiates its coefficients: D of each atom in them, and for a positive one, of its logarithm.</summary>
    public (Element Atom, Element Value)[] Derivatives { get; private init; } = [];

    /// <summary>The elements that the a[n] are polynomials in.</summary>
    public IEnumerable<Element> Ingredients => Constants.Concat(Derivatives.Select(derivative => derivative.Value));

    /// <param name="value">The value.</param>
    /// <param name="isFirst">
    /// Whether it is the series that <c>Terms</c> never leaves. Only that is read far enough to be worth the modular kernels, which would add
    /// half to the size of a trimmed runtime.
    /// </param>
    /// <param name="hasOneLevel">Whether all generators are of one level. Else a linear recurrence does without those kernels.</param>
    public static SeriesDefinition Of(Element value, bool isFirst, bool hasOneLevel)
    {
        Scale level = value.Level!;
        Field field = level.Field;

        (Element outer, Element rest) = RationalSeries.SplitFlatFactor(value);

        var series = new SeriesField(field.Work);
        (OffsetSeries lowered, Exponent step) = LevelLowering.Lower(series, rest);
        Exponent start = field.Zeros.Leading(value, level)?.Exponent ?? throw new DeclinedException();
        Rational first = (start - lowered.Offset).RatioTo(step) ?? throw new DeclinedException();
        Laurent primitive = lowered.Series.Primitive;
        Rational content = LevelLowering.AsMonomialMultiple(primitive)?.Factor.Leading ?? 1;
        SeriesNode result = series.Store(primitive.Times(content.Inverse()), (int)first.Numerator);
        Element factor = outer * lowered.Series.Content * content;
        RequireAgreement(value, start, step, n => factor * result.Require(n, field.Work), result);
        if (result.Name is null or "quotient")
        {
            (result.Name, result.Meaning) = ("series", (new Known(level.Term(-start, value) / factor), 0));
        }

        var scheduler = new Scheduler([result], field.Work);
        TaylorPlan plan = scheduler.Schedule(meaning => LevelLowering.Meaning(((Known)meaning).Value));
        string t = Printer.Abridge(level.Term(step, 1));
        if (
            plan.IsRational && plan.Steps.Any(other => other is ProductStep)
            && RationalSeries.Plan(level.Term(-start, rest), level, step) is { } exact
        )
        {
            bool isRational = isFirst && (hasOneLevel || exact.Recurrence is null);
            exact = isRational || exact.Recurrence is null ? exact : RationalSeries.AsSteps(exact.Recurrence);
            return new SeriesDefinition(value, start, step, outer, exact with { LocalVariable = t }) { IsRational = isRational };
        }

        Element[] constants = [.. scheduler.Constants];
        IEnumerable<KernelNode> deriving = SeriesNode.Closure([result]).OfType<KernelNode>().Where(kernel => kernel.Derives);
        (Element, Element)[] derivatives = Close([.. deriving.SelectMany(LevelLowering.ConstantsOf)], level);
        RequireRoom(constants, derivatives);
        return new SeriesDefinition(value, start, step, factor, plan with { LocalVariable = t })
        {
            Constants = constants,
            Derivatives = derivatives,
        };
    }

    /// <summary>
    /// The expander has special rules for some solutions, which their residuals do not show. So the first blocks that the recurrences
    /// compute themselves must be the expander's.
    /// </summary>
    private static void RequireAgreement(Element value, Exponent start, Exponent step, Func<int, Element> block, SeriesNode result)
    {
        Field field = value.Level!.Field;
        if (Dependencies.Closure([value]).Exists(atom => atom is SolutionAtom && atom.Level == value.Level))
        {
            Series expected = field.Expander.Expand(value, value.Level);
            int head = SeriesNode.Closure([result]).OfType<LinearNode>().Select(node => node.Head.Length).DefaultIfEmpty().Max();
            DeclinedException.Unless(
                Enumerable.Range(0, Math.Min(head + 2, MostCompared)).All(n => field.IsZero(block(n) - expected[start + step.Times(n)]))
            );
        }
    }

    /// <summary>The exponents of a term are packed into two words, and must leave room for high powers of the constants.</summary>
    private static void RequireRoom(Element[] constants, (Element Atom, Element Value)[] derivatives)
    {
        const int Powers = 100;
        const string Reason = "its blocks are polynomials in too many constants and functions, or of too high a degree";
        Element[] values = [.. constants, .. derivatives.Select(derivative => derivative.Value)];
        bool IsShort((Atom Atom, Exponent Exponent) power) => !power.Exponent.IsRational || power.Exponent.Rational.BitLength <= 16;
        NotTypedException.Unless(values.SelectMany(value => value.Numerator.Terms).All(term => term.Product.Factors.All(IsShort)), Reason);
        var symbols = Symbols.Of(constants, derivatives);
        NotTypedException.Unless(
            symbols.Count <= Symbols.Most && values.All(value => symbols.From(value).Degree <= symbols.HighestDegree / Powers), Reason
        );
    }

    /// <summary>The derivatives of the atoms in some constants, and of the atoms in those.</summary>
    private static (Element Atom, Element Value)[] Close(Element[] constants, Scale level)
    {
        List<(Element, Element)> derivatives = [];
        List<Atom> atoms = [.. constants.SelectMany(constant => constant.Atoms).Where(atom => atom.Level is not null).Distinct()];
        for (int i = 0; i < atoms.Count; i++)
        {
            NotTypedException.Unless(i < MostAtoms, NotTypedException.NewGenerators);
            Element derivative = atoms[i].Derive() / level.Rate;
            NotTypedException.Unless(Scale.IsBelow(derivative.Level, level), NotTypedException.QuickWave);
            derivatives.Add((Element.Handle(atoms[i]), derivative));
            atoms.AddRange([.. derivative.Atoms.Where(atom => atom.Level is not null).Except(atoms)]);
        }

        return [.. derivatives];
    }
}
