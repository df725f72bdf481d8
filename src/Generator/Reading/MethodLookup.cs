using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Generator.Bodies;

namespace TransseriesDsl.Generator.Reading;

/// <summary>Finds the methods that a name in an attribute's text can mean.</summary>
internal sealed class MethodLookup(Site site, CancellationToken cancellation)
{
    private readonly Lazy<IMethodSymbol[]> named = new(() => [.. NamedIn(site.Syntax, site.Compilation, [], cancellation)]);

    public Site Site => site;

    /// <summary>
    /// The overloads that a name can mean, those over <c>double</c> first, and whether a <c>nameof</c> chose them over what is
    /// in scope.
    /// </summary>
    public (IMethodSymbol[] Methods, bool IsChosen) Find(string name)
    {
        IMethodSymbol[] methods = [.. name.Contains('.') ? Qualified(name) : InScope(name)];
        IMethodSymbol[] chosen = [.. named.Value.Where(method => method.Name == name)];
        bool isChosen = chosen.Except(methods, SymbolEqualityComparer.Default).Any();
        methods = isChosen ? chosen : methods;
        IMethodSymbol[] fit = [.. methods.Where(method => Attributes.Defining(method) is not null || method.Flaw() is null)];

        // A method such as Log(string) does not hide the function. Any other is kept, to be told why it is no formula.
        IEnumerable<IMethodSymbol> found =
            fit.Length == 0 && (isChosen || FunctionTable.Find(name) is null)
                ? methods.Take(1)
                : fit.OrderBy(method => method.Parameters.Count(parameter => parameter.Type.SpecialType != SpecialType.System_Double))
                    .ThenBy(method => method.Parameters.Count(parameter => parameter.Type.IsInteger()));
        return ([.. found], isChosen);
    }

    /// <summary>The methods that stand in a <c>nameof</c>, here or in the constants that this uses.</summary>
    private static IEnumerable<IMethodSymbol> NamedIn(
        SyntaxNode syntax,
        Compilation compilation,
        HashSet<SyntaxNode> seen,
        CancellationToken cancellation
    )
    {
        List<IMethodSymbol> methods = [];
        SemanticModel? model = null;
        IEnumerable<SyntaxNode> parts = syntax is AttributeSyntax attribute
            ? attribute.ArgumentList?.Arguments.Select(one => one.Expression) ?? []
            : [syntax];
        foreach (SyntaxNode node in parts.SelectMany(part => part.DescendantNodesAndSelf(inner => inner is not InvocationExpressionSyntax)))
        {
            if (node is InvocationExpressionSyntax { ArgumentList.Arguments: [var argument] })
            {
                SymbolInfo group = (model ??= compilation.GetSemanticModel(syntax.SyntaxTree)).GetSymbolInfo(argument.Expression, cancellation);
                methods.AddRange(MethodsOf(group));
            }
            else if (
                node is IdentifierNameSyntax
                && (model ??= compilation.GetSemanticModel(syntax.SyntaxTree)).GetSymbolInfo(node, cancellation).Symbol
                    is { DeclaringSyntaxReferences: [var source] }
                && compilation.ContainsSyntaxTree(source.SyntaxTree)
                && source.GetSyntax(cancellation) is VariableDeclaratorSyntax { Initializer.Value: var value }
                && seen.Add(value)
            )
            {
                methods.AddRange(NamedIn(value, compilation, seen, cancellation));
            }
        }

        return methods.Distinct<IMethodSymbol>(SymbolEqualityComparer.Default);
    }

    private static IEnumerable<IMethodSymbol> MethodsOf(SymbolInfo group) => group.CandidateSymbols.Append(group.Symbol).OfType<IMethodSymbol>();

    /// <summary>As in C#, the innermost type that has the name holds them.</summary>
    private IEnumerable<IMethodSymbol> InScope(string name)
    {
        INamedTypeSymbol? scope = site.Scope;
        while (scope is not null && scope.GetMembers(name).IsEmpty)
        {
            scope = scope.ContainingType;
        }

        return site.Target is IMethodSymbol { MethodKind: MethodKind.LocalFunction } local && local.Name == name
            ? [local]
            : scope?.GetMembers(name).OfType<IMethodSymbol>().Where(method => !method.DeclaringSyntaxReferences.IsEmpty) ?? [];
    }

    /// <summary>A name with its type, as C# would read it at the attribute. <c>Math.Exp</c> stays the function.</summary>
    private IEnumerable<IMethodSymbol> Qualified(string name) =>
        FunctionTable.Find(name) is not null
            ? []
            : MethodsOf(
                site.Compilation.GetSemanticModel(site.Syntax.SyntaxTree)
                    .GetSpeculativeSymbolInfo(site.Syntax.SpanStart, SyntaxFactory.ParseExpression(name), SpeculativeBindingOption.BindAsExpression)
            );
}
