using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Claims;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>
/// The limits of a formula from all directions at a place. The distances from its surfaces become t, w*t, ..., and the formula is expanded
/// at t = 0, with the slopes w and the other arguments as parameters. Where no divisor or other singular part loses its dominant term,
/// that expansion is uniform in them. A slope at which one does gets an expansion of its own; for an argument, the limit is unknown there.
/// </summary>
/// <param name="definition">The function.</param>
/// <param name="names">Its arguments.</param>
/// <param name="context">The budget.</param>
internal sealed class DirectionalLimits(Definition definition, string[] names, EvaluatorContext context)
{
    /// <summary>No text can name a parameter so.</summary>
    private const string SlopePrefix = "slope ";

    private Circuit Circuit => context.Circuit;

    /// <summary>The limits from sets of directions that together are all; null if one of them is not proved.</summary>
    /// <param name="formula">The formula, with the variable as a parameter.</param>
    /// <param name="place">Its surfaces, each of which can be put into the earlier ones.</param>
    public Gate[]? Of(Formula formula, Surface[] place)
    {
        string[] free = [.. names.Except(place.Select(surface => surface.Name))];
        return context.Attempt(32, part =>
        {
            // What rests on a conjecture is no proof, and nothing to warn of either.
            var quiet = new PlanningContext(part.Work);
            List<Gate> limits = [];
            foreach (int[] signs in Orthants(place.Length).Where(signs => signs.Any(sign => sign != 0)))
            {
                Formula moved = formula;
                List<string> slopes = [];
                for (int i = 0; i < place.Length; i++)
                {
                    bool hasSlope = signs[i] != 0 && signs.Take(i).Any(sign => sign != 0);
                    slopes.AddRange(hasSlope ? [SlopePrefix + place[i].Name] : []);
                    Formula distance = signs[i] * (hasSlope ? new Parameter(slopes[^1]) * new Variable() : new Variable());
                    moved = Surface.With(moved, place[i].Name, signs[i] == 0 ? place[i].Root : place[i].Root + distance);
                }

                limits.AddRange(Along(moved, free, slopes, quiet));
                if (quiet.Warnings.Count > 0 || limits.Contains(Circuit.Missing))
                {
                    return null;
                }
            }

            return limits.Where(limit => limit != Circuit.NotReal).Distinct().ToArray() is { Length: > 0 } real ? real : null;
        });
    }

    private static IEnumerable<int[]> Orthants(int count) =>
        count == 0 ? [[]] : Orthants(count - 1).SelectMany(signs => ((int[])[1, -1, 0]).Select(sign => (int[])[.. signs, sign]));

    private static bool IsSlope(Formula node) => node is Parameter parameter && parameter.Name.StartsWith(SlopePrefix, StringComparison.Ordinal);

    /// <summary>The limits for all positive slopes.</summary>
    private List<Gate> Along(Formula moved, string[] free, List<string> slopes, PlanningContext quiet)
    {
        var near = new Definition(definition.Source with { Kind = DeclarationKind.Expansion }, names.Except(free).First(), new Point(0, 1))
        {
            Formula = moved,
            Parameters = [.. free, .. slopes],
            Facts = [.. slopes.Select(slope => new Fact(new Parameter(slope), FactKind.Positive))],
        };
        List<Formula> borders = [];
        List<Gate> limits;
        try
        {
            var cases = new SignCases<Gate>(quiet, (interpreter, home) => Limit(interpreter, moved, home, borders)) { AreOpen = true };
            limits = cases.Decide(near, whole => Joined(whole, borders));
        }
        catch (Exception failure) when (EvaluatorContext.IsRefusal(failure) && Problem.Of(failure).Id == ProblemId.Undefined)
        {
            return [];
        }

        foreach (Formula border in borders.Select(context.Graph.Normalize).Distinct().TakeWhile(_ => !limits.Contains(Circuit.Missing)))
        {
            limits.AddRange(
                Surface.Where(border, slopes, context.Graph) is { } fixedSlope
                    ? Along(Surface.With(moved, fixedSlope.Name, fixedSlope.Root), free, [.. slopes.Except([fixedSlope.Name])], quiet)
                    : [Circuit.Missing]
            );
        }

        return limits;
    }

