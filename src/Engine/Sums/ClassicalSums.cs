using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Equations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Polyzetas;

namespace TransseriesDsl.Engine.Sums;

/// <summary>The sums from a start to X whose constant terms are classical: through gamma, zeta, polylogarithms or polyzetas.</summary>
internal sealed class ClassicalSums(Interpreter interpreter)
{
    private const int LargestDegree = 24;

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    private NestedSums Nested => interpreter.Summation.Nested;

    private Element X => Field.X;

    /// <summary>The sum of the parts of f that are classical, and the other parts.</summary>
    public (Element Sum, Element Others) Split(Element f, int start)
    {
        Element sum = Element.Zero, rest = Element.Zero;
        foreach (IGrouping<PowerProduct, (PowerProduct Product, Rational Coefficient)> group in f.Numerator.Terms.GroupBy(term => Transcendental(term.Product)))
        {
            Element part = Element.Create(Polynomial.Of(group), f.Denominator), factor = part / Element.From(group.Key);
            Element? known = !factor.Atoms.All(atom => atom.Level is null || atom == Field.X) ? null : group.Key.Factors switch
            {
                [] => OfRationalFunction(factor, start),
                [(Scale { Depth: 1 }, var power)] when power == 1 && factor.Level is null => factor * OfLogarithm(X, start)!,
                [(ElementaryAtom { Kind: Elementary.Log } log, var power)] when power == 1 && factor.Level is null && OfLogarithm(1 + log.Argument, start) is { } logs => factor * logs,
                _ when factor.Denominator.Factors.Any(divisor => divisor.Base.Atoms.Contains(Field.X)) => null,
                [(Scale { Depth: < 0 } scale, var rate)] when scale.Logarithm.Equals(X) => OfGeometric(part, factor, rate, start),
                var factors when factors.All(power => power.Atom is Scale { Depth: 0 } || (power.Atom is Scale { Depth: 1 } && power.Exponent.IsInteger && power.Exponent.Sign > 0))
                    => OfPowersAndLogarithms(part, start),
                _ => null,
            };
            (sum, rest) = known is null ? (sum, rest + part) : (sum + known, rest);
        }

        return (sum, rest);
    }

    /// <summary>The sum from the start, if the antidifference is elementary.</summary>
    public Element? Telescope(Element antidifference, Element f, int start) =>
        Value(antidifference, start) is { } first && Value(f, start) is { } term ? antidifference - first + term : null;

    /// <summary>The constant term of f/2 + f'/12 - ...: what the constant of an expansion adds to that of Euler and Maclaurin.</summary>
    public Element Correction(Element f)
    {
        Element sum = Field.Expander.ConstantPart(f) / 2;
        for (int n = 2; Tower.Growth(f) >= 0; n++)
        {
            f = Field.Derivation.Of(f);
            sum += Bernoulli.Number(n) / SpecialValues.Factorial(n, Field.Work) * Field.Expander.ConstantPart(f);
        }

        return sum;
    }

    /// <summary>The sum of a polynomial in harmonic sums of the index whose coefficients are Laurent polynomials in it, by the stuffle product; or null.</summary>
    public Element? OfHarmonicSums(Formula summand, int start)
    {
        Dictionary<Atom, Word> words = [];
        Element? Leaf(Formula node)
        {
            var atom = new Indeterminate(Field);
            words[atom] = Word.Y([.. node.Operands.Skip(1).Select(index => (int)((Number)index).Value.Numerator)]);
            return atom;
        }

        if (DifferentialPolynomial.Read(interpreter, summand, new Frame(X), node => node is Call { Function: Function.Harmonic, Operands: [Variable, ..] }, Leaf) is not { } value
            || words.Count == 0 || !value.Atoms.All(atom => atom.Level is null || atom == Field.X || words.ContainsKey(atom)))
        {
            return null;
        }

        Element total = Element.Zero;
        foreach ((PowerProduct product, Polynomial coefficient) in value.Numerator.Collect(words.ContainsKey))
        {
            Element factor = Element.Create(coefficient, value.Denominator);
            if (Laurent(factor) is null || product.Factors.Any(power => power.Exponent.Sign < 0) || product.Factors.Sum(power => power.Exponent.Rational.ToDouble() * words[power.Atom].Weight) > 12)
            {
                return null;
            }

            WordPolynomial stuffle = product.Factors.SelectMany(power => Enumerable.Repeat(words[power.Atom], (int)power.Exponent.Rational.Numerator))
                .Aggregate((WordPolynomial)Word.Y(), (all, word) => WordPolynomial.Stuffle(all, word));
            foreach ((Word word, Rational times) in stuffle.Terms)
            {
                IReadOnlyList<int> w = word.Indices;
                Element UpTo(Element end) => Strict(factor, w, end) + (w.Count == 0 ? 0 : Strict(factor * X.Pow(-w[0]), [.. w.Skip(1)], end));
                total += times * (UpTo(X) - UpTo(start - 1));
            }
        }

        return total;
    }

