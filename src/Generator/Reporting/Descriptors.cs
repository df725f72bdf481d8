using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Reporting;

/// <summary>The compiler's description of each <see cref="ProblemId"/>. The engine words the messages.</summary>
internal static class Descriptors
{
    private static readonly Dictionary<ProblemId, DiagnosticDescriptor> ById = typeof(ProblemId)
        .GetEnumValues()
        .Cast<ProblemId>()
        .ToDictionary(id => id, Describe);

    public static IEnumerable<DiagnosticDescriptor> All => ById.Values;

    public static DiagnosticDescriptor Of(ProblemId id) => ById[id];

    public static Diagnostic Create(
        ProblemId id,
        string message,
        Location location,
        Location? related = null,
        ImmutableDictionary<string, string?>? properties = null
    ) => Diagnostic.Create(Of(id), location, related is null ? null : [related], properties, message);

    private static DiagnosticDescriptor Describe(ProblemId id)
    {
        DiagnosticSeverity severity =
            id == ProblemId.Cancellation ? DiagnosticSeverity.Info
            : new Problem(id, "", default).IsError ? DiagnosticSeverity.Error
            : DiagnosticSeverity.Warning;
        return new($"TSD{(int)id}", Title(id), "{0}", "TransseriesDsl", severity, isEnabledByDefault: true);
    }

    private static string Title(ProblemId id) =>
        id switch
        {
            ProblemId.Syntax => "Syntax error",
            ProblemId.UnknownName => "Unknown name, or wrong number of arguments",
            ProblemId.BadMethod => "The method cannot carry this attribute",
            ProblemId.NoFormula => "A C# body holds something that is no formula",
            ProblemId.Cycle => "Declarations use each other in a cycle",
            ProblemId.BadProperty => "A property is wrong or does not apply",
            ProblemId.IntegerDivision => "Integer division in a formula",
            ProblemId.RunTogether => "The variable looks like names run together",
            ProblemId.FalseFriend => "The name means another function elsewhere",
            ProblemId.PrivateRuntime => "The runtime will be missing where the program runs",
            ProblemId.Oscillates => "The function oscillates or jumps for ever",
            ProblemId.NotGridBased => "The support is not grid-based",
            ProblemId.UnboundedDepth => "The exponential or logarithmic depth is unbounded",
            ProblemId.Undefined => "Undefined or not real near the point",
            ProblemId.NoPowerSeries => "No power series over this type",
            ProblemId.SidesDiffer => "The limits from the two sides differ",
            ProblemId.NoSolution => "The equation has no such solution",
            ProblemId.SeveralSolutions => "Several solutions fit",
            ProblemId.FalseClaim => "The claim is false",
            ProblemId.Undecided => "Undecided",
            ProblemId.Limit => "A limit of size, depth or work is passed",
            ProblemId.NumericalZero => "A step rests on numerical evidence",
            ProblemId.Inaccurate => "The evaluator misses its accuracy",
            ProblemId.Cancellation => "Catastrophic cancellation",
            ProblemId.Defect => "Defect in TransseriesDsl",
            _ => id.ToString(),
        };
}
