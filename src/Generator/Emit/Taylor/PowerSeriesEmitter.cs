using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.LazySeries;
using TransseriesDsl.Engine.Multivariate;
using TransseriesDsl.Engine.Taylor;
using TransseriesDsl.Generator.Emit.LazySeries;

namespace TransseriesDsl.Generator.Emit.Taylor;

/// <summary>Writes a power series: its recurrences, or the lazy transseries that it is read from.</summary>
internal static class PowerSeriesEmitter
{
    public static Implementation Emit(PowerSeriesPlan plan, MethodNames names) =>
        new(
            $"return {names.ClassName}.Create();",
            plan switch
            {
                TaylorPlan taylor => TaylorEmitter.Emit(taylor, names.ClassName),
                RealPlan real => TaylorEmitter.Emit(real.Program with { Names = real.Names }, names.ClassName, real),
                MultiPlan several => new MultiSeriesEmitter(several).Emit(names.ClassName),
                _ => Embed((ExpandedPlan)plan, names),
            }
        );

    private static string Embed(ExpandedPlan plan, MethodNames names)
    {
        var code = new CodeWriter();
        code.Documentation(
            "summary",
            "A power series that is read from its transseries, since the formula passes through values that are no Laurent series, "
                + "or its constants cancel only in the expander."
        );
        code.Open($"private static class {names.ClassName}");
        string modulus = plan.Type == NumberType.ModInt ? ", " + Literals.Integer(plan.Modulus) : "";
        TaylorEmitter.WriteCreate(code, plan, _ =>
            $"{TaylorEmitter.Services}.ExpandedSeries.{TaylorEmitter.Conversion(plan.Type)}(Expansion.Create(){modulus})"
        );
        code.Line();
        code.Lines(TransseriesEmitter.Emit(plan.Expansion, new MethodNames("Expansion", default)).Members);
        code.Close();
        return code.ToString();
    }
}
