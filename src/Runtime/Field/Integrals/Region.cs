using System.ComponentModel;

namespace TransseriesDsl.CompilerServices;

/// <summary>
/// A region of an integral or a sum, in its own variable u: a linear map that takes a function of u to its finite part over the range of u.
/// Where that diverges, the range is cut at a distance d = s*u from the end, for the scale s of the region, and the constant term in d
/// and log d is kept. What is dropped belongs to the neighbouring region, so the finite parts of all regions add up to the whole.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Region
{
    private readonly Element? logScale;
    private readonly Dictionary<(MomentKernel, Exponent, int), Element?> moments = [];
    private readonly Dictionary<(Element, Exponent), RegionAtom> atoms = [];

    /// <param name="variable">The bound parameter u.</param>
    /// <param name="logScale">The logarithm of the scale, if it is flat enough to be part of a block.</param>
    /// <param name="alternates">Whether the term of a sum at u has the further factor (-1)^u.</param>
    internal Region(ConstantAtom variable, Element? logScale, bool alternates)
    {
        Variable = new BoundParameter(variable);
        this.logScale = logScale;
        Alternates = alternates;
        Ends = new RegionEnds(Variable);
    }

    internal BoundParameter Variable { get; }

    internal BoundRange Range => Variable.Range;

    internal bool Alternates { get; }

    internal RegionEnds Ends { get; }

    internal Field Field => Variable.Field;

    internal Element? KnownLogScale => logScale;

    internal Element LogScale =>
        logScale ?? throw new TransseriesException(Failure.Undecided, "two regions overlap in a logarithm that is no term of the expansion");

    /// <summary>In the compiler: told of each constant that this region defines.</summary>
    internal Action<ConstantAtom, RegionConstant>? OnDefine { get; set; }

    /// <summary>The constants that this region has defined, by their integrands.</summary>
    internal Dictionary<Element, Element> Defined { get; } = [];

    /// <summary>
    /// Gives a function of the variable its expansion at an end of the range (0 is the lower one), as an element times powers of atoms.
    /// </summary>
    public void Send(int end, Element function, Element coefficient, params (Element Atom, Exponent Exponent)[] factors) =>
        Ends.Images[(end, function)] = new Image(coefficient, PowerProduct.Of(factors.Select(factor => (factor.Atom.Atom, factor.Exponent))));

    /// <summary>The series whose blocks are the finite parts of those of a term.</summary>
    /// <param name="term">A function of the variable.</param>
    /// <param name="descent">If not zero, the term at u has the further factor b^(-descent*u), where b is the basis element.</param>
    /// <param name="basis">The basis element of the series.</param>
    public Element Termwise(Element term, Exponent descent, Element basis) =>
        atoms.TryGetValue((term, descent), out RegionAtom? atom)
            ? atom
            : atoms[(term, descent)] = new RegionAtom(this, term, descent, (Scale)basis.Atom);

    /// <summary>The constant that the finite part of a function of the variable defines, once its divergent terms are taken off.</summary>
    public Element Define(Element function) => RegionConstant.Define(this, function);

    /// <summary>The finite part of the integral or the sum of a function of the variable.</summary>
    internal Element Total(Element value)
    {
        if (Variable.LevelOfDependence(value) is not { } level)
        {
            return OfSeparable(value);
        }

        // What is free of the variable stays outside where it can, so that the series holds no steeper basis element.
        Denominator inner = value.Denominator.Where(factor => Variable.IsIn(Element.From(factor)));
        Element outer = Element.Create(Polynomial.One, value.Denominator.Where(factor => !Variable.IsIn(Element.From(factor))));
        return outer
            * ElementSum.Of(
                value
                    .Numerator.Collect(atom => Scale.IsBelow(level, atom.Level))
                    .Select(group =>
                    {
                        (Rational content, PowerProduct common, _) = group.Coefficient.Split();
                        PowerProduct free = PowerProduct.Of(common.Factors.Where(factor => factor.Atom.Degree < 2 && !Variable.IsIn(factor)));
                        PowerProduct exponentials =
                            (common / free).Where(atom => atom is ElementaryAtom { Kind: Elementary.Exp } && atom.Level == level);
                        Element term =
                            Element.Create(group.Coefficient.Times(Joined(exponentials, level) / (free * exponentials), content.Inverse()), inner);
                        return Element.From(Polynomial.Of(group.Product * free, content))
                            * (Variable.LevelOfDependence(term) == level ? Termwise(term, default, level) : Total(term));
                    })
            );
    }

    /// <summary>The finite part of u^power log(u)^logs times a kernel, if it has a closed form.</summary>
    internal Element? Moment(MomentKernel kernel, Exponent power, int logs)
    {
        if (!moments.TryGetValue((kernel, power, logs), out Element? moment))
        {
            // The moment of u^n is a product of about n numbers, or a sum of as many.
            long size = power.IsRational ? (long)Math.Min(power.Rational.Abs().ToDouble(), 1e6) : 0;
            Field.Work.Spend(size * (16 + (size / 4)));
            Field.Enter(steps: 200);
            try
            {
                moments[(kernel, power, logs)] = moment = Range.IsInteger
                    ? new SumMoments(this, kernel).Of(power, logs)
                    : new IntegralMoments(this, kernel).Of(power, logs);
            }
            finally
            {
                Field.Leave();
            }
        }

        return moment;
    }

    /// <summary>A product of exponentials as one. Their blocks are long polynomials in u, and it is far cheaper to add the exponents.</summary>
    private PowerProduct Joined(PowerProduct exponentials, Scale level) =>
        exponentials.Factors.Length < 2
            ? exponentials
            : PowerProduct.Of(
                Field.Elementary(
                    level, Elementary.Exp, ElementSum.Of(exponentials.Factors.Select(factor => factor.Exponent.Value * factor.Atom.Arguments[0]))
                ),
                1
            );

    /// <summary>For a sum of products of a function of the variable alone and a factor that is free of it.</summary>
    private Element OfSeparable(Element value)
    {
        value = value.Atoms.Any(atom => atom.Alias is not null && Variable.IsIn(atom)) ? Relations.Simplify(value) : value;
        Denominator inner = value.Denominator.Where(factor => Variable.IsIn(Element.From(factor)));
        var closed = new ElementSum();
        List<(PowerProduct, Rational)> others = [];
        foreach ((PowerProduct product, Rational coefficient) in value.Numerator.Terms)
        {
            (PowerProduct free, Exponent power, int logs, MomentKernel kernel) = Variable.Split(product, inner);
            if (Moment(kernel, power, logs) is { } moment)
            {
                closed.AddProduct(Element.From(Polynomial.Of(free, coefficient)), moment);
            }
            else
            {
                others.Add((product, coefficient));
            }
        }

        foreach ((PowerProduct product, Polynomial coefficient) in Polynomial.Of(others).Collect(atom => atom.Level is not null))
        {
            (Rational content, PowerProduct common, _) = coefficient.Split();
            PowerProduct free = Variable.Split(common, inner).Free.Where(atom => atom.Degree < 2);
            Element integrand = Element.Create(coefficient.Times(free.Pow(-1), content.Inverse()), inner);
            closed.AddProduct(Element.From(Polynomial.Of(product * free, content)), RegionConstant.FinitePart(this, integrand));
        }

        return closed.Total() * Element.Create(Polynomial.One, value.Denominator.Where(factor => !Variable.IsIn(Element.From(factor))));
    }
}
