namespace TransseriesDsl.CompilerServices;

/// <summary>
/// The waves of a field: bounded functions of the phases, such as sin(x)^2 or 1/(2 + cos(sqrt(2)*x)). They are the coefficients of
/// monomials, on a level of their own between the constants and the transbasis. No two phases have the same order, so all are independent.
/// </summary>
internal sealed class Waves(Field field)
{
    private readonly List<PhaseAtom> phases = [];
    private readonly Dictionary<(WaveKind, Element), WaveFunction> functions = [];
    private readonly Dictionary<Atom, Atom[]> contents = [];
    private Scale? level;
    private PhaseAtom? cycle;
    private WaveRange? range;

    /// <summary>The level of the waves. It is no element of the transbasis, and nothing expands in it.</summary>
    public Scale Level => level ??= Scale.OfWaves(@field);

    /// <summary>exp(2πiX), for an integer X.</summary>
    public PhaseAtom Cycle => cycle ??= new PhaseAtom(@field, 2 * @field.Constants.Pi * @field.X, isCycle: true);

    /// <summary>The phases other than the cycle.</summary>
    public IReadOnlyList<PhaseAtom> Phases => phases;

    public WaveRange Range => range ??= new WaveRange(@field);

    /// <summary>The atoms that stand for printed sines and cosines.</summary>
    public Dictionary<(string Function, Element Argument), Atom> Displayed { get; } = [];

    public static TransseriesException Oscillates(string message) => new(Failure.Oscillates, message);

    /// <summary>The p for which a product of phase atoms is exp(ip).</summary>
    public static Element Angle(PowerProduct harmonic) =>
        ElementSum.Of(harmonic.Factors.Select(factor => factor.Exponent.Value * ((PhaseAtom)factor.Atom).Phase));

    /// <summary>A value as a finite sum of products of phase atoms with factors free of waves; null if it is none.</summary>
    public static List<(PowerProduct Harmonic, Element Factor)>? Harmonics(Element value)
    {
        value = Cycles.ClearDenominator(value);
        List<(PowerProduct Harmonic, Element Factor)> terms =
        [
            .. value.Numerator.Collect(atom => atom is PhaseAtom).Select(term => (term.Product, Element.Create(term.Coefficient, value.Denominator))),
        ];
        return terms.Exists(term => term.Factor.HasWaves) ? null : terms;
    }

    /// <summary>The complex conjugate of a wave or a constant.</summary>
    public static Element Conjugate(Element wave) =>
        wave.Map(
            atom => atom.Level is not null || ComplexConstants.IsComplex(atom),
            (atom, exponent) =>
                atom switch
                {
                    PhaseAtom => atom.Pow(-exponent),
                    WaveFunction function => atom.Field.Waves.Apply(function.Kind, Conjugate(function.Argument), exponent),
                    _ => ComplexConstants.Conjugate(atom, exponent),
                }
        );

    public static (Element Re, Element Im) Parts(Element wave)
    {
        if (wave.Level is null)
        {
            return ComplexConstants.Parts(wave);
        }

        Element conjugate = Conjugate(wave);
        return ((wave + conjugate) / 2, (conjugate - wave) * wave.Field!.Constants.I / 2);
    }

    public bool IsReal(Element wave) => !wave.MayBeComplex || field.IsZero(Parts(wave).Im);

    public PhaseAtom Phase(Element phase)
    {
        PhaseAtom? atom = phases.Find(other => other.Phase.Equals(phase));
        if (atom is null)
        {
            phases.Add(atom = new PhaseAtom(field, phase, isCycle: false));
        }

        return atom;
    }

    public WaveFunction Function(WaveKind kind, Element argument) =>
        functions.TryGetValue((kind, argument), out WaveFunction? atom)
            ? atom
            : functions[(kind, argument)] = new WaveFunction(field, kind, argument);

    /// <summary>A power of a function of a wave that lies in the function's domain, in normal form.</summary>
    public Element Apply(WaveKind kind, Element wave, Exponent exponent) =>
        kind switch
        {
            WaveKind.Exp => Exp(exponent.Value * wave),
            WaveKind.Radical => Exp(exponent.Value * Log(wave)),
            WaveKind.Log => Log(wave).Pow(exponent.Rational.Numerator),
            _ => Atan(wave).Pow(exponent.Rational.Numerator),
        };

