using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Syntax;

/// <summary>The entry to the language: texts in, formulas with resolved names out. Bad input is a <see cref="RefusalException"/>.</summary>
internal static class Binder
{
    /// <param name="request">The texts.</param>
    /// <param name="warn">Receives the warnings.</param>
    /// <param name="values">Numbers that stand for some of the symbolic parameters.</param>
    public static Definition Bind(Request request, Action<Problem>? warn = null, EquatableArray<(string Parameter, Rational Value)> values = default)
    {
        PropertyRules.Check(request.Subject);
        var family = new Family(request) { HasValues = values.Count > 0 };
        var whole = SourceSpan.Whole(Part.Text);
        Outline outline = family.OutlineOf(request.Subject, whole);
        Definition definition = family.DefinitionOf(outline, Arguments(outline, values), whole);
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

    /// <summary>What stands for each parameter: its value if it is given one, and else itself.</summary>
    private static Formula[] Arguments(Outline outline, EquatableArray<(string Parameter, Rational Value)> values)
    {
        Formula[] arguments = DefinitionBinder.Symbols(outline);
        foreach ((string name, Rational value) in values)
        {
            int position = Array.FindIndex(arguments, argument => (argument as Parameter)?.Name == name);
            if (position < 0 || (!value.IsInteger && outline.Integers.Any(integer => integer.Text == name)))
            {
                string message = position < 0 ? $"the series has no parameter '{name}'" : $"'{name}' is assumed to be an integer";
                throw new RefusalException(ProblemId.BadProperty, message, SourceSpan.Whole(Part.Assume));
            }

            arguments[position] = value;
        }

        return arguments;
    }
}
