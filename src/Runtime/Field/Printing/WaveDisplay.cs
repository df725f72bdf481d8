namespace TransseriesDsl.CompilerServices;

/// <summary>A sine, a cosine, a complex exponential or a power of -1, as it is printed. It takes part in no computation.</summary>
internal sealed class DisplayAtom(Field field, string function, Element argument) : Atom(field, field.Waves.Level)
{
    public const string Alternation = "(-1)^";

    /// <summary>The argument itself, as the base of any power.</summary>
    public const string Base = "";

    public string Function { get; } = function;

    public Element Argument { get; } = argument;

    internal override Element[] Arguments => [];

    internal override Element Derive() => throw new InvalidOperationException("A printed wave has no derivative.");

    private protected override Series Expand() => throw new InvalidOperationException("A wave has no series.");
}

/// <summary>Rewrites the complex exponentials of a value as a person would write them: a real wave in sines and cosines.</summary>
internal sealed class WaveDisplay(Field field)
{
    /// <summary>Powers of a sine and a cosine are tried up to this multiple of the angle.</summary>
    private const int LargestMultiple = 24;

    private static readonly Exponent Half = Exponent.From(new Rational(1, 2));

    private Element I => @field.Constants.I;

    public static bool Applies(Element value) => value.Atoms.Any(IsRewritten);

    public Element Rewrite(Element value)
    {
        Element numerator = Element.From(value.Numerator);
        Denominator denominator = Denominator.One;
        foreach ((Polynomial factor, int power) in value.Denominator.Factors)
        {
            if (WithNegativePower(numerator, factor, power) is { } quotient)
            {
                numerator = quotient;
                continue;
            }

            Element centring = Element.From(Waves.Centring(factor));
            Element? unit = new[] { centring, I * centring }.FirstOrDefault(u =>
                !ComplexConstants.HasUnit(Trigonometric((u * Element.From(factor)).Numerator))
            );
            unit ??= Element.One;
            (Rational content, PowerProduct common, Polynomial primitive) = Shortest((unit * Element.From(factor)).Numerator).Numerator.Split();
            numerator *= (unit / content).Pow(power);
            denominator *= Denominator.Of(primitive.Times(common, 1), power);
        }

        return Shortest(numerator.Numerator) * Element.Create(Polynomial.One, denominator * numerator.Denominator);
    }

    private static bool IsRewritten(Atom atom) => atom is PhaseAtom or WaveFunction { Kind: WaveKind.Exp };

    /// <summary>A quotient by the power of a wave of which all terms hold one root, as a negative power of that wave; otherwise null.</summary>
    private Element? WithNegativePower(Element numerator, Polynomial factor, int power)
    {
        foreach (WaveFunction root in numerator.Atoms.OfType<WaveFunction>().Where(atom => atom.Kind == WaveKind.Radical))
        {
            (Exponent low, Exponent high) = numerator.Numerator.Range(root);
            if (low == high && root.Argument.Denominator.IsOne && root.Argument.Numerator.Split().Primitive.Equals(factor))
            {
                Element rest = Element.Create(numerator.Numerator.Coefficient(root, low), numerator.Denominator);
                return rest * (root.Argument / Element.From(factor)).Pow(power) * Display(DisplayAtom.Base, root.Argument).Atom.Pow(low - power);
            }
        }

        return null;
    }

    private Element Shortest(Polynomial value)
    {
        Element real = Trigonometric(value);
        if (!ComplexConstants.HasUnit(real))
        {
            return real;
        }

        Element complex = ElementSum.Of(Terms(value).Select(term => term.Factor * (term.Angle.IsSyntacticZero ? 1 : Display("exp", I * term.Angle))));
        return complex.Numerator.Terms.Length <= real.Numerator.Terms.Length ? complex : real;
    }

    /// <summary>The value as a sum of factors times exp(i * angle).</summary>
    private List<(Element Angle, Element Factor)> Terms(Polynomial value)
    {
        List<(Element, Element)> terms = [];
        foreach ((PowerProduct product, Polynomial coefficient) in value.Collect(IsRewritten))
        {
            Element factor = Element.From(coefficient),
                angle = Element.Zero,
                exponent = Element.Zero;
            foreach ((Atom atom, Exponent power) in product.Factors)
            {
                if (atom is WaveFunction exponential)
                {
                    exponent += power.Value * exponential.Argument;
                }
                else if (Cycles.IsCycle(atom) && power == Half)
                {
                    factor *= Display(DisplayAtom.Alternation, field.Point is null ? field.VariableAt(field.X) : field.X);
                }
                else
                {
                    angle += (Cycles.IsCycle(atom) && Exponent.Order(power, Half) > 0 ? power - 1 : power).Value * ((PhaseAtom)atom).Phase;
                }
            }

            (Element growth, Element turn) = Waves.Parts(exponent);
            terms.Add((angle + turn, growth.IsSyntacticZero ? factor : factor * Display("exp", growth)));
        }

        return terms;
    }

