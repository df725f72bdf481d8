namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The finite parts of the integrals of u^a log(u)^k times one kernel, in closed form: by Mellin transforms that are gamma, beta
/// and zeta values, or by a primitive. Each rule gives null for a kernel that is not its own.
/// </summary>
internal sealed class IntegralMoments(Region region, MomentKernel kernel)
{
    private static readonly Rational Half = new(1, 2);

    private static readonly ConstantFunction Erf =
        new("erf", ValueTraits.Odd | ValueTraits.KeepsSign | ValueTraits.Saturates, values => values[0].Erf());

    private BoundParameter U => region.Variable;

    private Field Field => region.Field;

    private ConstantField Constants => Field.Constants;

    public Element? Of(Exponent power, int logs)
    {
        Element z = power.Value + 1;
        int? degree = logs == 0 && power.TryGetInteger(out int n) ? n : null;
        return region.Range switch
        {
            { Lower: null } => OnLine(degree),
            { Upper: null } => OnHalfLine(z)?.FinitePart(logs, LogScale) ?? Gaussian(degree) ?? RationalFunction(degree) ?? OfShiftedPower(degree),
            _ when kernel.IsExponential && kernel.Growth.IsSyntacticZero => Pole(z).FinitePart(logs, LogScale),
            _ => RationalFunction(degree)
                ?? Beta(z, logs)
                ?? OfOnePlusPower(z)?.FinitePart(logs, LogScale)
                ?? OfSinePowers(degree)
                ?? OfExponential(degree)
                ?? Gaussian(degree)
                ?? OfShiftedPower(degree)
                ?? ByParts(degree),
        };
    }

    private Element LogScale() => region.LogScale;

    private MellinGerm Pole(Element z) => MellinGerm.Linear(Field.Lead(z) is null ? 0 : z, 1).Inverse();

    private Element? OnLine(int? degree)
    {
        bool isEven = U.AsPower(kernel.Growth) is (_, { IsInteger: true, Rational.Numerator.IsEven: true });
        if (degree is not >= 0 || !isEven || !kernel.IsExponential)
        {
            return Gaussian(degree);
        }

        return degree % 2 == 1 ? 0 : 2 * OfDamped(degree.Value + 1)![0];
    }

    /// <summary>The Mellin transform at z + ε. That of a power is zero.</summary>
    private MellinGerm? OnHalfLine(Element z) => OfDamped(z) ?? OfBinomial(z) ?? OfBoseOrFermi(z) ?? OfPrimitive(z);

    /// <summary>For a logarithm, an arctangent or an error function F, by parts: the transform of F at z is minus that of u*F', over z.</summary>
    private MellinGerm? OfPrimitive(Element z)
    {
        if (Slope() is not { } slope)
        {
            return null;
        }

        Denominator inner = slope.Denominator.Where(factor => U.IsIn(Element.From(factor)));
        Element outer = Element.Create(-Polynomial.One, slope.Denominator.Where(factor => !U.IsIn(Element.From(factor))));
        MellinGerm total = MellinGerm.Linear(0, 0);
        foreach ((PowerProduct product, Rational coefficient) in slope.Numerator.Terms)
        {
            (PowerProduct free, Exponent power, int logs, MomentKernel part) = U.Split(product, inner);
            if (logs > 0 || new IntegralMoments(region, part).OnHalfLine(z + power.Value + 1) is not { } transform)
            {
                return null;
            }

            total += Element.From(Polynomial.Of(free, coefficient)) * transform;
        }

        return outer * total * Pole(z);
    }

    /// <summary>The derivative of the kernel, if that is one function which the derivative removes.</summary>
    private Element? Slope()
    {
        if (
            kernel is not { Growth.IsSyntacticZero: true, Divisor.IsOne: true }
            || kernel.Factors.Factors is not [(ConstantAtom { Operands: [var inner] } outer, var power)]
            || power != 1
            || U.Derivative(inner) is not { } slope
        )
        {
            return null;
        }

        return (outer.Kind, outer.Function?.Name) switch
        {
            (ConstantKind.Log, _) => slope / inner,
            (ConstantKind.Atan, _) => slope / (1 + inner.Pow(2)),
            (_, "erf") => 2 * slope * Constants.Exp(-inner.Pow(2)) / Constants.Sqrt(Constants.Pi),
            _ => null,
        };
    }

