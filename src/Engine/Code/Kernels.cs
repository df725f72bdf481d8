using System.Collections.Concurrent;
using System.Reflection;
using TransseriesDsl.Balls;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Code;

/// <summary>
/// The methods of the runtime that compute one function: its own, or else the general one with the data of its equation.
/// The compiler calls the very ones that generated code does.
/// </summary>
internal sealed class Kernels
{
    private static readonly ConcurrentDictionary<Function, Kernels> Known = new();

    private readonly Function function;
    private readonly Delegate? wide;
    private readonly Delegate? ball;

    private Kernels(Function function)
    {
        this.function = function;
        HasCompensated = Find(typeof(Compensated), method => method.IsPublic) is not null;
        HasShifted = Find(typeof(Compensated), method => method.GetParameters()[^1].Name == "shift") is not null;
        if (Find(typeof(Wide), method => method.IsPublic) is { } inWide)
        {
            Type[] shapes =
            [
                typeof(Func<Wide, Wide>),
                typeof(Func<Wide, Wide, Wide>),
                typeof(Func<Wide, Wide, Wide, Wide>),
                typeof(Func<Wide, Wide, Wide, Wide, Wide>),
            ];
            WideArity = inWide.GetParameters().Length;
            wide = inWide.CreateDelegate(shapes[WideArity - 1]);
        }

        if (Find(typeof(Enclosure), method => method.GetParameters() is [_, var last] && last.ParameterType == typeof(Work)) is { } indexed)
        {
            ball = Delegate.CreateDelegate(typeof(OnIndices), indexed);
        }
        else if (Find(typeof(Enclosure), method => method.IsPublic) is { } inBalls)
        {
            Type[] shapes = [typeof(OnOne), typeof(OnTwo), typeof(OnThree), typeof(OnFour)];
            ball = inBalls.CreateDelegate(shapes[inBalls.GetParameters().Length]);
        }

        if (wide is null && DerivedKernel.Of(function, anyPrecision: false) is { } derived)
        {
            (DerivedWide, WideArity) = (derived, function.Arity.Least);
        }

        DerivedBall = ball is null ? DerivedKernel.Of(function, anyPrecision: true) : null;

        MethodInfo? Find(Type arithmetic, Func<MethodInfo, bool> fits) =>
            function.Kernel is null
                ? null
                : arithmetic
                    .GetMember(function.Kernel, BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance)
                    .OfType<MethodInfo>()
                    .FirstOrDefault(fits);
    }

    private delegate Enclosure OnOne(ref Enclosure a);

    private delegate Enclosure OnTwo(ref Enclosure a, Enclosure b);

    private delegate Enclosure OnThree(ref Enclosure a, Enclosure b, Enclosure c);

    private delegate Enclosure OnFour(ref Enclosure a, Enclosure b, Enclosure c, Enclosure d);

    private delegate Enclosure OnIndices(ref Enclosure a, int[] indices, Work work);

    /// <summary>The number of arguments of the double-double kernel; zero if there is none.</summary>
    public int WideArity { get; }

    public bool HasCompensated { get; }

    /// <summary>Whether the compensated kernel takes the logarithm of a factor as a further argument.</summary>
    public bool HasShifted { get; }

    public bool HasBall => ball is not null || DerivedBall is not null;

    /// <summary>The data for double-doubles, if the function has no method of its own for them.</summary>
    public DerivedKernel? DerivedWide { get; }

    /// <summary>The same for balls.</summary>
    public DerivedKernel? DerivedBall { get; }

    public static Kernels Of(Function function) => Known.GetOrAdd(function, static key => new Kernels(key));

    /// <summary>The steps of one product of balls.</summary>
    public static long ProductCost(long bits) => 2 + (bits >> 8) + ((bits * bits) >> 18);

    /// <summary>Whether the ball kernel takes an argument as a plain integer, after all the others.</summary>
    public bool IsInteger(int position, int count) => ball is OnIndices && function.Indices!.Includes(position, count);

    public Wide Apply(ReadOnlySpan<Wide> v) =>
        wide switch
        {
            Func<Wide, Wide> kernel => kernel(v[0]),
            Func<Wide, Wide, Wide> kernel => kernel(v[0], v[1]),
            Func<Wide, Wide, Wide, Wide> kernel => kernel(v[0], v[1], v[2]),
            Func<Wide, Wide, Wide, Wide, Wide> kernel => kernel(v[0], v[1], v[2], v[3]),
            _ => DerivedWide!.Apply(v.ToArray()),
        };

    /// <summary>The value at some balls; a constant takes the given precision.</summary>
    public Ball Enclose(IEnumerable<Ball> arguments, int bits, Work work) =>
        Apply([.. arguments.Select(argument => new Enclosure(argument.WithPrecision(Math.Max(bits, argument.Precision))))], bits, work).Value;

    /// <inheritdoc cref="Enclose"/>
    public Enclosure Apply(Enclosure[] arguments, int bits, Work work)
    {
        work.Spend(
            ProductCost(bits)
                * function.Cost switch
                {
                    Cost.Arithmetic => 1,
                    Cost.Elementary => 20 + (bits >> 6),
                    _ => 3L * bits,
                }
        );
        Enclosure[] values = [.. arguments.Where((_, i) => !IsInteger(i, arguments.Length))];
        Enclosure first = values.Length > 0 ? values[0] : new(Ball.From(0, bits));
        return ball switch
        {
            null => DerivedBall!.Apply(arguments, work),
            OnOne kernel => kernel(ref first),

            // The least or the greatest of many is taken two at a time.
            OnTwo kernel => values.Aggregate((a, b) => kernel(ref a, b)),
            OnThree kernel => kernel(ref first, values[1], values[2]),
            OnFour kernel => kernel(ref first, values[1], values[2], values[3]),
            _ => ((OnIndices)ball!)(
                ref first,
                [.. arguments.Where((_, i) => IsInteger(i, arguments.Length)).Select(index => (int)index.Value.ToDouble())],
                work
            ),
        };
    }
}