    /// <summary>The exponential, as one atom for each term. A real multiple of a logarithm becomes a power.</summary>
    public Element Exp(Element wave)
    {
        if (!wave.IsWave)
        {
            return field.Constants.Exp(wave);
        }

        if (Cycles.Pointwise(wave, field.Constants.Exp) is { } periodic)
        {
            return periodic;
        }

        Denominator varying = wave.Denominator.Where(factor => Element.From(factor).IsWave),
            constant = wave.Denominator.Where(factor => !Element.From(factor).IsWave);
        Element product = Element.One;
        foreach ((PowerProduct key, Polynomial coefficient) in wave.Numerator.Collect(atom => atom.Level is not null))
        {
            Element unit = Element.Create(Polynomial.Of(key, 1), varying),
                multiple = Element.Create(coefficient, constant);
            if (!unit.IsWave)
            {
                product *= field.Constants.Exp(multiple);
                continue;
            }

            (Element re, Element im) = ComplexConstants.Parts(multiple);
            Atom real =
                varying.IsOne && key.Factors is [(WaveFunction { Kind: WaveKind.Log } log, var power)] && power == 1
                    ? Function(WaveKind.Radical, log.Argument)
                    : Function(WaveKind.Exp, unit);
            product *= real.Pow(re) * (im.IsSyntacticZero ? Element.One : Function(WaveKind.Exp, field.Constants.I * unit).Pow(im));
        }

        return product;
    }

    /// <summary>The principal logarithm.</summary>
    /// <exception cref="TransseriesException">The wave reaches zero or crosses the cut.</exception>
    public Element Log(Element wave)
    {
        if (!wave.IsWave)
        {
            return ComplexConstants.Log(field, wave);
        }

        Range.RequireAwayFromZero(wave);
        if (Cycles.Pointwise(wave, value => ComplexConstants.Log(field, value)) is { } periodic)
        {
            return periodic;
        }

        if (!IsReal(wave))
        {
            return Range.AvoidsCut(wave)
                ? LogOffCut(wave)
                : throw Oscillates($"the wave {Printer.Abridge(wave)} does not stay away from the cut of the logarithm, so the value jumps for ever");
        }

        return Range.Sign(wave) > 0 ? LogOfPositive(wave) : LogOfPositive(-wave) + (field.Constants.I * field.Constants.Pi);
    }

    /// <summary>The arctangent of a real wave.</summary>
    public Element Atan(Element wave)
    {
        if (!wave.IsWave)
        {
            return Trigonometry.Atan(field, wave);
        }

        // The first term of a sine is -i exp(ip)/2.
        (PowerProduct first, Rational coefficient) = wave.Numerator.Terms[0];
        int sign = first.Factors.Any(factor => ComplexConstants.IsUnit(factor.Atom)) ? -coefficient.Sign : coefficient.Sign;
        return Cycles.Pointwise(wave, value => Trigonometry.Atan(field, value)) ?? sign * (Element)Function(WaveKind.Atan, sign * wave);
    }

    /// <summary>
    /// Whether a polynomial in waves and constants is zero. Distinct harmonics are independent; other atoms need a point that shows it.
    /// </summary>
    public bool IsZero(Polynomial wave)
    {
        Element value = Element.From(wave);
        value = wave.Atoms.Contains(cycle) ? Cycles.AtIntegers(value) : value;
        if (value.Numerator.Collect(atom => atom.Level is not null).TrueForAll(term => field.Constants.IsZero(Element.From(term.Coefficient))))
        {
            return true;
        }

        if (!value.Atoms.Any(atom => atom is WaveFunction) || WaveValues.Samples(field, value).Any(ball => ball.Re.Sign != 0 || ball.Im.Sign != 0))
        {
            return false;
        }

        return field.Relations.Imply(value)
            ? true
            : throw new TransseriesException(Failure.Undecided, $"it cannot be decided whether the wave {Printer.Abridge(value)} is zero");
    }

    /// <summary>The waves, and the constant atoms that are not real, that a value holds directly or within its atoms.</summary>
    public IEnumerable<Atom> Within(Element value) =>
        level is null && !field.Constants.HasImaginaryUnit ? [] : value.Atoms.SelectMany(Within).Distinct();

    /// <summary>Forgets what atoms hold, when an equation gives a solution more of it.</summary>
    public void Forget() => contents.Clear();

