using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// The ambient field of one declaration while it grows: the operations that adjoin atoms, and the tests that only the compiler runs.
/// </summary>
internal sealed class Tower : IDecider
{
    private readonly ZeroTest zeroTest;
    private readonly FunctionFamily[] families;
    private Dictionary<Function, Func<Element[], Element>>? rules;

    public Tower(string variable, PlanningContext context)
    {
        Context = context;
        Field = new Field(context.Work, variable) { Decider = this };
        ComplexAtoms = Constants.StartComplexAtoms();
        ExpLog = new ExpLog(this);
        Angles = new Angles(this);
        Composition = new Composition(this);
        Oscillation = new Oscillation(this);
        Complex = new ComplexValues(this);
        Conditions = new Conditions(this);
        families = FunctionFamily.CreateAll(this);
        Formulas = new ElementFormulas(Field);
        zeroTest = new ZeroTest(this);
        Heads = new ZeroHeads(Field, zeroTest);
    }

    public PlanningContext Context { get; }

    public Field Field { get; }

    public ConstantField Constants => Field.Constants;

    public ExpLog ExpLog { get; }

    public Angles Angles { get; }

    public Composition Composition { get; }

    public Oscillation Oscillation { get; }

    public ComplexValues Complex { get; }

    public ComplexAtoms ComplexAtoms { get; }

    public Conditions Conditions { get; }

    /// <summary>Whether functions take their principal values where they are not real.</summary>
    public bool IsComplex { get; set; }

    /// <summary>Whether the formula may oscillate.</summary>
    public bool AllowsWaves { get; set; }

    /// <summary>Whether a claim is being decided, which no estimated digits may enter.</summary>
    public bool IsProving { get; init; }

    /// <summary>Whether a refusal for oscillation leads to a second attempt that allows it.</summary>
    public bool IsTriedAgainWithWaves { get; init; }

    /// <summary>Whether a series may have exponents that tend to infinity on no grid.</summary>
    public bool IsSteady { get; init; }

    public GammaFunction Gamma => Family<GammaFunction>();

    public ElementFormulas Formulas { get; }

    public ZeroHeads Heads { get; }

    /// <summary>The part of the formula that is being expanded.</summary>
    public SourceSpan Span { get; set; } = SourceSpan.Whole(Part.Text);

    public T Family<T>()
        where T : FunctionFamily => families.OfType<T>().First();

    /// <summary>How a function is expanded, if a family says so.</summary>
    public Func<Element[], Element>? RuleOf(Function function)
    {
        rules ??= families.SelectMany(family => family.Rules).ToDictionary(rule => rule.Key, rule => rule.Value);
        return rules.TryGetValue(function, out Func<Element[], Element>? rule) ? rule : Family<HolonomicFunctions>().RuleOf(function);
    }

    /// <summary>The values of the subformulas around that part.</summary>
    public Frame? Frame { get; set; }

    public RefusalException Refuse(ProblemId id, string cause, string? advice = null) => new(new Problem(id, cause, Span) { Advice = advice });

    /// <summary>Refuses with this cause, unless the formula may oscillate.</summary>
    public void RequireWaves(string cause, string? advice = null)
    {
        if (!AllowsWaves)
        {
            throw Refuse(ProblemId.Oscillates, cause, advice);
        }
    }

    /// <summary>Runs a step that passes through complex values and waves, on the way to a result that need not hold them.</summary>
    public T Complexly<T>(Func<T> compute)
    {
        (bool isComplex, bool allowsWaves) = (IsComplex, AllowsWaves);
        IsComplex = AllowsWaves = true;
        try
        {
            return compute();
        }
        finally
        {
            (IsComplex, AllowsWaves) = (isComplex, allowsWaves);
        }
    }

    /// <summary>A value as a message shows it: as the user wrote it or whole if that is short, else by its dominant term.</summary>
    public string Describe(Element value) =>
        Frame is not null && Wording.Spelling(value, Frame, Field) is { Length: <= 40 } written ? written
        : Printer.Abridge(value) is { Length: <= 40 } || Field.Zeros.Dominant(value) is not var (coefficient, monomial) ? Printer.Abridge(value)
        : Printer.Abridge(coefficient * Element.From(monomial)) + " + ...";

    public Element Inverse(Element value) =>
        Field.Lead(value) is null ? throw Refuse(ProblemId.Undefined, "the divisor is exactly zero") : Heads.Shorten(value).Inverse();

    public Element Divide(Element dividend, Element divisor) => dividend * Inverse(divisor);

    public Element Abs(Element value) => Complex.Abs(value);

    /// <summary>1 if the value tends to infinity, 0 if to a constant other than zero or to a wave, -1 if to zero.</summary>
    public int Growth(Element value) =>
        Field.Zeros.Dominant(value) is not var (_, monomial) ? -1
        : Scale.Compare(monomial, PowerProduct.One) is var growth && growth > 0 && Field.Lead(value) is not null ? 1
        : growth;

    /// <summary>Whether a value is zero or smaller in order than a monomial.</summary>
    public bool IsBelow(Element value, PowerProduct bound) =>
        Field.Zeros.Dominant(value) is not var (_, monomial) || Scale.Compare(monomial, bound) < 0;

    /// <summary>The value as a constant, if it is one.</summary>
    public Element? AsConstant(Element value)
    {
        if (value.Level is null)
        {
            return value;
        }

        if (value.HasWaves && Field.Zeros.Dominant(value) is ({ IsWave: true }, _))
        {
            return null;
        }

        return Growth(value) <= 0 && Field.Expander.ConstantPart(value) is var constant && Field.IsZero(value - constant) ? constant : null;
    }

    /// <summary>The derivative of one value with respect to another, which is not constant.</summary>
    public Element Differentiate(Element value, Element variable) => Field.Derivation.Of(value) / Field.Derivation.Of(variable);

    /// <summary>The primitive with no constant term.</summary>
    public Element Integrate(Element value, Element variable) =>
        Field.Solver.Solve(LinearOperator.Of(Field.X, 0, 1), value * Field.Derivation.Delta(variable, Field.X));

    /// <summary>Runs work that may fail or be costly without ending the request: the default stands for a refusal or a spent allowance.</summary>
    public T? Attempt<T>(long allowance, Func<T> compute)
    {
        Work work = Field.Work;
        (long limit, SourceSpan span) = (work.Limit, Span);
        work.Limit = Math.Min(limit, work.Spent + allowance);
        try
        {
            return compute();
        }
        catch (Exception failure) when (failure is TransseriesException or RefusalException && work.Spent <= limit)
        {
            return default;
        }
        finally
        {
            (work.Limit, Span) = (limit, span);
        }
    }

    bool IDecider.RanOutOfWork => zeroTest.RanOutOfWork;

    bool? IDecider.IsZero(Element value) => zeroTest.Decide(value);

    Polynomial? IDecider.WithoutZeroHead(Element value, Exponent searched) => Heads.Tail(value, searched);

    bool IDecider.ProvesZero(Element value) => Family<NestedSums>().ProvesZero(value);

    void IDecider.AcceptAsZero(Element value, long bits)
    {
        Context.Warn(
            new Problem(
                ProblemId.NumericalZero,
                FormattableString.Invariant(
                    $"the constant {Printer.Abridge(value)} is taken as zero: it vanishes to {bits} bits, but no proof was found"
                ),
                Span
            )
        );
        Field.Relations.Add(value, null);
    }

    void IDecider.Adjoin(ConstantAtom atom)
    {
        Angles.Adjoin(atom);
        Array.ForEach(families, family => family.Adjoin(atom));
    }
}
