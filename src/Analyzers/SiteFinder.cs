using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TransseriesDsl.Generator.Bodies;
using TransseriesDsl.Generator.Reading;

namespace TransseriesDsl.Analyzers;

/// <summary>Finds the three attributes in a compilation. A file is searched once, and only likely names are bound.</summary>
internal static class SiteFinder
{
    private const string Suffix = "Attribute";

    private static readonly string[] Names = ["Expansion", "Equation", "Prove"];
    private static readonly ConditionalWeakTable<SyntaxTree, Index> Indexes = new();

    public static List<Site> Find(Compilation compilation, CancellationToken cancellation)
    {
        Index[] indexes = [.. compilation.SyntaxTrees.Select(tree => Indexes.GetValue(tree, _ => Search(tree, cancellation)))];
        HashSet<string> names = [.. Names, .. indexes.SelectMany(index => index.Aliases)];
        List<Site> sites = [];
        foreach (Index index in indexes)
        {
            SemanticModel? model = null;
            foreach (AttributeSyntax syntax in names.SelectMany(name => index.Attributes[name]))
            {
                model ??= compilation.GetSemanticModel(syntax.SyntaxTree);
                SyntaxNode owner = syntax.Parent!.Parent!;
                ISymbol? target =
                    owner is LambdaExpressionSyntax ? model.GetSymbolInfo(owner, cancellation).Symbol : model.GetDeclaredSymbol(owner, cancellation);
                AttributeData? attribute = target
                    ?.GetAttributes()
                    .FirstOrDefault(data =>
                        data.ApplicationSyntaxReference is { } reference && reference.Span == syntax.Span && reference.SyntaxTree == syntax.SyntaxTree
                    );
                if (attribute is not null && Attributes.KindOf(attribute) is not null)
                {
                    sites.Add(new Site(target!, attribute, compilation));
                }
            }
        }

        return sites;
    }

    private static Index Search(SyntaxTree tree, CancellationToken cancellation)
    {
        SyntaxNode[] nodes =
        [
            .. tree.GetRoot(cancellation).DescendantNodes().Where(node => node is AttributeSyntax or UsingDirectiveSyntax { Alias: not null }),
        ];
        return new(
            nodes.OfType<AttributeSyntax>().ToLookup(attribute => Stem(attribute.Name)),
            [
                .. nodes
                    .OfType<UsingDirectiveSyntax>()
                    .Where(alias => Names.Contains(Stem(alias.NamespaceOrType)))
                    .Select(alias => Stem(alias.Alias!.Name)),
            ]
        );
    }

    private static string Stem(TypeSyntax name)
    {
        string last = name.GetLastToken().ValueText;
        return last.EndsWith(Suffix, StringComparison.Ordinal) ? last.Remove(last.Length - Suffix.Length) : last;
    }

    private sealed record Index(ILookup<string, AttributeSyntax> Attributes, string[] Aliases);
}
