using Microsoft.CodeAnalysis;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>Recognises the three attributes and copies their arguments.</summary>
internal static class Attributes
{
    public const string Expansion = "TransseriesDsl.ExpansionAttribute";
    public const string Equation = "TransseriesDsl.EquationAttribute";
    public const string Prove = "TransseriesDsl.ProveAttribute";

    public static DeclarationKind? KindOf(AttributeData attribute) =>
        !attribute.AttributeClass.IsIn("TransseriesDsl")
            ? null
            : attribute.AttributeClass!.Name switch
            {
                "ExpansionAttribute" => DeclarationKind.Expansion,
                "EquationAttribute" => DeclarationKind.Equation,
                "ProveAttribute" => DeclarationKind.Claim,
                _ => null,
            };

    /// <summary>The attribute that says what a method computes. Any after the first is a mistake.</summary>
    public static AttributeData? Defining(IMethodSymbol method) =>
        method.GetAttributes().FirstOrDefault(attribute => KindOf(attribute) is DeclarationKind.Expansion or DeclarationKind.Equation);

    /// <summary>The declaration without its signature, or null if the compiler rejects the attribute's arguments.</summary>
    public static Declaration? Read(AttributeData attribute, string name)
    {
        if (attribute.ConstructorArguments is not [{ Kind: TypedConstantKind.Primitive } text] || KindOf(attribute) is not { } kind)
        {
            return null;
        }

        var declaration = new Declaration(kind, name, text.Value as string ?? "");
        foreach (KeyValuePair<string, TypedConstant> argument in attribute.NamedArguments)
        {
            if (argument.Value.Kind != TypedConstantKind.Primitive)
            {
                return null;
            }

            object? value = argument.Value.Value;
            declaration = argument.Key switch
            {
                nameof(Part.At) => declaration with { At = value as string },
                nameof(Part.Near) => declaration with { Near = value as string },
                nameof(Part.Initial) => declaration with { Initial = value as string },
                nameof(Part.Assume) => declaration with { Assume = value as string },
                nameof(Part.Variables) => declaration with { Variables = value as string },
                nameof(Part.Domain) => declaration with { Domain = value as string },
                nameof(Part.Complex) => declaration with { Complex = value is true },
                nameof(Part.Steady) => declaration with { Steady = value is true },
                nameof(Part.Terms) => declaration with { Terms = value as int? },
                nameof(Part.Ulps) => declaration with { Ulps = value as double? },
                nameof(Part.Modulus) => declaration with { Modulus = value as long? },
                _ => declaration,
            };
        }

        return declaration;
    }

    /// <summary>Whether a type stands directly in the namespace with this dotted name.</summary>
    public static bool IsIn(this ITypeSymbol? type, string dottedName)
    {
        if (type is not INamedTypeSymbol { ContainingType: null, TypeKind: not TypeKind.Error })
        {
            return false;
        }

        int end = dottedName.Length;
        for (INamespaceSymbol space = type.ContainingNamespace; !space.IsGlobalNamespace; space = space.ContainingNamespace)
        {
            int start = end - space.Name.Length;
            if (
                start < 0
                || string.CompareOrdinal(dottedName, start, space.Name, 0, space.Name.Length) != 0
                || (start > 0 && dottedName[start - 1] != '.')
            )
            {
                return false;
            }

            end = start - 1;
        }

        return end < 0;
    }
}
