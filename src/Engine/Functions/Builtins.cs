using System.Numerics;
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

    /// <summary>Above π/2 by under 1e-18.</summary>
    private static Rational HalfTurn => new(1_570_796_326_794_896_620, 1_000_000_000_000_000_000);

    /// <summary>The descriptor of the function whose value a constant is.</summary>
    public static Function Describing(ConstantAtom atom) =>
        Overload(atom.Function?.Name ?? atom.Name, [.. atom.Operands.Select(operand => operand.IsRational ? operand.Rational : (Rational?)null)])
        ?? All.Where(function => function.Equation is not null)
            .SelectMany(function => (Function[])[function, function.Prime])
            .SelectMany(function => (Function[])[function, function.Part(isImaginary: false), function.Part(isImaginary: true)])
            .FirstOrDefault(function => function.Name == (atom.Function?.Name ?? atom.Name))!;

    /// <summary>Of the functions with a name, the one that takes these arguments. The spelled one goes first.</summary>
    public static Function? Overload(string name, Rational?[] arguments) =>
        All.Where(function => function.Name == name)
            .OrderBy(function => function.Has(Traits.Unspelled))
            .FirstOrDefault(function => function.Takes(arguments));

    public static Function[] DescriptorsIn(Type holder) =>
        [
            .. holder
                .GetFields(BindingFlags.Public | BindingFlags.Static)
                .Select(field => field.GetValue(null))
                .OfType<Function>()
                .OrderBy(function => function.Name, StringComparer.Ordinal),
        ];

    /// <summary>The integer that a formula is as written, if any.</summary>
    private static BigInteger? Whole(Formula formula) => formula.TryGetRational(out Rational value) && value.IsInteger ? value.Numerator : null;

    /// <summary>The odd primitive of an even function.</summary>
    private static DefiningEquation OddPrimitive(Formula slope, Formula atInfinity) => new() { Slope = slope, Parity = -1, AtInfinity = atInfinity };

    /// <summary>The singularities of an entire function.</summary>
    private static IEnumerable<Formula> Nowhere(Call call) => [];

    /// <summary>The singularities of a function that is analytic except where its last argument is zero.</summary>
    private static IEnumerable<Formula> AtZero(Call call) => [call[^1]];

    /// <summary>The rational values of a function that has just one.</summary>
    private static Func<Rational, Rational?> Value(int value, int at) => argument => argument == at ? value : (Rational?)null;
}
