using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Resummation;

/// <summary>
/// The median sum of the primitive of b(x) exp(P(x)) at +∞, for a polynomial P that grows. A lateral sum is the integral from the next valley
/// of P, on a path that stays outside all singularities of b. The path is a ray to a real anchor, and then the real line; the median
/// sum is its real part. b is built from polynomials, and from logarithms and powers of linear ones.
/// </summary>
internal sealed class ValleyIntegral(Definition definition, ExactQuestions exact)
{
    /// <summary>The direction of the ray is rounded to eighths, which keeps it well within the valley up to this degree.</summary>
    private const int MostDegree = 8;

    /// <summary>The radii that are tried, in halves. The way back from a far anchor loses exp(P) there in accuracy.</summary>
    private static readonly int[] HalfRadii = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32];

    private FormulaGraph Graph => exact.Graph;

    /// <summary>The sum, in the variable itself or after a change to its logarithm or its exponential; null for another kind of integrand.</summary>
    public Formula? Of(Formula f)
    {
        if (exact.At is not { Value: null, Side: > 0 } || f.Any(node => node is Parameter) || !ClosedPrimitives.IsSmooth(f))
        {
            return null;
        }

        Formula x = Graph.X,
            log = Graph.Apply(Builtins.Log, x),
            exp = Graph.Apply(Builtins.Exp, x);
        f = Graph.Normalize(f);
        return At(f, x) ?? At(Changed(log, exp), log) ?? At(Changed(exp, log), exp);

        Formula Changed(Formula time, Formula inverse) =>
            Graph.Multiply(Graph.Rewrite(f, node => node == time ? x : (node == x ? inverse : null)), Graph.Derivative(inverse));
    }

    private static bool IsPolynomial(Formula f) =>
        f switch
        {
            _ when f.IsConstant() || f is Variable => true,
            Power power => power.Exponent.TryGetRational(out Rational n) && n.IsInteger && n.Sign >= 0 && n <= MostDegree && IsPolynomial(power.Base),
            _ => f is Sum or Product or Negation && f.Operands.All(IsPolynomial),
        };

    private Formula? At(Formula f, Formula argument)
    {
        Formula exponent = 0,
            amplitude = 1;
        foreach ((Formula factor, bool isDivisor) in Lowering.Factors(f))
        {
            if (ExponentialKernel.ExponentOf(factor) is var part && !part.IsConstant())
            {
                exponent += isDivisor ? -part : part;
            }
            else
            {
                amplitude *= isDivisor ? 1 / factor : factor;
            }
        }

        List<Formula> obstacles = [];
        if (!IsPolynomial(exponent) || exact.InfiniteSign(exponent) <= 0 || !FindObstacles(amplitude, isDivisor: false, obstacles))
        {
            return null;
        }

        int degree = Degree(exponent);
        int halves = obstacles.Count == 0 ? 0 : HalfRadii.FirstOrDefault(radius => obstacles.All(p => HasNoZeroOutside(p, new Rational(radius, 2))));
        if (degree > MostDegree || (halves == 0 && obstacles.Count > 0))
        {
            return null;
        }

        // For degree 1 the ray leans left by 45°, and comes as near to 0 as the anchor over sqrt(2). The others lead away from 0.
        Rational anchor = degree == 1 ? new Rational(3 * halves, 4) : new Rational(halves, 2),
            lean = degree == 1 ? -1 : new Rational((int)Math.Round(8 / Math.Tan(Math.PI / degree)), 8);
        var z = new Pair(anchor + (lean * Graph.X), Graph.X);
        Pair phase = OnRay(exponent, z),
            weight = OnRay(amplitude, z) * new Pair(lean, 1);
        Formula integrand = Builtins.Exp.Of(phase.Re) * ((weight.Re * Builtins.Cos.Of(phase.Im)) - (weight.Im * Builtins.Sin.Of(phase.Im)));
        var t = new BoundVariable("t");
        return new Reference(definition.Of(new Integral(f), new Point(anchor, 1)), argument)
            - new DefiniteIntegral(t, integrand.Substitute(null, t), 0, new Infinity(1));
    }

    private int Degree(Formula polynomial) =>
        exact.Limit(Graph.X * exact.Derivative(polynomial) / polynomial) is Number degree ? (int)degree.Value.Numerator : int.MaxValue;

    /// <summary>
    /// Lists polynomials whose zeros hold all singularities of a formula, and its zeros if it divides. False if it has other parts.
    /// </summary>
    private bool FindObstacles(Formula f, bool isDivisor, List<Formula> obstacles)
    {
        if (IsPolynomial(f))
        {
            obstacles.AddRange(isDivisor && !f.IsConstant() ? [f] : []);
            return true;
        }

        switch (f)
        {
            case Sum:
                return !isDivisor && f.Operands.All(term => FindObstacles(term, false, obstacles));
            case Product or Negation:
                return f.Operands.All(factor => FindObstacles(factor, isDivisor, obstacles));
            case Reciprocal reciprocal:
                return FindObstacles(reciprocal.Operand, true, obstacles);
            case Power power when power.Exponent.TryGetRational(out Rational n) && n.IsInteger:
                return n.Abs() <= MostDegree && FindObstacles(power.Base, isDivisor || n.Sign < 0, obstacles);
            case Power { Exponent: var exponent } when exponent.IsConstant():
            case Call when f.Is(Builtins.Log) || f.Is(Builtins.Sqrt):
                // A rising linear argument stays in the upper half-plane along the ray, and so meets no cut.
                Formula linear = f.Operands[0];
                obstacles.AddRange(isDivisor && f.Is(Builtins.Log) ? [linear, linear - 1] : [linear]);
                return IsPolynomial(linear) && exact.InfiniteSign(linear) > 0 && Degree(linear) == 1;
            default:
                return false;
        }
    }

    /// <summary>Cauchy's bound: the leading term outweighs all others on a circle, and then outside it too.</summary>
    private bool HasNoZeroOutside(Formula polynomial, Rational radius)
    {
        if (exact.Terms(polynomial)?.Select(term => Builtins.Abs.Of(term.Substitute(null, radius))).ToArray() is not [var leading, ..] sizes)
        {
            return false;
        }

        return exact.InfiniteSign(Graph.X * (leading - new Sum([0, .. sizes.Skip(1)]))) > 0;
    }

    /// <summary>The value at a point of the ray. Polynomials are multiplied out, since bounds at infinity cannot see terms cancel.</summary>
    private Pair OnRay(Formula f, Pair z)
    {
        Formula Simple(Formula part) => IsPolynomial(part) ? exact.Whole(part) ?? part : part;
        Formula Norm(Pair w) => Simple(w.Re.Pow(2) + w.Im.Pow(2));
        Pair Inverse(Pair w) => new Pair(w.Re, -w.Im) * new Pair(1 / Norm(w), 0);

        // The half angle has no pole on the real line.
        Formula Angle(Pair w) => 2 * Builtins.Atan.Of(w.Im / (Builtins.Sqrt.Of(Norm(w)) + w.Re));
        Pair Log(Pair w) => new(Builtins.Log.Of(Norm(w)) / 2, Angle(w));
        Pair Root(Pair w, Formula s) => new Pair(Builtins.Cos.Of(s * Angle(w)), Builtins.Sin.Of(s * Angle(w))) * new Pair(Norm(w).Pow(s / 2), 0);
        Pair Raise(Pair w, Rational n) => n.Sign < 0 ? Inverse(Raise(w, -n)) : (n.IsZero ? new(1, 0) : w * Raise(w, n - 1));

        Pair Operand(int position) => OnRay(f.Operands[position], z);
        Pair value = f switch
        {
            _ when f.IsConstant() => new(f, 0),
            Variable => z,
            Sum => f.Operands.Select(term => OnRay(term, z)).Aggregate((a, b) => new(a.Re + b.Re, a.Im + b.Im)),
            Product => f.Operands.Select(factor => OnRay(factor, z)).Aggregate((a, b) => a * b),
            Negation => Operand(0) * new Pair(-1, 0),
            Reciprocal => Inverse(Operand(0)),
            Power power when power.Exponent.TryGetRational(out Rational n) && n.IsInteger => Raise(Operand(0), n),
            Power power => Root(Operand(0), power.Exponent),
            _ when f.Is(Builtins.Sqrt) => Root(Operand(0), new Rational(1, 2)),
            _ => Log(Operand(0)),
        };
        return new(Simple(value.Re), Simple(value.Im));
    }

    /// <summary>A complex function of the distance along the ray.</summary>
    private readonly record struct Pair(Formula Re, Formula Im)
    {
        public static Pair operator *(Pair a, Pair b) => new(Times(a.Re, b.Re) - Times(a.Im, b.Im), Times(a.Re, b.Im) + Times(a.Im, b.Re));

        private static Formula Times(Formula a, Formula b) => a is Number { Value.IsZero: true } || b is Number { Value.IsZero: true } ? 0 : a * b;
    }
}