    private PowerProduct Transcendental(PowerProduct product) =>
        product.Where(atom => atom.Level is not null) / PowerProduct.Of(Field.X, Exponent.From(product[Field.X].WholePart));

    /// <summary>The terms c X^n of a Laurent polynomial.</summary>
    private (int Degree, Element Coefficient)[]? Laurent(Element value) =>
        value.Denominator.Factors.All(factor => factor.Base.Atoms.All(atom => atom.Level is null)) && value.Numerator.Terms.All(term => term.Product[Field.X].TryGetInteger(out _))
            ? [.. value.Numerator.Collect(atom => atom == Field.X).Select(term => ((int)term.Product[Field.X].Rational.Numerator, Element.Create(term.Coefficient, value.Denominator)))]
            : null;

    /// <summary>The sum of c(k) H_w(k - 1) from 1 to the end; the polynomial part of c goes by Abel's summation.</summary>
    private Element Strict(Element c, IReadOnlyList<int> w, Element end)
    {
        Element Harmonic(IReadOnlyList<int> word) => word.Count == 0 ? 1 : Nested.Harmonic(end, word);
        (int Degree, Element Coefficient)[] terms = Laurent(c)!;
        Element sum = ElementSum.Of(terms.Where(term => term.Degree < 0).Select(term => term.Coefficient * Harmonic([-term.Degree, .. w])));
        Element partial = Nested.Antidifference(ElementSum.Of(terms.Where(term => term.Degree >= 0).Select(term => term.Coefficient * X.Pow(term.Degree))));
        return partial.IsSyntacticZero
            ? sum
            : sum + (Univariate.In(partial, Field.X)!.Evaluate(end) * Harmonic(w)) - (w.Count == 0 ? 0 : Strict(partial * X.Pow(-w[0]), [.. w.Skip(1)], end));
    }

    /// <summary>By partial fractions and the polygamma functions, if all poles are real.</summary>
    private Element? OfRationalFunction(Element f, int start)
    {
        if (Fraction(f) is not var (top, bottom) || Roots(bottom) is not { } poles)
        {
            return null;
        }

        Element polynomial = Nested.Antidifference(top.DivRem(bottom).Quotient.Evaluate(X));
        Element sum = polynomial - Univariate.In(polynomial, Field.X)!.Evaluate(start - 1);
        foreach ((Element pole, int order) in poles)
        {
            Element[] near = top.Shift(pole), cofactor = [.. bottom.Shift(pole).Skip(order)], residues = new Element[order];
            for (int i = 0; i < order; i++)
            {
                residues[i] = (near.At(i) - ElementSum.Of(Enumerable.Range(0, i).Select(j => residues[j] * cofactor.At(i - j)))) / cofactor[0];
                int n = order - 1 - i;
                sum += residues[i] * new Rational(n % 2 == 0 ? 1 : -1, SpecialValues.Factorial(n, Field.Work)) * (Tower.Gamma.Polygamma(n, X + 1 - pole) - Tower.Gamma.Polygamma(n, start - pole));
            }
        }

        return sum;
    }