    private Atom[] Within(Atom root)
    {
        if (!contents.TryGetValue(root, out Atom[]? found))
        {
            List<Atom> reached = [root];
            for (int i = 0; i < reached.Count; i++)
            {
                // Basis elements, phases and the operands of constants are real.
                IEnumerable<Element> parts = reached[i] switch
                {
                    Scale or PhaseAtom or ConstantAtom => [],
                    SolutionAtom solution => solution.Arguments.Append(solution.Residual ?? Element.Zero).Concat(solution.Holds),
                    var other => other.Arguments,
                };
                reached.AddRange([.. parts.SelectMany(part => part.Atoms).Distinct().Except(reached)]);
            }

            contents[root] = found = [.. reached.Where(atom => atom.Level is { IsOfWaves: true } || ComplexConstants.IsComplex(atom))];
        }

        return found;
    }

    /// <summary>Takes out the real exponentials and the powers of positive waves, so that log(exp(w)) is w.</summary>
    private Element LogOfPositive(Element wave)
    {
        Element sum = Element.Zero;
        (Atom Atom, Exponent Exponent)[] common = wave.Numerator.Split().Product.Factors;
        (Atom Atom, Exponent Exponent)[] exponentials = Array.FindAll(common, factor => factor.Atom is WaveFunction { Kind: WaveKind.Exp });
        Element exponent = ElementSum.Of(exponentials.Select(factor => factor.Exponent.Value * ((WaveFunction)factor.Atom).Argument));
        if (IsReal(exponent))
        {
            (sum, wave) = (exponent, wave / Element.From(PowerProduct.Of(exponentials)));
        }

        foreach ((Atom atom, Exponent power) in common)
        {
            if (atom is WaveFunction { Kind: WaveKind.Radical, Argument: var radicand } && IsReal(radicand))
            {
                (sum, wave) = (sum + (power.Value * Function(WaveKind.Log, radicand)), wave / atom.Pow(power));
            }
        }

        if (!wave.IsWave)
        {
            return sum + field.Constants.Log(wave);
        }

        // A real wave is a real polynomial over a real one, once each is centred on the mean of its harmonics.
        foreach ((Polynomial factor, int power) in wave.Denominator.Factors)
        {
            if (RealMultiple(factor) is { } real)
            {
                Element positive = Range.Sign(real) * real;
                return sum + LogOfPositive(wave * positive.Pow(power)) - (power * LogOfPositive(positive));
            }
        }

        foreach (WaveFunction known in functions.Values.Where(function => function.Kind == WaveKind.Log).OrderBy(function => function.Id).ToArray())
        {
            if (wave / known.Argument is { Denominator.IsOne: true } quotient && quotient.Numerator.Terms.Length < wave.Numerator.Terms.Length)
            {
                return IsReal(known.Argument) ? sum + known + LogOfPositive(quotient) : sum + LogOffCut(wave);
            }
        }

        return sum + LogOffCut(wave);
    }

    /// <summary>The real wave that a factor of a denominator is a multiple of, if there is one.</summary>
    public Element? RealMultiple(Polynomial factor)
    {
        Element centred = Element.From(factor) * Element.From(Centring(factor));
        Element? real = new[] { centred, field.Constants.I * centred }.FirstOrDefault(IsReal);
        return real is not { IsWave: true } || real.Atoms.Contains(cycle) ? null : real;
    }

    /// <summary>The product that makes the highest and the lowest power of each exponential opposite.</summary>
    public static PowerProduct Centring(Polynomial value) =>
        PowerProduct.Of(
            value.Atoms
                .Where(atom => atom is PhaseAtom { IsCycle: false } or WaveFunction { Kind: WaveKind.Exp })
                .Select(atom => (atom, (value.Range(atom).Low + value.Range(atom).High).Times(Exponent.From(new Rational(-1, 2)))))
        );

    /// <summary>Takes out the rational content, but not the half that each exponential of a sine has.</summary>
    private Element LogOffCut(Element wave)
    {
        Rational content = wave.Numerator.Split().Coefficient.Abs();
        bool isMeanEven = wave.Numerator.Terms.All(term =>
            term.Product.Factors.Any(factor => factor.Atom is PhaseAtom) || (term.Coefficient / content).Numerator.IsEven
        );
        content *= isMeanEven && IsReal(wave) ? 2 : 1;
        return field.Constants.Log(content) + Function(WaveKind.Log, wave / content);
    }
}
