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
    public static List<BinaryExpressionSyntax> In(SyntaxNode root)
    {
        List<BinaryExpressionSyntax> tops = [];
        HashSet<string> telling = [];
        foreach (SyntaxNode node in root.DescendantNodes())
        {
            if (node is MemberDeclarationSyntax and not GlobalStatementSyntax)
            {
                telling.Clear();
            }
            else if (node is IdentifierNameSyntax { Identifier.ValueText: var name } && (telling.Contains(name) || Functions.Contains(name)))
            {
                Enclose(node, tops, Functions.Contains(name) ? telling : null);
            }
        }

        return tops;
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

    /// <summary>Whether a local with this initializer is better read as part of a sum than taken as an input.</summary>
    public static bool IsWorthInlining(ExpressionSyntax initializer) =>
        initializer is LiteralExpressionSyntax or PrefixUnaryExpressionSyntax { Operand: LiteralExpressionSyntax }
        || initializer.Parent?.Parent?.Parent?.Parent is LocalDeclarationStatementSyntax { IsConst: true }
        || CallsFunction(initializer);

    private static bool CallsFunction(SyntaxNode expression) =>
        expression
            .DescendantNodesAndSelf()
            .OfType<InvocationExpressionSyntax>()
            .Any(call =>
                call.Expression.GetLastToken().ValueText is var name && Functions.Contains(name) && !(name == "Pow" && HasWholeExponent(call))
            );

    /// <summary>Notes the chains around a name, and the local that it helps to make.</summary>
    private static void Enclose(SyntaxNode name, List<BinaryExpressionSyntax> tops, HashSet<string>? locals)
    {
        for (SyntaxNode? node = name.Parent; node is not (null or StatementSyntax or MemberDeclarationSyntax); node = node.Parent)
        {
            if (node is VariableDeclaratorSyntax local)
            {
                locals?.Add(local.Identifier.ValueText);
            }
            else if (node is BinaryExpressionSyntax top && IsTop(top) && tops.LastIndexOf(top) < 0)
            {
                tops.Add(top);
            }
        }
    }

    private static bool IsTop(SyntaxNode node) =>
        IsSum(node) && !(node.Parent is BinaryExpressionSyntax parent && IsSum(parent) && parent.Left == node);

    private static bool HasWholeExponent(InvocationExpressionSyntax power) =>
        power.ArgumentList.Arguments
            is [_, { Expression: LiteralExpressionSyntax { Token.Value: (int or double or float) and IConvertible exponent } }]
        && exponent.ToDouble(null) % 1 == 0;
}