    /// <summary>The sum of the logarithm of a monic rational function with real zeros and poles, by the gamma function.</summary>
    private Element? OfLogarithm(Element ratio, int start)
    {
        Element Logs((Element Root, int Order)[] roots) => ElementSum.Of(roots.Select(root => root.Order * (Tower.Gamma.LogGamma(X + 1 - root.Root) - Tower.Gamma.LogGamma(start - root.Root))));
        return Fraction(ratio) is var (top, bottom) && Roots(top) is { } zeros && Roots(bottom) is { } poles ? Logs(zeros) - Logs(poles) : null;
    }

    /// <summary>Terms k^-s log(k)^j have the derivatives of zeta as their constants, and Stieltjes' at s = 1.</summary>
    private Element OfPowersAndLogarithms(Element f, int start)
    {
        Element constant = Correction(f) - Head(f, start);
        foreach ((PowerProduct power, Polynomial coefficient) in f.Numerator.Collect(atom => atom.Level is not null))
        {
            Element s = -power[Field.X].Value, j = power.Where(atom => atom != Field.X).Factors.FirstOrDefault().Exponent.Value;
            constant += Element.Create(coefficient, f.Denominator) * (Field.Lead(s - 1) is null
                ? Tower.Constants.Of(ConstantKind.Stieltjes, j)
                : (j.Rational.Numerator.IsEven ? 1 : -1) * Tower.Constants.Of(ConstantKind.Zeta, j, s));
        }

        return Nested.Antidifference(f) + constant;
    }

    /// <summary>A polynomial times r^k telescopes, and r^k / k^s adds up to a polylogarithm for r below 1.</summary>
    private Element? OfGeometric(Element f, Element factor, Exponent rate, int start)
    {
        (int Degree, Element Coefficient)[] poles = [.. Laurent(factor)!.Where(term => term.Degree < 0)];
        if (poles.Length > 0 && rate.Sign > 0)
        {
            return null;
        }

        Element singular = ElementSum.Of(poles.Select(term => term.Coefficient * X.Pow(term.Degree))) * f / factor;
        return Telescope(Nested.Antidifference(f - singular), f - singular, start) is not { } regular ? null : regular + Nested.Antidifference(singular) - Head(singular, start)
            + ElementSum.Of(poles.Select(term => term.Coefficient * Nested.Polylog([-term.Degree], Tower.Constants.Exp(rate.Value))));
    }

    private Element Head(Element f, int start) => ElementSum.Of(Enumerable.Range(1, start - 1).Select(k => Value(f, k)!));

    private (Element[] Top, Element[] Bottom)? Fraction(Element f)
    {
        Exponent low = f.Numerator.Range(Field.X).Low;
        Element shift = low.Sign < 0 ? Field.X.Pow(-low) : Element.One;
        return f.Atoms.All(atom => atom.Level is null || atom == Field.X)
            && Univariate.In(Element.From(f.Numerator) * shift, Field.X) is { } top
            && Univariate.In(Element.From(f.Denominator.Extend(Polynomial.One, Denominator.One)) * shift, Field.X) is { } bottom ? (top, bottom) : null;
    }

    private (Element Root, int Order)[]? Roots(Element[] p) =>
        p.Length <= LargestDegree && Tower.Attempt(1_000_000, () => ConstantRoots.Of(Tower, p)) is { } roots && roots.Sum(root => root.Multiplicity) == p.Length - 1 ? roots : null;

    /// <summary>The value at an integer of an element made of basis elements alone.</summary>
    private Element? Value(Element f, int k) => Dependencies.Closure([f]).All(atom => atom is Scale or ConstantAtom) ? Tower.Attempt(1_000_000, () => Evaluate(f, k)) : null;

    private Element Evaluate(Element f, int k) => f.Map(atom => atom is Scale, (atom, exponent) => (Scale)atom switch
    {
        { Depth: 0 } => Tower.ExpLog.Pow(k, exponent.Value),
        { Depth: > 0 } scale => Tower.ExpLog.Pow(Tower.ExpLog.Log(Evaluate(Field.Logarithm(scale.Depth - 1), k)), exponent.Value),
        var scale => Tower.Constants.Exp(exponent.Value * Evaluate(scale.Logarithm, k)),
    });
}
