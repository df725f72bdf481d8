using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Why the size of a formula matters to the expansion of an integrand.</summary>
internal enum GuardRole
{
    /// <summary>The integrand is singular where it vanishes.</summary>
    Singular,

    /// <summary>The argument of a gamma function, which must be positive.</summary>
    Positive,

    /// <summary>The argument of a function, whose expansion changes where it turns from small to large.</summary>
    Argument,

    /// <summary>The argument of a sine within another function, which must stay bounded.</summary>
    Angle,

    /// <summary>The derivative of a term's logarithm or of its phase. It counts times the distance from the anchor.</summary>
    Slope,

    /// <summary>It only has to be real.</summary>
    Real,
}

/// <summary>A part of an integrand that decides where one expansion ends and the next begins.</summary>
/// <param name="Formula">The part.</param>
/// <param name="Role">Why it matters.</param>
/// <param name="IsConditional">Whether it lies in one case of a choice, so that it may be undefined where the other is taken.</param>
internal sealed record Guard(Formula Formula, GuardRole Role, bool IsConditional = false)
{
    public bool MustNotVanish => Role is GuardRole.Singular or GuardRole.Positive;
}

/// <summary>
/// Envelope * cos(Phase), times (-1)^k if it alternates. The slopes are those of the envelope's exponential factors and of the phase.
/// </summary>
internal sealed record IntegrandTerm(Formula Envelope, Formula? Phase, bool Alternates, Guard? Slope, Guard? Frequency);

/// <summary>An integrand or a summand as a sum of terms that each grow and oscillate at one rate, with its guards, the inner ones first.</summary>
internal sealed class Integrand
{
    /// <summary>The most terms into which sums of exponentials and sines are multiplied out.</summary>
    private const int MostTerms = 64;

    private readonly Interpreter interpreter;
    private readonly FormulaGraph graph;
    private readonly bool isSum;
    private readonly bool isBounded;
    private readonly List<Guard> guards = [];
    private readonly HashSet<(Formula, bool, bool)> visited = [];

    /// <param name="interpreter">Evaluates the parts that are free of the variable.</param>
    /// <param name="graph">The graph that the formula is a node of.</param>
    /// <param name="formula">A function of the variable, whose other parts are numbers and known elements.</param>
    /// <param name="isSum">Whether the variable is an integer.</param>
    /// <param name="isBounded">Whether its range is finite and fixed.</param>
    public Integrand(Interpreter interpreter, FormulaGraph graph, Formula formula, bool isSum, bool isBounded)
    {
        (this.interpreter, this.graph, this.isSum, this.isBounded) = (interpreter, graph, isSum, isBounded);
        if (
            formula.Nodes().FirstOrDefault(
                node => node is Operator or Formulas.Binding or Reference or Unknown && node.DependsOnVariable()
            ) is { } opaque
        )
        {
            throw new RefusalException(
                ProblemId.Undecided, "the regions of an integral or a sum are found only for an explicit formula, and this is none", opaque.Span
            );
        }

        Formula = formula;
        Terms = [.. Split(Unfold(formula)).Select(Complete)];
    }

    public Formula Formula { get; }

    public IReadOnlyList<IntegrandTerm> Terms { get; }

    public IReadOnlyList<Guard> Guards => guards;

    private Tower Tower => interpreter.Tower;

    /// <summary>The factors of a formula that can vanish.</summary>
    public static IEnumerable<Formula> Factors(Formula formula) =>
        formula switch
        {
            _ when !formula.DependsOnVariable() || formula.Is(Builtins.Exp) || formula.Is(Builtins.Gamma) => [],
            Product or Negation or Reciprocal => formula.Operands.SelectMany(Factors),
            _ when formula is Power || RootDegree(formula) is not null => Factors(formula.Operands[0]),
            _ => [formula],
        };

    private static Rational? RootDegree(Formula node) =>
        (node as Call)?.Function switch
        {
            var function when function == Builtins.Sqrt => new Rational(1, 2),
            var function when function == Builtins.Cbrt => new Rational(1, 3),
            var function when function == Builtins.Abs => Rational.One,
            _ => (Rational?)null,
        };

    private static bool IsExponentialPower(Formula node) =>
        node is Power power && (power.Exponent.DependsOnVariable() || Known.Varies(power.Exponent));

    /// <summary>Whether it is a function that turns without end as its last argument grows, within bounds that fall by a power at most.</summary>
    public static bool Oscillates(Formula node) =>
        node.Has(Traits.Periodic)
        || (
            node is Call call
            && ((Function[])[Builtins.BesselJ, Builtins.BesselY, Builtins.Si, Builtins.Ci, Builtins.FresnelS, Builtins.FresnelC]).Contains(
                call.Function
            )
            && call.Operands.Take(call.Operands.Count - 1).All(order => !order.DependsOnVariable() && !Known.Varies(order))
        );

