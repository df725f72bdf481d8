using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Generator.Bodies;
using TransseriesDsl.Generator.Cancellation;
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

        // An action on operations would make the compiler build them for every method.
        context.RegisterSemanticModelAction(Analyze);
    }

    // Each chain of + and - is looked at from its top, and reported once: at its longest part that cancels.
    private static void Analyze(SemanticModelAnalysisContext context)
    {
        (SemanticModel model, CancellationToken cancellation) = (context.SemanticModel, context.CancellationToken);
        foreach (BinaryExpressionSyntax top in Candidates.In(model.SyntaxTree.GetRoot(cancellation)))
        {
            for (SyntaxNode part = top; part is BinaryExpressionSyntax sum && Candidates.IsSum(sum); part = sum.Left)
            {
                if (!Candidates.Includes(sum) || !Screen.Passes(sum, model) || new Difference(sum, model, cancellation).Find() is not { } found)
                {
                    continue;
                }

                if (!IsDeclared(sum, model, cancellation))
                {
                    string message =
                        $"the leading terms cancel as '{found.Input.Symbol.Name}' tends to {(found.AtZero ? "0" : "infinity")}, "
                        + "and the result loses its digits there; an [Expansion] evaluator keeps them";
                    context.ReportDiagnostic(Descriptors.Create(ProblemId.Cancellation, message, sum.GetLocation()));
                }

                break;
            }
        }
    }

    /// <summary>Whether a declaration or a claim of the same type reads this expression: its author knows of the cancellation.</summary>
    private static bool IsDeclared(SyntaxNode sum, SemanticModel model, CancellationToken cancellation) =>
        model.GetEnclosingSymbol(sum.SpanStart, cancellation)?.ContainingType is { } type
        && type.GetMembers()
            .Append(type)
            .SelectMany(member =>
                member.GetAttributes().Where(attribute => Attributes.KindOf(attribute) is not null).Select(attribute => (member, attribute))
            )
            .SelectMany(found => Subject.Read(new Site(found.member, found.attribute, model.Compilation), cancellation).Siblings)
            .Any(sibling => sibling.Body?.Covers(sum) == true);
}
