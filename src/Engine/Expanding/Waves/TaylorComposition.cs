using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// A special function at an argument that has no known side of its limit, as in erf(sin(x)/x), or in erf(a/x) for any a. The
/// reciprocal of its distance is no transseries; but where the function is analytic, only powers of the distance itself occur.
/// </summary>
internal static class TaylorComposition
{
    /// <summary>The value, or null if the last argument is not of that kind or the function is not analytic at its limit.</summary>
    public static Element? Apply(Interpreter interpreter, Call call, Element[] arguments, Func<Element[], Element> rule)
    {
        Tower tower = interpreter.Tower;
        Field field = tower.Field;

        // The formal quotient by a parameter is a condition in all but name, so an evaluator must do without it.
        bool IsOpen(Element value) => tower.Conditions.AreAssumed && Dependencies.Closure([value]).Exists(atom => atom.IsParametric);
        if (
            arguments is not [.., { Level: not null } u]
            || !(u.HasWaves || (field.Constants.Assumptions.HasParameters && IsOpen(u)))
            || arguments.Take(arguments.Length - 1).Any(other => other.Level is not null)
            || tower.Family<ElementaryFunctions>().Rules.ContainsKey(call.Function)
        )
        {
            return null;
        }

        if (tower.Attempt(Work.DefaultLimit, () => Tendency.Of(u, field)) is not { IsInfinite: false, Value: var point })
        {
            return null;
        }

        // The cycle is a divisor of zero, so not even a formal quotient by it exists.
        Element distance = u - point;
        bool hasSide = tower.Attempt<int?>(Work.DefaultLimit, () => field.Sign(distance)) is not null;
        Element[] At(Element last) => [.. arguments.Take(arguments.Length - 1), last];
        bool IsServed() =>
            tower.Complex.IsRealPart(u)
            || (field.Zeros.Dominant(distance) is ({ IsWave: true } or { IsParametric: true }, _)
                && interpreter.Continuations.IsOffCuts(call.Function, At(point)));
        if (hasSide || !IsServed() || field.Waves.Within(distance).Any(Cycles.IsCycle) || !IsAnalytic(interpreter, call, At(point)))
        {
            return null;
        }

        Element model = tower.Oscillation.OverReals(() => rule(At(new Location(point, 1).From(field.X))));
        return tower.Composition.ComposeWithReciprocal(model, distance);
    }

    /// <summary>A solution that is even or odd, and real everywhere, is entire, although its equation may be singular at zero.</summary>
    private static bool IsAnalytic(Interpreter interpreter, Call call, Element[] arguments)
    {
        var atPoint = new Call(call.Function, [.. arguments.Select(Known.Literal)]);
        Tower tower = interpreter.Tower;
        return call.Function.Equation?.Invoke(atPoint) is { Parity: not 0, Domain: (null, null) }
            || tower.Attempt(Work.DefaultLimit, () => atPoint.Singularities().All(part => tower.Field.Lead(interpreter.Constant(part)) is not null));
    }
}
