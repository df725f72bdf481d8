using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>Finds what C# writes to. It goes by names alone, which is quick, and errs on the side of a write.</summary>
internal static class Assignments
{
    private static readonly ConditionalWeakTable<SyntaxTree, ILookup<string?, SyntaxNode>> WrittenTables = new();
    private static readonly ConditionalWeakTable<SyntaxNode, ILookup<string?, SyntaxNode>> Writes = new();

    /// <summary>The expression that a node writes to, if it does.</summary>
    public static ExpressionSyntax? Target(SyntaxNode node) =>
        node switch
        {
            AssignmentExpressionSyntax assignment => assignment.Left,
            PostfixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" } step => step.Operand,
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" or "&" } step => step.Operand,
            RefExpressionSyntax reference => reference.Expression,
            ArgumentSyntax { Parent: TupleExpressionSyntax tuple } element when IsAssigned(tuple) => element.Expression,
            ArgumentSyntax argument when argument.RefKindKeyword.Kind() is SyntaxKind.RefKeyword or SyntaxKind.OutKeyword => argument.Expression,
            _ => null,
        };

    /// <summary>Whether a static constructor gives a member another value than its initializer does, or hands its array on.</summary>
    public static bool IsReassigned(ISymbol member, CancellationToken cancellation) =>
        member
            .ContainingType.StaticConstructors.Where(constructor => !constructor.IsImplicitlyDeclared)
            .SelectMany(constructor => constructor.DeclaringSyntaxReferences)
            .SelectMany(source => source.GetSyntax(cancellation).DescendantNodes())
            .Select(node => Target(node) ?? (member is IFieldSymbol { Type.IsReferenceType: true } ? (node as ArgumentSyntax)?.Expression : null))
            .Any(target => LastName(target) == member.Name);

    /// <summary>Whether its type assigns a member anywhere.</summary>
    public static bool IsAssigned(ISymbol member, CancellationToken cancellation) => WritesTo(member, cancellation).Any();

    /// <summary>Whether a field or an automatic property keeps what its object was made with.</summary>
    public static bool IsSetOnce(ISymbol member, CancellationToken cancellation) =>
        member switch
        {
            IFieldSymbol { IsReadOnly: true } or IPropertySymbol { SetMethod: null or { IsInitOnly: true } } => true,
            IPropertySymbol { SetMethod.DeclaredAccessibility: not Accessibility.Private } => false,
            IFieldSymbol field
                when field.DeclaredAccessibility != Accessibility.Private || field.Type.TypeKind == TypeKind.Struct && !field.Type.IsNumber() =>
                false,
            _ => WritesTo(member, cancellation).All(write => write.Ancestors().OfType<ConstructorDeclarationSyntax>().Any()),
        };

    /// <summary>
    /// Whether the project writes to elements of an array by this member's name, itself or through the methods of arrays and
    /// spans. What the code <c>outside</c> writes does not count.
    /// </summary>
    public static bool HasWrittenElements(ISymbol table, Compilation compilation, CancellationToken cancellation, SyntaxNode? outside = null)
    {
        IEnumerable<SyntaxTree> files =
            table.DeclaredAccessibility == Accessibility.Private
                ? table.ContainingType.DeclaringSyntaxReferences.Select(source => source.SyntaxTree)
                : compilation.SyntaxTrees;
        return files.Any(file =>
            WrittenTables
                .GetValue(
                    file,
                    _ => file.GetRoot(cancellation).DescendantNodes().Where(node => WrittenTable(node) is not null).ToLookup(WrittenTable)
                )[table.Name]
                .Any(write => outside?.Contains(write) != true)
        );
    }

    private static IEnumerable<SyntaxNode> WritesTo(ISymbol member, CancellationToken cancellation) =>
        member.ContainingType.DeclaringSyntaxReferences.SelectMany(source => Writes.GetValue(source.GetSyntax(cancellation), WritesIn)[member.Name]);

    private static ILookup<string?, SyntaxNode> WritesIn(SyntaxNode type) =>
        type.DescendantNodes().Select(Target).OfType<SyntaxNode>().ToLookup(target => LastName((ExpressionSyntax)target));

    private static bool IsAssigned(TupleExpressionSyntax tuple) =>
        tuple.Ancestors().OfType<AssignmentExpressionSyntax>().Any(all => all.Left.Contains(tuple));

    private static string? WrittenTable(SyntaxNode node) =>
        node switch
        {
            _ when Target(node) is ElementAccessExpressionSyntax element => LastName(element),
            InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax method, ArgumentList.Arguments: var arguments } => (
                LastName(method.Expression),
                method.Name.Identifier.ValueText
            ) switch
            {
                ("Array", "Fill" or "Clear" or "Sort" or "Reverse") or (_, "CopyTo") => LastName(arguments.FirstOrDefault()?.Expression),
                ("Array" or "Buffer", "Copy" or "BlockCopy") => LastName(arguments.ElementAtOrDefault(arguments.Count > 3 ? 2 : 1)?.Expression),
                (var receiver, "SetValue" or "Fill" or "Clear" or "Sort") => receiver,
                _ => null,
            },
            _ => null,
        };

    private static string? LastName(ExpressionSyntax? expression) =>
        expression switch
        {
            SimpleNameSyntax name => name.Identifier.ValueText,
            MemberAccessExpressionSyntax member => member.Name.Identifier.ValueText,
            ElementAccessExpressionSyntax element => LastName(element.Expression),
            InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax { Name.Identifier.ValueText: "AsSpan" } view } => LastName(
                view.Expression
            ),
            _ => null,
        };
}