    private Element Trigonometric(Polynomial value)
    {
        List<(Element Angle, Element Cos, Element Sin)> pairs = [];
        Element mean = Element.Zero;
        foreach ((Element angle, Element factor) in Terms(value))
        {
            if (angle.IsSyntacticZero)
            {
                mean += factor;
                continue;
            }

            int index = pairs.FindIndex(pair => (pair.Angle - angle).IsSyntacticZero || (pair.Angle + angle).IsSyntacticZero);
            if (index < 0)
            {
                index = pairs.Count;
                pairs.Add((field.Text.Write(angle)[0] == '-' ? -angle : angle, Element.Zero, Element.Zero));
            }

            (Element shown, Element cos, Element sin) = pairs[index];
            pairs[index] = (shown, cos + factor, sin + ((shown - angle).IsSyntacticZero ? I * factor : -I * factor));
        }

        Element harmonics = mean + ElementSum.Of(pairs.Select(pair => Harmonic(pair.Angle, pair.Cos, pair.Sin)));
        return Powers(mean, pairs).Aggregate(harmonics, (best, next) => next.Numerator.Terms.Length < best.Numerator.Terms.Length ? next : best);
    }

    /// <summary>a cos(p) + b sin(p); where a and b are alike, one function of p - π/4.</summary>
    private Element Harmonic(Element angle, Element cos, Element sin)
    {
        bool isSum = (cos - sin).IsSyntacticZero;
        return isSum || (cos + sin).IsSyntacticZero
            ? field.Constants.Sqrt(2) * sin * Display(isSum ? "cos" : "sin", angle - (field.Constants.Pi / 4))
            : (cos * Display("cos", angle)) + (sin * Display("sin", angle));
    }

    /// <summary>The same sum in powers of the sine and the cosine of its least angle, with the square of either one reduced.</summary>
    private IEnumerable<Element> Powers(Element mean, List<(Element Angle, Element Cos, Element Sin)> pairs)
    {
        Rational?[] ratios = [.. pairs.Select(pair => pair.Angle.RatioTo(pairs[0].Angle))];
        if (pairs.Count == 0 || ratios.Any(ratio => ratio is not { Sign: > 0 }))
        {
            yield break;
        }

        // Halving the angle as well finds sin(x)^2 in 1 - cos(2*x), but not sin(x/2)^2 in 1 - cos(x).
        Rational least = ratios.Min()!.Value;
        bool isEven = (least * pairs[0].Angle).Numerator.Split().Coefficient.Numerator.IsEven;
        foreach (Rational unit in isEven ? [least, least / 2] : new[] { least })
        {
            if (ratios.Any(ratio => ratio / unit is not { IsInteger: true } multiple || multiple > LargestMultiple))
            {
                continue;
            }

            (Element Sin, Element Cos) angle = (Display("sin", unit * pairs[0].Angle), Display("cos", unit * pairs[0].Angle));
            Element sum =
                mean
                + ElementSum.Of(
                    pairs.Select(
                        (pair, i) =>
                        {
                            (Element sin, Element cos) = Trigonometry.Multiple(angle, (int)(ratios[i]!.Value / unit).Numerator);
                            return (pair.Cos * cos) + (pair.Sin * sin);
                        }
                    )
                );
            foreach (Element form in new[] { Reduce(sum, angle.Cos, angle.Sin), Reduce(sum, angle.Sin, angle.Cos) })
            {
                if (unit == least || sum.Atoms.All(atom => atom.Level is not null))
                {
                    yield return form;
                }
            }
        }

        static Element Reduce(Element sum, Element reduced, Element kept) =>
            sum.Map(
                atom => atom == reduced.Atom,
                (_, power) => (1 - kept.Pow(2)).Pow(power.Rational.Numerator / 2) * reduced.Pow(power.Rational.Numerator % 2)
            );
    }

    private Element Display(string function, Element argument) =>
        field.Waves.Displayed.TryGetValue((function, argument), out Atom? atom)
            ? atom
            : field.Waves.Displayed[(function, argument)] = new DisplayAtom(field, function, argument);
}
