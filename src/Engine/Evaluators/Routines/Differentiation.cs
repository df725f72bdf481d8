namespace TransseriesDsl.Engine.Evaluators.Routines;

/// <summary>Forward differentiation of straight-line code, which keeps its shared nodes shared.</summary>
internal static class Differentiation
{
    /// <summary>The partial derivative by one argument.</summary>
    public static Gate Derivative(this Gate result, Gate argument)
    {
        Circuit circuit = result.Circuit;
        Dictionary<Gate, Gate> slopes = [];
        foreach (Gate node in result.Closure())
        {
            Gate[] d = [.. node.Operands.Select(operand => slopes[operand])];
            slopes[node] =
                node.Op == Op.Unknown ? node
                : d.All(slope => slope.Is(0)) ? circuit.Number(node == argument ? 1 : 0)
                : Rule(node, d);
        }

        return slopes[result];
    }

    private static Gate Rule(Gate f, Gate[] d)
    {
        Circuit circuit = f.Circuit;
        Gate a = f[0],
            b = f[f.Operands.Count > 1 ? 1 : 0];
        return f.Op switch
        {
            Op.Negate or Op.Widen or Op.Narrow or Op.Blur or Op.Add or Op.Subtract => circuit.Apply(f.Op, d),
            Op.Multiply => (d[0] * b) + (a * d[1]),
            Op.MultiplyAdd => (d[0] * b) + (a * d[1]) + d[2],
            Op.Divide => (d[0] - (f * d[1])) / b,
            Op.IfPositive => circuit.Apply(Op.IfPositive, a, d[1], d[2]),
            Op.Pow => (d[0] * b * circuit.Apply(Op.Pow, a, b + -1)) + (d[1] * f * a.Then(Op.Log)),
            Op.Root => d[0] * f / (b * a),
            Op.Solution => circuit.Apply(Op.Solution, 0, f.Order + 1, [a]) * d[0],
            Op.Solve => d.Skip(1).All(slope => slope.Is(0)) ? circuit.Solvers[f.Index].Slope(f.Order).At(a) * d[0] : circuit.Unknown,
            _ when d.Length == 1 => Slope(f, a) * d[0],
            _ => d[0].Is(0) ? Slope(f, a, b) * d[1] : circuit.Unknown,
        };
    }

    private static Gate Slope(Gate f, Gate a)
    {
        Circuit circuit = f.Circuit;
        Gate Gaussian(Gate exponent) => 2 / circuit.Pi.Then(Op.Sqrt) * exponent.Then(Op.Exp);
        Gate Digamma() => circuit.Apply(Op.Polygamma, circuit.Number(0), a);
        return f.Op switch
        {
            Op.Abs => a.Then(Op.Sign),
            Op.Sign or Op.Floor => circuit.Number(0),
            Op.Sqrt => 1 / (2 * f),
            Op.Cbrt => 1 / (3 * (f * f)),
            Op.Exp or Op.Expm1 => a.Then(Op.Exp),
            Op.Log => 1 / a,
            Op.Log1p => 1 / (a + 1),
            Op.Sin => a.Then(Op.Cos),
            Op.Cos => -a.Then(Op.Sin),
            Op.Tan => (f * f) + 1,
            Op.SinPi => circuit.Pi * a.Then(Op.CosPi),
            Op.CosPi => -circuit.Pi * a.Then(Op.SinPi),
            Op.Asin or Op.Acos => (f.Op == Op.Asin ? 1 : -1) / ((1 - a) * (a + 1)).Then(Op.Sqrt),
            Op.Atan => 1 / ((a * a) + 1),
            Op.Sinh => a.Then(Op.Cosh),
            Op.Cosh => a.Then(Op.Sinh),
            Op.Tanh => 1 / (a.Then(Op.Cosh) * a.Then(Op.Cosh)),
            Op.Asinh => 1 / ((a * a) + 1).Then(Op.Sqrt),
            Op.Acosh => 1 / ((a + -1).Then(Op.Sqrt) * (a + 1).Then(Op.Sqrt)),
            Op.Atanh => 1 / ((1 - a) * (a + 1)),
            Op.Gamma => f * Digamma(),
            Op.ReciprocalGamma => -f * Digamma(),
            Op.LogGamma => Digamma(),
            Op.Erf => Gaussian(-(a * a)),
            Op.Erfc => -Gaussian(-(a * a)),
            Op.Erfi => Gaussian(a * a),
            Op.Ei => a.Then(Op.Exp) / a,
            Op.E1 => -(-a).Then(Op.Exp) / a,
            Op.LambertW => (-f).Then(Op.Exp) / (f + 1),
            _ => circuit.Unknown,
        };
    }

    /// <summary>The derivative by x of a function of an order and x.</summary>
    private static Gate Slope(Gate f, Gate order, Gate x)
    {
        Circuit circuit = f.Circuit;
        Gate Neighbour(long offset) => circuit.Apply(f.Op, order + offset, x);
        return f.Op switch
        {
            Op.Polygamma => Neighbour(1),
            Op.Polylog => order.Is(1) ? 1 / (1 - x) : Neighbour(-1) / x,
            Op.UpperGamma => -circuit.Apply(Op.Pow, x, order + -1) * (-x).Then(Op.Exp),
            Op.Airy => order.Is(0) || order.Is(2) ? Neighbour(1) : x * Neighbour(-1),
            Op.BesselI or Op.BesselK => (Neighbour(-1) + Neighbour(1)) / circuit.Number(f.Op == Op.BesselI ? 2 : -2),
            _ => circuit.Unknown,
        };
    }
}
