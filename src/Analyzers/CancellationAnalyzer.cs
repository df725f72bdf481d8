using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Generator.Bodies;
using TransseriesDsl.Generator.Reading;
using TransseriesDsl.Generator.Reporting;

namespace TransseriesDsl.Analyzers;

/// <summary>Points out sums and differences in ordinary code whose leading terms cancel at zero or at infinity.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class CancellationAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        ImmutableArray.Create(Descriptors.Of(ProblemId.Cancellation));

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterOperationAction(Analyze, OperationKind.Binary);
    }

    // Each chain of + and - is looked at from its top, and reported once: at its longest part that cancels.
    private static void Analyze(OperationAnalysisContext context)
    {
        if (
            !IsSum(context.Operation)
            || (context.Operation.Parent is IBinaryOperation parent && IsSum(parent) && parent.LeftOperand == context.Operation)
        )
        {
            return;
        }

        for (IOperation part = context.Operation; part is IBinaryOperation sum && IsSum(sum); part = sum.LeftOperand)
        {
            if (Difference.Read(sum, context.Compilation, context.CancellationToken)?.FindCancellation(context.CancellationToken) is not { } found)
            {
                continue;
            }

            if (!IsDeclared(sum, context))
            {
                ImmutableDictionary<string, string?>? fix = CanBeGenerated(found.Variable, context)
                    ? ImmutableDictionary<string, string?>.Empty.Add(Inspector.Suggestions, found.At)
                    : null;
                string message =
                    $"the leading terms cancel as '{found.Variable.Name}' tends to {(found.At == "inf" ? "infinity" : found.At)}, "
                    + "and the result loses its digits there; an [Expansion] evaluator keeps them";
                context.ReportDiagnostic(Descriptors.Create(ProblemId.Cancellation, message, sum.Syntax.GetLocation(), properties: fix));
            }

            return;
        }
    }

    private static bool IsSum(IOperation operation) =>
        operation is IBinaryOperation { OperatorKind: BinaryOperatorKind.Add or BinaryOperatorKind.Subtract, OperatorMethod: null }
        && BodyReader.IsReal(operation.Type);

    /// <summary>Whether a declaration or a claim of the same type reads this expression: its author knows of the cancellation.</summary>
    private static bool IsDeclared(IOperation sum, OperationAnalysisContext context) =>
        context.ContainingSymbol.ContainingType is { } type
        && type.GetMembers()
            .Append(type)
            .Any(member =>
                member
                    .GetAttributes()
                    .Any(attribute =>
                        Attributes.KindOf(attribute) is not null
                        && Subject
                            .Read(new Site(member, attribute, context.Compilation), context.CancellationToken)
                            .Siblings.Any(sibling => sibling.Body?.Covers(sum.Syntax) == true)
                    )
            );

    private static bool CanBeGenerated(ISymbol variable, OperationAnalysisContext context) =>
        context.ContainingSymbol
            is IMethodSymbol
        {
            MethodKind: MethodKind.Ordinary,
            PartialDefinitionPart: null,
            Parameters: [{ RefKind: RefKind.None } parameter]
        } method
        && SymbolEqualityComparer.Default.Equals(parameter, variable)
        && parameter.Type.SpecialType == method.ReturnType.SpecialType
        && BodyReader.IsReal(parameter.Type)
        && Body.Of(method, context.Compilation, context.CancellationToken).Error is null;
}
