using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Turns <c>Initial</c> into Taylor polynomials. Conditions at or above the order of the equation fix the lower values that are
/// not given.
/// </summary>
internal sealed class InitialValues(Interpreter interpreter, Definition definition, Location home)
{
    private const long Allowance = 2_000_000;

    private readonly FormulaGraph graph = new(interpreter.Tower.Field.Work);

    /// <summary>Whether a value that was neither given nor derived was taken as zero, so that a failure proves nothing.</summary>
    public bool IsGuessed { get; private set; }

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    /// <summary>One approximation for each way to meet the conditions.</summary>
    public List<Approximation> Approximations()
    {
        Dictionary<int, Element> given = [];
        foreach (InitialCondition condition in definition.Initial)
        {
            if (home.Point is null || !Field.IsZero(interpreter.Constant(condition.Point) - home.Point))
            {
                throw new RefusalException(ProblemId.BadProperty, "an initial condition must be taken at the point of the expansion", condition.Span);
            }

            given[condition.Order] = interpreter.Constant(condition.Value);
        }

        int highest = given.Keys.Max();
        List<Dictionary<int, Element>>? completions = given.Count > highest ? [given] : Tower.AttemptOrAsk(Allowance, () => Complete(given, highest));
        IsGuessed = completions is null;
        Element distance = home.From(Field.X) - home.Point!;
        Element Polynomial(Dictionary<int, Element> values) =>
            ElementSum.Of(values.Select(value => value.Value * distance.Pow(value.Key) / (Rational)Integers.Factorial(value.Key)));
        SourceSpan span = definition.Initial[0].Span with { Start = 0, Length = -1 };
        return [.. (completions ?? [given]).Select(values => new Approximation(Polynomial(values), PowerProduct.Of(Field.X, -highest), span))];
    }

    /// <summary>All derivatives up to the highest given one; null or a refusal at a singular point.</summary>
    private List<Dictionary<int, Element>>? Complete(Dictionary<int, Element> given, int highest)
    {
        var system = new ExplicitSystem(graph, definition, mayDifferentiate: false);
        string name = definition.Unknowns[0];
        int order = system.Order(name);
        Formula Derivative(int k, Func<int, Formula> value) =>
            ImplicitSolver.InUnknown(interpreter, system.Solved(name, k), new Frame(home.Point!), unknown => value(unknown.Order));
        int[] missing = [.. Enumerable.Range(0, order).Where(k => !given.ContainsKey(k))],
            extra = [.. given.Keys.Where(k => k >= order).OrderBy(k => k)];
        List<Dictionary<int, Element>>? lower = missing switch
        {
            _ when order == 0 => null,
            _ when missing.Length == 0 || extra.Length == 0 => [[]],
            [var only] =>
                OneMissing(only, extra.Select(k => Derivative(k, i => i == only ? new Variable() : new Known(given[i])) - new Known(given[k]))),
            _ => SeveralMissing(missing, extra.Select(k => system.Solved(name, k) - new Known(given[k])), given),
        };
        foreach (Dictionary<int, Element> values in lower ?? [])
        {
            for (int k = 0; k <= highest; k++)
            {
                values[k] =
                    given.TryGetValue(k, out Element? value) || values.TryGetValue(k, out value) ? value
                    : k < order ? Element.Zero
                    : interpreter.Constant(Derivative(k, i => new Known(values[i])));
            }
        }

        return lower;
    }

    private List<Dictionary<int, Element>>? OneMissing(int order, IEnumerable<Formula> conditions)
    {
        var form = new RationalForm(interpreter, unfolds: true);
        if (conditions.FirstOrDefault(condition => form.Read(condition).Atoms.Any(RationalForm.IsOpaque)) is not { } first)
        {
            return [[]];
        }

        return new RootIsolation(interpreter)
            .Zeros(first, null, null)?.Zeros.Select(value => new Dictionary<int, Element> { [order] = value })
            .ToList();
    }

    /// <summary>Gaussian elimination, if the conditions are linear. What they leave open is zero.</summary>
    private List<Dictionary<int, Element>>? SeveralMissing(int[] missing, IEnumerable<Formula> conditions, Dictionary<int, Element> given)
    {
        Dictionary<int, Element> values = missing.ToDictionary(k => k, _ => (Element)new Indeterminate(Field));
        Element Value(Formula node) => ((Unknown)node).Order is var k && given.TryGetValue(k, out Element? value) ? value : values[k];
        foreach (Formula condition in conditions)
        {
            if (DifferentialPolynomial.Read(interpreter, condition, new Frame(home.Point!), node => node is Unknown, Value) is not { } zero)
            {
                return null;
            }

            if (zero.Atoms.OfType<Indeterminate>().FirstOrDefault() is not { } pivot)
            {
                continue;
            }

            if (Univariate.In(zero, pivot) is not [var rest, { Level: null } slope])
            {
                return null;
            }

            Element solved = Tower.Divide(-rest, slope);
            values = values.ToDictionary(
                pair => pair.Key,
                pair => pair.Value.Map(atom => atom == pivot, (_, power) => solved.Pow(power.Rational.Numerator))
            );
        }

        return [values.ToDictionary(pair => pair.Key, pair => pair.Value.Map(atom => atom is Indeterminate, (_, _) => 0))];
    }
}
