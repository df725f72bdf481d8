using System.Reflection;
using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

/// <summary>The descriptors of the functions, in a file for each family. A field here is all that makes a function known.</summary>
internal static partial class Builtins
{
    private static readonly Lazy<Function[]> Found = new(() => DescriptorsIn(typeof(Builtins)));

    /// <summary>In the order of their names.</summary>
    public static IReadOnlyList<Function> All => Found.Value;

    private static Rational Half => new(1, 2);

    /// <summary>The descriptor that a run-time function was made from.</summary>
    public static Function Describing(ConstantFunction function) => All.First(descriptor => descriptor.Name == function.Name);

    public static Function[] DescriptorsIn(Type holder) =>
        [
            .. holder
                .GetFields(BindingFlags.Public | BindingFlags.Static)
                .Select(field => field.GetValue(null))
                .OfType<Function>()
                .OrderBy(function => function.Name, StringComparer.Ordinal),
        ];

    /// <summary>The singularities of an entire function.</summary>
    private static IEnumerable<Formula> Nowhere(Call call) => [];

    /// <summary>The singularities of a function that is analytic except where its last argument is zero.</summary>
    private static IEnumerable<Formula> AtZero(Call call) => [call[^1]];

    /// <summary>The rational values of a function that has just one.</summary>
    private static Func<Rational, Rational?> Value(int value, int at) => argument => argument == at ? value : (Rational?)null;
}
