using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace TransseriesDsl.Generator.Reading;

/// <summary>One of the three attributes and what it stands on. It belongs to one compilation, so no model holds it.</summary>
internal sealed class Site(ISymbol target, AttributeData attribute, Compilation compilation)
{
    public ISymbol Target { get; } = target is IMethodSymbol { PartialDefinitionPart: { } definition } ? definition : target;

    public AttributeData Attribute { get; } = attribute;

    public Compilation Compilation { get; } = compilation;

    public AttributeSyntax Syntax => (AttributeSyntax)Attribute.ApplicationSyntaxReference!.GetSyntax();

    /// <summary>The innermost type whose methods the text can name.</summary>
    public INamedTypeSymbol? Scope => Target as INamedTypeSymbol ?? Target.ContainingType;
}
