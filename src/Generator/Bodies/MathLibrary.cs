using Microsoft.CodeAnalysis;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>
/// What the members of <c>Math</c>, <c>MathF</c>, the numeric types and the interfaces of generic math compute,
/// as formulas in the arguments <c>a</c>, <c>b</c> and <c>c</c>.
/// </summary>
internal static class MathLibrary
{
    public const string Truncation = "sign(a)*floor(abs(a))";
    public const string RoundingAway = "sign(a)*floor(abs(a) + 1/2)";

    /// <summary>As <see cref="RoundingAway"/>, but for the ties just above an even number, which go down.</summary>
    public const string RoundingToEven = "sign(a)*ifpositive(abs(mod(abs(a), 2) - 1/2), floor(abs(a) + 1/2), floor(abs(a)))";

    /// <summary>By the values of <see cref="MidpointRounding"/>.</summary>
    public static IReadOnlyList<string> Roundings { get; } = [RoundingToEven, RoundingAway, Truncation, "floor(a)", "ceil(a)"];

    public static bool Owns(ISymbol member) =>
        member.ContainingType is { } type
        && (
            type.IsNumber()
            || (type.Name is "Math" or "MathF" && type.IsIn("System"))
            || (type.TypeKind == TypeKind.Interface && type.IsIn("System.Numerics"))
        );

    public static string? Constant(ISymbol member) =>
        !Owns(member)
            ? MathNetLibrary.Constant(member)
            : member.Name switch
            {
                "PI" or "Pi" => "pi",
                "E" => "e",
                "Tau" => "2*pi",
                _ => null,
            };

    /// <summary>The constants of generic math that are plain values.</summary>
    public static double? Value(ISymbol member) =>
        !Owns(member)
            ? null
            : member.Name switch
            {
                "Zero" or "AdditiveIdentity" or "NegativeZero" => 0,
                "One" or "MultiplicativeIdentity" => 1,
                "NegativeOne" => -1,
                "NaN" => double.NaN,
                "PositiveInfinity" => double.PositiveInfinity,
                "NegativeInfinity" => double.NegativeInfinity,
                _ => null,
            };

    public static string? Function(IMethodSymbol method) =>
        Owns(method) ? Function(method.Name, method.Parameters.Length) : MathNetLibrary.Function(method);

    public static string? Function(string name, int arguments) =>
        (name, arguments) switch
        {
            ("Exp" or "Log" or "Log2" or "Log10" or "Sqrt" or "Cbrt" or "Abs" or "Sign" or "Floor" or "Ceiling", 1) => name + "(a)",
            ("Sin" or "Cos" or "Tan" or "Asin" or "Acos" or "Atan", 1) => name + "(a)",
            ("Sinh" or "Cosh" or "Tanh" or "Asinh" or "Acosh" or "Atanh", 1) => name + "(a)",
            ("ExpM1" or "Exp2" or "Exp10" or "LogP1", 1) => name + "(a)",
            ("SinPi" or "CosPi" or "TanPi", 1) => name.Remove(3) + "(pi*a)",
            ("AsinPi" or "AcosPi" or "AtanPi", 1) => name.Remove(4) + "(a)/pi",
            ("Truncate", 1) => Truncation,
            ("Round", 1) => RoundingToEven,
            ("Exp2M1", 1) => "expm1(log(2)*a)",
            ("Exp10M1", 1) => "expm1(log(10)*a)",
            ("Log2P1", 1) => "log1p(a)/log(2)",
            ("Log10P1", 1) => "log1p(a)/log(10)",
            ("DegreesToRadians", 1) => "a*pi/180",
            ("RadiansToDegrees", 1) => "a*180/pi",
            ("Log", 2) => "log(a)/log(b)",
            ("Pow", 2) => "a^b",
            ("Min" or "MinNumber", 2) => "min(a, b)",
            ("Max" or "MaxNumber", 2) => "max(a, b)",
            ("Hypot", 2) => "hypot(a, b)",
            ("ScaleB", 2) => "a*2^b",
            ("CopySign", 2) => "ifpositive(-b, -abs(a), abs(a))",
            ("Atan2", 2) => "ifpositive(b, atan(a/b), ifpositive(abs(a), sign(a)*pi/2 - atan(b/a), ifpositive(-b, pi, 0)))",
            ("Atan2Pi", 2) => $"{Function("Atan2", 2)}/pi",
            ("MaxMagnitude" or "MaxMagnitudeNumber", 2) => "ifpositive(abs(a) - abs(b), a, ifpositive(abs(b) - abs(a), b, max(a, b)))",
            ("MinMagnitude" or "MinMagnitudeNumber", 2) => "ifpositive(abs(a) - abs(b), b, ifpositive(abs(b) - abs(a), a, min(a, b)))",
            ("IEEERemainder" or "Ieee754Remainder", 2) => "a - b*round(a/b)",
            ("FusedMultiplyAdd" or "MultiplyAddEstimate", 3) => "a*b + c",
            ("Clamp", 3) => "min(max(a, b), c)",
            ("Lerp", 3) => "a + (b - a)*c",
            _ => null,
        };
}
