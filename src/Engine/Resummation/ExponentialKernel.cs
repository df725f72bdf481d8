using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Resummation;

/// <summary>
/// An integrand f with f dx = c |w|^s exp(w) dw, for a critical time w that tends to an infinity. The Borel transform of its primitive, in w,
/// is a power with one singularity. That lies on the ray of summation if w tends to +∞, which is then a Stokes line.
/// </summary>
/// <param name="Integrand">f.</param>
/// <param name="Time">w.</param>
/// <param name="Sign">The sign of w at the point.</param>
/// <param name="Exponent">s.</param>
internal sealed record ExponentialKernel(Formula Integrand, Formula Time, int Sign, Rational Exponent)
{
    /// <summary>A whole exponent takes so many integrations by parts, and each costs a power of w in accuracy.</summary>
    private const int MostExponent = 24;

    /// <summary>The form of an integrand, proved by the zero test; null if none of its exponents and logarithms is its critical time.</summary>
    public static ExponentialKernel? Find(Formula f, ExactQuestions exact) =>
        Times(f, exact).Select(time => InTime(f, time, exact)).FirstOrDefault(kernel => kernel is not null);

    /// <summary>The parts of a formula that may be a critical time, up to a factor and a shift.</summary>
    public static IEnumerable<Formula> Times(Formula f, ExactQuestions exact)
    {
        Formula[] exponents = [.. Lowering.Factors(f).Select(pair => pair.IsDivisor ? -ExponentOf(pair.Factor) : ExponentOf(pair.Factor))];
        return f.Nodes()
            .Select(node => node.Is(Builtins.Log) ? node : ExponentOf(node))
            .Select(exact.Graph.Normalize)
            .Prepend(exact.Graph.Add([.. exponents.Select(exact.Graph.Normalize)]))
            .Distinct()
            .Where(time => time.DependsOnVariable() && exact.InfiniteSign(time) != 0);
    }

    /// <summary>The Borel sum of the primitive; on a Stokes line, the mean of the sums on its two sides.</summary>
    public Formula? Sum(ExactQuestions exact)
    {
        Formula size = Exponent.IsInteger ? Time : Sign * Time;
        return exact.Constant(Integrand / (exact.Derivative(Time) * size.Pow(Exponent) * Builtins.Exp.Of(Time))) switch
        {
            null => null,
            var factor when Exponent.IsInteger => factor * ByParts(Exponent),
            var factor => Confluent(factor, exact),
        };
    }

    /// <summary>The logarithm of a factor that is written as an exponential; zero for any other.</summary>
    public static Formula ExponentOf(Formula factor) =>
        factor switch
        {
            Call call when call.Is(Builtins.Exp) => call[0],
            Power power when power.Base.Is(Builtins.Exp) => power.Exponent * ExponentOf(power.Base),
            Power power when power.Exponent.DependsOnVariable() => power.Exponent * Builtins.Log.Of(power.Base),
            _ => 0,
        };

    /// <summary>As a function of u, f/u' must have the logarithmic derivative rate + s/(u + shift). Then w is rate (u + shift).</summary>
    private static ExponentialKernel? InTime(Formula f, Formula u, ExactQuestions exact)
    {
        FormulaGraph graph = exact.Graph;
        Formula slope = exact.Derivative(f / exact.Derivative(u)) / f;
        if (exact.Limit(slope) is not { } rate || rate == graph.Zero || exact.Limit((slope - rate) * u) is not { } power)
        {
            return null;
        }

        if (!power.TryGetRational(out Rational s) || s.Abs() > MostExponent)
        {
            return null;
        }

        if ((s.IsZero ? graph.Zero : exact.Constant((power / (slope - rate)) - u)) is not { } shift)
        {
            return null;
        }

        Formula time = graph.Multiply(rate, graph.Add(u, shift));
        int sign = exact.InfiniteSign(time);
        return sign < 0 || HasNoConstantTerm(u, s, exact) ? new(f, time, sign, s) : null;
    }

    /// <summary>Whether exp(w) times powers of a growing w is sure to have no constant term. It has one for w = log(exp(x) + 1) and s = 0.</summary>
    private static bool HasNoConstantTerm(Formula u, Rational s, ExactQuestions exact)
    {
        static bool IsAlgebraic(Formula f) =>
            !f.Any(node => node.DependsOnVariable() && (node.Is(Builtins.Log) || ExponentOf(node).DependsOnVariable()));

        // In the second case each term keeps a power of the logarithm, and in the third exp(w) is a monomial.
        return IsAlgebraic(u)
            || (u.Is(Builtins.Log) && IsAlgebraic(u.Operands[0]) && (s.Sign < 0 || !s.IsInteger))
            || (exact.Terms(u) is [.., var least] && !exact.Vanishes(least));
    }

    /// <summary>The primitive of w^n exp(w). The two lateral sums for n = -1 are Ei(w) ± iπ.</summary>
    private Formula ByParts(Rational n)
    {
        Formula exponential = Builtins.Exp.Of(Time);
        if (n.Sign >= 0)
        {
            return n.IsZero ? exponential : (Time.Pow(n) * exponential) - (n * ByParts(n - 1));
        }

        return n == -1 ? Builtins.Ei.Of(Time) : ((Time.Pow(n + 1) * exponential) - ByParts(n + 1)) / (n + 1);
    }

    /// <summary>
    /// The integral from w = 0, by Kummer's function, plus that from w = -∞ to 0. On a Stokes line the second has the phase exp(±iπs).
    /// The power of w comes from the integrand, which keeps its branch past a zero of w, as that of x^2 at 0.
    /// </summary>
    private Formula Confluent(Formula factor, ExactQuestions exact)
    {
        Formula ratio = Time / exact.Derivative(Time),
            power = Integrand * (exact.Whole(ratio) ?? ratio),
            fromZero = power * Builtins.Hyp1F1.Of(1, Exponent + 2, -Time) / (Exponent + 1),
            complete = factor * Builtins.Gamma.Of(Exponent + 1);
        if (Sign > 0)
        {
            return (2 * Exponent).IsInteger ? fromZero : fromZero + (Builtins.Cos.Of(Builtins.Pi.Of() * Exponent) * complete);
        }

        // Towards the point the two parts cancel, and Tricomi's function gives their sum.
        Formula tail = -power * Builtins.HyperU.Of(1, Exponent + 2, -Time);
        return Builtins.IfPositive.Of(Builtins.Min.Of(-Time - 1, -power / factor), tail, fromZero + complete);
    }
}
