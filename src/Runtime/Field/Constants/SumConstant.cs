using TransseriesDsl.Balls;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The constant term of a sum that has no classical value. It is a <see cref="CertifiedSum"/> if the summand's tail has an enclosure.
/// Else it is estimated by Gregory's formula: terms up to some N, the integral from N on, and corrections from the differences at N.
/// </summary>
/// <param name="field">The field of the summand.</param>
/// <param name="summand">A function of X that is regular from the start on.</param>
/// <param name="start">The first index.</param>
/// <param name="primitive">
/// The primitive of the terms that are not summable; null if they do not end, which leaves the constant no canonical value.
/// </param>
internal sealed class SumConstant(Field field, Element summand, int start, Element? primitive)
{
    private const int MostHalvings = 12;

    /// <summary>The bits with which the compiler first asks, so that it warns of every constant that is estimated later.</summary>
    private const int TrialBits = 96;

    private Ball? trial;

    /// <summary>Called whenever digits are given whose error is only estimated.</summary>
    public Action? OnEstimate { get; init; }

    public Element Summand => summand;

    public int Start => start;

    public Element? Primitive => primitive;

    public ConstantAtom Adjoin(string name, Element offset) =>
        new(field, ConstantKind.Named, [offset, .. field.Constants.Assumptions.ParametersIn(summand).Select(parameter => (Element)parameter)])
        {
            Name = name,
            Sum = this,
            Enclosure = bits =>
                field.Constants.Numerics.Evaluate(offset, bits)
                + (
                    Evaluate(bits) is { IsFinite: true } value
                        ? value
                        : throw new TransseriesException(Failure.Undecided, $"the constant {name} has no numerical value that can be computed")
                ),
        };

    private static Ball Around(Ball value, long errorExponent) =>
        Ball.Union(value - ((Ball)1).Scale(errorExponent), value + ((Ball)1).Scale(errorExponent));

    private Ball Evaluate(int bits)
    {
        if (primitive is null || !At(summand, Ball.From(2L * (start + TrialBits), 4 * TrialBits)).IsFinite)
        {
            return Ball.Indeterminate;
        }

        var certified = new CertifiedSum(field, summand, start, alternates: false);
        if ((trial ??= certified.Constant(TrialBits)).IsFinite)
        {
            return (bits <= TrialBits ? trial.Value : certified.Constant(bits)).WithPrecision(bits);
        }

        OnEstimate?.Invoke();
        return Estimate(primitive, bits);
    }

    private Ball Estimate(Element primitive, int bits)
    {
        int order = (bits / 2) + 16,
            working = (2 * bits) + 64;
        Element[] logarithm = [.. Enumerable.Range(1, order + 1).Select(n => (Element)new Rational(n % 2 == 0 ? -1 : 1, n))];
        Series gregory = Recurrence.Power(Recurrence.Finite(field.X, logarithm.Skip(1).Select((c, i) => ((Exponent)(i + 1), c))), -1);
        Ball head = Ball.From(Rational.Zero, working);
        for (int next = start, end = start + (2 * order); end < 1 << 20; end *= 2)
        {
            for (; next < end; next++)
            {
                head += At(summand, Ball.From((Rational)next, working));
            }

            Ball[] differences = [.. Enumerable.Range(end, order).Select(k => At(summand, Ball.From((Rational)k, working)))];
            Ball total = head,
                last = head;
            for (int n = 1; n <= order; n++)
            {
                field.Work.Spend(order * (4L + (bits >> 6)));
                total += last = Ball.From(gregory[n].Rational, working) * differences[0];
                differences = [.. differences.Skip(1).Select((value, i) => value - differences[i])];
            }

            if (!total.IsFinite || last.UpperExponent < -bits - 16)
            {
                Ball from = Ball.From((Rational)end, working);
                return Around(total - At(primitive, from) + Integral(summand - field.Derivation.Of(primitive), from, bits), -bits - 4)
                    .WithPrecision(bits);
            }
        }

        return Ball.Indeterminate;
    }

    /// <summary>
    /// The integral to infinity by the trapezoidal rule after x = from * (1 + exp(sinh u)), halving the step until two results agree.
    /// </summary>
    private Ball Integral(Element integrand, Ball from, int bits)
    {
        Ball sum = Node(0),
            previous = Ball.Indeterminate;
        for (int halvings = 1; halvings <= MostHalvings && sum.IsFinite; halvings++)
        {
            foreach (int side in (int[])[-1, 1])
            {
                for (int k = 1, negligible = 0; negligible < 2 && sum.IsFinite; k += halvings == 1 ? 1 : 2)
                {
                    Ball term = Node(new Rational(side * k, 1 << halvings));
                    negligible = term.UpperExponent < -bits - 24 ? negligible + 1 : 0;
                    sum += k > 40 << halvings ? Ball.Indeterminate : term;
                }
            }

            Ball estimate = sum.Scale(-halvings);
            if ((estimate - previous) is { IsFinite: true } change && change.UpperExponent < -bits - 8)
            {
                return estimate;
            }

            previous = estimate;
        }

        return Ball.Indeterminate;

        Ball Node(Rational u)
        {
            // Far out, the terms that were taken off cancel, and more bits are needed.
            for (int precision = bits + 64; precision <= 16 * ConstantNumerics.MaxBits; precision *= 2)
            {
                Ball e = BallMath.Exp(Ball.From(u, precision)),
                    distance = from.WithPrecision(precision) * BallMath.Exp((e - (1 / e)).Scale(-1));
                Ball term = At(integrand, from.WithPrecision(precision) + distance) * distance * (e + (1 / e)).Scale(-1);
                if (term.IsFinite && (term - term).UpperExponent < -bits - 32)
                {
                    return term;
                }
            }

            return Ball.Indeterminate;
        }
    }

    private Ball At(Element value, Ball x) => new PointValue(field, x).Of(value);
}
