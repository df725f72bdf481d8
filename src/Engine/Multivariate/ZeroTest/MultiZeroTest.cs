using TransseriesDsl.Engine.Taylor;

namespace TransseriesDsl.Engine.Multivariate;

/// <summary>
/// Péladan-Germa's and van der Hoeven's zero test. The ideal of a polynomial grows by derivatives until it holds those of all its
/// generators, which it must, since the ring is Noetherian. If they all vanish at the point, so does every derivative, and the series
/// is zero. A question that is out of its reach is declined.
/// </summary>
internal sealed class MultiZeroTest(MultiRing ring, Action<string>? trace)
{
    /// <summary>The steps of the searches for a coefficient that is not zero. In two variables they reach about degrees 30 and 120.</summary>
    private const long ShortSearch = 400_000,
        LongSearch = 10_000_000;

    private readonly JetRing jets = new(ring.Dimension, ring.Work);

    /// <summary>A derivation of the polynomials.</summary>
    private delegate SparsePolynomial Direction(SparsePolynomial value);

    private Work Work => ring.Work;

    public bool IsZero(MultiValue value)
    {
        if (value.IsPolynomial)
        {
            return value.Terms.All(term => SeriesField.IsZero(term.Coefficient));
        }

        // The ideal of a series that is not zero is far harder to close than to find one of its terms.
        int? time = Time(value);
        if (time is null && Attempt(() => Spans(jets.Fraction(value).Above, Along(ring.Variables), [], isWhole: true)) is { } verdict)
        {
            return verdict;
        }

        if (FirstIndex(value, ShortSearch) is not null)
        {
            return false;
        }

        // An ideal that is slow to close makes a longer search worth its while.
        long limit = Work.Limit;
        try
        {
            Work.Limit = Math.Min(limit, Work.Spent + LongSearch);
            return ByIdeal();
        }
        catch (TransseriesException) when (Work.Spent > Work.Limit && Work.Spent <= limit) { }
        finally
        {
            Work.Limit = limit;
        }

        return FirstIndex(value, LongSearch) is null && ByIdeal();

        bool ByIdeal()
        {
            SparsePolynomial above = jets.Fraction(value).Above;
            return time is null
                ? Close(new GroebnerBasis(ring.Dimension, Work), above, Along(ring.Variables), isWhole: true)!.Value
                : VanishesInTime(above, time.Value);
        }

        static bool? Attempt(Func<bool?> test) => (bool?)DeclinedException.Attempt<object>(() => test());
    }

    /// <summary>Whether a series is zero where all but some variables are.</summary>
    public bool IsZeroAlong(MultiValue value, IEnumerable<int> variables) => Vanishes(jets.Polynomial(value), Along(variables), []);

