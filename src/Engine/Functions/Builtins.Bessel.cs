using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

// The modified Bessel functions, and Airy's.
internal static partial class Builtins
{
    /// <summary>(ν, x).</summary>
    public static readonly Function BesselI = new("besseli")
    {
        Arity = (2, 2),
        Derivative = (f, position) => position == 1 ? BesselDerivative(f, sign: 1) : null,
        Singularities = f => f[0].TryGetRational(out Rational order) && order.IsInteger ? [] : [f[1]],
        ValueTraits = ValueTraits.PositiveOnTheRight,
        Kernel = nameof(Enclosure.BesselI),
        Cost = Cost.Quadrature,
    };

    /// <summary>(ν, x).</summary>
    public static readonly Function BesselK = new("besselk")
    {
        Arity = (2, 2),
        Derivative = (f, position) => position == 1 ? BesselDerivative(f, sign: -1) : null,
        Singularities = AtZero,
        ValueTraits = ValueTraits.Positive,
        Kernel = nameof(Enclosure.BesselK),
        Cost = Cost.Quadrature,
    };

    public static readonly Function AiryAi = new("airyai")
    {
        Traits = Traits.Unbranched,
        Derivative = (f, _) => AiryAiPrime!.Of(f[0]),
        Singularities = Nowhere,
        Kernel = nameof(Enclosure.AiryAi),
        Cost = Cost.Quadrature,
    };

    public static readonly Function AiryBi = new("airybi")
    {
        Traits = Traits.Unbranched,
        Derivative = (f, _) => AiryBiPrime!.Of(f[0]),
        Singularities = Nowhere,
        Kernel = nameof(Enclosure.AiryBi),
        Cost = Cost.Quadrature,
    };

    public static readonly Function AiryAiPrime = new("airyaiprime")
    {
        Traits = Traits.Unbranched,
        Derivative = (f, _) => f[0] * AiryAi.Of(f[0]),
        Singularities = Nowhere,
        Kernel = nameof(Enclosure.AiryAiPrime),
        Cost = Cost.Quadrature,
    };

    public static readonly Function AiryBiPrime = new("airybiprime")
    {
        Traits = Traits.Unbranched,
        Derivative = (f, _) => f[0] * AiryBi.Of(f[0]),
        Singularities = Nowhere,
        Kernel = nameof(Enclosure.AiryBiPrime),
        Cost = Cost.Quadrature,
    };

    /// <summary>DLMF 10.29.2. The order goes up from an even floor and down from an odd one, so that two functions close the system.</summary>
    private static Formula BesselDerivative(Call f, int sign)
    {
        Formula order = f[0];
        bool isRational = order.TryGetRational(out Rational nu);
        bool goesDown = isRational ? !nu.Floor().IsEven : order is Sum { Operands: [_, Number { Value.IsOne: true }] };
        Formula symbolic = goesDown && !isRational ? order.Operands[0] : order + 1;
        Formula neighbour = f.Function.Of(isRational ? nu + (goesDown ? -1 : 1) : symbolic, f[1]);
        return (sign > 0 ? neighbour : -neighbour) + new Product(goesDown ? -order : order, f, 1 / f[1]);
    }
}
