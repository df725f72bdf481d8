using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Generator.Emit;

namespace TransseriesDsl.Generator.Output;

/// <summary>The C# around a declaration's implementation, as text.</summary>
/// <param name="Scopes">The headers of the namespace and the types around the method, outermost first.</param>
/// <param name="Header">The method's modifiers and signature.</param>
/// <param name="Names">The names that the emitter needs.</param>
internal sealed record MethodShape(EquatableArray<string> Scopes, string Header, MethodNames Names)
{
    /// <summary>The elements of the user's own documentation comment, with their references resolved.</summary>
    public string Documentation { get; init; } = "";

    /// <summary>What the method tests before it evaluates its formula, if it is the twin of one with guards.</summary>
    public TwinGuard? Guard { get; init; }

    /// <summary>The <see cref="ShortNames"/> that nothing hides there; null for all.</summary>
    public EquatableArray<string>? UsableNames { get; init; }

    /// <summary>The shape of a declaration that has no C# source: a public method of a class <c>Formulas</c>.</summary>
    public static MethodShape Default(Declaration declaration)
    {
        string number = declaration.NumberType switch
        {
            NumberType.Rational or NumberType.ModInt => $"global::TransseriesDsl.{declaration.NumberType}",
            NumberType.EDecimal or NumberType.EFloat => $"global::PeterO.Numbers.{declaration.NumberType}",
            NumberType.Single => "float",
            _ => "double",
        };
        string series = $"global::TransseriesDsl.PowerSeries<{number}>";
        List<(string Type, string Name)> parameters = [];
        if (declaration.Signature is Signature.Scalar or Signature.Span or Signature.Precise)
        {
            parameters.AddRange(declaration.Parameters.DefaultIfEmpty("x").Select(name => (number, Identifiers.Escape(name))));
        }

        if (declaration.Signature == Signature.Span)
        {
            parameters[0] = ($"global::System.ReadOnlySpan<{number}>", parameters[0].Name);
            parameters.Add(($"global::System.Span<{number}>", Identifiers.Fresh("result", declaration.Parameters.Contains)));
        }
        else if (declaration.Signature == Signature.Precise)
        {
            parameters.Add(("global::PeterO.Numbers.EContext", Identifiers.Fresh("context", declaration.Parameters.Contains)));
        }

        string returned = declaration.Signature switch
        {
            _ when declaration.IsGeneral =>
                "global::System.Collections.Generic.IReadOnlyList<global::TransseriesDsl.SolutionFamily<global::TransseriesDsl."
                    + (declaration.ReturnsComplex ? "ComplexTransseries>>" : "Transseries>>"),
            Signature.Transseries => "global::TransseriesDsl.Transseries",
            Signature.Solutions => "global::System.Collections.Generic.IReadOnlyList<global::TransseriesDsl.Transseries>",
            Signature.ComplexTransseries => "global::TransseriesDsl.ComplexTransseries",
            Signature.ComplexSolutions => "global::System.Collections.Generic.IReadOnlyList<global::TransseriesDsl.ComplexTransseries>",
            Signature.Limit => "global::TransseriesDsl.Limit",
            Signature.PowerSeries => series,
            Signature.MultiSeries => $"global::TransseriesDsl.MultiSeries<{number}>",
            Signature.PowerSeriesSystem => $"global::System.Collections.Generic.IReadOnlyDictionary<string, {series}>",
            Signature.Analytic => "global::TransseriesDsl.AnalyticFunction",
            Signature.Scalar or Signature.Precise => number,
            _ => "void",
        };
        string list = string.Join(", ", parameters.Select(parameter => $"{parameter.Type} {parameter.Name}"));
        return new(
            new(["partial class Formulas"]),
            $"public static partial {returned} {Identifiers.Escape(declaration.Name)}({list})",
            new MethodNames(
                Identifiers.Fresh("__" + declaration.Name, declaration.Parameters.Contains),
                new(parameters.Select(parameter => parameter.Name))
            )
        );
    }
}
