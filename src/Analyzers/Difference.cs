using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using TransseriesDsl.Engine;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Planning;
using TransseriesDsl.Generator.Bodies;

namespace TransseriesDsl.Analyzers;

/// <summary>A C# sum or difference as two formulas, which cancel where they are equivalent and not equal.</summary>
/// <param name="Left">The first operand.</param>
/// <param name="Right">What is taken from it.</param>
/// <param name="Variables">The variables of the C#, which the formulas call <c>v0</c>, <c>v1</c> and so on.</param>
internal sealed record Difference(string Left, string Right, IReadOnlyList<(ISymbol Symbol, bool IsInteger)> Variables)
{
    private const int MostOperations = 60;
    private const int MostCharacters = 400;
    private const int MostVariables = 3;
    private const long WorkLimit = 100_000;

    /// <summary>Null unless the expression is small, can be read, and is more than a rational function.</summary>
    public static Difference? Read(IBinaryOperation sum, Compilation compilation, CancellationToken cancellation)
    {
        if (sum.Syntax.Span.Length > MostCharacters || !CallsFunction(sum, followLocals: true))
        {
            return null;
        }

        List<(ISymbol Symbol, bool IsInteger)> variables = [];
        BodyReader? reader = null;
        reader = new BodyReader(compilation, compilation.ObjectType, cancellation) { FreeVariable = Free };
        try
        {
            Phrase left = reader.Number(sum.LeftOperand),
                right = reader.Number(sum.RightOperand);
            if (variables.Count is 0 or > MostVariables || left.Length + right.Length > MostCharacters)
            {
                return null;
            }

            // Terms of one sign cannot cancel, and the variables are taken as positive.
            (string a, string b) = (left.Write().Text, right.Write().Text);
            bool isAddition = sum.OperatorKind == BinaryOperatorKind.Add;
            return isAddition && !(a + b).Contains('-') && !(a + b).Contains("log") ? null : new(a, isAddition ? $"-({b})" : b, variables);
        }
        catch (UnreadableException)
        {
            return null;
        }

        Phrase? Free(IOperation operation)
        {
            if (operation is ILocalReferenceOperation local && Definition(local) is { } value)
            {
                return reader!.Number(value);
            }

            ISymbol? symbol = operation switch
            {
                ILocalReferenceOperation reference => reference.Local,
                IParameterReferenceOperation reference => reference.Parameter,
                IMemberReferenceOperation { Instance: null or IInstanceReferenceOperation } reference
                and not IPropertyReferenceOperation { Property.IsIndexer: true } => reference.Member,
                _ => null,
            };
            if (symbol is null)
            {
                return null;
            }

            int index = variables.FindIndex(known => SymbolEqualityComparer.Default.Equals(known.Symbol, symbol));
            if (index < 0)
            {
                index = variables.Count;
                variables.Add((symbol, BodyReader.IsInteger(operation.Type)));
            }

            return new Phrase(operation.Syntax, Precedence.Atom, $"v{index}");
        }
    }

    /// <summary>The first variable and point at which the operands are equivalent, while the other variables are fixed and positive.</summary>
    public (ISymbol Variable, string At)? FindCancellation(CancellationToken cancellation)
    {
        for (int i = 0; i < Variables.Count; i++)
        {
            string[] others = [.. Enumerable.Range(0, Variables.Count).Where(other => other != i).Select(other => $"v{other}")];
            string[] points = Variables[i].IsInteger ? ["inf"] : ["0", "inf"];
            foreach (string at in points)
            {
                EquatableArray<Problem> Claim(string relation)
                {
                    var claim = new Declaration(DeclarationKind.Claim, "", $"{Left} {relation} {Right}")
                    {
                        At = at,
                        Parameters = new([$"v{i}", .. others]),
                        Assume = others.Length == 0 ? null : string.Join(", ", others.Select(other => other + " > 0")),
                    };
                    return Planner.Plan(new Request(claim, WorkLimit: WorkLimit), cancellation).Problems;
                }

                if (Claim("~").Count == 0 && Claim("=") is [{ Id: ProblemId.FalseClaim }])
                {
                    return (Variables[i].Symbol, at);
                }
            }
        }

        return null;
    }

    /// <summary>Whether a small expression holds a root or a transcendental function. Most code is dismissed here.</summary>
    private static bool CallsFunction(IOperation expression, bool followLocals) =>
        expression
            .DescendantsAndSelf()
            .Take(MostOperations)
            .Any(operation =>
                operation switch
                {
                    IInvocationOperation { TargetMethod.Name: "Pow", Arguments: [_, { Value.ConstantValue.Value: IConvertible exponent }] }
                        when IsWhole(exponent) => false,
                    IInvocationOperation
                    {
                        TargetMethod:
                        { Name: not ("Abs" or "Sign" or "Min" or "Max" or "Clamp" or "Floor" or "Ceiling" or "Truncate" or "Round") } method
                    } => MathLibrary.Owns(method),
                    ILocalReferenceOperation local => followLocals && Definition(local) is not null,
                    _ => false,
                }
            );

    private static bool IsWhole(IConvertible exponent) => exponent is double value ? value % 1 == 0 : exponent is float single && single % 1 == 0;

    /// <summary>The value of a local that holds a function's result, if nothing in it is ever assigned again.</summary>
    private static IOperation? Definition(ILocalReferenceOperation local)
    {
        if (
            local.Local.DeclaringSyntaxReferences is not [var source]
            || source.GetSyntax() is not VariableDeclaratorSyntax { Initializer: { Value: var written }, Parent.Parent.Parent: BlockSyntax block }
            || !written.DescendantNodesAndSelf().OfType<InvocationExpressionSyntax>().Any()
            || local.SemanticModel?.GetOperation(written) is not { } value
            || !CallsFunction(value, followLocals: false)
        )
        {
            return null;
        }

        HashSet<string> names =
        [
            local.Local.Name,
            .. written.DescendantNodes().OfType<IdentifierNameSyntax>().Select(name => name.Identifier.ValueText),
        ];
        bool isAssigned = block
            .DescendantNodes()
            .Any(node =>
                Target(node) is IdentifierNameSyntax name && node.SpanStart > written.SpanStart && names.Contains(name.Identifier.ValueText)
            );
        return isAssigned ? null : value;
    }

    private static ExpressionSyntax? Target(SyntaxNode node) =>
        node switch
        {
            AssignmentExpressionSyntax assignment => assignment.Left,
            PostfixUnaryExpressionSyntax step => step.Operand,
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" } step => step.Operand,
            ArgumentSyntax argument when argument.RefKindKeyword.RawKind != 0 || argument.Parent is TupleExpressionSyntax => argument.Expression,
            _ => null,
        };
}
