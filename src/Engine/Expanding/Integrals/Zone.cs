using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// How a guard behaves at the edge of a zone, at the distance d from the anchor: as Coefficient * Monomial * d^Power * log(d)^Logs,
/// unless it is exponential in d. It is large if it tends to infinity there.
/// </summary>
internal sealed record EdgeTerm(Element Coefficient, PowerProduct Monomial, Exponent Power, Exponent Logs, bool IsExponential, bool IsLarge)
{
    /// <summary>If it is exponential, the power of the distance in the exponent.</summary>
    public Exponent Rate { get; init; }

    /// <summary>Whether it neither vanishes nor grows with the distance.</summary>
    public bool IsLevel => !IsExponential && Power.IsZero && Logs.IsZero;
}

/// <summary>One side of a gap between two scales: the edge of a zone, or the limit in which the distance is 0 or infinite at a fixed X.</summary>
internal abstract class Edge
{
    private readonly Dictionary<Guard, EdgeTerm?> known = [];

    /// <summary>The zone, or null for a limit.</summary>
    public virtual Zone? Zone => null;

    /// <summary>The behaviour of a guard, or null if it is zero.</summary>
    public EdgeTerm? Of(Guard guard) => known.TryGetValue(guard, out EdgeTerm? term) ? term : known[guard] = Read(guard);

    /// <summary>The dominant term of a guard at a distance from the anchor; null if it is zero, or belongs to a case that is not taken.</summary>
    public static (Element Coefficient, PowerProduct Monomial)? Dominant(Interpreter interpreter, Guard guard, Frame frame, Element distance)
    {
        try
        {
            Element value = interpreter.Evaluate(guard.Formula, frame);
            return guard.Role == GuardRole.Real
                ? null
                : interpreter.Tower.Field.Zeros.Dominant(guard.Role == GuardRole.Slope ? value * distance : value);
        }
        catch (RefusalException refusal) when (refusal.Problem.Id == ProblemId.Undefined)
        {
            // The cause would speak of the zone's own variable, which the user never wrote.
            return guard.IsConditional
                ? null
                : throw new RefusalException(
                    refusal.Problem with
                    {
                        Cause = "this is not real, or not defined, in a part of the range",
                        Advice = null,
                    }
                );
        }
    }

    /// <summary>The power of a basis element in the logarithm of the steepest factor of a monomial, if that factor is steeper.</summary>
    protected static Exponent RateOf(PowerProduct monomial, Scale basis) =>
        Scale.Steepest(monomial) is { } top && Scale.IsBelow(basis, top) ? basis.Field.Zeros.Dominant(top.Logarithm)!.Value.Monomial[basis] : default;

    protected abstract EdgeTerm? Read(Guard guard);
}

/// <summary>The points Origin + Direction * Length * u, for all u in the range of a bound parameter.</summary>
internal sealed class Zone(Interpreter interpreter, Element origin, int direction, Element length, BoundParameter u)
{
    private readonly Dictionary<Guard, (Element, PowerProduct)?> readings = [];

    public Element Origin => origin;

    public int Direction => direction;

    public Element Length => length;

    public BoundParameter U => u;

    public Frame Frame { get; } = new(origin + (direction * length * u.Value));

    /// <summary>The dominant term of the length.</summary>
    public (Element Coefficient, PowerProduct Monomial) Size { get; } = u.Field.Zeros.Dominant(length)!.Value;

    /// <summary>Whether it reaches from one anchor to the next.</summary>
    public bool IsBulk => u.Range.Upper is not null;

    /// <summary>The flattest level at which its scale differs from that of a neighbour; null if it has no neighbour.</summary>
    public Scale? Separation { get; set; }

    /// <summary>Whether another zone lies farther from its anchor.</summary>
    public bool HasOuterNeighbour { get; set; }

    /// <summary>The dominant term of a guard, whose coefficient is a function of u. A slope is taken per unit of u.</summary>
    public (Element Coefficient, PowerProduct Monomial)? Read(Guard guard) =>
        readings.TryGetValue(guard, out (Element, PowerProduct)? reading)
            ? reading
            : readings[guard] = Edge.Dominant(interpreter, guard, Frame, direction * length);

    /// <summary>Whether another zone has the same scale and, as X grows, lies within this one.</summary>
    public bool Covers(Zone other)
    {
        Field field = u.Field;
        Element start = (other.Origin - origin) / (direction * length);
        if (u.Range.IsInteger || !other.Size.Monomial.Equals(Size.Monomial) || interpreter.Tower.Growth(start) > 0)
        {
            return false;
        }

        bool Holds(Element point) =>
            field.Expander.ConstantPart(point) is var limit && field.Sign(limit) >= 0 && (!IsBulk || field.Sign(1 - limit) >= 0);
        return Holds(start) && (other.IsBulk ? Holds(start + (other.Length / (direction * length))) : !IsBulk && other.Direction == direction);
    }

