using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace TransseriesDsl.Generator.Reporting;

/// <summary>Finds the source of some characters of a constant string, through escapes, concatenation and other constants.</summary>
internal static class StringLocator
{
    /// <summary>An empty range, such as the end of the text, gets the nearest character, so that there is something to underline.</summary>
    public static Location Locate(ExpressionSyntax expression, int start, int length, Compilation compilation)
    {
        while (true)
        {
            SemanticModel model = compilation.GetSemanticModel(expression.SyntaxTree);
            List<StringPart> pieces = Pieces(expression, model);
            int total = pieces.Count == 0 ? 0 : pieces[pieces.Count - 1].End;
            if (total == 0 || total != (model.GetConstantValue(expression).Value as string)?.Length)
            {
                return expression.GetLocation();
            }

            int first = Math.Max(0, Math.Min(start, total - 1)),
                last = Math.Max(first, Math.Min(start + length, total) - 1);
            StringPart head = pieces.First(piece => piece.End > first),
                tail = pieces.First(piece => piece.End > last);
            if (head != tail || head.Characters is not null || Initializer(head.Syntax, model) is not { } definition)
            {
                return Location.Create(expression.SyntaxTree, TextSpan.FromBounds(head.SourceOf(first).Start, tail.SourceOf(last).End));
            }

            (expression, start, length) = (definition, first - head.Start, last - first + 1);
        }
    }

    private static ExpressionSyntax? Initializer(SyntaxNode reference, SemanticModel model) =>
        model.GetSymbolInfo(reference).Symbol is (IFieldSymbol or ILocalSymbol) and { DeclaringSyntaxReferences: [var source] }
        && reference.Parent is not ArgumentSyntax
        && model.Compilation.ContainsSyntaxTree(source.SyntaxTree)
            ? (source.GetSyntax() as VariableDeclaratorSyntax)?.Initializer?.Value
            : null;

    private static List<StringPart> Pieces(ExpressionSyntax expression, SemanticModel model)
    {
        List<StringPart> pieces = [];
        void Add(SyntaxNode syntax, int length, List<TextSpan>? characters) =>
            pieces.Add(new(syntax, pieces.Count == 0 ? 0 : pieces[pieces.Count - 1].End, length, characters));

        var pending = new Stack<SyntaxNode>([expression]);
        while (pending.Count > 0)
        {
            SyntaxNode next = pending.Pop();
            switch (next)
            {
                case BinaryExpressionSyntax sum when sum.IsKind(SyntaxKind.AddExpression):
                    pending.Push(sum.Right);
                    pending.Push(sum.Left);
                    break;
                case ParenthesizedExpressionSyntax or CastExpressionSyntax:
                    pending.Push(next.ChildNodes().Last());
                    break;
                case InterpolationSyntax hole:
                    pending.Push(hole.Expression);
                    break;
                case InterpolatedStringExpressionSyntax interpolated:
                    interpolated.Contents.Reverse().ToList().ForEach(pending.Push);
                    break;
                case InterpolatedStringTextSyntax or LiteralExpressionSyntax { Token.Value: string }:
                    List<TextSpan> characters = LiteralCharacters.Of(next.GetFirstToken());
                    Add(next, characters.Count, characters);
                    break;
                default:
                    SyntaxNode shown = next is InvocationExpressionSyntax { ArgumentList.Arguments: [var named] } ? named.Expression : next;
                    Add(shown, (model.GetConstantValue(next).Value as string)?.Length ?? 0, null);
                    break;
            }
        }

        return pieces;
    }

    /// <summary>A literal with the source of each character, or a constant or <c>nameof</c>, which is underlined whole.</summary>
    private sealed record StringPart(SyntaxNode Syntax, int Start, int Length, List<TextSpan>? Characters)
    {
        public int End => Start + Length;

        public TextSpan SourceOf(int offset) => Characters?[offset - Start] ?? Syntax.Span;
    }
}
