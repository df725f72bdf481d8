using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Generator.Reading;

namespace TransseriesDsl.Generator.Reporting;

/// <summary>Finds the source of a span in an attribute's arguments.</summary>
internal static class ArgumentLocator
{
    /// <summary>The first place where a declaration says a name.</summary>
    public static Location Mention(Site site, Declaration declaration, string name) =>
        Locate(
            site,
            Outline
                .TextsOf(declaration)
                .SelectMany(argument =>
                    Lexer
                        .Read(argument.Text)
                        .Where(token => token.Text == name)
                        .Select(token => new SourceSpan(null, argument.Part, token.Start, name.Length))
                )
                .DefaultIfEmpty(SourceSpan.Whole(Part.Text))
                .First()
        );

    /// <summary>A property that is not written, such as a missing <c>Near</c>, is reported on the formula.</summary>
    public static Location Locate(Site site, SourceSpan span)
    {
        IReadOnlyList<AttributeArgumentSyntax> arguments = site.Syntax.ArgumentList?.Arguments ?? [];
        AttributeArgumentSyntax? text = arguments.LastOrDefault(argument => argument.NameEquals is null);
        AttributeArgumentSyntax? meant =
            span.Part == Part.Text
                ? text
                : arguments.FirstOrDefault(argument => argument.NameEquals?.Name.Identifier.ValueText == span.Part.ToString());
        return (meant ?? text)?.Expression switch
        {
            null => site.Syntax.GetLocation(),
            var expression when meant is not null && span.Length >= 0 => StringLocator.Locate(expression, span.Start, span.Length, site.Compilation),
            LiteralExpressionSyntax { Token.Value: string whole } literal => StringLocator.Locate(literal, 0, whole.Length, site.Compilation),
            var expression => expression.GetLocation(),
        };
    }
}