    /// <summary>For exp(-c*u^p) times sines and cosines of multiples of u^p: the real part of Γ(z/p) (c - iω)^(-z/p) / p.</summary>
    private MellinGerm? OfDamped(Element z)
    {
        if (kernel.AsHarmonics() is not { } harmonics)
        {
            return null;
        }

        MellinGerm total = MellinGerm.Linear(0, 0);
        foreach (
            (Element angle, Rational cos, Rational sin) in harmonics.Where(term => !term.Angle.IsSyntacticZero || !kernel.Growth.IsSyntacticZero)
        )
        {
            if (U.AsPower(angle.IsSyntacticZero ? kernel.Growth : angle) is not (_, { Sign: > 0 } p))
            {
                return null;
            }

            (Element rate, Element frequency) = (-kernel.Growth * U.Atom.Pow(-p), angle * U.Atom.Pow(-p));
            if (U.IsIn(rate) || (!frequency.IsSyntacticZero && Field.Sign(rate) < 0))
            {
                return null;
            }

            Element slope = 1 / p.Value,
                s = z * slope;
            total += slope * MellinGerm.Gamma(Field, s, slope) * ComplexPower(rate, frequency, s, slope, cos, sin);
        }

        return total;
    }

    /// <summary>cos times the real part, plus sin times the imaginary part, of (rate - i*frequency)^-(s + slope*ε).</summary>
    private MellinGerm ComplexPower(Element rate, Element frequency, Element s, Element slope, Rational cos, Rational sin)
    {
        if (frequency.IsSyntacticZero && Field.Sign(rate) > 0)
        {
            return cos * MellinGerm.Power(Field, rate, -s, -slope);
        }

        // A growing exponential takes the mean of its values on both sides of the cut, as its primitive without a constant term does.
        Element angle = frequency.IsSyntacticZero ? Constants.Pi : Argument();
        MellinGerm wave =
            (cos * MellinGerm.Sine(Field, (Constants.Pi / 2) + (angle * s), angle * slope))
            + ((frequency.IsSyntacticZero ? 0 : sin) * MellinGerm.Sine(Field, angle * s, angle * slope));
        return wave * MellinGerm.Power(Field, rate.Pow(2) + frequency.Pow(2), -s / 2, -slope / 2);

        Element Argument() => rate.IsSyntacticZero ? Field.Sign(frequency) * Constants.Pi / 2 : Constants.Of(ConstantKind.Atan, frequency / rate);
    }

    /// <summary>For (1 + c*u^p)^-b: c^(-s) Γ(s) Γ(b - s) / (p Γ(b)) with s = z/p; by the reflection formula if b is whole.</summary>
    private MellinGerm? OfBinomial(Element z)
    {
        if (kernel.AsBinomial(U) is not (var factor, var ratio, var p, var power, 0) || Constants.Assumptions.SignsOf(ratio) != Signs.Positive)
        {
            return null;
        }

        Element slope = 1 / p.Value,
            s = z * slope;
        MellinGerm gammas =
            ConstantField.AsInteger(-power) is { Sign: > 0 } order
                ? Enumerable
                    .Range(1, (int)order - 1)
                    .Aggregate(Constants.Pi * MellinGerm.Sine(Field, Constants.Pi * s, Constants.Pi * slope).Inverse(), (product, i) =>
                        product * MellinGerm.Linear(i - s, -slope)
                    )
                : MellinGerm.Gamma(Field, s, slope) * MellinGerm.Gamma(Field, -power - s, -slope);
        return factor * slope / Constants.Of(ConstantKind.Gamma, -power) * gammas * MellinGerm.Power(Field, ratio, -s, -slope);
    }