    /// <summary>The limit in one case for the signs, where the expansion is uniform. What must not vanish of the slopes joins the borders.</summary>
    private Gate Limit(Interpreter interpreter, Formula moved, Location home, List<Formula> borders)
    {
        Field field = interpreter.Tower.Field;
        Frame? frame = null;
        Element value = DefinitionExpander.Evaluate(interpreter, moved, home, started => frame = started);
        Gate limit = field.Zeros.Dominant(value) switch
        {
            var (coefficient, monomial) when field.Compare(monomial, PowerProduct.One) is var growth and >= 0 =>
                HoldsSlope(interpreter, coefficient) ? Circuit.Missing
                : Lower(interpreter, coefficient) * Circuit.Constant(growth > 0 ? double.PositiveInfinity : 1),
            _ => Circuit.Number(0),
        };
        foreach (Formula part in moved.Nodes().Where(node => node is Call or Power or Reciprocal))
        {
            if (limit == Circuit.Missing)
            {
                break;
            }

            // The field has assumed that each part is real; its dominant coefficient tells whether that is so.
            if (field.Zeros.Dominant(interpreter.Evaluate(part, frame!)) is var (own, _) && !HoldsSlope(interpreter, own))
            {
                limit += 0 * Lower(interpreter, own);
            }

            foreach (Formula singular in part.Singularities())
            {
                // A part that is zero all along, as in abs(0), has nothing to lose unless the other arguments move it.
                limit = field.Zeros.Dominant(interpreter.Evaluate(singular, frame!)) is var (coefficient, _)
                    ? WhereNotZero(interpreter, coefficient, limit, borders)
                    : singular.Any(node => node is Parameter) ? Circuit.Missing : limit;
            }
        }

        return limit;
    }

    /// <summary>A value where a constant is not zero and has the sign that the field takes it to have; elsewhere unknown.</summary>
    private Gate WhereNotZero(Interpreter interpreter, Element constant, Gate value, List<Formula> borders)
    {
        Signs signs = interpreter.Tower.Constants.Assumptions.SignsOf(constant);
        if (value == Circuit.Missing || !constant.IsParametric)
        {
            return value;
        }

        if (!HoldsSlope(interpreter, constant))
        {
            Gate gate = Lower(interpreter, constant);
            Gate positive = (signs & ~Signs.Zero) switch
            {
                Signs.Positive => gate,
                Signs.Negative => -gate,
                _ => gate.Then(Builtins.Abs),
            };
            return Circuit.Call(Builtins.IfPositive, positive, value, Circuit.Missing);
        }

        foreach (Element factor in Conditions.Factors(constant))
        {
            if (!HoldsSlope(interpreter, factor))
            {
                value = WhereNotZero(interpreter, factor, value, borders);
            }
            else if ((interpreter.Tower.Constants.Assumptions.SignsOf(factor) & Signs.Zero) != 0 && !TryAddBorder(interpreter, factor, borders))
            {
                return Circuit.Missing;
            }
        }

        return value;
    }

    /// <summary>The cases as routines. On the border between two for the arguments, the expansion is not uniform.</summary>
    private List<Gate> Joined(SignCase<Gate> whole, List<Formula> borders)
    {
        if (whole.Divider is not { } divider)
        {
            return [whole.Result ?? Circuit.NotReal];
        }

        List<Gate> Case(Signs sign) =>
            Array.Find(whole.Cases, part => (part.Signs & sign) != 0).Case is { } found ? Joined(found, borders)
            : (whole.Interpreter.Tower.Constants.Assumptions.SignsOf(divider) & sign) == 0 ? []
            : [Circuit.Missing];
        (List<Gate> positive, List<Gate> negative) = (Case(Signs.Positive), Case(Signs.Negative));
        if (HoldsSlope(whole.Interpreter, divider))
        {
            return TryAddBorder(whole.Interpreter, divider, borders) ? [.. positive.Union(negative)] : [Circuit.Missing];
        }

        Gate gate = Lower(whole.Interpreter, divider);
        return
        [
            .. Enumerable.Range(0, Math.Max(1, Math.Max(positive.Count, negative.Count))).Select(i =>
            {
                Gate otherwise = Circuit.Call(Builtins.IfPositive, -gate, negative.ElementAtOrDefault(i) ?? Circuit.NotReal, Circuit.Missing);
                return Circuit.Call(Builtins.IfPositive, gate, positive.ElementAtOrDefault(i) ?? Circuit.NotReal, otherwise);
            }),
        ];
    }

    /// <summary>Fails for a border that moves with the other arguments, which a direction could cross at the place itself.</summary>
    private static bool TryAddBorder(Interpreter interpreter, Element constant, List<Formula> borders)
    {
        borders.Add(interpreter.Tower.Formulas.Of(constant));
        return !borders[^1].Any(node => node is Parameter && !IsSlope(node));
    }

    private static bool HoldsSlope(Interpreter interpreter, Element constant) => interpreter.Tower.Formulas.Of(constant).Any(IsSlope);

    private Gate Lower(Interpreter interpreter, Element constant) =>
        context.Lower(Surface.With(interpreter.Tower.Formulas.Of(constant), names[0], new Variable()));
}
