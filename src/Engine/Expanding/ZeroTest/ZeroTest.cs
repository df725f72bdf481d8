using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// The zero test for D-algebraic transseries (Chen, Fang and van der Hoeven, "A zero-test for D-algebraic transseries", section 7). Ritt
/// reduction of the derivatives of Q by Q leaves a remainder of lower rank, which vanishes if Q does. If it vanishes, the reduction is a
/// linear differential equation for Q, so a Q that is not zero has a root of the indicial polynomial as its valuation: finitely many
/// blocks, each of a flatter level, decide.
/// </summary>
internal sealed class ZeroTest(Tower tower)
{
    private const int LongestChain = 16;
    private const int DeepestRecursion = 64;
    private const int RememberedFactors = 12;

    /// <summary>The content of a polynomial with at most so many terms is not worth a gcd.</summary>
    private const int ShortPolynomial = 24;

    private readonly Ranking ranking = new();
    private readonly HashSet<Polynomial> open = [];
    private readonly List<Polynomial> extraneous = [];

    public bool RanOutOfWork { get; private set; }

    private Field Field => tower.Field;

    /// <summary>Whether the value is zero, or null if that is outside the algorithm or its share of the work.</summary>
    public bool? Decide(Element value)
    {
        if (value.HasWaves || open.Count >= DeepestRecursion || !open.Add(value.Numerator))
        {
            return null;
        }

        try
        {
            Trace(() => $"ZeroTest({Printer.Abridge(value)})", depth: -1);
            // Half the work stays with the search, which may still find a term.
            long start = Field.Work.Spent,
                share = (Field.Work.Limit - start) / 2;
            bool? verdict = open.Count > 1 ? Test(value) : tower.Attempt(share, () => Test(value));
            RanOutOfWork = verdict is null && Field.Work.Spent - start > share;
            Trace(() =>
                verdict switch
                {
                    true => "zero",
                    false => "not zero",
                    null => "undecided",
                }
            );
            return verdict;
        }
        finally
        {
            open.Remove(value.Numerator);
        }
    }

    private bool? Test(Element value)
    {
        Consequence normal = Normalise(new Consequence(value, [1]));
        Polynomial q = normal.Value.Numerator;
        if (q.IsZero || ranking.Leader(q) is not { } leader)
        {
            return Field.IsZero(Element.From(q));
        }

        (Exponent low, Exponent high) = q.Range(leader);
        Element initial = Element.From(q.Coefficient(leader, high));
        bool? verdict;
        if (low == high || Field.IsZero(initial))
        {
            verdict =
                low != high ? Field.IsZero(Element.From(q) - (initial * leader.Pow(high)))
                : initial.IsRational && high == 1 ? ByDerivatives(q, leader, normal.Operator[0])
                : Field.IsZero(initial) || Field.IsZero(leader);
            leader = null;
        }
        else
        {
            Remember(initial.Numerator);
            verdict = ByRelation(q, leader)
                ?? (DifferenceStep(leader) is not null ? ByShifts(q, leader) : ByDerivatives(q, leader, normal.Operator[0]));
        }

        if (verdict == true)
        {
            Field.Relations.Add(Element.From(q), leader);
            if (!Field.Relations.Imply(value))
            {
                Field.Relations.Add(value, null);
            }
        }

        return verdict;
    }

    /// <summary>A step of Euclid's algorithm, where the leader is algebraic: a relation P = 0 makes quotient * Q the negative of P rem Q.</summary>
    private bool? ByRelation(Polynomial q, Atom leader)
    {
        if (
            Field.Relations.All.LastOrDefault(known => known.Leader == leader && ranking.Leader(known.Polynomial) == leader).Polynomial
            is not { } relation
        )
        {
            return null;
        }

        (_, Polynomial quotient, Polynomial remainder) = relation.PseudoDivide(q, leader);
        Element rest = Normalise(new Consequence(Element.From(remainder), [])).Value;
        Trace(() => $"the relation rem Q: {Printer.Abridge(rest)}");
        if (quotient.IsZero)
        {
            return null;
        }

        if (!Field.IsZero(rest))
        {
            return false;
        }

        return Field.IsZero(Element.From(quotient)) ? null : true;
    }