    /// <summary>For w^m/(w ± 1)^n with w = exp(c*u^p): the binomial series in 1/w gives Γ(s) c^-s times zeta values.</summary>
    private MellinGerm? OfBoseOrFermi(Element z)
    {
        if (
            !kernel.Factors.IsOne
            || kernel.Divisor.Factors is not [({ Terms: [({ } top, { IsOne: true }), ({ IsOne: true }, var sign)] }, var n)]
            || !sign.Abs().IsOne
            || U.Split(top, Denominator.One) is not ({ IsOne: true }, { IsZero: true }, 0, { IsExponential: true, Growth: var exponent })
            || U.AsPower(exponent) is not (var rate, { Sign: > 0 } p)
            || n - (kernel.Growth / exponent) is not { IsRational: true, Rational: { IsInteger: true, Sign: >= 0 } first }
        )
        {
            return null;
        }

        // The coefficient of w^-r is (-sign)^(r - first) times a polynomial in r; the term r = 0 is a power of u.
        Element[] weight =
            Enumerable.Range(1, n - 1).Aggregate((Element[])[1], (q, i) => q.Times(i - first).Plus([0, .. q]).Times(new Rational(1, i)));
        Element slope = 1 / p.Value,
            s = z * slope;
        MellinGerm sum = weight.Select((c, i) => c * MellinGerm.Dirichlet(Field, -sign.Sign, s - i, slope)).Aggregate((a, b) => a + b);
        for (int r = 1; r < first; r++)
        {
            sum += -(-sign).Pow(r) * weight.Evaluate(r) * MellinGerm.Power(Field, r, -s, -slope);
        }

        return (-sign).Pow((int)first.Numerator) * slope * MellinGerm.Gamma(Field, s, slope) * MellinGerm.Power(Field, rate, -s, -slope) * sum;
    }

    /// <summary>For (1 - u^p)^b on (0, 1). The distance from 1 is 1 - u^p only if p = 1, so for another p that end must converge.</summary>
    private Element? Beta(Element z, int logs)
    {
        if (kernel.AsBinomial(U) is not var (factor, ratio, p, power, rightLogs) || !(ratio + 1).IsSyntacticZero)
        {
            return null;
        }

        bool isCut = p != 1 && Constants.Assumptions.SignsOf(power + 1) != Signs.Positive;
        return isCut ? null : factor / p * BetaPart((z / p, 1 / p.Value, logs), (power + 1, 1, rightLogs), LogScale);
    }

    /// <summary>For (1 + u^p)^-n on (0, 1): the alternating series is a difference of digamma values, and by parts each n gives the next.</summary>
    private MellinGerm? OfOnePlusPower(Element z)
    {
        if (
            kernel.AsBinomial(U) is not (var factor, var ratio, var p, var power, 0)
            || !ratio.Equals(Element.One)
            || ConstantField.AsInteger(-power) is not { Sign: > 0 } order
        )
        {
            return null;
        }

        Element slope = 1 / p.Value,
            s = z * slope;
        MellinGerm transform = slope / 2 * (MellinGerm.Digamma(Field, (s + 1) / 2, slope / 2) + (-1 * MellinGerm.Digamma(Field, s / 2, slope / 2)));
        for (int n = 1; n < order; n++)
        {
            transform = MellinGerm.Linear(slope / n / ((Element)2).Pow(n), 0) + (MellinGerm.Linear(1 - (s / n), -slope / n) * transform);
        }

        return factor * transform;
    }

    /// <summary>The finite part of B(a + slope*ε, b + slope*η), at each end with its own regulator and its own logarithms.</summary>
    private Element BetaPart((Element Point, Element Slope, int Logs) a, (Element Point, Element Slope, int Logs) b, Func<Element> logScale)
    {
        MellinGerm left = MellinGerm.Gamma(Field, a.Point, a.Slope),
            right = MellinGerm.Gamma(Field, b.Point, b.Slope),
            below = MellinGerm.Gamma(Field, a.Point + b.Point, 1).Inverse();
        Element Coefficient(int m, int n) =>
            MellinGerm.Total(m - left.Valuation + 1, i =>
                MellinGerm.Total(n - right.Valuation + 1, j =>
                    left[m - i] * right[n - j] * below[i + j] * MellinGerm.Binomial(i + j, i) * a.Slope.Pow(i) * b.Slope.Pow(j)
                )
            );
        return ElementSum.Of(
            from m in MellinGerm.Weights(left.Valuation, a.Logs, logScale)
            from n in MellinGerm.Weights(right.Valuation, b.Logs, logScale)
            let coefficient = Coefficient(m.Index, n.Index)
            where !coefficient.IsSyntacticZero
            select coefficient * m.Weight() * n.Weight()
        );
    }

