using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Generator.Bodies;
using TransseriesDsl.Generator.Cancellation;
using TransseriesDsl.Generator.Output;

namespace TransseriesDsl.CodeFixes;

/// <summary>Turns a sum that cancels, or the whole method around it, into a generated evaluator. The C# stays beside it, as the formula.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
internal sealed class EvaluatorFix() : TextFix(ProblemId.Cancellation)
{
    protected override IEnumerable<Remedy> Remedies(Diagnostic diagnostic, SyntaxNode node, SemanticModel model) =>
        Remedies(diagnostic, node, model, []);

    protected override IEnumerable<Remedy> Remedies(Diagnostic diagnostic, SyntaxNode node, SemanticModel model, IReadOnlyList<string?> taken)
    {
        if (
            node is not BinaryExpressionSyntax sum
            || sum.FirstAncestorOrSelf<MemberDeclarationSyntax>() is not { } member
            || !Edits.CanOpenTypes(member)
            || model.Compilation.GetTypeByMetadataName(Attributes.Expansion) is not { } attributeType
        )
        {
            return [];
        }

        var difference = new Difference(sum, model, CancellationToken.None);
        if (difference.Find() is not { } place)
        {
            return [];
        }

        string attribute = attributeType.ToMinimalDisplayString(model, member.SpanStart);
        var writer = new Writer(member, model, attribute.Remove(attribute.Length - nameof(Attribute).Length), place, taken);
        return new[] { writer.Extraction(sum, difference), writer.WholeMethod() }.OfType<Remedy>();
    }

    private sealed class Writer(MemberDeclarationSyntax member, SemanticModel model, string attribute, Cancelling place, IReadOnlyList<string?> taken)
    {
        private const string Suffix = "Formula";

        private readonly TextLine line = model.SyntaxTree.GetText().Lines.GetLineFromPosition(member.SpanStart);

        private string LineBreak =>
            line.EndIncludingLineBreak > line.End ? line.Text!.ToString(TextSpan.FromBounds(line.End, line.EndIncludingLineBreak)) : "\n";

        private string NewLine => LineBreak + new string([.. line.ToString().TakeWhile(char.IsWhiteSpace)]);

        /// <summary>The sum becomes a call, whose arguments are the locals and fields that it reads.</summary>
        public Remedy? Extraction(BinaryExpressionSyntax sum, Difference difference)
        {
            Input[] inputs = [.. difference.Inputs.OrderBy(input => input != place.Input)];
            List<string> names = [];
            foreach (Input input in inputs)
            {
                names.Add(Identifiers.Fresh(input.Symbol.Name.Trim('_') is [var first, ..] plain && char.IsLetter(first) ? plain : "value", IsTaken));
            }

            bool IsTaken(string name) =>
                names.Contains(name) || (inputs.All(input => input.Symbol.Name != name) && !model.LookupSymbols(sum.SpanStart, name: name).IsEmpty);

            bool usesLocalFunction = false;
            ExpressionSyntax Rewritten(ExpressionSyntax expression) =>
                expression.ReplaceNodes(
                    expression.DescendantNodesAndSelf().OfType<ExpressionSyntax>(),
                    (original, rewritten) =>
                    {
                        ISymbol? symbol = original is IdentifierNameSyntax ? model.GetSymbolInfo(original).Symbol : null;
                        usesLocalFunction |= symbol is IMethodSymbol { MethodKind: MethodKind.LocalFunction };
                        string? text = symbol switch
                        {
                            _ when Array.FindIndex(inputs, input => input.Uses.Contains(original)) is >= 0 and int index => names[index],
                            _ when difference.Definitions.TryGetValue(original, out ExpressionSyntax? written) => Operand(Rewritten(written)),
                            ILocalSymbol { IsConst: true } constant => $"({constant.Type}){Operand(Rewritten(InitializerOf(constant)))}",
                            _ => null,
                        };
                        return text is null ? rewritten : SyntaxFactory.ParseExpression(text).WithTriviaFrom(original);
                    }
                );

            string formula = Rewritten(sum).WithoutTrivia().ToString();
            ITypeSymbol result = model.GetTypeInfo(sum).Type!;
            string type = inputs.All(input => input.Type.SpecialType == SpecialType.System_Single) ? result.ToDisplayString() : "double";
            string owner = member is MethodDeclarationSyntax or PropertyDeclarationSyntax
                ? model.GetDeclaredSymbol(member)!.Name.Split('.').Last()
                : "";
            string name = FreshName(owner.Length == 0 ? "Difference" : char.ToUpperInvariant(owner[0]) + owner.Remove(0, 1) + "Difference");
            string arguments = string.Join(", ", inputs.Select(input => input.Uses[0].WithoutTrivia()));
            string parameters = string.Join(", ", inputs.Select((input, i) => $"{input.Type} {names[i]}"));
            string added =
                $"{LineBreak}{NewLine}{Attribute(name + Suffix)}{NewLine}"
                + $"private static partial {type} {name}({string.Join(", ", names.Select(parameter => $"{type} {parameter}"))});{LineBreak}{NewLine}"
                + $"private static {result} {name}{Suffix}({parameters}) => {formula};";

            // The sum is all that its parentheses hold, and the call needs none.
            SyntaxNode replaced = sum.Parent is ParenthesizedExpressionSyntax { Parent: not (MemberAccessExpressionSyntax or ReturnStatementSyntax) }
                ? sum.Parent
                : sum;
            TextChange[] changes =
            [
                .. Edits.OpenTypes(member),
                new(replaced.Span, $"{(type == result.ToDisplayString() ? "" : $"({result})")}{name}({arguments})"),
                Edits.Insert(member.Span.End, added),
            ];
            return usesLocalFunction ? null : new("Extract this into an accurate evaluator", "Extraction", changes) { NewName = name };
        }