    /// <summary>Whether it may grow or fall faster than every power. The special functions that are listed cannot.</summary>
    public static bool IsExponential(Formula formula)
    {
        Function[] tame =
        [
            Builtins.LogGamma, Builtins.Digamma, Builtins.Polygamma, Builtins.Harmonic, Builtins.Erf, Builtins.LambertW, Builtins.Polylog,
            Builtins.EllipK, Builtins.EllipE, Builtins.Hyp2F1, Builtins.Dawson,
        ];
        return formula.Any(node =>
            node.DependsOnVariable()
            && (
                node.Is(Builtins.Exp)
                    || IsExponentialPower(node)
                    || (node is Call { Function: { Cost: >= Cost.Series } special } && !tame.Contains(special) && !Oscillates(node))
            )
        );
    }

    /// <summary>Writes the elementary functions, and quotients of gamma functions, through their definitions.</summary>
    private Formula Unfold(Formula formula) =>
        graph.Rewrite(formula, node =>
            node is Call call
            && (call.Function.Cost <= Cost.Elementary || call.Is(Builtins.Factorial) || call.Is(Builtins.Binomial) || call.Is(Builtins.Beta))
            && !call.Has(Traits.Piecewise)
            && call.Defined() is { } definition
                ? Unfold(graph.Normalize(definition))
                : null
        );

    private bool IsWave(Formula node) =>
        (node.Is(Builtins.Sin) || node.Is(Builtins.Cos)) && node.DependsOnVariable() && (!isBounded || Known.Varies(node));

    private bool IsSplit(Formula node) => IsExponential(node) || node.Any(IsWave);

    private List<(Formula Envelope, Formula? Phase, bool Alternates)> Split(Formula node)
    {
        switch (node)
        {
            case Sum when IsSplit(node):
                return [.. node.Operands.SelectMany(Split)];
            case Product:
                return node.Operands.Select(Split).Aggregate(Multiply);
            case Negation negation:
                return Multiply([(-1, null, false)], Split(negation.Operand));
            case Power { Exponent: Number { Value: { IsInteger: true, Sign: > 0 } n } } power when n <= MostTerms && IsSplit(node):
                return Enumerable.Repeat(Split(power.Base), (int)n.Numerator).Aggregate(Multiply);
            case Reciprocal { Operand: Power power } when isSum && Alternating(power) is var (sign, size):
                return [(sign / size, null, true)];
            case Power power when isSum && Alternating(power) is var (sign, size):
                return [(sign * size, null, true)];
            case Call call when IsWave(call):
                return [(1, call.Is(Builtins.Cos) ? call[0] : call[0] - (Builtins.Pi.Of() / 2), false)];
            default:
                return [(node, null, false)];
        }
    }

    /// <summary>A power of a negative base with an exponent that steps by an odd number, as (-1)^k times a sign and a positive power.</summary>
    private (Formula Sign, Formula Size)? Alternating(Power power)
    {
        Element Value(Formula formula) => interpreter.Evaluate(formula, new Frame(0));
        Formula step = graph.Derivative(power.Exponent);
        if (
            power.Base.DependsOnVariable()
            || step.DependsOnVariable()
            || ConstantField.AsInteger(Value(step)) is not { IsEven: false }
            || Tower.Field.Sign(Value(power.Base)) >= 0
        )
        {
            return null;
        }

        Element size = -Value(power.Base);
        return (new Known(Tower.ExpLog.Pow(-1, Value(power.Exponent))), size.Equals(Element.One) ? 1 : new Known(size).Pow(power.Exponent));
    }

    private List<(Formula Envelope, Formula? Phase, bool Alternates)> Multiply(
        List<(Formula Envelope, Formula? Phase, bool Alternates)> left,
        List<(Formula Envelope, Formula? Phase, bool Alternates)> right
    )
    {
        List<(Formula, Formula?, bool)> terms = [];
        foreach (var (a, b) in left.SelectMany(a => right.Select(b => (a, b))))
        {
            (Formula envelope, bool alternates) = (a.Envelope * b.Envelope, a.Alternates != b.Alternates);
            terms.AddRange(
                a.Phase is null || b.Phase is null
                    ? [(envelope, a.Phase ?? b.Phase, alternates)]
                    : [(envelope / 2, a.Phase + b.Phase, alternates), (envelope / 2, a.Phase - b.Phase, alternates)]
            );
        }

        return terms.Count <= MostTerms
            ? terms
            : throw Tower.Refuse(ProblemId.Limit, $"multiplied out, the exponentials and sines here make more than {MostTerms} terms");
    }