    /// <summary>For sin^p cos^q over whole quarters of a period, each of which gives B((p + 1)/2, (q + 1)/2)/2 up to its sign.</summary>
    private Element? OfSinePowers(int? degree)
    {
        if (
            degree != 0
            || kernel.AsSinePowers() is not var (angle, factor, p, q, oddSin, oddCos)
            || 2 * angle / (Constants.Pi * U.Value) is not { IsRational: true, Rational: { IsInteger: true, Sign: > 0 } quarters }
        )
        {
            return null;
        }

        int Sign(int quarter) => (oddSin && quarter >= 2) ^ (oddCos && quarter is 1 or 2) ? -1 : 1;
        Rational signs = ((quarters / 4).Floor() * Enumerable.Range(0, 4).Sum(Sign)) + Enumerable.Range(0, (int)(quarters.Numerator % 4)).Sum(Sign);
        Element frequency = angle / U.Value;
        if (Cut(p, q) is not { } left || Cut(q, p) is not { } right)
        {
            return null;
        }

        Element beta = BetaPart(((p + 1) / 2, Half, 0), ((q + 1) / 2, Half, 0), () => region.LogScale - Constants.Log(frequency));
        return signs * factor / frequency * ((beta / 2) + left + right);

        // The beta function cuts at a value of w = sin t, not of t: each negative power of w in the primitive has a constant term in t.
        Element? Cut(Element own, Element other)
        {
            if (ConstantField.AsInteger(own) is not { Sign: < 0 } lowest)
            {
                return own.IsParametric && Constants.Assumptions.SignsOf(own + 2) != Signs.Positive ? null : Element.Zero;
            }

            MellinGerm cosecant = MellinGerm.Sine(Field, 0, 1).Inverse();
            Series sinc = Recurrence.Finite(Field.X, Enumerable.Range(1, -(int)lowest).Select(i => ((Exponent)i, cosecant[i - 1])));
            return MellinGerm.Total(-(int)lowest / 2, j =>
            {
                int m = -((int)lowest + 1 + (2 * j));
                return MellinGerm.Binomial((other - 1) / 2, j) * (j % 2 == 0 ? 1 : -1) * Recurrence.Power(sinc, m)[m] / m;
            });
        }
    }

    /// <summary>
    /// For exp(c*u) times sines and cosines of multiples of u, on (0, 1): by parts, I(n) = (exp(λ) - n*I(n - 1))/λ with λ = c + iω.
    /// </summary>
    private Element? OfExponential(int? degree)
    {
        Element rate = kernel.Growth / U.Value;
        if (degree is not >= 0 || U.IsIn(rate) || kernel.AsHarmonics() is not { } harmonics || harmonics.Exists(term => U.IsIn(term.Angle / U.Value)))
        {
            return null;
        }

        return ElementSum.Of(
            harmonics.Select(term =>
            {
                Element frequency = term.Angle / U.Value,
                    norm = rate.Pow(2) + frequency.Pow(2);
                if (Field.Lead(norm) is null)
                {
                    return term.Cos / (degree.Value + 1);
                }

                (Element sin, Element cos) = Trigonometry.SinCos(Field, frequency);
                (Element re, Element im, Element size) = (0, 0, Constants.Exp(rate));
                for (int n = 0; n <= degree; n++)
                {
                    (re, im) = ((size * cos) - (n == 0 ? 1 : n * re), (size * sin) - (n * im));
                    (re, im) = (((re * rate) + (im * frequency)) / norm, ((im * rate) - (re * frequency)) / norm);
                }

                return (term.Cos * re) + (term.Sin * im);
            })
        );
    }

