using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace TransseriesDsl.Generator.Cancellation;

/// <summary>
/// Finds the sums that are worth a look: short ones with a root or a transcendental function. It goes by syntax alone,
/// since binding a method costs about as much as compiling it.
/// </summary>
internal static class Candidates
{
    private const int MostCharacters = 400;

    private static readonly HashSet<string> Functions =
    [
        .. (
            "Exp Exp2 Exp10 ExpM1 Log Log2 Log10 LogP1 Sqrt Cbrt RootN Pow Hypot Sin Cos Tan SinPi CosPi TanPi Asin Acos Atan Atan2 "
            + "Sinh Cosh Tanh Asinh Acosh Atanh Gamma GammaLn DiGamma Erf Erfc Logistic GammaLowerRegularized GammaUpperRegularized"
        ).Split(' '),
    ];

    /// <summary>The tops of the chains of <c>+</c> and <c>-</c> that hold such a function, or a local that is made with one.</summary>
    public static IEnumerable<BinaryExpressionSyntax> In(SyntaxNode root)
    {
        IEnumerable<SyntaxNode> members = root.DescendantNodes(node =>
                node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax or TypeDeclarationSyntax
            )
            .Where(member => member is MemberDeclarationSyntax and not (BaseNamespaceDeclarationSyntax or TypeDeclarationSyntax));
        foreach (SyntaxNode member in members.Where(member => member.DescendantTokens().Any(token => Functions.Contains(token.ValueText))))
        {
            HashSet<string> telling = [.. Functions];
            foreach (SyntaxNode node in member.DescendantNodes())
            {
                if (node is VariableDeclaratorSyntax { Initializer.Value: var value } local && CallsFunction(value))
                {
                    telling.Add(local.Identifier.ValueText);
                }
                else if (IsTop(node) && node.DescendantTokens().Any(token => telling.Contains(token.ValueText)))
                {
                    yield return (BinaryExpressionSyntax)node;
                }
            }
        }
    }

    public static bool IsSum(SyntaxNode node) => node.Kind() is SyntaxKind.AddExpression or SyntaxKind.SubtractExpression;

    /// <summary>Whether a sum holds such a function, or a local that does, and has a term that can be negative.</summary>
    public static bool Includes(BinaryExpressionSyntax sum)
    {
        if (sum.Span.Length > MostCharacters)
        {
            return false;
        }

        SyntaxNode[] parts =
        [
            sum,
            .. sum.DescendantNodes().OfType<IdentifierNameSyntax>().Select(Locals.Initializer).OfType<ExpressionSyntax>().Where(CallsFunction),
        ];
        return parts.Any(CallsFunction) && parts.SelectMany(part => part.DescendantTokens()).Any(token => token.Text is "-" or ['L', 'o', 'g', ..]);
    }

    public static bool CallsFunction(SyntaxNode expression) =>
        expression
            .DescendantNodesAndSelf()
            .OfType<InvocationExpressionSyntax>()
            .Any(call =>
                call.Expression.GetLastToken().ValueText is var name && Functions.Contains(name) && !(name == "Pow" && HasWholeExponent(call))
            );

    private static bool IsTop(SyntaxNode node) =>
        IsSum(node) && !(node.Parent is BinaryExpressionSyntax parent && IsSum(parent) && parent.Left == node);

    private static bool HasWholeExponent(InvocationExpressionSyntax power) =>
        power.ArgumentList.Arguments
            is [_, { Expression: LiteralExpressionSyntax { Token.Value: (int or double or float) and IConvertible exponent } }]
        && exponent.ToDouble(null) % 1 == 0;
}