    private IntegrandTerm Complete((Formula Envelope, Formula? Phase, bool Alternates) term)
    {
        Formula envelope = graph.Normalize(term.Envelope);
        Formula? phase = term.Phase is null ? null : graph.Normalize(term.Phase);
        Visit(envelope, isFactor: true, isConditional: false);
        Visit(phase ?? graph.Zero, isFactor: false, isConditional: false);
        Guard? Slope(Formula slope) => slope == graph.Zero ? null : Add(new Guard(slope, GuardRole.Slope));
        return new IntegrandTerm(envelope, phase, term.Alternates, Slope(LogarithmicSlope(envelope)), Slope(graph.Derivative(phase ?? graph.Zero)));
    }

    /// <summary>The derivative of the logarithm of the exponential factors.</summary>
    private Formula LogarithmicSlope(Formula node)
    {
        Formula Relative(Formula value) =>
            value switch
            {
                Product => graph.Add([.. value.Operands.Select(Relative)]),
                Reciprocal reciprocal => graph.Negate(Relative(reciprocal.Operand)),
                _ => graph.Divide(graph.Derivative(value), value),
            };

        switch (node)
        {
            case not null when !IsExponential(node):
                return graph.Zero;
            case Product or Negation:
                return graph.Add([.. node.Operands.Select(LogarithmicSlope)]);
            case Reciprocal reciprocal:
                return graph.Negate(LogarithmicSlope(reciprocal.Operand));
            case Power power when IsExponentialPower(power):
                Formula log = graph.Apply(Builtins.Log, power.Base);
                return graph.Add(graph.Multiply(graph.Derivative(power.Exponent), log), graph.Multiply(power.Exponent, Relative(power.Base)));
            case Power power:
                return graph.Multiply(power.Exponent, LogarithmicSlope(power.Base));
            case Call call when RootDegree(call) is { } degree:
                return graph.Multiply(graph.Constant(degree), LogarithmicSlope(call[0]));
            case Call call when call.Is(Builtins.Exp):
                return graph.Derivative(call[0]);
            case Call call when call.Is(Builtins.Gamma):
                return graph.Multiply(graph.Apply(Builtins.Digamma, call[0]), graph.Derivative(call[0]));
            default:
                Add(new Guard(node!, GuardRole.Singular));
                return Relative(node!);
        }
    }

    /// <summary>
    /// Collects the guards of a node. The exponent of an exponential that is a factor of its term needs none, since the slope is one.
    /// </summary>
    private void Visit(Formula node, bool isFactor, bool isConditional)
    {
        if (!node.DependsOnVariable() || !visited.Add((node, isFactor, isConditional)))
        {
            return;
        }

        bool passesOn = node is Product or Negation or Reciprocal or Power || RootDegree(node) is not null;
        for (int i = 0; i < node.Operands.Count; i++)
        {
            bool staysFactor = isFactor && passesOn && !IsExponentialPower(node);
            Visit(node.Operands[i], staysFactor, isConditional || (i > 0 && node.Is(Builtins.IfPositive)));
        }

        Guard Watch(Formula formula, GuardRole role) => Add(new Guard(graph.Normalize(formula), role, isConditional));
        foreach (Formula singular in node.Singularities().Where(part => part.DependsOnVariable()))
        {
            bool isPole = singular.Is(Builtins.ReciprocalGamma);
            foreach (Formula factor in isPole ? singular.Operands : Factors(Unfold(graph.Normalize(singular))))
            {
                Watch(factor, isPole ? GuardRole.Positive : GuardRole.Singular);
            }
        }

        bool isAlgebraic = node.Is(Builtins.Log) || RootDegree(node) is not null;
        if (node is Power power && IsExponentialPower(node) && !isFactor)
        {
            Watch(power.Exponent * Builtins.Log.Of(Builtins.Abs.Of(power.Base)), GuardRole.Argument);
        }
        else if (node is Call call && !isAlgebraic && !call.Has(Traits.Piecewise) && !(isFactor && call.Is(Builtins.Exp)))
        {
            call.Operands.Where(operand => operand.DependsOnVariable())
                .ToList()
                .ForEach(operand => Watch(operand, Oscillates(call) ? GuardRole.Angle : GuardRole.Argument));
        }

        // An exponential within another function changes on its own scale, also where its exponent stays large: exp(t) + exp(x) near t = x.
        if (
            !isFactor
            && (node.Is(Builtins.Exp) || IsExponentialPower(node) || (node is Call { Function.Cost: >= Cost.Series } && IsExponential(node)))
        )
        {
            Watch(LogarithmicSlope(node), GuardRole.Slope);
        }

        // A part of the range that is too small to count must still be real.
        if (node is Power { Exponent: not Number { Value.IsInteger: true } } fractional && !fractional.Exponent.DependsOnVariable())
        {
            Watch(Builtins.Sign.Of(fractional.Base).Pow(fractional.Exponent), GuardRole.Real);
        }
        else if (node is Call && !node.Is(Builtins.Gamma) && node.Singularities().Any())
        {
            Watch(node, GuardRole.Real);
        }
    }

    private Guard Add(Guard guard)
    {
        guards.AddRange(guards.Contains(guard) ? [] : [guard]);
        return guard;
    }
}
