using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Claims;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>Where one argument has a fixed value or that of another.</summary>
/// <param name="Argument">The position of the argument.</param>
/// <param name="Factor">Its value, or its ratio to the other: 0, 1 or -1.</param>
/// <param name="Other">The position of the other, if there is one.</param>
internal readonly record struct Hyperplane(int Argument, int Factor, int? Other);

/// <summary>
/// The limits of a formula at the points of a hyperplane, from its two sides. Each is not real if the formula is not, and may be unknown.
/// </summary>
internal sealed record HyperplaneLimit(Hyperplane Place, Routine Sides);

/// <summary>
/// Finds the hyperplanes on which a formula is 0/0 or the like, and its limits there, by expanding it in the distance with the other
/// arguments as parameters. Where no divisor or other singular part loses its dominant term, the expansion is uniform in them,
/// so its limit is the one from all directions.
/// </summary>
internal sealed class RemovableSingularities(Definition definition, EvaluatorContext context)
{
    /// <summary>Bounds the build time. A formula of many arguments has hundreds of hyperplanes to try.</summary>
    private const int MostLimits = 6;

    private const int MostArguments = 8;

    private readonly string[] names = [definition.Variable, .. context.ParameterNames];

    private Circuit Circuit => context.Circuit;

    /// <param name="ways">The routines that are tried first. A hyperplane on which one gives a value needs no limit.</param>
    public List<HyperplaneLimit> Find(params Routine?[] ways)
    {
        if (names.Length > MostArguments || definition.AsFormula().Any(node => node is Reference or Operator or Binding))
        {
            return [];
        }

        CompiledRoutine[] routines = [.. ways.OfType<Routine>().Select(way => new CompiledRoutine(way, context))];
        return [.. Hyperplanes().Where(place => SeemsIndeterminate(place, routines)).Take(MostLimits).Select(LimitOn).OfType<HyperplaneLimit>()];
    }

    private static Formula Replace(Formula formula, Func<Formula, Formula?> rule)
    {
        Dictionary<Formula, Formula> done = [];
        return Visit(formula);

        Formula Visit(Formula node) =>
            done.TryGetValue(node, out Formula? known) ? known : done[node] = rule(node) ?? node.WithOperands([.. node.Operands.Select(Visit)]);
    }

    private IEnumerable<Hyperplane> Hyperplanes() =>
        from factor in (int[])[0, 1, -1]
        from argument in Enumerable.Range(0, names.Length)
        from other in Enumerable.Range(-1, factor == 0 ? 1 : argument + 1)
        select new Hyperplane(argument, factor, other < 0 ? null : other);

    /// <summary>A suggestion only, from arguments under 1 and over 1: on the hyperplane no routine gives a value, and next to it one does.</summary>
    private bool SeemsIndeterminate(Hyperplane place, CompiledRoutine[] routines) =>
        Array.Exists([0.137, 1.29], size =>
        {
            Wide[] point = [.. names.Select((_, i) => (Wide)(size * (1 + (0.618 * i))))];
            Wide on = place.Factor * (place.Other is { } other ? point[other] : 1);
            Wide At(CompiledRoutine routine, double distance)
            {
                point[place.Argument] = on + distance;
                return routine.Run(point);
            }

            return At(routines[0], 0).IsUnknown
                && !routines.Skip(1).Any(routine => At(routine, 0).IsFinite)
                && (At(routines[0], 1e-3).IsFinite || At(routines[0], -1e-3).IsFinite);
        });

    private HyperplaneLimit? LimitOn(Hyperplane place)
    {
        Formula on = place.Other is { } other ? place.Factor * (Formula)new Parameter(names[other]) : place.Factor;
        Formula moved = Replace(definition.AsFormula(), node => (node is Variable ? names[0] : (node as Parameter)?.Name) switch
        {
            null => null,
            var name => name == names[place.Argument] ? on + new Variable() : new Parameter(name),
        });
        Gate?[] sides = [FromSide(moved, place, 1), FromSide(moved, place, -1)];
        return sides is [{ } right, { } left] ? new(place, Circuit.ToRoutine([right, left])) : null;
    }