    /// <summary>
    /// For exp(b*u - c*u²): the error function, and by parts 2c*I(n) = (n - 1)*I(n - 2) + b*I(n - 1) - [u^(n - 1) exp(b*u - c*u²)].
    /// </summary>
    private Element? Gaussian(int? degree)
    {
        if (
            degree is not ({ } n and >= 0)
            || !kernel.IsExponential
            || U.AsPolynomial(kernel.Growth) is not [_, var b, var minusC]
            || Field.Sign(minusC) >= 0
        )
        {
            return null;
        }

        Element c = -minusC;
        Element Between(Func<int, Element> finite, int atInfinity) =>
            (region.Range.Upper is { } upper ? finite(upper) : atInfinity) - (region.Range.Lower is { } lower ? finite(lower) : -atInfinity);
        if (n == 0)
        {
            Element root = Constants.Sqrt(c);
            return Constants.Exp(b * b / (4 * c)) * Constants.Sqrt(Constants.Pi) / (2 * root)
                * Between(u => Constants.Of(Erf, root * (u - (b / (2 * c)))), 1);
        }

        Element ends = Between(u => ((Element)u).Pow(n - 1) * Constants.Exp((b - (c * u)) * u), 0);
        return ((n == 1 ? 0 : (n - 1) * region.Moment(kernel, n - 2, 0)!) + (b * region.Moment(kernel, n - 1, 0)!) - ends) / (2 * c);
    }

    private Element? RationalFunction(int? degree) =>
        degree is { } n && kernel.Factors.IsOne && kernel.Growth.IsSyntacticZero ? PartialFractions.Of(U, n, kernel.Divisor)?.Integral(region) : null;

    /// <summary>For v^b log(v)^k with v = a + c*u, where the integral converges: u^n is a polynomial in v.</summary>
    private Element? OfShiftedPower(int? degree)
    {
        (Atom Atom, Exponent Exponent)[] logs = [.. kernel.Factors.Factors.Where(part => part.Atom is ConstantAtom { Kind: ConstantKind.Log })];
        MomentKernel powers = kernel with { Factors = kernel.Factors / PowerProduct.Of(logs) };
        Element? v = logs.Length == 1 ? logs[0].Atom.Arguments[0] : null;
        (Element Factor, Element Ratio, Exponent Degree, Element Power, int Logs)? form = powers.IsExponential && v is not null
            ? (1, 0, 1, 0, 0)
            : powers.AsBinomial(U);
        int k = 0;
        if (
            degree is not ({ } n and >= 0)
            || !kernel.Growth.IsSyntacticZero
            || form is not var (factor, ratio, p, power, _)
            || p != 1
            || (logs.Length > 0 && (logs.Length > 1 || !logs[0].Exponent.TryGetInteger(out k) || k < 0))
            || U.AsPolynomial(v ?? 1 + (ratio * U.Value)) is not [{ IsSyntacticZero: false } a, var c]
            || !(powers.IsExponential || (c - (ratio * a)).IsSyntacticZero)
            || Constants.Assumptions.SignsOf(region.Range.Upper is null ? -power - n - 1 : a + c) != Signs.Positive
        )
        {
            return null;
        }

        // The primitive of v^(z - 1) log(v)^k is the derivative of order k of v^z/z in z.
        Element Primitive(Element z, Element at) => (MellinGerm.Power(Field, at, z, 1) * Pole(z))[k] * MellinGerm.Factorial(k);
        return factor
            / (Constants.Pow(a, power) * c.Pow(n + 1))
            * MellinGerm.Total(n + 1, i =>
                MellinGerm.Binomial(n, i) * (-a).Pow(n - i) * (
                    (region.Range.Upper is null ? 0 : Primitive(power + i + 1, a + c)) - Primitive(power + i + 1, a)
                )
            );
    }

    /// <summary>
    /// For a logarithm, an arctangent or an error function on (0, 1) that is finite at 0: against the primitive of u^n that vanishes at 1.
    /// </summary>
    private Element? ByParts(int? degree) =>
        degree is { } n and >= 0 && Slope() is { } slope && U.AsPolynomial(kernel.Factors.Factors[0].Atom.Arguments[0]) is not null
            ? (U.Substitute(Element.From(kernel.Factors), 0) + region.Total((1 - U.Value.Pow(n + 1)) * slope)) / (n + 1)
            : null;
}
