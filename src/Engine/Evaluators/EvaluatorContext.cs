using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Evaluators.Series;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Engine.Remainders;
using TransseriesDsl.Engine.Resummation;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>What the stages of one evaluator's planning share: the circuit, and the ways to the expander and to ball arithmetic.</summary>
internal sealed class EvaluatorContext
{
    /// <summary>Quadrature keeps 32 bits for its own errors, so this gives some 96: more than the steps of a solver keep.</summary>
    private const int QuadratureBits = 128;

    private readonly Dictionary<Definition, Gate> functions = [];
    private readonly Dictionary<Definition, (int Count, TruncatedSeries? Expansion)> expansions = [];
    private readonly Dictionary<Definition, Formula?> medianSums = [];
    private readonly Dictionary<Formula, Ball> quadratures = [];
    private readonly Definition subject;

    public EvaluatorContext(Definition subject, PlanningContext context)
    {
        this.subject = subject;
        Context = context;
        ParameterNames = [.. subject.Source.Parameters.Skip(1)];
        Circuit = new Circuit(context.Work, anyPrecision: false);
        Graph = new FormulaGraph(context.Work);
        Solvers = new SolverBuilder(this);
        Remainders = new EvaluatorRemainders(this);
    }

    public PlanningContext Context { get; }

    public Work Work => Context.Work;

    public FormulaGraph Graph { get; }

    public Circuit Circuit { get; }

    public SolverBuilder Solvers { get; }

    public EvaluatorRemainders Remainders { get; }

    public List<string> ParameterNames { get; }

    /// <summary>Why the last call of <see cref="TryExpand"/> gave nothing.</summary>
    public RefusalException? LastFailure { get; private set; }

    public static bool IsRefusal(Exception exception) => exception is RefusalException or TransseriesException;

    /// <summary>Raises the precision until a value is accurate, undefined or under every double.</summary>
    public static Ball Refine(Func<int, Ball> value, int wanted, int mostBits)
    {
        for (int bits = wanted + 64; ; bits = Math.Min(mostBits, 2 * bits))
        {
            Ball ball = value(bits);
            if (ball.IsUndefined || (ball.IsFinite && (ball.AccurateBits >= wanted || ball.UpperExponent < -1100)) || bits >= mostBits)
            {
                return ball;
            }
        }
    }

    public Gate Parameter(string name) => ParameterNames.Contains(name) ? Circuit.Parameter(ParameterNames.IndexOf(name)) : Circuit.Missing;

    public Gate Lower(Formula formula) => new WideLowering(subject, this).Of(formula);

    public CompiledRoutine Compile(Gate result) => new(result.ToRoutine(), this);

    /// <summary>A formula as a node of the graph, with the formulas of the declarations that it names in their places.</summary>
    public Formula WrittenOut(Formula formula) =>
        Graph.Rewrite(
            Graph.Normalize(formula),
            node =>
                node is Reference { Target.Formula: { } body } reference
                && !WrittenOut(body).Any(part => part is Reference or Operator or Formulas.Binding)
                    ? Graph.At(WrittenOut(body), WrittenOut(reference.Argument))
                    : null
        );

    /// <summary>The subformulas that are functions of the variable itself.</summary>
    public IEnumerable<Formula> PartsOf(Formula formula)
    {
        HashSet<Formula> seen = [];
        for (Stack<Formula> open = new([WrittenOut(formula)]); open.Count > 0;)
        {
            Formula part = open.Pop();
            if (seen.Add(part))
            {
                yield return part;
                part.Operands.Skip(part.BindsVariable() ? 1 : 0).ToList().ForEach(open.Push);
            }
        }
    }

    /// <summary>Where a point lies; unknown if that depends on a parameter.</summary>
    public Wide Place(Point point) =>
        point.Value is null ? point.Side * double.PositiveInfinity
        : Lower(point.Value) is { IsConstant: true } node ? node.Value
        : Wide.Unknown;

    /// <summary>The function that a declaration defines.</summary>
    public Gate Function(Definition definition)
    {
        if (!functions.TryGetValue(definition, out Gate? node))
        {
            functions[definition] = node = (definition.Formula ?? MedianSum(definition)) is { } formula
                ? new WideLowering(definition, this).Of(formula)
                : Solvers.Equation(definition, definition.Statements[0].Left - definition.Statements[0].Right);
        }

        return node;
    }

    /// <summary>The formula of a primitive or a solution on a Stokes line, where no path from its expansion would be accurate.</summary>
    public Formula? MedianSum(Definition definition) =>
        medianSums.TryGetValue(definition, out Formula? sum) ? sum : medianSums[definition] = BorelSum.OnStokesLine(definition, Context);

    public Ball Constant(Formula formula) =>
        Value((bits, part) => Precise.FormulaBalls.Evaluate(formula, Ball.From(0, bits), null, part.Work), Circuit.ConstantBits - 64, 4096);

    /// <summary>
    /// A constant definite integral that is too dear for <see cref="Constant"/>: with fewer bits, and on a large share of the budget.
    /// </summary>
    public Ball Quadrature(Formula integral) =>
        quadratures.TryGetValue(integral, out Ball value)
            ? value
            : quadratures[integral] =
                Attempt(4, part => (Ball?)Precise.FormulaBalls.Evaluate(integral, Ball.From(0, QuadratureBits), null, part.Work))
                ?? Ball.Indeterminate;

    /// <summary>A value by ball arithmetic; indeterminate if it has none or takes too much work.</summary>
    public Ball Value(Func<int, PlanningContext, Ball> value, int wanted, int mostBits) =>
        Attempt(50, part => (Ball?)Refine(bits => value(bits, part), wanted, mostBits)) ?? Ball.Indeterminate;

    /// <summary>The first terms of an expansion that the evaluator can do without.</summary>
    public TruncatedSeries? TryExpand(Definition definition, int count, int share = 16)
    {
        if (!expansions.TryGetValue(definition, out (int Count, TruncatedSeries? Expansion) known) || known.Count < count)
        {
            expansions[definition] = known = (
                count,
                Attempt(share, part => new TruncatedSeries(DefinitionExpander.Expand(definition, part), definition, count, settles: true, this))
            );
        }

        return known.Expansion;
    }

    /// <summary>Does optional work on a share of the budget. A refusal gives nothing.</summary>
    public T? Attempt<T>(int share, Func<PlanningContext, T> compute)
    {
        Work work = Work;
        var part = new PlanningContext(new Work(Math.Min(work.Limit / share, (work.Limit - work.Spent) / 4), work.Cancellation));
        try
        {
            T result = compute(part);
            part.Warnings.ToList().ForEach(Context.Warn);
            return result;
        }
        catch (Exception exception) when (IsRefusal(exception))
        {
            LastFailure = exception as RefusalException ?? RefusalException.From((TransseriesException)exception, SourceSpan.Whole(Part.Text));
            return default;
        }
        finally
        {
            work.Spend(Math.Min(part.Work.Spent, part.Work.Limit));
        }
    }
}
