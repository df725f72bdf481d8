using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>Enclosures of constants. A parameter takes its value at the sample point of the assumptions.</summary>
internal sealed class ConstantNumerics(Field field)
{
    /// <summary>No sign is sought with more bits than this.</summary>
    public const int MaxBits = 1 << 16;

    private readonly Dictionary<(Atom, Exponent), Ball> powers = [];

    public void Forget() => powers.Clear();

    public Ball Evaluate(Element value, int bits) =>
        value.Denominator.Factors.Aggregate(Evaluate(value.Numerator, bits), (quotient, factor) =>
            quotient / BallMath.Pow(Evaluate(factor.Base, bits), new System.Numerics.BigInteger(factor.Power))
        );

    public int SampleSign(Element value) => field.Constants.IsZero(value) ? 0 : SignOfNonZero(value);

    /// <summary>The sign of a constant that is known not to be zero.</summary>
    public int SignOfNonZero(Element value) => Refine(value, ball => ball.Sign != 0).Sign;

    /// <summary>A constant that is known not to be zero, to nearly the precision of a double.</summary>
    public double Approximate(Element value) =>
        value.IsRational ? value.Rational.ToDouble() : Refine(value, ball => ball.Sign != 0 && ball.AccurateBits > 56).ToDouble();

    private Ball Refine(Element value, Func<Ball, bool> suffices)
    {
        for (int bits = 96; bits <= 2 * MaxBits; bits *= 4)
        {
            if (Evaluate(value, bits) is var ball && suffices(ball))
            {
                return ball;
            }
        }

        throw new TransseriesException(Failure.Limit, $"the constant {Printer.Abridge(value)} cannot be evaluated within {MaxBits} bits");
    }

    private Ball Evaluate(Polynomial value, int bits)
    {
        Ball sum = Ball.From(Rational.Zero, bits);
        foreach ((PowerProduct product, Rational coefficient) in value.Terms)
        {
            field.Work.Spend((1 + product.Factors.Length) * Cost(bits));
            sum += product.Factors.Aggregate(Ball.From(coefficient, bits), (term, factor) => term * Evaluate(factor.Atom, factor.Exponent, bits));
        }

        return sum;
    }

    private Ball Evaluate(Atom atom, Exponent exponent, int bits)
    {
        if (powers.TryGetValue((atom, exponent), out Ball known) && known.Precision >= bits)
        {
            return known.WithPrecision(bits);
        }

        var constant = (ConstantAtom)atom;
        int products = constant.Kind switch
        {
            _ when exponent.IsInteger && exponent != 1 => 4,
            ConstantKind.Radical when exponent.IsRational => 40,
            ConstantKind.Gamma or ConstantKind.Polygamma or ConstantKind.Zeta or ConstantKind.Stieltjes => 40 + bits,
            ConstantKind.LambertW or ConstantKind.Named or ConstantKind.Function => 40 + bits,
            _ => 40 + (bits >> 5),
        };
        field.Work.Spend(Cost(bits) * products);
        Ball power = exponent switch
        {
            _ when constant.Kind == ConstantKind.E => BallMath.Exp(Evaluate(exponent.Value, bits)),
            _ when exponent == 1 => Evaluate(constant, bits),
            { IsInteger: true } => BallMath.Pow(Evaluate(atom, 1, bits), exponent.Rational.Numerator),
            { IsRational: true } when exponent.Rational.Denominator <= 64 =>
                BallMath.Pow(BallMath.Root(Evaluate(atom, 1, bits), (int)exponent.Rational.Denominator), exponent.Rational.Numerator),
            _ => BallMath.Pow(Evaluate(atom, 1, bits), Evaluate(exponent.Value, bits)),
        };
        return powers[(atom, exponent)] = power.WithPrecision(bits);
    }

    private Ball Evaluate(ConstantAtom atom, int bits)
    {
        Element[] operands = atom.Operands;
        Ball Argument(Index index) => Evaluate(operands[index], bits);
        int Integer(Element operand) => (int)operand.Rational.Numerator;

        // A derivative of zeta multiplies series of its order, at a precision that grows with it.
        long order = atom.Kind is ConstantKind.Zeta or ConstantKind.Stieltjes ? Integer(operands[0]) : 0;
        field.Work.Spend(order * (order + bits) * Cost(bits + (8 * (int)order)));
        return atom.Kind switch
        {
            ConstantKind.Parameter => Ball.From(field.Constants.Assumptions.Sample(atom), bits),
            ConstantKind.ImaginaryUnit => throw new TransseriesException(
                Failure.Undefined,
                "a constant that is not real stands where a real one must"
            ),
            ConstantKind.Radical => Argument(0),
            ConstantKind.Pi => BallMath.Pi(bits),
            ConstantKind.EulerGamma => BallMath.EulerGamma(bits),
            ConstantKind.Log => BallMath.Log(Argument(0)),
            ConstantKind.Sin => BallMath.Sin(Argument(0)),
            ConstantKind.Cos => BallMath.Cos(Argument(0)),
            ConstantKind.Atan => BallMath.Atan(Argument(0)),
            ConstantKind.Root => (atom.Enclosure ??= new RealRoots(field, [.. operands.Skip(1)]).Enclosure(Integer(operands[0])))(bits),
            ConstantKind.Gamma => SpecialMath.Gamma(Argument(0)),
            ConstantKind.Polygamma => SpecialMath.Polygamma(Integer(operands[0]), Argument(1)),
            ConstantKind.Zeta => SpecialMath.ZetaDerivative(Integer(operands[0]), Argument(1)),
            ConstantKind.Stieltjes => SpecialMath.Stieltjes(Argument(0)),
            ConstantKind.LambertW => SpecialMath.LambertW(Argument(0)),
            ConstantKind.Function => atom.Function!.Kernel([.. operands.Select(operand => new Enclosure(Evaluate(operand, bits)))]).Value,
            _ => atom.Enclosure!(bits),
        };
    }

    private static long Cost(int bits) => 4 + (bits >> 6) + (((long)bits * bits) >> 19);
}
