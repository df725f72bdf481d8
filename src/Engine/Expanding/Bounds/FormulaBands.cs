using System.Numerics;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Lower and upper transseries for a real formula that has no expansion, or none that the assumptions settle (Eberl, "Verified real
/// asymptotics in Isabelle/HOL", 2019). A part is expanded if it can be; only the rest is bounded, from the bands of its operands.
/// </summary>
/// <param name="interpreter">Expands the parts.</param>
/// <param name="frame">The value of the variable.</param>
/// <param name="depth">The number of terms that a bound keeps, where more of them make it tighter.</param>
internal sealed class FormulaBands(Interpreter interpreter, Frame frame, int depth)
{
    /// <summary>The depths that are worth trying, in order.</summary>
    public static readonly int[] Depths = [1, 4, 12];

    /// <summary>A part may take one in so many of the steps that are left.</summary>
    private const int Share = 4;

    /// <summary>So many terms of a sum are evaluated, as when it is expanded.</summary>
    private const int InspectedTerms = 24;

    private readonly Dictionary<Formula, Band?> known = [];
    private ComplexParts? parts;

    public BandArithmetic Arithmetic { get; } = new(interpreter.Tower, depth);

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>Whether bounds may decide what ended in this failure.</summary>
    public static bool MayHelp(Exception failure) =>
        failure is RefusalException or TransseriesException
        && Problem.Of(failure).Id is ProblemId.Oscillates or ProblemId.NotGridBased or ProblemId.Undecided or ProblemId.Limit;

    /// <summary>Runs a step within a part of the work that is left; null if it fails in a way that bounds may get around.</summary>
    public static T? Try<T>(Work work, int share, Func<T?> compute, Action<Exception>? failed = null)
        where T : class
    {
        long limit = work.Limit;
        work.Limit = work.Spent + ((limit - work.Spent) / share);
        try
        {
            return compute();
        }
        catch (Exception failure) when (MayHelp(failure) && work.Spent <= limit)
        {
            failed?.Invoke(failure);
            return null;
        }
        finally
        {
            work.Limit = limit;
        }
    }

    /// <summary>The band of a formula, or null if none was found or a part of it is not real.</summary>
    public Band? Of(Formula formula)
    {
        if (known.TryGetValue(formula, out Band? band))
        {
            return band;
        }

        bool isPointwise = formula is Sum or Product or Negation or Reciprocal or Power or Call && !formula.Is(Builtins.IfPositive);
        Band?[] operands = isPointwise ? [.. formula.Operands.Select(Of)] : [];
        if (operands.All(operand => operand is null or { Exact: not null }))
        {
            band = Attempt(() => Band.Of(interpreter.Evaluate(formula, frame)));
            if (band is not null && Attempt(() => Tower.Complex.IsRealPart(band.Low!) ? band : null) is null)
            {
                return known[formula] = null;
            }
        }

        bool isPart = formula.Is(Builtins.Re) || formula.Is(Builtins.Im) || (formula.Is(Builtins.Abs) && Tower.IsComplex && operands is [null]);
        if (band is null && isPart)
        {
            return known[formula] = OfPart((Call)formula);
        }

        // Each coarser view of the operands asks less of the assumptions.
        Func<Band, Band>[] views = operands.Contains(null) ? [] : [operand => operand, Arithmetic.ByDominantTerms, Arithmetic.ByLimits];
        foreach (Func<Band, Band> view in views.TakeWhile(_ => band is null))
        {
            band = Attempt(() => Combine(formula, Array.ConvertAll(operands, operand => view(operand!))));
        }

        return known[formula] = band;
    }

    /// <summary>The real part, the imaginary part or the modulus of a formula that is not real.</summary>
    private Band? OfPart(Call call)
    {
        Element? Expand(Formula part) => Try(Field.Work, Share, () => interpreter.Evaluate(part, frame));
        parts ??= new ComplexParts(Tower, part => Of(part) is not null, Expand);
        return Try(Field.Work, Share, () => parts.Of(call.Function, call[0])) is { } real ? Of(real) : null;
    }

    /// <summary>A band is of use only if the dominant terms of its ends can be told.</summary>
    private Band? Attempt(Func<Band?> compute) =>
        Try(
            Field.Work,
            Share,
            () =>
            {
                Band? band = compute();
                _ = band?.Select(end => Field.Zeros.Dominant(end)?.Coefficient ?? end);
                return band;
            }
        );

    private Band? Combine(Formula formula, Band[] operands) =>
        formula switch
        {
            Sum => operands.Aggregate((a, b) => a + b),
            Negation => -operands[0],
            Product => operands.OrderBy(operand => operand.Exact is null).Aggregate(Arithmetic.Multiply),
            Reciprocal => Arithmetic.Invert(operands[0]),
            Power => Raise(operands[0], operands[1]),
            Call call => Apply(call, operands),
            Composite composite when Of(composite.Argument)?.Exact is { } argument => new FormulaBands(interpreter, frame.At(argument), depth).Of(
                composite.AsFunction()
            ),
            Accumulation { IsProduct: false } sum when sum.First.TryGetRational(out Rational first) => PartialSum(sum, first),
            Integral integral => Primitive(integral.Body, frame.Variable, end => Tower.Integrate(end, Field.X)),
            DefiniteIntegral integral => FromConstant(integral),
            _ => null,
        };

    /// <summary>An integral from a constant on is a primitive, if nothing in its integrand can be infinite or undefined on the way.</summary>
    private Band? FromConstant(DefiniteIntegral integral)
    {
        static bool IsLocallyBounded(Formula node) =>
            node is not (Formulas.Binding or Operator or Reference or Composite)
            && (node.IsConstant() || node.Has(Traits.Piecewise) ? !node.Is(Builtins.Mod) : !node.Singularities().Any());
        bool IsFinite(Formula end) => end.IsConstant() && Tower.Attempt(Work.DefaultLimit, () => interpreter.Constant(end)) is not null;
        return !integral.Body.DependsOnVariable()
            && IsFinite(integral.Lower)
            && integral.AsFunction() is var integrand
            && integrand.Nodes().All(IsLocallyBounded)
            && Of(integral.Upper)?.Exact is { } upper
            ? Primitive(integrand, upper, end => Tower.Integrate(end, Field.X))
            : null;
    }

    private Band? PartialSum(Accumulation sum, Rational first)
    {
        // An early term that is undefined is an error, which no bound may hide.
        Formula term = sum.AsFunction();
        for (int k = 0; k < InspectedTerms; k++)
        {
            _ = interpreter.Evaluate(term, new Frame(first + k));
        }

        return Of(sum.Last)?.Exact is { } last ? Primitive(term, last, Tower.Family<NestedSums>().Antidifference) : null;
    }

    /// <summary>A sum or an integral lies between those of its term's bounds, up to a constant, which is less than anything that grows.</summary>
    private Band? Primitive(Formula term, Element end, Func<Element, Element> primitive)
    {
        if (
            Location.Of(end, Tower) != Location.Infinity
            || Tower.Oscillation.OverReals(() => new FormulaBands(interpreter, new Frame(Field.X), depth).Of(term)) is not { } band
        )
        {
            return null;
        }

        band = new Band(band.Low, band.High);
        Band sums = Attempt(() => band.Select(primitive)) ?? Arithmetic.Calm(Arithmetic.ByDominantTerms(band)).Select(primitive);
        return (sums + Band.Around(0, Field.Basis[0].Logarithm)).Select(bound => Tower.Composition.Compose(bound, end));
    }

    private Band? Raise(Band value, Band exponent)
    {
        value = Arithmetic.Calm(value);
        if (exponent.Exact is { Level: null } constant && ConstantField.AsInteger(constant) is { } n)
        {
            Band? unit = n.Sign < 0 ? Arithmetic.Invert(value) : value;
            return n.IsZero
                ? Band.Of(1)
                : (n.IsEven && unit is not null ? Arithmetic.Abs(unit) : unit)?.Select(end => Tower.ExpLog.Pow(end, BigInteger.Abs(n)));
        }

        // The exponent of a negative base is an integer, so that the power is real.
        bool mayAlternate = !Tower.IsComplex && !Tower.Oscillation.IsPickingSide && !Arithmetic.IsNotNegative(value);
        if (mayAlternate && (exponent.Low ?? exponent.High) is { } end && Tower.Growth(end) > 0)
        {
            return Raise(Arithmetic.Abs(value), exponent) is { } modulus ? Arithmetic.Hull(modulus, -modulus) : null;
        }

        if (!Arithmetic.IsPositive(value) && !(Arithmetic.IsNotNegative(value) && Arithmetic.IsPositive(Arithmetic.Calm(exponent))))
        {
            return null;
        }

        var log = new Band(Field.IsZero(value.Low!) ? null : Tower.ExpLog.Log(value.Low!), value.High is null ? null : Tower.ExpLog.Log(value.High));
        return Monotone(Arithmetic.Multiply(log, exponent), Tower.ExpLog.Exp);
    }

    private Band? Apply(Call call, Band[] operands)
    {
        Function function = call.Function;
        if (function == Builtins.IfPositive)
        {
            return Choose(call);
        }

        if (operands is not [.., Band u])
        {
            return null;
        }

        Element At(Element argument) =>
            interpreter.Evaluate(call.WithOperands([.. call.Operands.Take(operands.Length - 1), new Known(argument)]), frame);

        return function switch
        {
            _ when function == Builtins.Sin || function == Builtins.Cos => Sine(u, At),
            _ when function == Builtins.Atan2 => Angle(call),
            _ when function == Builtins.Sinc => Continuous(call, Arithmetic.Calm(u), At) ?? new Band(-1, 1),
            _ when function == Builtins.Floor => Floor(u),
            _ when function == Builtins.Abs => Arithmetic.Abs(u),
            _ when function == Builtins.Max => operands.Aggregate(Arithmetic.Max),
            _ when function == Builtins.Min => -operands.Select(operand => -operand).Aggregate(Arithmetic.Max),
            _ when function == Builtins.Mod => Remainder(operands[0], u),
            _ when call.Operands.Take(operands.Length - 1).All(operand => operand.IsConstant()) => Continuous(call, Arithmetic.Calm(u), At),
            _ => call.Defined() is { } definition ? Of(definition) : null,
        };
    }

    /// <summary>Whether a band lies within an interval whose ends are exact.</summary>
    private bool LiesIn(Band band, RealRange interval) =>
        (interval.Lower is not { } low || Arithmetic.IsNotNegative(band + Band.Of(-low.Midpoint)))
        && (interval.Upper is not { } high || Arithmetic.IsNotNegative(-band + Band.Of(high.Midpoint)));

    /// <summary>A function in its last argument. A band may leave the domain where the argument itself does not, so that is no error.</summary>
    private Band? Continuous(Call call, Band u, Func<Element, Element> function)
    {
        Monotony? monotony = call.Function.Monotony;
        if (monotony is not null && LiesIn(u, RealRange.Between(monotony.Domain)))
        {
            Band? image = Tower.Attempt(Work.DefaultLimit, () => Monotone(u, end => monotony.Direction * Tower.Complex.RequireReal(function(end))));
            if (image is not null)
            {
                return monotony.Direction > 0 ? image : -image;
            }

            // The values at the ends may depend on a sign; the whole range does not.
            return monotony is { Domain: (null, null), Values: ({ } least, { } most) }
                ? new Band(least, most)
                : null;
        }

        if (Tower.RuleOf(call.Function) is null)
        {
            return call.Defined() is { } definition ? Of(definition) : null;
        }

        return Locally(u, function) ?? (monotony is null or { IsRealElsewhere: true } ? ByRange(call, u) : null);
    }

    private Band? Choose(Call choice)
    {
        if (Of(choice[0]) is not { } found)
        {
            return null;
        }

        Band condition = Arithmetic.Calm(found);
        if (Arithmetic.IsPositive(condition) || Arithmetic.IsNotNegative(-condition))
        {
            return Of(choice[Arithmetic.IsPositive(condition) ? 1 : 2]);
        }

        // Either case may be undefined where it is not taken.
        return Tower.Attempt(Work.DefaultLimit, () => Of(choice[1]) is { } a && Of(choice[2]) is { } b ? Arithmetic.Hull(a, b) : null);
    }

    /// <summary>An increasing function; at an infinite end it is bounded by its limit.</summary>
    private Band Monotone(Band argument, Func<Element, Element> function)
    {
        Band u = Arithmetic.Calm(argument);
        Element? End(Element? end, int side) =>
            end is not null ? function(end)
            : Tendency.Of(function(side * (Element)Field.X), Field) is { IsInfinite: false } limit ? limit.Value
            : null;
        return new Band(End(u.Low, -1), End(u.High, 1));
    }

    /// <summary>
    /// An element free of waves is monotone. So where both ends tend to one point, a function lies between the values that the bounds on
    /// its expansion there take at the ends; and if the ends enclose the point, their limits and its own value at the point count too.
    /// </summary>
    private Band? Locally(Band u, Func<Element, Element> function)
    {
        if (u is not { Low: { } low, High: { } high } || Tendency.Of(low, Field) is var limit && !limit.Is(Tendency.Of(high, Field), Field))
        {
            return null;
        }

        Element? point = limit.IsInfinite ? null : limit.Value;
        int SideOf(Element end) => point is null ? limit.Value.Rational.Sign : Field.Sign(end - point);
        IEnumerable<Element> Values(Element end)
        {
            var at = new Location(point, SideOf(end));
            if (at.Side == 0 || SideOf(low) != SideOf(high))
            {
                yield return function(point!);
            }

            Band model = Arithmetic.Calm(Band.Of(Tower.Oscillation.OverReals(() => function(at.Side == 0 ? point! : at.From(Field.X)))));
            foreach (Element bound in new[] { model.Low!, model.High! }.Distinct().Select(Tower.Complex.RequireReal))
            {
                yield return at.Side == 0 ? bound : Tower.Composition.Compose(bound, at.Large(end));
                if (SideOf(low) != SideOf(high))
                {
                    yield return Tendency.Of(bound, Field) is { IsInfinite: false } near
                        ? near.Value
                        : throw Tower.Refuse(ProblemId.Undecided, "the band holds a singularity");
                }
            }
        }

        return Tower.Attempt(Work.DefaultLimit, () => Values(low).Concat(Values(high)).Select(Band.Of).Aggregate(Arithmetic.Hull));
    }

    /// <summary>Constant bounds for a function of a bounded argument, by ball arithmetic over a little more than the argument's range.</summary>
    private Band? ByRange(Call call, Band u)
    {
        // A kernel bounds its function only on a narrow ball.
        const int Bits = 64,
            Pieces = 128;
        Tendency?[] ends = [u.Low is null ? null : Tendency.Of(u.Low, Field), u.High is null ? null : Tendency.Of(u.High, Field)];
        if (!ends.All(end => end is { IsInfinite: false, Value.IsParametric: false }) || call.Any(node => node is Parameter))
        {
            return null;
        }

        var range = new RealRange(Tower.Constants.Numerics.Evaluate(ends[0]!.Value, Bits), Tower.Constants.Numerics.Evaluate(ends[1]!.Value, Bits));
        Formula function = call.WithOperands([.. call.Operands.Take(call.Operands.Count - 1), new Variable()]);
        var ranges = new FormulaRanges(interpreter);
        Rational start = range.Lower!.Value.Midpoint,
            step = (range.Upper!.Value.Midpoint - start) / Pieces;
        RealRange values = Enumerable
            .Range(0, Pieces)
            .Select(i => ranges.Of(function, RealRange.Between(start + (i * step), start + ((i + 1) * step), Bits) + RealRange.Negligible, Bits))
            .Aggregate(RealRange.Hull);
        return values is { Lower: { } low, Upper: { } high } ? new Band(low.Midpoint, high.Midpoint) : null;
    }

    /// <summary>Where the cases of its definition give no bounds, an angle is still at most π.</summary>
    private Band Angle(Call angle) =>
        Tower.Attempt(Work.DefaultLimit, () => angle.Defined() is { } cases ? Of(cases) : null) is { Low: not null, High: not null } band
            ? band
            : Band.Around(0, Tower.Constants.Pi);

    /// <summary>A sine changes by no more than its argument does.</summary>
    private Band Sine(Band u, Func<Element, Element> function) =>
        (
            u is { Low: { } low, High: { } high }
                ? Attempt(() => Tower.IsBelow(high - low, PowerProduct.One) ? Band.Around(function((low + high) / 2), (high - low) / 2) : null)
                : null
        ) ?? new Band(-1, 1);

    private Band Floor(Band argument)
    {
        Band u = Arithmetic.Calm(argument);
        Element? Rounded(Element? end) => end is null ? null : Attempt(() => Band.Of(ElementaryFunctions.Floor(Tower, end)))?.Exact;
        Element? low = Rounded(u.Low),
            high = Rounded(u.High);
        high = high is not null && u.IsBelow && Field.IsZero(high - u.High!) ? high - 1 : high;
        return new Band(low ?? (argument + Band.Of(-1)).Low, high ?? argument.High) { IsAbove = low is null };
    }

    /// <summary>The remainder has the sign of the dividend, and is smaller than the divisor.</summary>
    private Band? Remainder(Band dividend, Band divisor)
    {
        Band size = Arithmetic.Abs(divisor);
        if (!Arithmetic.IsPositive(size))
        {
            return null;
        }

        dividend = Arithmetic.Calm(dividend);
        var positive = new Band(0, size.High) { IsBelow = true };
        return Arithmetic.IsNotNegative(dividend) ? positive
            : Arithmetic.IsNotNegative(-dividend) ? -positive
            : positive + -positive;
    }
}
