using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Remainders;

/// <summary>The field in which the coefficients of models have their exact values.</summary>
internal sealed class TailConstants(Definition definition, PlanningContext context)
{
    /// <summary>What a double-double holds, and room for a constant to cancel by 80 bits.</summary>
    private const int Bits = 192;

    /// <summary>A constant that is not zero and needs more bits than these to show its sign ends the proof.</summary>
    private const int MostBits = 4096;

    private readonly Dictionary<Formula, TailCoefficient> known = [];

    public Work Work => context.Work;

    private Interpreter Interpreter => field ??= DefinitionExpander.Start(definition.Of(new Variable(), Point.Infinity), context).Interpreter;

    public TailCoefficient Of(Formula constant)
    {
        if (constant.TryGetRational(out Rational fraction))
        {
            return fraction;
        }

        if (!known.TryGetValue(constant, out TailCoefficient? value))
        {
            known[constant] = value = Enclosed(Interpreter.Constant(constant), Bits);
        }

        return value;
    }

    /// <summary>A constant whose enclosure is known.</summary>
    public TailCoefficient Of(Wide value, Func<Formula> exact) => new(value, () => Interpreter.Constant(exact()));

    public Formula FormulaOf(TailCoefficient value) => Interpreter.Tower.Formulas.Of(value.Exact);

    public TailCoefficient Apply(Function function, params TailCoefficient[] operands) =>
        Of(Kernels.Of(function).Apply(Array.ConvertAll(operands, operand => operand.Value)), () => function.Of([.. operands.Select(FormulaOf)]));

    public IEnumerable<TailCoefficient> Summands(TailCoefficient value) =>
        value.Exact is { Denominator.IsOne: true, Numerator.Terms: { Length: > 1 } terms }
            ? terms.Select(term => Enclosed(Element.From(term.Product) * term.Coefficient, Bits))
            : [value];

    /// <summary>The same constant with an enclosure that shows its sign; null if it is zero.</summary>
    public TailCoefficient? Signed(TailCoefficient value)
    {
        if (value.Value.HasSign || value.Value.IsZero || Interpreter.Tower.Field.IsZero(value.Exact))
        {
            return value.Value.HasSign ? value : null;
        }

        return Enclosed(value.Exact, MostBits) is { Value.HasSign: true } sharp ? sharp : throw new NoBoundException(BoundObstacle.Kind);
    }

    private TailCoefficient Enclosed(Element exact, int bits) =>
        !exact.IsParametric && !exact.MayBeComplex
            && Circuit.ToWide(Interpreter.Tower.Constants.Numerics.Evaluate(exact, bits)) is { IsFinite: true } value
            ? new(value, () => exact)
            : throw new NoBoundException(BoundObstacle.Kind);
}
