using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using Terms = System.Collections.Generic.List<(
    TransseriesDsl.CompilerServices.Element Coefficient,
    TransseriesDsl.CompilerServices.PowerProduct Monomial
)>;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>Connects values at a start, from which on a linear equation is regular, with its basis of expansions at infinity.</summary>
/// <param name="interpreter">The interpreter.</param>
/// <param name="name">The name of the declaration.</param>
/// <param name="form">The equation.</param>
/// <param name="isRecurrence">Whether it is in shifts, and not in derivatives.</param>
/// <param name="start">The start.</param>
/// <param name="values">y, Dy and so on at the start.</param>
internal sealed class LinearConnection(Interpreter interpreter, string name, LinearForm form, bool isRecurrence, Element start, Element[] values)
{
    /// <summary>The work allowed for each attempt at a closed form.</summary>
    public const long Allowance = 3_000_000;

    /// <summary>A solution with more terms than this, beyond the number that the equation explains, is taken as an endless series.</summary>
    private const int LongestClosedForm = 8;

    private readonly FormulaGraph graph = new(interpreter.Tower.Field.Work);
    private LinearOperator? linear;
    private Element? particular;
    private Element[]? firstTerms;

    /// <summary>The distinguished solution.</summary>
    public Element Particular => particular ??= Field.IsZero(Right) ? Element.Zero : Tower.Complexly(() => Field.Solver.Solve(Operator, Right));

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    private Element Right => Tower.Complexly(() => AtX(form.Right));

    private LinearOperator Operator =>
        linear ??= new FormulaEquation(
            interpreter,
            form.Left(i => isRecurrence ? new Unknown("y", 0, new Variable() + i) : new Unknown("y", i, null)),
            Location.Infinity,
            Field.X
        ).Linearise(Element.Zero);

    private Element[] FirstTerms =>
        firstTerms ??=
            Tower.Complexly(() => new LinearBasis(interpreter, isComplex: true).FirstTerms(Operator)) is { } terms && terms.Length == form.Order
                ? terms
                : throw Tower.Refuse(ProblemId.Undecided, "no full basis of expansions was found, to which the initial values could be connected");

    /// <summary>The distinguished solution, if its terms end, and the values at the start that are left for the homogeneous equation.</summary>
    public (Element Particular, Element[] Left)? WithoutParticular() =>
        Closed(Particular, LongestClosedForm + (4 * Right.Numerator.Terms.Length) + Degree(Right)) is { } closed
            ? (closed, [.. values.Zip(AtStart(Tower.Formulas.Of(closed)), (y, s) => y - s)])
            : null;

    /// <summary>The exact solution, if the series of the basis that end suffice for the initial values.</summary>
    public Element? InClosedForm()
    {
        Element[] basis = [.. FirstTerms.Select(first => Closed(Solution(first), LongestClosedForm)).OfType<Element>()];
        return WithoutParticular() is var (closed, rest) && Fit([.. basis.Select(Tower.Formulas.Of)], rest) is { } constants
            ? closed + ElementSum.Of(constants.Zip(basis, (c, solution) => c * solution))
            : null;
    }

    /// <summary>The multiples of some solutions that add up to the given values at the start; null if there are none, or several.</summary>
    public Element[]? Fit(Formula[] solutions, Element[] wanted)
    {
        Element[][] columns = [.. solutions.Select(AtStart), wanted];
        Element[][] rows = [.. wanted.Select((_, i) => Array.ConvertAll(columns, column => column[i]))];
        for (int j = 0; j < solutions.Length; j++)
        {
            int pivot = Array.FindIndex(rows, j, row => !Field.IsZero(row[j]));
            if (pivot < 0)
            {
                return null;
            }

            (rows[j], rows[pivot]) = (rows[pivot], rows[j]);
            Element inverse = rows[j][j].Inverse();
            Element[] unit = Array.ConvertAll(rows[j], entry => entry * inverse);
            rows = [.. rows.Select((row, i) => i == j ? unit : [.. row.Zip(unit, (entry, by) => entry - (row[j] * by))])];
        }

        Element[] constants = Array.ConvertAll(rows, row => Field.IsZero(row[^1]) ? Element.Zero : row[^1]);
        return constants.Skip(solutions.Length).All(excess => excess.IsSyntacticZero) ? [.. constants.Take(solutions.Length)] : null;
    }

