using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Generator.Output;

namespace TransseriesDsl.Generator.Reading;

/// <summary>
/// Finds which of the <see cref="ShortNames"/> mean the intended type inside a type of the user's, in a file that has only our using
/// directives and the global ones. A name is given up at any namesake, whatever its kind, its arity or its accessibility.
/// </summary>
internal static class UsableNames
{
    private static readonly ConditionalWeakTable<Compilation, string[]> InFiles = new();
    private static readonly ConditionalWeakTable<INamedTypeSymbol, string[]> InTypes = new();

    public static EquatableArray<string> In(INamedTypeSymbol type, Compilation compilation) =>
        InTypes.GetValue(type, _ =>
        {
            List<INamespaceOrTypeSymbol> scopes = [];
            for (INamedTypeSymbol? outer = type; outer is not null; outer = outer.ContainingType)
            {
                scopes.AddRange(WithBases(outer));
            }

            // The runtime's own namespaces are imported, so they have been searched.
            for (INamespaceSymbol space = type.ContainingNamespace; !space.IsGlobalNamespace; space = space.ContainingNamespace)
            {
                string name = space.ToDisplayString();
                scopes.AddRange(ShortNames.Imports.Any(import => import.Namespace == name) ? [] : [compilation.GetCompilationNamespace(space)!]);
            }

            return Array.FindAll(InFiles.GetValue(compilation, InFile), name => !scopes.Exists(scope => Members(scope, name).Length > 0));
        });

    private static string[] InFile(Compilation compilation)
    {
        INamespaceSymbol?[] spaces = [.. ShortNames.Imports.Select(import => Namespace(compilation, import.Namespace))];
        (List<INamespaceOrTypeSymbol> scopes, List<string> aliases) = GlobalUsings(compilation);
        scopes.AddRange([.. spaces.OfType<INamespaceSymbol>(), compilation.GlobalNamespace]);
        List<string> usable = [];
        for (int i = 0; i < spaces.Length; i++)
        {
            if (spaces[i] is not { } home)
            {
                continue;
            }

            IEnumerable<string> names = ShortNames.Imports[i].Types ?? home.GetTypeMembers().Where(IsOfRuntime).Select(type => type.Name);
            usable.AddRange(names.Distinct().Where(name => !aliases.Contains(name) && !scopes.Exists(scope => HasNamesake(scope, home, name))));
        }

        return [.. usable.OrderBy(name => name, StringComparer.Ordinal)];
    }

    private static bool IsOfRuntime(INamedTypeSymbol type) =>
        type is { DeclaredAccessibility: Accessibility.Public, ContainingAssembly.Name: "TransseriesDsl.Runtime" };

    private static bool HasNamesake(INamespaceOrTypeSymbol scope, INamespaceSymbol home, string name) =>
        !SymbolEqualityComparer.Default.Equals(scope, home) && Members(scope, name).Length > 0;

    /// <summary>An attribute is also found without its suffix.</summary>
    private static ImmutableArray<ISymbol> Members(INamespaceOrTypeSymbol scope, string name) =>
        name is "GeneratedCode" or "MethodImpl" ? scope.GetMembers(name).AddRange(scope.GetMembers(name + "Attribute")) : scope.GetMembers(name);

    private static IEnumerable<INamedTypeSymbol> WithBases(INamedTypeSymbol type) =>
        type.TypeKind == TypeKind.Interface ? [type, .. type.AllInterfaces] : [type, .. type.BaseType is { } parent ? WithBases(parent) : []];

    private static INamespaceSymbol? Namespace(Compilation compilation, string name) =>
        name.Split('.').Aggregate((INamespaceSymbol?)compilation.GlobalNamespace, (space, part) =>
            space?.GetMembers(part).OfType<INamespaceSymbol>().FirstOrDefault()
        );

    private static (List<INamespaceOrTypeSymbol> Scopes, List<string> Aliases) GlobalUsings(Compilation compilation)
    {
        (List<INamespaceOrTypeSymbol> scopes, List<string> aliases) = ([], []);
        foreach (SyntaxTree tree in compilation.SyntaxTrees)
        {
            SyntaxList<UsingDirectiveSyntax> usings = tree.GetCompilationUnitRoot().Usings;
            foreach (UsingDirectiveSyntax directive in usings.TakeWhile(directive => directive.GlobalKeyword.IsKind(SyntaxKind.GlobalKeyword)))
            {
                if (directive.Alias is { Name.Identifier.ValueText: var alias })
                {
                    aliases.Add(alias);
                }
                else if (compilation.GetSemanticModel(tree).GetSymbolInfo(directive.NamespaceOrType).Symbol is INamespaceOrTypeSymbol imported)
                {
                    scopes.AddRange(
                        imported is INamedTypeSymbol type ? WithBases(type) : [Namespace(compilation, imported.ToDisplayString()) ?? imported]
                    );
                }
            }
        }

        return (scopes, aliases);
    }
}
