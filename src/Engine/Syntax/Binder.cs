using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Syntax;

/// <summary>The entry to the language: texts in, formulas with resolved names out. Bad input is a <see cref="RefusalException"/>.</summary>
internal static class Binder
{
    public static Definition Bind(Request request, Action<Problem>? warn = null)
    {
        PropertyRules.Check(request.Subject);
        var family = new Family(request);
        var whole = SourceSpan.Whole(Part.Text);
        Outline outline = family.OutlineOf(request.Subject, whole);
        Definition definition = family.DefinitionOf(outline, DefinitionBinder.Symbols(outline), whole);
        PropertyRules.CheckParameters(definition);
        family.Warnings.ForEach(warning => warn?.Invoke(warning));
        return definition;
    }

    /// <summary>A formula that stands alone.</summary>
    public static Formula Parse(string text, string variable, IReadOnlyList<string> parameters) =>
        Bind(new Request(new Declaration(DeclarationKind.Expansion, string.Empty, text) { Parameters = new([variable, .. parameters]) })).Formula!;

    /// <summary>The identifiers in all texts of a declaration, each once, however malformed the texts are.</summary>
    public static IReadOnlyList<string> NamesIn(Declaration declaration) =>
        [
            .. Outline
                .TextsOf(declaration)
                .Where(item => item.Text.Length <= SyntaxLimits.Characters)
                .SelectMany(item => Lexer.Read(item.Text))
                .Where(token => token.Kind == TokenKind.Name)
                .Select(token => token.Text)
                .Distinct(),
        ];
}
