using Microsoft.CodeAnalysis;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>Finds the <c>[Means]</c> of a method: on the method, or on the assembly that is being compiled.</summary>
internal static class Meanings
{
    public static AttributeData? Of(IMethodSymbol method, Compilation compilation)
    {
        method = method.OriginalDefinition;
        return method.Flaw() is not null
            ? null
            : compilation.Assembly.GetAttributes().FirstOrDefault(attribute => IsMeans(attribute) && Concerns(attribute, method))
                ?? method.GetAttributes().FirstOrDefault(attribute => IsMeans(attribute) && attribute.ConstructorArguments.Length == 1);
    }

    /// <summary>The formula of a method with one parameter may call it by any name, which a library's user need not know.</summary>
    public static Declaration Declare(IMethodSymbol method, AttributeData means)
    {
        string[] parameters = [.. method.Parameters.Select(parameter => parameter.Name)];
        return new(DeclarationKind.Expansion, method.Name, TextOf(means))
        {
            Identity = method.Identity(),
            Parameters = parameters is [var only] && !NamesIn(means).Contains(only) ? [] : parameters,
        };
    }

    private static bool IsMeans(AttributeData attribute) =>
        attribute is { AttributeClass.Name: "MeansAttribute", ConstructorArguments: [.., { Kind: TypedConstantKind.Primitive }] }
        && attribute.AttributeClass.IsIn("TransseriesDsl");

    private static string TextOf(AttributeData means) => means.ConstructorArguments.Last().Value as string ?? "";

    private static IReadOnlyList<string> NamesIn(AttributeData means) =>
        Binder.NamesIn(new Declaration(DeclarationKind.Expansion, "", TextOf(means)));

    private static bool Concerns(AttributeData means, IMethodSymbol method)
    {
        if (
            means.ConstructorArguments
                is not [{ Kind: TypedConstantKind.Type, Value: INamedTypeSymbol type }, { Kind: TypedConstantKind.Primitive } name, _]
            || name.Value as string != method.Name
            || !SymbolEqualityComparer.Default.Equals(type.OriginalDefinition, method.ContainingType)
        )
        {
            return false;
        }

        IMethodSymbol[] overloads = [.. method.ContainingType.GetMembers(method.Name).OfType<IMethodSymbol>().Where(other => other.Flaw() is null)];
        int named = overloads.SelectMany(other => other.Parameters).Select(parameter => parameter.Name).Intersect(NamesIn(means)).Count();
        return overloads.All(other => other.Parameters.Length == method.Parameters.Length) || Math.Max(named, 1) == method.Parameters.Length;
    }
}
