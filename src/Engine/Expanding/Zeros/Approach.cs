using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Formulas as their variable tends to a location, whether or not they have an expansion there.</summary>
internal sealed class Approach(Interpreter interpreter, FormulaRanges functions, Location location)
{
    private readonly Frame frame = RootIsolation.FrameAt(location.From(interpreter.Tower.Field.X));
    private readonly Dictionary<Formula, Element?> expansions = [];

    /// <summary>Why the first formula without an expansion had none.</summary>
    public RefusalException? Obstacle { get; private set; }

    /// <summary>Whether some formula was real there, for all that is known, and had no expansion.</summary>
    public bool Oscillates { get; private set; }

    private Tower Tower => interpreter.Tower;

    /// <summary>The expansion, or null if the formula is not real there, or has none.</summary>
    public Element? Expansion(Formula formula)
    {
        if (!expansions.TryGetValue(formula, out Element? value))
        {
            try
            {
                Element expansion = Tower.Oscillation.OverReals(() => interpreter.Evaluate(formula, frame));
                value = expansion.HasWaves ? throw Tower.Refuse(ProblemId.Oscillates, $"this oscillates for ever as its argument tends to {location}")
                    : expansion.MayBeComplex ? throw Tower.Refuse(ProblemId.Undefined, $"this is not real at {location}")
                    : expansion;
            }
            catch (RefusalException refusal) when (refusal.Problem.Id is ProblemId.Undefined or ProblemId.Oscillates or ProblemId.NotGridBased)
            {
                Obstacle = refusal.Problem.Id == ProblemId.Undefined ? refusal : Obstacle ?? refusal;
                Oscillates |= refusal.Problem.Id != ProblemId.Undefined;
            }

            expansions[formula] = value;
        }

        return value;
    }

    /// <summary>An envelope that holds close enough to the location.</summary>
    public Envelope Eventual(Formula formula)
    {
        if (Expansion(formula) is not { } value)
        {
            return Combine(formula, Eventual, EventualRange);
        }

        if (Tower.Field.Zeros.Dominant(value) is not var (coefficient, monomial))
        {
            return new(PowerProduct.One, 0);
        }

        RealRange nearOne = 1 + RealRange.Negligible;
        return coefficient.IsParametric
            ? new(monomial, RealRange.All) { IsBounded = true }
            : new(monomial, nearOne * Tower.Constants.Numerics.Evaluate(coefficient, TailBounds.Bits));
    }

    /// <summary>Whether a formula that is analytic for all X from the threshold on is proved to have no zero there.</summary>
    public bool HasNoZero(Formula formula, Formula derivative, Rational threshold)
    {
        var tail = new TailBounds(Tower, functions, threshold);
        int bits = TailBounds.Bits + (location.Point is null ? 0 : (int)threshold.BitLength);
        RealRange first = Tower.Constants.Numerics.Evaluate(location.From(threshold), bits);
        Dictionary<Formula, Envelope> known = [];
        if (Enclose(formula).Factor.Sign != 0)
        {
            return true;
        }

        // A monotone function has no zero if it leaves zero behind, or ends with the sign that it starts with.
        int direction = Enclose(derivative).Factor.Sign * (location.Point is null ? location.Side : -location.Side);
        int sign = functions.Of(formula, first, bits).Sign;
        return direction != 0 && sign != 0 && (sign == direction || (Expansion(formula) is { } value && Tower.Field.Sign(value) == sign));

        Envelope Enclose(Formula node)
        {
            if (!known.TryGetValue(node, out Envelope? envelope))
            {
                if (Expansion(node) is { } value)
                {
                    envelope = tail.Of(value) ?? tail.ByDerivative(value, () => functions.Of(node, first, bits));
                }

                if (envelope is not { Factor.Sign: not 0 } && node.DependsOnVariable())
                {
                    Envelope combined = Combine(node, Enclose, tail.Range);
                    envelope = combined.Factor.Sign != 0 ? combined : envelope ?? combined;
                }

                known[node] = envelope ??= new(PowerProduct.One, RealRange.All);
            }

            return envelope;
        }
    }

    private static RealRange EventualRange(Envelope envelope) =>
        Scale.Compare(envelope.Monomial, PowerProduct.One) switch
        {
            0 => envelope.Factor,
            > 0 => envelope.Factor * RealRange.Negligible.Abs().Inverse(),
            _ when envelope.Factor.IsFinite || !envelope.IsBounded => envelope.Factor * RealRange.Negligible.Abs(),
            _ => RealRange.Negligible,
        };

    private Envelope Combine(Formula node, Func<Formula, Envelope> operand, Func<Envelope, RealRange> range)
    {
        return node switch
        {
            Sum => TailBounds.Add([.. node.Operands.Select(operand)], range),
            Product => node.Operands.Select(operand).Aggregate((a, b) => a.Times(b)),
            Negation negation => operand(negation.Operand).Times(new(PowerProduct.One, -1)),
            Reciprocal reciprocal => operand(reciprocal.Operand).Pow(-1),
            Power power when functions.IntegerExponent(power) is { } n => operand(power.Base).Pow(n),
            _ => new(PowerProduct.One, functions.OfNode(node, part => range(operand(part)), TailBounds.Bits)),
        };
    }
}