    /// <summary>
    /// The solution with defined constants. It ends with the first exponential order that is present: how much of a smaller solution
    /// a divergent series holds is a matter of convention.
    /// </summary>
    /// <param name="homogeneous">Gives the same solution by a homogeneous equation, for which the digits may have a proof.</param>
    public Element WithDefinedConstants(Func<Orbit?>? homogeneous = null)
    {
        List<Element> left = [.. FirstTerms];
        Orbit? orbit = null;
        while (left.Count > 0)
        {
            PowerProduct size = Size(left[0]);
            if (
                new Truncations(Field, Particular).First(4 * LongestClosedForm) is { Count: 4 * LongestClosedForm } head
                && IsFarAbove(head[^1].Monomial, size)
            )
            {
                return Particular + Beyond(head[^1].Monomial);
            }

            Element[] basis = RealBasis(left.FindAll(first => !IsFarAbove(size, Size(first))));
            left.RemoveRange(0, basis.Length);
            Element shown = Field.IsZero(Particular) || IsFarAbove(size, Size(Particular)) ? Element.Zero : Particular;
            orbit ??= Orbit([.. form.Coefficients.Select(AtX), Right], start, values);
            var matching = new LinearMatching(orbit, shown, basis);
            if (shown.IsSyntacticZero && !Right.IsSyntacticZero && Tower.Attempt(Allowance, () => homogeneous?.Invoke()) is { } other)
            {
                matching = new LinearMatching(other, shown, basis) is { IsCertified: true } certified ? certified : matching;
            }

            Element[] constants = MatchedConstants.Adjoin(interpreter, matching, name, form.Order - left.Count - basis.Length, basis.Length, values);
            if (!constants.All(c => c.IsSyntacticZero))
            {
                bool isWhole = basis.Length == form.Order && Field.IsZero(Right);
                return shown + ElementSum.Of(constants.Zip(basis, (c, solution) => c * solution)) + (isWhole ? 0 : Beyond(size));
            }
        }

        return Field.IsZero(Particular) ? Element.Zero : Particular + Beyond(Size(Particular));
    }

    /// <summary>A finite sum of terms, cut before the first exponential order that oscillates, unless the declaration may.</summary>
    public Element BeforeWaves(Element value)
    {
        if (Tower.AllowsWaves || !value.HasWaves || RemainderAtom.IsIn(value) || Waves.Harmonics(value) is not { } harmonics)
        {
            return value;
        }

        PowerProduct[] waves = [.. harmonics.Where(term => !term.Harmonic.IsOne && !Field.IsZero(term.Factor)).Select(term => Size(term.Factor))];
        Element plain = ElementSum.Of(harmonics.Where(term => term.Harmonic.IsOne).Select(term => term.Factor));
        Terms kept = new Truncations(Field, plain).First(4 * LongestClosedForm);
        kept.RemoveAll(term => !waves.All(wave => IsFarAbove(term.Monomial, wave)));
        if (waves.Length == 0 || kept.Count == 0)
        {
            return value;
        }

        return (kept.Count == 4 * LongestClosedForm ? plain : Total(kept)) + Beyond(kept[^1].Monomial);
    }

