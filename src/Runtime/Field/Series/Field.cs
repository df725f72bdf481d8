using System.Runtime.CompilerServices;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// An ambient field (Chen, Fang and van der Hoeven, "A zero-test for D-algebraic transseries", section 2.5): a transbasis for X → +∞, and
/// the atoms over it. The compiler grows one to plan a declaration, and generated code rebuilds the part that the result needs.
/// </summary>
internal sealed class Field
{
    /// <summary>The deepest nesting of series and searches.</summary>
    private const int MaxDepth = 4000;

    private readonly List<Scale> basis = [];
    private readonly List<Scale> logarithms = [];
    private readonly Dictionary<(Elementary, Element, Scale), ElementaryAtom> elementary = [];
    private readonly ZeroSearch? zeros;
    private Waves? waves;
    private int lastId;
    private int depth;

    public Field(Work work, string variable)
        : this(work, variable, null)
    {
        Equip();
        Factors = new KnownFactors();
        Exponents = new ExponentTable(this);
        Expander = new Expander(this);
        zeros = new ZeroSearch(this);
        Derivation = new Derivation(this);
        Solver = new LinearSolver(this);
    }

    /// <summary>
    /// With estimates, the field of a typed expansion: arithmetic and printing alone. It constructs no expander, zero test or solver,
    /// so a trimmed program holds none.
    /// </summary>
    public Field(Work work, string variable, ExponentEstimates? estimates)
    {
        Work = work;
        Variable = variable;
        Estimates = estimates;
        Constants = new ConstantField(this);
        X = Logarithm(0);
    }

    public Work Work { get; }

    /// <summary>The user's variable x, which is Side * X at infinity, and Point + Side / X at a constant.</summary>
    public string Variable { get; }

    public Element? Point { get; set; }

    public int Side { get; set; } = 1;

    public IDecider? Decider { get; set; }

    public IFieldHost? Host { get; set; }

    public ConstantField Constants { get; }

    public ExponentTable Exponents { get => field ?? throw Untyped(); }

    public ExponentEstimates? Estimates { get; }

    public Expander Expander { get => field ?? throw Untyped(); }

    public ZeroSearch Zeros => zeros ?? throw Untyped();

    public Derivation Derivation { get => field ?? throw Untyped(); }

    public LinearSolver Solver { get => field ?? throw Untyped(); }

    public Waves Waves => waves ?? throw Untyped();

    public KnownFactors? Factors { get; }

    /// <summary>Prints the atoms that have no spelling; null until the field is equipped.</summary>
    public AtomNotation? Display { get; private set; }

    public Relations Relations { get; } = new();

    public Guesses Guesses { get; } = new();

    /// <summary>The composites of atoms, by their source and the image of its level.</summary>
    public Dictionary<(Element, Element, PowerProduct, Substitution?), CompositeAtom> Composites { get; } = [];

    public Printer Text => new(this, new Notation());

    public Printer Latex => new(this, new LatexNotation());

    /// <summary>The transbasis, flattest first.</summary>
    public IReadOnlyList<Scale> Basis => basis;

    public Scale X { get; }

    /// <summary>The failure of a request that the field of a typed expansion is not made for.</summary>
    public static InvalidOperationException Untyped() => new("A typed expansion has no solvers.");

    public int NextId() => ++lastId;

    /// <summary>The value of the user's variable where X has the given value.</summary>
    public Element VariableAt(Element large) => Point is null ? Side * large : Point + (Side / large);

    /// <summary>Runs a request from outside, one at a time. At run time only a search for a term has a budget; other work ends by itself.</summary>
    public T Run<T>(Func<T> request, CancellationToken cancellation = default)
    {
        if (Host is { } host)
        {
            return host.Run(request, cancellation);
        }

        lock (basis)
        {
            if (Decider is null)
            {
                Work.Cancellation = cancellation;
            }

            try
            {
                return request();
            }
            catch (InsufficientExecutionStackException) when (Decider is null)
            {
                throw new TransseriesException(Failure.Limit, "the expansion nests too deep for this thread; read it on one with a larger stack");
            }
        }
    }

    /// <summary>The iterated logarithm of X, which joins the transbasis if it is new.</summary>
    public Scale Logarithm(int iterations)
    {
        while (logarithms.Count <= iterations)
        {
            logarithms.Add(Insert(new Scale(this, logarithms.Count), 0));
        }

        return logarithms[iterations];
    }

    /// <summary>Adds the exponential of a purely large, positive element to the transbasis, just above another element.</summary>
    public Scale Exponential(Element logarithm, Scale below) => Insert(new Scale(this, logarithm), below.Rank + 1);