    private bool? ByDerivatives(Polynomial q, Atom leader, Element factor)
    {
        Element value = Element.From(q);
        Scale level = value.Level!;
        List<(Consequence Member, Atom Leader)> chain = [(new Consequence(value, [1]), leader)];
        Consequence current = chain[0].Member;
        for (int step = 0; step < LongestChain; step++)
        {
            current = Normalise(
                new Consequence(Field.Derivation.Delta(current.Value, level), LinearOperator.Compose([0, 1], current.Operator, level))
            );
            foreach ((Consequence member, Atom variable) in chain.Sorted((a, b) => ranking.Compare(b.Leader, a.Leader)))
            {
                current = Reduce(current, member, variable);
            }

            Atom? next = ranking.Leader(current.Value.Numerator);
            Trace(() => $"derivative {step + 1} rem the chain: {Printer.Abridge(current.Value)}");
            if (ranking.Compare(next, leader) <= 0)
            {
                return Field.IsZero(current.Value) ? ByIndicialRoots(value, current.Operator, level, factor) : false;
            }

            chain.RemoveAll(entry => entry.Leader == next);
            chain.Add((current, next!));
        }

        return null;
    }

    /// <summary>
    /// Decides a solution of a homogeneous linear equation by its blocks at the roots of the indicial polynomial (Chen, Fang and van der Hoeven, "A
    /// zero-test for D-algebraic transseries", proposition 6).
    /// </summary>
    private bool? ByIndicialRoots(Element value, Element[] equation, Scale level, Element factor)
    {
        (Element Coefficient, PowerProduct Monomial)?[] leads = [.. equation.Select(Field.Zeros.Dominant)];
        if (leads.OfType<(Element, PowerProduct Monomial)>().Select(lead => lead.Monomial).Sorted(Scale.Compare).LastOrDefault() is not { } largest)
        {
            return null;
        }

        Element[] indicial = Univariate.Trim([
            .. leads.Select((lead, i) => lead is var (c, m) && m.Equals(largest) ? (i % 2 == 0 ? c : -c) : Element.Zero),
        ]);
        Series series = Field.Expander.Expand(value, level);

        // A valuation is real, so it is a root of the real part and of the imaginary part.
        if (indicial.Any(coefficient => coefficient.MayBeComplex))
        {
            Element[] real = Univariate.Trim([.. indicial.Select(coefficient => ComplexConstants.Parts(coefficient).Re)]);
            indicial = real.Length > 0 ? real : [.. indicial.Select(coefficient => ComplexConstants.Parts(coefficient).Im)];
        }

        // The trace speaks of the value that was asked about, not of its normalised multiple.
        string Order(Exponent exponent) =>
            Field.Text.Term(1, PowerProduct.Of(level, -exponent - Field.Zeros.Dominant(factor)!.Value.Monomial[level]));
        if (indicial.Length <= 2)
        {
            Exponent? root = indicial.Length == 2 ? -indicial[0] / indicial[1] : (Exponent?)null;
            Trace(() => root is null ? "the indicial polynomial has no root" : $"the only possible valuation is the order {Order(root.Value)}");
            return root is null || Field.IsZero(series[root.Value]);
        }

        // No root lies beyond a point at which all Taylor coefficients have one sign.
        int bound = 0;
        for (int sign = Field.Sign(indicial[^1]); indicial.Shift(bound).Any(c => Field.Sign(c) == -sign); bound = checked((2 * bound) + 1))
        {
            Field.Work.Spend(bound);
        }

        Trace(() => $"the indicial polynomial bounds the valuation by the order {Order(bound)}");
        for (int i = 0; series.Grid.TryGetPoint(i, out Exponent point) && Exponent.Compare(point, bound) <= 0; i++)
        {
            Field.Work.Spend(8);
            if (Field.IsZero(indicial.Evaluate(point.Value)) && !Field.IsZero(series[point]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The same test for sums and the gamma function, which are not D-algebraic: their recurrences take the place of derivatives.</summary>
    private bool? ByShifts(Polynomial q, Atom leader)
    {
        Element value = Element.From(q);
        Rational step = DifferenceStep(leader)!.Value;
        foreach (Rational other in Dependencies.Closure([value]).Select(DifferenceStep).OfType<Rational>())
        {
            step *= (step / other).Denominator;
        }

        Element shifted = Relations.Simplify(tower.Composition.Compose(value, Field.X + (Element)step));
        (Polynomial multiplier, Polynomial quotient, Polynomial remainder) = shifted.Numerator.PseudoDivide(q, leader);
        Element rest = Element.From(remainder);
        Trace(() => $"the shift by {step} rem Q: {Printer.Abridge(rest)}");
        if (ranking.Leader(rest.Numerator) is { } next && DifferenceStep(next) is not null && ranking.Compare(next, leader) > 0)
        {
            return null;
        }

        if (!Field.IsZero(rest))
        {
            return false;
        }

        // Now Q(X + step) = ratio * Q.
        Element ratio = Element.Create(quotient, shifted.Denominator) / Element.From(multiplier);
        Element growth = Field.X * (ratio - 1) / step;
        if (Scale.IsBelow(Field.X, value.Level))
        {
            // If the initial grows by the same factor, their quotient is periodic, and so constant.
            Element initial = Element.From(q.Coefficient(leader, q.Range(leader).High));
            return Field.IsZero(tower.Composition.Compose(initial, Field.X + (Element)step) - (ratio * initial))
                ? Field.IsZero(Field.Expander.ConstantPart(value / initial))
                : null;
        }

        Trace(() => $"Q grows by the factor {tower.Describe(ratio)} a step, which leaves it one possible order");
        return tower.Growth(growth) > 0 || Field.IsZero(Field.Expander.Expand(value, Field.X)[-Field.Expander.ConstantPart(growth)]);
    }

    /// <summary>The least shift of X that an atom's recurrence follows, if it has one.</summary>
    private Rational? DifferenceStep(Atom atom)
    {
        if (atom is CompositeAtom composite)
        {
            return
                DifferenceStep(composite.Source) is { } inner
                && Field.Derivation.Of(tower.Composition.ImageOfX(composite.Substitution)) is { IsRational: true } slope
                && !slope.IsSyntacticZero
                ? inner / slope.Rational
                : null;
        }

        return tower.Composition.RecurrenceOf(Dependencies.JetOf(atom).Root) is ({ IsRational: true } step, _, _) ? step.Rational.Abs() : null;
    }

    private Consequence Reduce(Consequence dividend, Consequence divisor, Atom leader)
    {
        if (!dividend.Value.Numerator.Atoms.Contains(leader))
        {
            return dividend;
        }

        (Polynomial multiplier, Polynomial quotient, Polynomial remainder) = dividend.Value.Numerator.PseudoDivide(divisor.Value.Numerator, leader);
        return Normalise(
            new Consequence(
                Element.From(remainder),
                dividend.Operator.Times(Element.From(multiplier)).Plus(divisor.Operator.Times(-Element.From(quotient)))
            )
        );
    }

    /// <summary>Substitutes aliases, reduces by the known relations, and removes the denominator and the content, against expression swell.</summary>
    private Consequence Normalise(Consequence consequence)
    {
        Element value = Relations.Simplify(consequence.Value),
            factor = Element.One;
        foreach ((Polynomial relation, Atom? leader) in Field.Relations.All.Reverse().ToArray())
        {
            if (leader is not null && value.Numerator.Atoms.Contains(leader) && ranking.Leader(relation) == leader)
            {
                (Polynomial multiplier, _, Polynomial remainder) = value.Numerator.PseudoDivide(relation, leader);
                (value, factor) = (Element.Create(remainder, value.Denominator), factor * Element.From(multiplier));
            }
        }

        if (value.IsSyntacticZero)
        {
            return new Consequence(value, consequence.Operator.Times(factor));
        }

        (Rational content, PowerProduct common, _) = value.Numerator.Split();
        PowerProduct units = common.Where(atom => atom.Degree < 2 && (atom.IsPositive || (value.Numerator.Terms.Length > 1 && !Field.IsZero(atom))));
        Polynomial core = value.Numerator.Times(units.Pow(-1), content.Inverse());
        factor *= Element.From(value.Denominator.Extend(Polynomial.Of(units.Pow(-1), content.Inverse()), Denominator.One));
        Array.ForEach(value.Denominator.Factors, divisor => Remember(divisor.Base));
        foreach (Polynomial divisor in extraneous)
        {
            for (; divisor.Atoms.All(core.Atoms.Contains) && core.TryDivide(divisor) is { } quotient; core = quotient)
            {
                factor /= Element.From(divisor);
            }
        }

        if (
            core.Terms.Length > ShortPolynomial
            && ranking.Leader(core) is { } top
            && HeuristicGcd.Content(core, top) is { } shared
            && core.TryDivide(shared) is { } reduced
            && !Field.IsZero(Element.From(shared))
        )
        {
            (core, factor) = (reduced, factor / Element.From(shared));
        }

        Element primitive = Element.From(core);
        return primitive.Denominator.IsOne
            ? new Consequence(primitive, consequence.Operator.Times(factor))
            : Normalise(new Consequence(primitive, consequence.Operator.Times(factor)));
    }

    /// <summary>Notes a factor that is not zero and that pseudo-division multiplies by; dividing it out again leaves the subresultant.</summary>
    private void Remember(Polynomial multiplier)
    {
        if (multiplier.Split().Primitive is { IsRational: false } primitive && !extraneous.Contains(primitive))
        {
            extraneous.Insert(0, primitive);
            extraneous.RemoveRange(Math.Min(extraneous.Count, RememberedFactors), Math.Max(0, extraneous.Count - RememberedFactors));
        }
    }

    private void Trace(Func<string> line, int depth = 0) => tower.Context.Trace?.Invoke(new string(' ', 2 * (open.Count + depth)) + line());

    /// <summary>A value that equals a linear differential operator, in the derivation of Q's level, applied to Q.</summary>
    private sealed record Consequence(Element Value, Element[] Operator);
}