    /// <summary>Whether a series is a multiple of one that has a simple zero in a variable.</summary>
    public bool Divides(MultiValue divisor, int variable, MultiValue value)
    {
        (SparsePolynomial above, SparsePolynomial below) = jets.Fraction(value);
        SparsePolynomial surface = jets.Polynomial(divisor),
            normal = jets.Derivative(surface, variable);

        // These derivations take the divisor to zero, and span the directions within the surface on which it vanishes.
        Direction[] tangents =
        [
            .. ring.Variables.Where(k => k != variable).Select(k => (Direction)(p =>
                jets.Derivative(p, k).Times(normal, Work) - jets.Derivative(p, variable).Times(jets.Derivative(surface, k), Work)
            )),
        ];

        // The numerator must vanish on the surface to a higher order than the denominator.
        for (; Vanishes(above, tangents, [surface]); (above, below) = (jets.Derivative(above, variable), jets.Derivative(below, variable)))
        {
            if (!Vanishes(below, tangents, [surface]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether a series is a multiple of a homogeneous polynomial with rational coefficients. It is just if its derivatives of each order at the
    /// point, along a line with unknown slopes, are multiples of the polynomial in those slopes. Finitely many of them generate the others.
    /// </summary>
    public bool FormDivides(MultiValue form, MultiValue value)
    {
        SparsePolynomial next = jets.Polynomial(value);
        SparsePolynomial[] slopes = Array.ConvertAll(ring.Variables, jets.Slope);
        SparsePolynomial cone = ring.Variables.Aggregate(jets.Polynomial(form), (p, k) => p.Substitute(k, slopes[k], Work));
        GroebnerBasis multiples = new(ring.Dimension, Work),
            basis = new(ring.Dimension, Work);
        multiples.Add(cone);
        basis.Add(cone);
        for (int related = 0; ;)
        {
            next = jets.Clear(next);
            if (!jets.AtPointBySlopes(multiples.Reduce(next)).Values.All(SeriesField.IsZero))
            {
                return false;
            }

            for (; related < jets.Relations.Count; related++)
            {
                basis.Add(jets.Relations[related]);
            }

            SparsePolynomial member = basis.Reduce(next);
            if (member.IsZero)
            {
                return true;
            }

            basis.Add(member);
            next = ring.Variables.Aggregate(new SparsePolynomial(), (sum, k) => sum + jets.Derivative(member, k).Times(slopes[k], Work));
        }
    }

    /// <summary>The index of a coefficient that is not zero, among the lowest, if a short search finds one.</summary>
    public Powers? FirstIndex(MultiValue value, long allowance = LongSearch)
    {
        long limit = Work.Spent + Math.Min(allowance, (Work.Limit - Work.Spent) / 2);
        Func<Powers, bool> isFound = ResidueSearch.Applies(value, ring.Dimension)
            ? ResidueSearch.For(value, Work)
            : index => !SeriesField.IsZero(value.At(index, Work));
        for (int degree = 0; ; degree++)
        {
            foreach (Powers index in Powers.OfDegree(degree, ring.Variables))
            {
                Work.Spend(10 * ring.Dimension);
                if (Work.Spent > limit || isFound(index))
                {
                    return Work.Spent > limit ? null : index;
                }
            }
        }
    }

    /// <summary>If some solutions have an arbitrary function as their initial value: the one variable in which they all evolve.</summary>
    private static int? Time(MultiValue value) =>
        MultiNode
            .Closure(value.Nodes)
            .OfType<SolutionNode>()
            .Where(solution => !solution.IsOfFiniteType)
            .SelectMany(solution => solution.Equations.SelectMany(law => law.Order.Support))
            .Distinct()
            .ToArray()
            is [var time]
            ? time
            : null;

    private Direction[] Along(IEnumerable<int> variables) =>
        [.. variables.Select(k => (Direction)(p => jets.Derivative(p, k)))];

    /// <summary>Whether a polynomial vanishes in some directions, in which some others are known to.</summary>
    private bool Vanishes(SparsePolynomial value, Direction[] derivations, SparsePolynomial[] zeros)
    {
        var basis = new GroebnerBasis(ring.Dimension, Work);
        Array.ForEach(zeros, basis.Add);
        return Spans(value, derivations, zeros, isWhole: false) ?? Close(basis, value, derivations, isWhole: false)!.Value;
    }

    /// <summary>
    /// Where derivatives keep the degree, as for polynomials in exp, sin and cos, they span a finite space, which is far cheaper to close.
    /// </summary>
    private bool? Spans(SparsePolynomial value, Direction[] derivations, SparsePolynomial[] zeros, bool isWhole)
    {
        var span = new LinearSpan(Work);
        Array.ForEach(zeros, span.Add);
        return Close(span, value, derivations, isWhole, jets.Clear(value).Degree);
    }

    /// <summary>Adds a polynomial and its derivatives until they bring nothing new; false as soon as one is not zero at the point.</summary>
    /// <param name="basis">Receives them.</param>
    /// <param name="value">The polynomial.</param>
    /// <param name="derivations">The directions in which it is to vanish.</param>
    /// <param name="isWhole">Whether they are all directions, so that no polynomial in the variables alone vanishes.</param>
    /// <param name="highestDegree">Past this degree, the answer is null.</param>
    private bool? Close(IReducer basis, SparsePolynomial value, Direction[] derivations, bool isWhole, int highestDegree = int.MaxValue)
    {
        var pending = new Queue<SparsePolynomial>([value]);
        int members = 0;
        for (int related = 0; pending.Count > 0;)
        {
            // A look at the point costs far less than completing the basis.
            SparsePolynomial next = jets.Clear(pending.Dequeue());
            if (!SeriesField.IsZero(jets.AtPoint(next)))
            {
                return false;
            }

            for (; related < jets.Relations.Count; related++)
            {
                basis.Add(jets.Relations[related]);
            }

            next = basis.Reduce(next);
            if (next.IsZero)
            {
                continue;
            }

            if (isWhole && next.Indeterminates.All(i => i < ring.Dimension))
            {
                return false;
            }

            if (next.Degree > highestDegree)
            {
                return null;
            }

            members++;
            basis.Add(next);
            Array.ForEach(derivations, derivation => pending.Enqueue(derivation(next)));
        }

        trace?.Invoke(FormattableString.Invariant($"{members} polynomials vanish at the point, and generate their own derivatives"));
        return true;
    }

    /// <summary>
    /// The same argument with infinitely many derivatives in space. Each derivative in time must vanish at time zero, which is a test
    /// on the initial values, until one follows from the earlier ones and their derivatives in space.
    /// </summary>
    private bool VanishesInTime(SparsePolynomial value, int time)
    {
        int[] space = [.. ring.Variables.Where(k => k != time)];
        Direction[] initially = [.. Along(space).Select(d => (Direction)(p => AtStart(d(p), time)))];
        var basis = new GroebnerBasis(ring.Dimension, Work);
        List<SparsePolynomial> members = [];
        for (; !value.IsZero; value = basis.Reduce(value))
        {
            if (!Vanishes(AtStart(value, time), initially, []))
            {
                return false;
            }

            members.Add(value);
            value = jets.Clear(jets.Derivative(value, time));
            foreach (SparsePolynomial member in members)
            {
                IEnumerable<Powers> orders = Enumerable.Range(0, Math.Max(0, Order(value) - Order(member)) + 1)
                    .SelectMany(k => Powers.OfDegree(k, space));
                orders.Select(order => jets.Clear(jets.Derivative(member, order))).Concat(jets.Relations).ToList().ForEach(basis.Add);
            }
        }

        return true;

        int Order(SparsePolynomial p) =>
            p.Indeterminates.Select(i => jets.JetOf(i) is var (_, order) ? order.Degree - order[time] : 0).DefaultIfEmpty().Max();
    }

    /// <summary>A polynomial at time zero, where the evolving solutions are their initial values.</summary>
    private SparsePolynomial AtStart(SparsePolynomial value, int time)
    {
        foreach (int i in value.Indeterminates.ToList())
        {
            if (jets.JetOf(i) is ({ IsOfFiniteType: false } solution, var order))
            {
                Law start = solution.Laws.First(law => law.Covers(order));
                value = value.Substitute(i, jets.Derivative(jets.Polynomial(start.Value), order - start.Order), Work);
            }
        }

        return value.Substitute(time, [], Work);
    }
}