    public ElementaryAtom Elementary(Scale level, Elementary kind, Element argument)
    {
        if (!elementary.TryGetValue((kind, argument, level), out ElementaryAtom? atom))
        {
            // A reduction rule must lead to earlier atoms.
            _ = kind == CompilerServices.Elementary.Cos ? Elementary(level, CompilerServices.Elementary.Sin, argument) : null;
            elementary[(kind, argument, level)] = atom = new ElementaryAtom(this, level, kind, argument);
        }

        return atom;
    }

    public bool IsZero(Element value) =>
        zeros?.IsZero(value) ?? (value.Level is null && Constants.IsEquipped ? Constants.IsZero(value) : value.IsSyntacticZero);

    /// <summary>The eventual sign.</summary>
    /// <exception cref="TransseriesException">It depends on a parameter, or the dominant coefficient is not real or has no sign.</exception>
    public int Sign(Element value)
    {
        if (Dominant(value) is not var (coefficient, _))
        {
            return 0;
        }

        if (coefficient.IsWave)
        {
            return Waves.Range.Sign(coefficient);
        }

        return Constants.Assumptions.SignsOf(coefficient) switch
        {
            Signs.Positive => 1,
            Signs.Negative => -1,
            Signs.Zero => 0,
            var open => throw Assumptions.Open(
                coefficient,
                $"the sign of {Printer.Abridge(coefficient)}",
                [.. new[] { (Signs.Positive, ">"), (Signs.Negative, "<") }.Where(s => (open & s.Item1) != 0).Select(s => s.Item2)]
            ),
        };
    }

    /// <summary>The dominant term, whose coefficient vanishes for no allowed parameters and stays away from zero; null for zero.</summary>
    public (Element Coefficient, PowerProduct Monomial)? Lead(Element value)
    {
        (Element Coefficient, PowerProduct Monomial)? lead = Dominant(value);
        if (lead is ({ IsWave: true } wave, _))
        {
            Waves.Range.RequireAwayFromZero(wave);
        }
        else if (lead is ({ IsParametric: true } coefficient, _) && Constants.Assumptions.Doubt(coefficient) is { } part)
        {
            throw Assumptions.Open(part, $"whether {Printer.Abridge(coefficient)} is zero", ">", "<", "!=");
        }

        return lead;
    }

    /// <inheritdoc cref="KnownFactors.Factorise"/>
    public Denominator Factorise(Polynomial value) => Factors?.Factorise(value) ?? Denominator.Of(value, 1);

    /// <summary>A constant as an exponent.</summary>
    public Exponent Intern(Element value) => Estimates?.Intern(value) ?? Exponents.Intern(value);

    /// <summary>The sign of a constant at the sample point of the parameters.</summary>
    public int SampleSign(Element value) => Constants.IsEquipped ? Constants.Numerics.SampleSign(value) : Estimates!.Sign(value);

    /// <summary>Adds to a typed expansion's field what a user's question about its constants and waves needs: numerics and a zero test.</summary>
    public void Equip()
    {
        Constants.Equip();
        waves ??= new Waves(this);
        Display ??= new AtomNotation(this);
    }

    /// <summary>The sign of a coefficient or an exponent, for a user's question.</summary>
    public int SignOnDemand(Element value)
    {
        if (value.IsRational)
        {
            return value.Rational.Sign;
        }

        Equip();
        return Sign(value);
    }

    /// <summary>The asymptotic order of two monomials, for a user's question: positive if the first dominates.</summary>
    public int Compare(PowerProduct a, PowerProduct b) => Scale.Steepest(a / b) is { } scale ? SignOnDemand((a[scale] - b[scale]).Value) : 0;

    /// <summary>Counts work and one level of nesting, which <see cref="Leave"/> must end.</summary>
    public void Enter(int steps)
    {
        Work.Spend(steps);
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (depth >= MaxDepth)
        {
            throw new TransseriesException(Failure.Limit, $"the expansion nests more than {MaxDepth} series deep");
        }

        depth++;
    }

    public void Leave() => depth--;

    private (Element Coefficient, PowerProduct Monomial)? Dominant(Element value)
    {
        if (zeros is not null || !value.IsCoefficient)
        {
            return Zeros.Dominant(value);
        }

        return IsZero(value) ? null : (value, PowerProduct.One);
    }

    private Scale Insert(Scale scale, int rank)
    {
        basis.Insert(rank, scale);
        for (int i = rank; i < basis.Count; i++)
        {
            basis[i].Rank = i;
        }

        return scale;
    }
}
