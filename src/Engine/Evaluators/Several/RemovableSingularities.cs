using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>The limits of a formula at the points of one place.</summary>
/// <param name="Place">Its equations, for a comment.</param>
/// <param name="Distance">What is exactly zero there, and nowhere else.</param>
/// <param name="Sides">The limits from sets of directions that together are all. Each is not real if the formula is not, and may be unknown.</param>
internal sealed record RemovableLimit(string Place, Routine Distance, Routine Sides);

/// <summary>Proves the limits of a formula of several arguments at the places where it is 0/0 or the like.</summary>
internal static class RemovableSingularities
{
    /// <summary>Bounds the build time: the attempts on single surfaces, and as many where surfaces meet.</summary>
    private const int MostAttempts = 6;

    /// <summary>No attempt starts after so many steps, which take under a second.</summary>
    private const long MostSteps = 2_500_000;

    /// <summary>A formula of more arguments has hundreds of hyperplanes to try.</summary>
    private const int MostArguments = 8;

    /// <param name="definition">The function.</param>
    /// <param name="context">The budget.</param>
    /// <param name="plan">The routines that are tried first. A place at which one gives a value needs no limit.</param>
    public static List<RemovableLimit> Find(Definition definition, EvaluatorContext context, SeveralPlan plan)
    {
        string[] names = [definition.Variable, .. context.ParameterNames];
        Formula written = definition.AsFormula();
        if (names.Length > MostArguments
            || written.Any(node => node is Reference or Operator or Binding)
            || !written.Any(node => node.Singularities().Any()))
        {
            return [];
        }

        Formula formula = written.Substitute(null, new Parameter(names[0]));
        var direct = new CompiledRoutine(plan.Formula, context);
        var rewritten = new CompiledRoutine(plan.Rewritten ?? plan.Formula, context);
        List<Func<Wide[], Wide>> ways =
        [
            point => direct.Run(point),
            point => rewritten.Run(point) is { IsFinite: true } value ? value : Wide.Unknown,
        ];
        List<RemovableLimit> limits = [];
        int[] attempts = [0, 0];
        long lastStep = context.Work.Spent + MostSteps;
        foreach (Surface[] place in new IndeterminatePlaces(formula, names, ways, context).Find())
        {
            int tried = attempts[place.Length == 1 ? 0 : 1]++;
            if ((tried >= MostAttempts && place.Length > 1) || context.Work.Spent > lastStep)
            {
                break;
            }

            if (tried < MostAttempts && new DirectionalLimits(definition, names, context).Of(formula, place) is { } sides)
            {
                Gate distance = place
                    .Select(surface => context.Lower(Surface.With(surface.Zero / surface.Slope, names[0], new Variable())))
                    .Aggregate((a, b) => a.Then(Builtins.Abs) + b.Then(Builtins.Abs));
                string text = string.Join(" and ", place.Select(surface => $"{FormulaPrinter.Print(surface.Zero, names[0])} = 0"));
                limits.Add(new(text, distance.ToRoutine(), context.Circuit.ToRoutine(sides)));
                ways.Add(AsWay(limits[^1], context));
            }
        }

        return limits;
    }

    /// <summary>What generated code makes of a limit.</summary>
    private static Func<Wide[], Wide> AsWay(RemovableLimit limit, EvaluatorContext context)
    {
        (CompiledRoutine distance, CompiledRoutine sides) = (new(limit.Distance, context), new(limit.Sides, context));
        return point =>
        {
            var results = new Wide[limit.Sides.Results.Count];
            if (!distance.Run(point).IsZero)
            {
                return Wide.Unknown;
            }

            sides.Run(point, results);
            return Wide.CommonLimit(results);
        };
    }
}
