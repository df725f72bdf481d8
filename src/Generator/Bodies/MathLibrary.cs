using Microsoft.CodeAnalysis;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>
/// The members of <c>Math</c>, <c>MathF</c>, <c>double</c> and <c>float</c> as templates for <see cref="Phrase.Fill"/>.
/// The constants are qualified, since a parameter may be called <c>e</c> or <c>pi</c>.
/// </summary>
internal static class MathLibrary
{
    public static bool Owns(ISymbol member) =>
        member.ContainingType is { } type
        && (type.SpecialType is SpecialType.System_Double or SpecialType.System_Single || (type.Name is "Math" or "MathF" && type.IsIn("System")));

    public static string? Constant(IFieldSymbol field) =>
        !Owns(field)
            ? null
            : field.Name switch
            {
                "PI" or "Pi" => "Math.PI",
                "E" => "Math.E",
                "Tau" => "2*Math.PI",
                _ => null,
            };

    public static string? Function(IMethodSymbol method) =>
        !Owns(method)
            ? null
            : (method.Name, method.Parameters.Length) switch
            {
                ("Exp" or "Log" or "Log2" or "Log10" or "Sqrt" or "Cbrt" or "Abs" or "Sign" or "Floor", 1) => method.Name.ToLowerInvariant() + "(#0)",
                ("Sin" or "Cos" or "Tan" or "Asin" or "Acos" or "Atan", 1) => method.Name.ToLowerInvariant() + "(#0)",
                ("Sinh" or "Cosh" or "Tanh" or "Asinh" or "Acosh" or "Atanh", 1) => method.Name.ToLowerInvariant() + "(#0)",
                ("SinPi" or "CosPi" or "TanPi", 1) => method.Name.Remove(3).ToLowerInvariant() + "(Math.PI*#0)",
                ("AsinPi" or "AcosPi" or "AtanPi", 1) => method.Name.Remove(4).ToLowerInvariant() + "(#0)/Math.PI",
                ("Ceiling", 1) => "ceil(#0)",
                ("Truncate", 1) => "#0 - mod(#0, 1)",
                ("ExpM1", 1) => "expm1(#0)",
                ("Exp2", 1) => "2^#0",
                ("Exp10", 1) => "10^#0",
                ("Exp2M1", 1) => "expm1(log(2)*#0)",
                ("Exp10M1", 1) => "expm1(log(10)*#0)",
                ("LogP1", 1) => "log1p(#0)",
                ("Log2P1", 1) => "log1p(#0)/log(2)",
                ("Log10P1", 1) => "log1p(#0)/log(10)",
                ("DegreesToRadians", 1) => "#0*Math.PI/180",
                ("RadiansToDegrees", 1) => "#0*180/Math.PI",
                ("Log", 2) => "log(#0)/log(#1)",
                ("Pow", 2) => "#0^#1",
                ("Min" or "MinNumber", 2) => "min(#0, #1)",
                ("Max" or "MaxNumber", 2) => "max(#0, #1)",
                ("Hypot", 2) => "sqrt(#0^2 + #1^2)",
                ("ScaleB", 2) => "#0*2^#1",
                ("CopySign", 2) => "ifpositive(-#1, -abs(#0), abs(#0))",
                ("Atan2", 2) => "ifpositive(#1, atan(#0/#1), ifpositive(abs(#0), sign(#0)*Math.PI/2 - atan(#1/#0), ifpositive(-#1, Math.PI, 0)))",
                ("FusedMultiplyAdd" or "MultiplyAddEstimate", 3) => "#0*#1 + #2",
                ("Clamp", 3) => "min(max(#0, #1), #2)",
                ("Lerp", 3) => "#0 + (#1 - #0)*#2",
                _ => null,
            };

    /// <summary><c>RootN</c>, whose odd roots of negative numbers are real.</summary>
    public static string? Root(IMethodSymbol method, Phrase[] arguments) =>
        !Owns(method) || method.Name != "RootN" || arguments[1].Integer is not { IsZero: false } degree ? null
        : degree.IsEven ? "#0^(1/#1)"
        : "sign(#0)*abs(#0)^(1/#1)";
}
