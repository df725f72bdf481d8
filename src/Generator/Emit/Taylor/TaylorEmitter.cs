using Microsoft.CodeAnalysis.CSharp;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Taylor;
using TransseriesDsl.Generator.Emit.Precise;

namespace TransseriesDsl.Generator.Emit.Taylor;

/// <summary>Writes a <see cref="TaylorPlan"/> as a nested class with a static <c>Create()</c>.</summary>
internal static class TaylorEmitter
{
    public const string Services = "global::TransseriesDsl.CompilerServices";
    public const string Stream = Services + ".Coefficients<TNumber>";

    public static string Emit(TaylorPlan plan, string className, RealPlan? constants = null, bool isPart = false)
    {
        var code = new CodeWriter();
        code.Documentation("summary", $"Recurrences for the coefficients of power series in t, where {Legend(plan)}.");
        code.Open($"private sealed class {className} : {Services}.{(constants is null ? "SeriesProgram" : "RealProgram")}");
        if (plan.Steps.Count == 0)
        {
            Literals.Tables(code, [("Head", plan.Recurrence!.Head)]);
        }

        if (plan.Results.Count > 1)
        {
            code.Line("private readonly int unknown;");
            code.Line();
            code.Line($"private {className}(int unknown) => this.unknown = unknown;");
            code.Line();
        }

        string Program(int unknown) => $"new {className}({(plan.Results.Count > 1 ? Literals.Integer(unknown) : "")})";
        string modulus = plan.Type == NumberType.ModInt ? Literals.Integer(plan.Modulus) : "";

        // A transseries reads its parts itself.
        if (!isPart)
        {
            WriteCreate(code, plan, i => $"{Program(i)}.{(constants is null ? Conversion(plan.Type) : "ToReals")}({modulus})");
            code.Line();
        }

        code.Line($"public override string LocalVariable => {SymbolDisplay.FormatLiteral(plan.LocalVariable, quote: true)};");
        if (plan.Recurrence is { } recurrence)
        {
            WriteRecurrence(code, recurrence);
        }

        code.Line();
        code.Line("#pragma warning disable CS0693 // An enclosing type may have type parameters of these names.");
        BallProgramWriter? routines = constants is null ? null : new(constants.Routines, []);
        string start =
            plan.Steps.Count == 0
                ? "Recur<TNumber, TRing>(ring, Head)"
                : $"new Steps<TNumber, TRing>(ring{Given("Number", constants?.Constants)}{Given("Sequence", constants?.Sequences)}).{(plan.Results.Count > 1 ? "Results[unknown]" : "Result")}";
        code.Line($"public override {Stream} Start<TNumber, TRing>(TRing ring) => {start};");
        if (plan.Steps.Count > 0)
        {
            code.Line();
            new StepsWriter(plan, code).Write();
        }

        code.Line("#pragma warning restore CS0693");
        if (routines is not null)
        {
            code.Line();
            code.Lines(routines.Class("Constants"));
        }

        code.Close();
        return code.ToString();

        string Given(string method, EquatableArray<int>? numbers) =>
            numbers is { Count: > 0 } list
                ? $", new[] {{ {string.Join(", ", list.Select(i => $"{method}<TNumber, TRing>(ring, Constants.{routines!.Name(i)})"))} }}"
                : "";
    }

    /// <summary>The runtime's method that gives a series of this type.</summary>
    public static string Conversion(NumberType type) =>
        type switch
        {
            NumberType.Double => "ToDoubles",
            NumberType.ModInt => "ToResidues",
            _ => "ToRationals",
        };

    /// <summary>Writes <c>Create()</c>, which returns the only series, or every unknown by its name.</summary>
    public static void WriteCreate(CodeWriter code, PowerSeriesPlan plan, Func<int, string> series)
    {
        string type = Literals.Series(plan.Type);
        if (plan.Names.Count == 0)
        {
            code.Line($"public static {type} Create() => {series(0)};");
            return;
        }

        code.Line($"public static global::System.Collections.Generic.IReadOnlyDictionary<string, {type}> Create() =>");
        code.Open($"new global::System.Collections.Generic.Dictionary<string, {type}>");
        for (int i = 0; i < plan.Names.Count; i++)
        {
            code.Line($"[{SymbolDisplay.FormatLiteral(plan.Names[i], quote: true)}] = {series(i)},");
        }

        code.Close(";");
    }

    private static string Legend(TaylorPlan plan) =>
        plan.Ramification == 1 ? "t = " + plan.LocalVariable : $"t^{Literals.Integer(plan.Ramification)} = |{plan.LocalVariable}|";

    private static void WriteRecurrence(CodeWriter code, HolonomicRecurrence recurrence)
    {
        code.Line();
        code.Line($"public override int RecurrenceStart => {Literals.Integer(recurrence.Head.Count)};");
        int stride = recurrence.Stride;
        if (stride > 1)
        {
            code.Line($"public override int RecurrenceStride => {Literals.Integer(stride)};");
        }

        code.Line();
        code.Comment(Mathematics.Recurrence(recurrence));
        code.Open($"public override {Literals.BigIntegerType}[] Weights({Literals.BigIntegerType} n) => new {Literals.BigIntegerType}[]");
        for (int lag = 0; lag < recurrence.Weights.Count; lag += stride)
        {
            code.Line($"{Literals.Horner(recurrence.Weights[lag])}, // a[{StepsWriter.Index(lag)}]");
        }

        code.Close(";");
    }
}