    private Gate? FromSide(Formula moved, Hyperplane place, int side)
    {
        Declaration source = definition.Source with { Kind = DeclarationKind.Expansion };
        var near = new Definition(source, names[place.Argument], new Point(0, side))
        {
            Formula = moved,
            Parameters = [.. names.Where((_, i) => i != place.Argument)],
        };
        return context.Attempt(64, part =>
        {
            // What rests on a conjecture is no proof, and nothing to warn of either.
            var quiet = new PlanningContext(part.Work);
            try
            {
                var cases = new SignCases<Gate>(quiet, (interpreter, home) => Limit(interpreter, moved, home)) { AreOpen = true };
                Gate limit = cases.Decide(near, Joined);
                return quiet.Warnings.Count == 0 ? limit : null;
            }
            catch (Exception failure) when (EvaluatorContext.IsRefusal(failure) && Problem.Of(failure).Id == ProblemId.Undefined)
            {
                return Circuit.NotReal;
            }
        });
    }

    /// <summary>The limit in one case for the signs, times 1 where the expansion is uniform.</summary>
    private Gate Limit(Interpreter interpreter, Formula moved, Location home)
    {
        Field field = interpreter.Tower.Field;
        Frame? frame = null;
        Element value = DefinitionExpander.Evaluate(interpreter, moved, home, started => frame = started);
        Gate limit = field.Zeros.Dominant(value) switch
        {
            var (coefficient, monomial) when field.Compare(monomial, PowerProduct.One) is var growth and >= 0 =>
                Lower(interpreter, coefficient) * Circuit.Constant(growth > 0 ? double.PositiveInfinity : 1),
            _ => Circuit.Number(0),
        };
        foreach (Formula part in moved.Nodes().Where(node => node is Call or Power or Reciprocal))
        {
            // The field has assumed that each part is real; its dominant coefficient tells whether that is so.
            limit += field.Zeros.Dominant(interpreter.Evaluate(part, frame!)) is var (own, _) ? 0 * Lower(interpreter, own) : Circuit.Number(0);
            foreach (Formula singular in part.Singularities())
            {
                limit = field.Zeros.Dominant(interpreter.Evaluate(singular, frame!)) is var (coefficient, _)
                    ? WhereSignHolds(interpreter, coefficient, limit)
                    : Circuit.Missing;
            }
        }

        return limit;
    }

    /// <summary>A value where a constant is not zero and has the sign that the field takes it to have; elsewhere unknown.</summary>
    private Gate WhereSignHolds(Interpreter interpreter, Element constant, Gate value)
    {
        Gate gate = Lower(interpreter, constant);
        Gate positive = (interpreter.Tower.Constants.Assumptions.SignsOf(constant) & ~Signs.Zero) switch
        {
            Signs.Positive => gate,
            Signs.Negative => -gate,
            _ => gate.Then(Builtins.Abs),
        };
        return constant.IsParametric ? Circuit.Call(Builtins.IfPositive, positive, value, Circuit.Missing) : value;
    }

    /// <summary>The cases as one routine. On the border between two, the expansion is not uniform.</summary>
    private Gate Joined(SignCase<Gate> whole)
    {
        if (whole.Divider is not { } divider)
        {
            return whole.Result ?? Circuit.NotReal;
        }

        Gate gate = Lower(whole.Interpreter, divider);
        Gate Case(Signs sign) => Array.Find(whole.Cases, part => (part.Signs & sign) != 0).Case is { } found ? Joined(found) : Circuit.Missing;
        Gate otherwise = Circuit.Call(Builtins.IfPositive, -gate, Case(Signs.Negative), Circuit.Missing);
        return Circuit.Call(Builtins.IfPositive, gate, Case(Signs.Positive), otherwise);
    }

    private Gate Lower(Interpreter interpreter, Element constant) =>
        context.Lower(Replace(interpreter.Tower.Formulas.Of(constant), node => (node as Parameter)?.Name == names[0] ? new Variable() : null));
}
