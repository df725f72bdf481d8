using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TransseriesDsl.Generator.Output;

namespace TransseriesDsl.Generator.Reading;

/// <summary>Decides whether another file can implement a method.</summary>
internal static class PartialMethods
{
    /// <summary>Why no implementation can be added, not even one that throws.</summary>
    public static Misuse? WhyClosed(Site site)
    {
        if (site.Target is not IMethodSymbol method || site.Syntax.Parent?.Parent is not MethodDeclarationSyntax syntax)
        {
            return new("only a static partial method of a type can be generated", site.Syntax.Name.GetLocation());
        }

        Location name = syntax.Identifier.GetLocation();
        if (syntax.Body is not null || syntax.ExpressionBody is not null || (method.PartialImplementationPart is not null && !IsGenerated(method)))
        {
            return new(
                $"'{method.Name}' has a body; a generated method is static partial and has none",
                name,
                LacksModifiers: method.PartialImplementationPart is null
            );
        }

        if (!syntax.Modifiers.Any(SyntaxKind.PartialKeyword))
        {
            return new($"'{method.Name}' must be declared static partial", name, LacksModifiers: true);
        }

        if (syntax.Parent is not TypeDeclarationSyntax)
        {
            return new($"'{method.Name}' must be declared in a partial type", name);
        }

        foreach (TypeDeclarationSyntax type in syntax.Ancestors().OfType<TypeDeclarationSyntax>())
        {
            if (type.Modifiers.Any(SyntaxKind.FileKeyword))
            {
                return new($"'{type.Identifier.ValueText}' is local to its file, so no generated file can add to it", name);
            }

            if (!type.Modifiers.Any(SyntaxKind.PartialKeyword))
            {
                return new(
                    $"'{type.Identifier.ValueText}' must be declared partial to hold the generated method '{method.Name}'",
                    name,
                    LacksModifiers: true
                );
            }
        }

        return null;
    }

    /// <summary>Why a method that can be implemented cannot hold an expansion.</summary>
    public static Misuse? WhyUnfit(IMethodSymbol method)
    {
        if (!method.IsStatic)
        {
            return new($"'{method.Name}' must be static", method.Locations[0], LacksModifiers: true);
        }

        for (INamedTypeSymbol? type = method.ContainingType; type is not null; type = type.ContainingType)
        {
            if (type.TypeParameters.Any(parameter => parameter.Variance != VarianceKind.None))
            {
                return new($"'{type.Name}' has an in or out type parameter, so it cannot hold the generated class", method.Locations[0]);
            }
        }

        return null;
    }

    // An analyzer sees the compilation with the generated files in it.
    private static bool IsGenerated(IMethodSymbol method) =>
        method
            .GetAttributes()
            .Any(attribute =>
                attribute is { AttributeClass.Name: "GeneratedCodeAttribute", ConstructorArguments: [{ Value: GeneratedFile.Tool }, _] }
            );
}