        /// <summary>A static method that is all formula becomes its own twin.</summary>
        public Remedy? WholeMethod()
        {
            if (
                member is not MethodDeclarationSyntax { TypeParameterList: null, ParameterList.Parameters.Count: > 0 } method
                || model.GetDeclaredSymbol(method) is not { IsStatic: true, PartialDefinitionPart: null } symbol
                || !symbol.Parameters.All(parameter =>
                    parameter.RefKind == RefKind.None && parameter.Type.SpecialType == symbol.ReturnType.SpecialType
                )
                || !symbol.ReturnType.IsReal()
                || Body.Of(symbol, method, model.Compilation, CancellationToken.None).Obstacles.Count > 0
                || method.DescendantNodes().OfType<IdentifierNameSyntax>().Any(name => name.Identifier.ValueText == symbol.Name)
            )
            {
                return null;
            }

            string name = FreshName(symbol.Name, isOwn: true);
            string parameters = string.Join(", ", method.ParameterList.Parameters.Select(parameter => $"{parameter.Type} {parameter.Identifier}"));
            TextChange modifiers = Edits.MakeStaticPartial(method);
            TextChange[] changes =
            [
                .. Edits.OpenTypes(method),
                new(modifiers.Span, $"{Attribute(name + Suffix)}{NewLine}{modifiers.NewText}"),
                Edits.Insert(Edits.Tail(method).Start, $";{LineBreak}{NewLine}private static {method.ReturnType} {name}{Suffix}({parameters})"),
            ];
            return new("Generate an accurate evaluator from this method", "Evaluator", changes) { NewName = name };
        }

        private static string Operand(ExpressionSyntax expression) =>
            expression is InvocationExpressionSyntax or LiteralExpressionSyntax ? expression.ToString() : $"({expression})";

        private static ExpressionSyntax InitializerOf(ILocalSymbol constant) =>
            ((VariableDeclaratorSyntax)constant.DeclaringSyntaxReferences[0].GetSyntax()).Initializer!.Value;

        private string Attribute(string formula) => $"[{attribute}(nameof({formula}))]";

        /// <summary>
        /// A name that is free, also with the suffix. Overloads get different ones, since a formula names a method without its
        /// types.
        /// </summary>
        private string FreshName(string wanted, bool isOwn = false)
        {
            bool IsFree(string name) => model.LookupSymbols(member.SpanStart, name: name).IsEmpty;

            return Enumerable
                .Range(1, int.MaxValue - 1)
                .Select(number => number == 1 ? wanted : FormattableString.Invariant($"{wanted}{number}"))
                .First(name => !taken.Contains(name) && (isOwn || IsFree(name)) && IsFree(name + Suffix));
        }
    }
}
