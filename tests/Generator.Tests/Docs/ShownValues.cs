using System.Collections;
using System.Globalization;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using TransseriesDsl.Tests.Docs;

namespace TransseriesDsl.Generator.Tests.Docs;

/// <summary>
/// The values that an example shows. A comment at the end of a line gives what a call returns or prints, what a variable starts with, or
/// what a method returns: <c>0.5 at 1e-9; throws at (0, 1)</c> if it takes arguments. Prose stands on a line of its own.
/// </summary>
internal sealed class ShownValues
{
    /// <summary>Pages round a double to 15 digits, and its last bits may differ between machines.</summary>
    private const double Tolerance = 1e-14;

    private readonly List<string> shown = [];
    private readonly List<string> faults = [];

    public ShownValues(string code)
    {
        List<TextChange> changes = [];
        string calls = "";
        foreach (SyntaxToken token in SyntaxFactory.ParseCompilationUnit(code).DescendantTokens())
        {
            foreach (SyntaxTrivia trivia in token.TrailingTrivia.Where(trivia => trivia.IsKind(SyntaxKind.SingleLineCommentTrivia)))
            {
                string comment = trivia.ToString()[2..].Trim();
                switch (token.Parent)
                {
                    case ExpressionStatementSyntax { Expression: InvocationExpressionSyntax call } statement:
                        bool prints = call.Expression.ToString() == "Console.WriteLine";
                        changes.Add(new(statement.Span, Show(comment, prints ? $"string.Concat({call.ArgumentList.Arguments})" : $"{call}")));
                        break;
                    case LocalDeclarationStatementSyntax { Modifiers: [] } local:
                        changes.Add(new(local.Span, local + Show(comment, local.Declaration.Variables[^1].Identifier.Text)));
                        break;
                    case MethodDeclarationSyntax method:
                        calls += ShowCalls(comment, method.Identifier);
                        break;
                    case LocalFunctionStatementSyntax method:
                        calls += ShowCalls(comment, method.Identifier);
                        break;
                    default:
                        faults.Add($"'{comment}' follows nothing that has a value; put prose on a line of its own");
                        break;
                }
            }
        }

        Code = SourceText.From(code).WithChanges(changes) + calls;
    }

    /// <summary>The example, in which each shown value goes to <c>show</c>.</summary>
    public string Code { get; }

    /// <summary>Runs the example, if it shows anything, and lists what differs.</summary>
    public List<string> Faults(Action<Action<int, Func<object?>>> run)
    {
        if (shown.Count == 0)
        {
            return faults;
        }

        List<(int Index, string Text)> results = [];
        run((index, value) => results.Add((index, Result(value, shown[index]))));

        // A line in a loop shows all its values.
        string Actual(int index) => string.Join(", ", results.Where(result => result.Index == index).Select(result => result.Text));
        return [.. faults, .. shown.Select((text, i) => Agree(text, Actual(i)) ? null : $"shown: {text}\n   is: {Actual(i)}").OfType<string>()];
    }

    private static bool Agree(string shown, string actual) =>
        Page.Shows(shown, actual)
        || (shown == "throws" && actual.StartsWith("throws ", StringComparison.Ordinal))
        || (AsDouble(shown) is { } expected && AsDouble(actual) is { } value && Math.Abs(value - expected) <= Tolerance * Math.Abs(expected));

    /// <summary>A number that is no longer than a double's text. Integers and longer decimals are exact, and are compared as text.</summary>
    private static double? AsDouble(string text)
    {
        bool isShort = text.Split('e', 'E')[0].TrimStart('-', '0', '.').Count(char.IsAsciiDigit) <= 17;
        bool isRounded = isShort && text.IndexOfAny(['.', 'e', 'E']) >= 0;
        return isRounded && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;
    }

    private static string Result(Func<object?> value, string shown)
    {
        CultureInfo culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            // An abridged series is printed at least as far as it is shown.
            int? terms = shown.Contains("...", StringComparison.Ordinal) ? shown.Split([" + ", " - "], StringSplitOptions.None).Length : null;
            return Print(value(), terms);
        }
        catch (Exception failure)
        {
            return $"throws {failure.GetType().Name}: {failure.Message}";
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    private static string Print(object? value, int? terms)
    {
        if (value?.GetType().GetMethod(nameof(ToString), [typeof(int)]) is { } abridged)
        {
            // A power series counts its zero coefficients too.
            int? count = value is IEnumerable ? 4 * terms : terms;
            return count is null ? $"{value}" : $"{abridged.Invoke(value, BindingFlags.DoNotWrapExceptions, null, [count], null)}";
        }

        bool isList = value is IEnumerable && value.ToString() == value.GetType().ToString();
        return isList ? string.Join(", ", ((IEnumerable)value!).Cast<object>().Select(item => Print(item, terms))) : $"{value ?? "null"}";
    }

    private string ShowCalls(string comment, SyntaxToken name) =>
        string.Concat(
            comment
                .Split("; ")
                .Select(value => value.Split(" at ") switch
                {
                    [var result, ['(', .., ')'] arguments] => Show(result, name.Text + arguments),
                    [var result, var argument] => Show(result, $"{name}({argument})"),
                    _ => Show(value, $"{name}()"),
                })
        );

    private string Show(string value, string expression)
    {
        shown.Add(value);
        return FormattableString.Invariant($"show({shown.Count - 1}, () => {expression});");
    }
}