    public bool IsLarge(Guard? guard) => guard is not null && Read(guard) is var (_, monomial) && Scale.Compare(monomial, PowerProduct.One) > 0;
}

/// <summary>The edge of a zone where u tends to an end of its range (0 is the lower one).</summary>
internal sealed class ZoneEdge(BoundFunctions functions, Zone zone, int end) : Edge
{
    public override Zone Zone => zone;

    protected override EdgeTerm? Read(Guard guard)
    {
        if (zone.Read(guard) is not var (function, monomial))
        {
            return null;
        }

        // The distance from the anchor is the zone's length times X^outward.
        Field field = zone.U.Field;
        int outward = end == 1 && !zone.IsBulk ? 1 : -1;
        Element u = end == 1 && zone.IsBulk ? 1 - field.X.Pow(-1) : field.X.Pow(outward),
            value = functions.At(function, u) * (guard.Role == GuardRole.Slope ? (end == 1 && zone.IsBulk ? -1 : 1) * field.X.Pow(outward) : 1);
        (Element coefficient, PowerProduct own) = field.Lead(value)!.Value;
        Exponent power = own[field.X].Times(outward),
            logs = own.Factors.FirstOrDefault(factor => factor.Atom is Scale { Depth: 1 }).Exponent;
        bool isExponential = own.Factors.Any(factor => factor.Atom is not Scale { Depth: 0 or 1 }) || monomial.Factors.Any(zone.U.IsIn);
        int growth = Scale.Compare(monomial, PowerProduct.One) is not 0 and var inX ? inX : Scale.Compare(own, PowerProduct.One);
        return new EdgeTerm(
            coefficient * field.Constants.Pow(zone.Size.Coefficient, -power) * (logs == 1 ? outward : 1),
            monomial / zone.Size.Monomial.Pow(power),
            power,
            logs,
            isExponential,
            growth > 0
        )
        {
            Rate = RateOf(own, field.X).Times(outward),
        };
    }
}

/// <summary>
/// The limit in which the distance from an anchor tends to 0 or to infinity while X stays fixed.
/// The distance is a power of a basis element so steep that even its logarithm is steeper than all else.
/// </summary>
internal sealed class LimitEdge(Interpreter interpreter, Scale far, Element origin, int direction, int outward) : Edge
{
    private readonly Scale logarithm = Scale.Steepest(far.Field.Zeros.Dominant(far.Logarithm)!.Value.Monomial)!;

    public Element Distance { get; } = far.Pow(outward);

    public Frame Frame { get; } = new(origin + (direction * far.Pow(outward)));

    /// <summary>1 at infinity, -1 at the anchor.</summary>
    public int Outward => outward;

    /// <summary>The order of a value against log(d)^logs as the distance d tends to its limit, whatever X; null if log log d decides.</summary>
    public int? Compare(Element value, int logs)
    {
        if (far.Field.Lead(value) is not var (_, monomial))
        {
            return -1;
        }

        int order = Scale.Compare(monomial.Where(atom => !Scale.IsBelow(atom.Level, logarithm)), PowerProduct.Of(logarithm, logs));
        return order != 0 || monomial.Where(atom => Scale.IsBelow(atom.Level, logarithm)).IsOne || logs == 0 ? order : null;
    }

    /// <summary>Whether a value is zero, or changes at least like a fixed power of the distance.</summary>
    public bool ChangesLikePower(Element value) =>
        far.Field.Zeros.Dominant(value) is not var (_, monomial) || !Scale.IsBelow(Scale.Steepest(monomial), far);

    protected override EdgeTerm? Read(Guard guard)
    {
        if (Dominant(interpreter, guard, Frame, direction * Distance) is not var (coefficient, monomial))
        {
            return null;
        }

        PowerProduct fixedPart = monomial.Where(atom => Scale.IsBelow(atom.Level, logarithm)),
            moving = monomial / fixedPart;
        return new EdgeTerm(
            coefficient * (monomial[logarithm] == 1 ? outward : 1),
            fixedPart,
            monomial[far].Times(outward),
            monomial[logarithm],
            moving.Factors.Any(factor => factor.Atom != far && factor.Atom != logarithm),
            Scale.Compare(monomial, PowerProduct.One) > 0
        )
        {
            Rate = RateOf(monomial, far).Times(outward),
        };
    }
}