    /// <summary>The numerical solution of an equation of this kind, given its coefficients and then its right side.</summary>
    public Orbit Orbit(Element[] parts, Element from, Element[] state)
    {
        if (state.Append(from).Any(value => value.IsParametric) || form.Parts.Any(part => part.Any(node => node is Parameter)))
        {
            throw Tower.Refuse(
                ProblemId.Undecided,
                "the connection constants have no closed form that was found, and digits need values for the parameters"
            );
        }

        if (!parts.Concat(state).All(Tower.Complex.IsReal))
        {
            throw Tower.Refuse(ProblemId.Undecided, "the connection constants of an equation that is not real are found only in closed form");
        }

        for (int i = 0; i < parts.Length; i++)
        {
            Element divisor = parts[i]
                .Denominator.Factors.Aggregate(Element.One, (product, factor) => product * Element.From(factor.Base).Pow(factor.Power));
            Exponent low = parts[i].IsSyntacticZero ? 0 : parts[i].Numerator.Range(Field.X).Low;
            divisor *= low.IsInteger && low.Sign < 0 ? Field.X.Pow(-low) : Element.One;
            parts = parts.Times(divisor);
        }

        bool IsPolynomial(Element part) => Univariate.In(part, Field.X)?.All(c => c.Level is null) == true;
        Element[] coefficients = [.. parts.Take(parts.Length - 1)];
        if (isRecurrence)
        {
            return parts.All(part => new PointValue(Field, Tower.Constants.Numerics.Evaluate(from + 1, Matching.TrialBits)).OfReal(part).IsFinite)
                ? new RecurrenceOrbit(Field, coefficients, parts[^1], from, state)
                : throw Tower.Refuse(
                    ProblemId.Undecided,
                    "the connection constants have no closed form that was found, and digits need elementary coefficients"
                );
        }

        return parts.All(IsPolynomial)
            ? new DifferentialOrbit(Field, coefficients, parts[^1], from, state)
            : throw Tower.Refuse(
                ProblemId.Undecided,
                "the connection constants have no closed form that was found, and digits need rational functions as coefficients"
            );
    }

    private static Element Total(Terms terms) => ElementSum.Of(terms.Select(term => term.Coefficient * Element.From(term.Monomial)));

    private int Degree(Element value) =>
        value.Numerator.IsZero || !value.Numerator.Range(Field.X).High.TryGetInteger(out int degree) ? 0 : Math.Abs(degree);

    private Element AtX(Formula formula) => interpreter.Evaluate(formula, new Frame(Field.X));

    private PowerProduct Size(Element value) => Field.Zeros.Dominant(value)!.Value.Monomial;

    private bool IsFarAbove(PowerProduct a, PowerProduct b) => Scale.IsBelow(Field.X, Scale.Steepest(a / b)) && Scale.Compare(a, b) > 0;

    private Element Beyond(PowerProduct size) => Element.From(size) * new RemainderAtom(Field);

    private Element Solution(Element first) => Tower.Complexly(() => first + Field.Solver.Solve(Operator, -Operator.Apply(first)));

    private Element? Closed(Element value, int longest) =>
        new Truncations(Field, value).First(longest + 1) is var terms && terms.Count <= longest ? Total(terms) : null;

    private Element[] AtStart(Formula solution) =>
        Tower.Complexly(Element[] () =>
            [
                .. Enumerable.Range(0, form.Order).Select(i =>
                    isRecurrence
                        ? interpreter.Evaluate(solution, new Frame(start + i))
                        : interpreter.Evaluate(i == 0 ? solution : graph.Derivative(graph.Normalize(solution), i), new Frame(start))
                ),
            ]
        );

    /// <summary>The real solutions, and the two parts of one of each conjugate pair.</summary>
    private Element[] RealBasis(List<Element> firsts) =>
        Tower.Complexly(() =>
        {
            List<Element> basis = [];
            for (int j = 0; j < firsts.Count; j++)
            {
                Element conjugate = Tower.Complex.Conjugate(firsts[j]);
                int partner = firsts.FindIndex(first => Field.IsZero(first - conjugate));
                if (partner < 0)
                {
                    throw Tower.Refuse(ProblemId.Undecided, "the connection constants of an equation that is not real are found only in closed form");
                }

                Element solution = partner < j ? Element.Zero : Solution(firsts[j]);
                basis.AddRange(partner == j ? [solution] : partner > j ? [Tower.Complex.Re(solution), Tower.Complex.Im(solution)] : []);
            }

            return basis.ToArray();
        });
}
