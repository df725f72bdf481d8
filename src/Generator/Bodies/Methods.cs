using Microsoft.CodeAnalysis;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>What the reader asks of types and signatures.</summary>
internal static class Methods
{
    public static bool IsReal(this ITypeSymbol? type) => type?.SpecialType is SpecialType.System_Double or SpecialType.System_Single;

    public static bool IsInteger(this ITypeSymbol? type) => type?.SpecialType is >= SpecialType.System_SByte and <= SpecialType.System_UInt64;

    public static bool IsNumber(this ITypeSymbol? type) => type.IsReal() || type.IsInteger();

    public static ITypeSymbol? VariableType(this ISymbol variable) => (variable as ILocalSymbol)?.Type ?? (variable as IParameterSymbol)?.Type;

    /// <summary>A name that tells a method from its overloads, and from those of other types.</summary>
    public static string Identity(this IMethodSymbol method) => method.OriginalDefinition.GetDocumentationCommentId() ?? method.Name;

    /// <summary>What in its signature keeps a formula from naming a method. A type parameter is taken as <c>double</c>.</summary>
    public static string? Flaw(this IMethodSymbol method) => method.HasInstance() ? "is not static" : method.FlawOfTypes();

    public static bool HasInstance(this IMethodSymbol method) => !method.IsStatic && method.MethodKind != MethodKind.LocalFunction;

    /// <summary>The same, of its result and its parameters alone.</summary>
    public static string? FlawOfTypes(this IMethodSymbol method)
    {
        static bool Fits(ITypeSymbol type) => type.IsNumber() || type is ITypeParameterSymbol { DeclaringMethod: not null };

        if (!Fits(method.ReturnType))
        {
            return "returns no double, float or integer";
        }

        return method.Parameters.FirstOrDefault(parameter => parameter.RefKind is RefKind.Ref or RefKind.Out || !Fits(parameter.Type)) switch
        {
            null => null,
            { RefKind: RefKind.Ref or RefKind.Out } => "has a ref or out parameter",
            var other => $"has a parameter '{other.Name}' that is no double, float or integer",
        };
    }

    /// <summary>The name by which any C# can call a method, if it may.</summary>
    public static string FullName(this IMethodSymbol method) =>
        method.ContainingType.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat)
        + "."
        + method.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);
}
