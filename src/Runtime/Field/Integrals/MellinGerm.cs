namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The lazy Laurent series in ε of a Mellin transform, near the exponent at which it is wanted.
/// A pole there marks a logarithm that two regions share.
/// </summary>
internal sealed class MellinGerm(int valuation, Func<int, MellinGerm, Element> rule)
{
    private readonly List<Element> known = [];

    public int Valuation => valuation;

    /// <summary>The coefficient of ε^n. The rule gets the index from the valuation on, and may read the earlier coefficients.</summary>
    public Element this[int n]
    {
        get
        {
            while (known.Count <= n - valuation)
            {
                known.Add(rule(known.Count, this));
            }

            return n < valuation ? Element.Zero : known[n - valuation];
        }
    }

    public static MellinGerm operator *(MellinGerm a, MellinGerm b) =>
        new(a.Valuation + b.Valuation, (n, _) => Total(n + 1, i => a[a.Valuation + i] * b[b.Valuation + n - i]));

    public static MellinGerm operator *(Element factor, MellinGerm a) => new(a.Valuation, (n, _) => factor * a[a.Valuation + n]);

    public static MellinGerm operator +(MellinGerm a, MellinGerm b) =>
        new(Math.Min(a.Valuation, b.Valuation), (n, self) => a[self.Valuation + n] + b[self.Valuation + n]);

    /// <summary>constant + slope*ε.</summary>
    public static MellinGerm Linear(Element constant, Element slope) =>
        constant.IsSyntacticZero
            ? new(1, (n, _) => n == 0 ? slope : 0)
            : new(0, (n, _) => n switch { 0 => constant, 1 => slope, _ => 0 });

    /// <summary>value^(exponent + slope*ε), for a positive value.</summary>
    public static MellinGerm Power(Field field, Element value, Element exponent, Element slope) =>
        new(0, (n, self) => n == 0 ? field.Constants.Pow(value, exponent) : self[n - 1] * slope * field.Constants.Log(value) / n);

    /// <summary>sin(angle + slope*ε), where the slope is not zero.</summary>
    public static MellinGerm Sine(Field field, Element angle, Element slope)
    {
        (Element sin, Element cos) = Trigonometry.SinCos(field, angle);
        int start = sin.IsSyntacticZero ? 1 : 0;
        return new(start, (i, self) => (start + i) switch
        {
            0 => sin,
            1 => cos * slope,
            var n => -self[n - 2] * slope * slope / (n * (n - 1)),
        });
    }

    /// <summary>Γ(point + slope*ε).</summary>
    public static MellinGerm Gamma(Field field, Element point, Element slope)
    {
        if (ConstantField.AsInteger(point) is { Sign: <= 0 } pole)
        {
            field.Work.Spend((long)(pole * pole));
            MellinGerm passed = Enumerable.Range(0, 1 - (int)pole).Select(i => Linear(-i, slope)).Aggregate((a, b) => a * b);
            return Gamma(field, 1, slope) * passed.Inverse();
        }

        // The logarithmic derivative has the polygamma values as its Taylor coefficients.
        MellinGerm digamma = slope * Digamma(field, point, slope);
        return new(0, (n, self) => n == 0 ? field.Constants.Of(ConstantKind.Gamma, point) : Total(n, i => self[i] * digamma[n - 1 - i]) / n);
    }

    /// <summary>ψ(point + slope*ε).</summary>
    public static MellinGerm Digamma(Field field, Element point, Element slope) =>
        ConstantField.AsInteger(point) is { Sign: <= 0 } pole
            ? Enumerable.Range(0, 1 - (int)pole).Aggregate(Digamma(field, 1, slope), (sum, i) => sum + (-1 * Linear(-i, slope).Inverse()))
            : new(0, (n, _) => field.Constants.Of(ConstantKind.Polygamma, n, point) * slope.Pow(n) / Factorial(n));

    /// <summary>The sum of sign^r r^-(point + slope*ε) over all r from 1, continued analytically.</summary>
    public static MellinGerm Dirichlet(Field field, int sign, Element point, Element slope)
    {
        ConstantField constants = field.Constants;
        Element Regular(int n) => constants.Of(ConstantKind.Stieltjes, n) * (-slope).Pow(n) / Factorial(n);
        bool atPole = field.Lead(point - 1) is null;
        MellinGerm zeta = atPole
            ? new(-1, (n, _) => n == 0 ? 1 / slope : Regular(n - 1))
            : new(0, (n, _) => constants.Of(ConstantKind.Zeta, n, point) * slope.Pow(n) / Factorial(n));
        MellinGerm factor = Power(field, 2, 1 - point, -slope) + Linear(-1, 0);
        return sign > 0 ? zeta : zeta * (atPole ? new MellinGerm(1, (n, _) => factor[n + 1]) : factor);
    }

    /// <summary>
    /// The finite part with the further factor log(u)^logs is the constant term of s^ε times that derivative of the germ, for the scale s.
    /// These are the coefficients of the germ that it holds, and their weights.
    /// </summary>
    public static IEnumerable<(int Index, Func<Element> Weight)> Weights(int valuation, int logs, Func<Element> logScale) =>
        Enumerable
            .Range(Math.Min(valuation, 0), Math.Max(0, -valuation))
            .Select(n => (n, (Func<Element>)(() => Falling(n, logs) * logScale().Pow(logs - n) / Factorial(logs - n))))
            .Append((logs, () => Factorial(logs)));

    public static Element Total(int count, Func<int, Element> term) => ElementSum.Of(Enumerable.Range(0, count).Select(term));

    public static Element Binomial(Element top, int count) => Falling(top, count) / Factorial(count);

    public static Element Factorial(int n) => (Rational)Integers.Factorial(n);

    /// <summary>The reciprocal. The first coefficient must not be zero.</summary>
    public MellinGerm Inverse() =>
        new(-valuation, (n, self) => (n == 0 ? 1 : -Total(n, i => self[i - valuation] * this[valuation + n - i])) / this[valuation]);

    public Element FinitePart(int logs, Func<Element> logScale) =>
        ElementSum.Of(
            Weights(valuation, logs, logScale).Where(term => !this[term.Index].IsSyntacticZero).Select(term => this[term.Index] * term.Weight())
        );

    private static Element Falling(Element top, int count) => Enumerable.Range(0, count).Aggregate(Element.One, (product, i) => product * (top - i));
}
