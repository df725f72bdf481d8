using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Generator.Bodies;

namespace TransseriesDsl.Generator.Reading;

/// <summary>What a method's signature asks for, or why it asks for nothing.</summary>
/// <param name="Signature">The kind of result.</param>
/// <param name="NumberType">The type of its numbers.</param>
/// <param name="Values">The variable, then the symbolic parameters.</param>
/// <param name="Extra">The result span or the context.</param>
/// <param name="Misuse">The mistake, if there is one.</param>
internal sealed record MethodSignature(
    Signature Signature,
    NumberType NumberType,
    IReadOnlyList<IParameterSymbol> Values,
    IParameterSymbol? Extra,
    Misuse? Misuse
);

/// <summary>Matches a method against the signatures that can be generated.</summary>
internal static class SignatureReader
{
    private const string Ours = "TransseriesDsl";
    private const string Generic = "System.Collections.Generic";
    private const string PeterO = "PeterO.Numbers";

    public static MethodSignature Read(IMethodSymbol method)
    {
        ITypeSymbol returned = method.ReturnType;
        if (method.IsGenericMethod || method.IsVararg)
        {
            return Wrong(
                method.IsVararg ? "a generated method takes no __arglist" : "a generated method cannot be generic, though its type can",
                method.Locations[0]
            );
        }

        if (method.RefKind != RefKind.None)
        {
            return Wrong("a generated method returns by value", ReturnType(method));
        }

        if (method.Parameters.FirstOrDefault(parameter => parameter.RefKind != RefKind.None) is { } reference)
        {
            return Wrong($"'{reference.Name}' must be passed by value", Whole(reference));
        }

        return returned switch
        {
            _ when Is(returned, Ours, "Transseries") => Series(method, Signature.Transseries),
            _ when Is(returned, Ours, "ComplexTransseries") => Series(method, Signature.ComplexTransseries),
            _ when Is(Argument(returned, Generic, "IReadOnlyList"), Ours, "ComplexTransseries") => Series(method, Signature.ComplexSolutions),
            _ when Is(FamilyMember(returned), Ours, "Transseries") => Series(method, Signature.Solutions),
            _ when Is(FamilyMember(returned), Ours, "ComplexTransseries") => Series(method, Signature.ComplexSolutions),
            _ when Is(returned, Ours, "Limit") => Series(method, Signature.Limit),
            _ when Is(returned, Ours, "AnalyticFunction") => Series(method, Signature.Analytic),
            _ when Is(Argument(returned, Generic, "IReadOnlyList"), Ours, "Transseries") => Series(method, Signature.Solutions),
            _ when Argument(returned, Ours, "MultiSeries") is { } coefficient => Series(method, Signature.MultiSeries, coefficient),
            _ when Argument(returned, Ours, "PowerSeries") is { } coefficient => Series(method, Signature.PowerSeries, coefficient),
            INamedTypeSymbol { TypeArguments: [{ SpecialType: SpecialType.System_String }, var value] }
                when Is(returned, Generic, "IReadOnlyDictionary") && Argument(value, Ours, "PowerSeries") is { } coefficient => Series(
                method,
                Signature.PowerSeriesSystem,
                coefficient
            ),
            _ when NumberOf(returned) is NumberType.Double or NumberType.Single => Evaluator(method, Signature.Scalar, returned, null),
            _ when NumberOf(returned) is NumberType.EDecimal or NumberType.EFloat => Precise(method),
            _ when method.ReturnsVoid => Vectorised(method),
            _ => Wrong(
                $"nothing can be generated that returns '{Display(returned)}'; "
                    + "return Transseries, ComplexTransseries, an IReadOnlyList of either or of SolutionFamily<T>, Limit, "
                    + "PowerSeries<T>, IReadOnlyDictionary<string, PowerSeries<T>>, MultiSeries<T>, AnalyticFunction, double, float, "
                    + "EDecimal or EFloat, or fill a span",
                ReturnType(method)
            ),
        };
    }

    public static bool IsSpan(IParameterSymbol parameter) => Is(parameter.Type, "System", "ReadOnlySpan");

    /// <summary>The T of a list of <c>SolutionFamily&lt;T&gt;</c>.</summary>
    public static ITypeSymbol? FamilyMember(ITypeSymbol type) => Argument(Argument(type, Generic, "IReadOnlyList"), Ours, "SolutionFamily");

    private static MethodSignature Series(IMethodSymbol method, Signature signature, ITypeSymbol? coefficient = null)
    {
        NumberType number = NumberOf(coefficient);
        if (coefficient is not null && number is not (NumberType.Rational or NumberType.Double or NumberType.ModInt))
        {
            return Wrong($"the coefficients of a power series are Rational, double or ModInt, not '{Display(coefficient)}'", ReturnType(method));
        }

        return method.Parameters is [var first, ..]
            ? Wrong($"a method that returns '{Display(method.ReturnType)}' takes no parameters; symbolic constants are named in Assume", Whole(first))
            : new(signature, number, [], null, null);
    }

    private static MethodSignature Precise(IMethodSymbol method) =>
        method.Parameters.Skip(1).FirstOrDefault(parameter => Is(parameter.Type, PeterO, "EContext")) is { } context
            ? Evaluator(method, Signature.Precise, method.ReturnType, context)
            : Wrong(
                $"a value to any precision needs the variable and a context: ({method.ReturnType.Name} x, EContext context)",
                method.Locations[0]
            );

    private static MethodSignature Vectorised(IMethodSymbol method)
    {
        ITypeSymbol? element = Argument(method.Parameters.FirstOrDefault()?.Type, "System", "ReadOnlySpan");
        return
            NumberOf(element) is NumberType.Double or NumberType.Single
            && method.Parameters.FirstOrDefault(parameter => NumberOf(Argument(parameter.Type, "System", "Span")) == NumberOf(element)) is { } result
            ? Evaluator(method, Signature.Span, element!, result)
            : Wrong("a method that returns void takes (ReadOnlySpan<double> x, Span<double> result), or the same over float", method.Locations[0]);
    }

    private static MethodSignature Evaluator(IMethodSymbol method, Signature signature, ITypeSymbol number, IParameterSymbol? extra)
    {
        IParameterSymbol[] values = [.. method.Parameters.Where(parameter => parameter.Ordinal != extra?.Ordinal)];
        if (values.Length == 0)
        {
            return Wrong($"an evaluator takes its variable as a parameter: {method.Name}({Display(number)} x)", method.Locations[0]);
        }

        bool Fits(IParameterSymbol parameter) =>
            NumberOf(signature == Signature.Span && IsSpan(parameter) ? Argument(parameter.Type, "System", "ReadOnlySpan") : parameter.Type)
                == NumberOf(number)
            || parameter.Type.SpecialType is SpecialType.System_Int32 or SpecialType.System_Int64;
        return values.FirstOrDefault(parameter => !Fits(parameter)) is { } other
            ? Wrong($"'{other.Name}' must be of type '{Display(number)}', like the result, or an int or a long", Whole(other))
            : new(signature, NumberOf(number), values, extra, null);
    }

    private static NumberType NumberOf(ITypeSymbol? type) =>
        type switch
        {
            { SpecialType: SpecialType.System_Double } => NumberType.Double,
            { SpecialType: SpecialType.System_Single } => NumberType.Single,
            _ when Is(type, Ours, "Rational") => NumberType.Rational,
            _ when Is(type, Ours, "ModInt") => NumberType.ModInt,
            _ when Is(type, PeterO, "EDecimal") => NumberType.EDecimal,
            _ when Is(type, PeterO, "EFloat") => NumberType.EFloat,
            _ => NumberType.None,
        };

    private static bool Is(ITypeSymbol? type, string space, string name) => type?.Name == name && type.IsIn(space);

    private static ITypeSymbol? Argument(ITypeSymbol? type, string space, string name) =>
        Is(type, space, name) && type is INamedTypeSymbol { TypeArguments: [var argument] } ? argument : null;

    private static string Display(ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);

    private static Location Whole(IParameterSymbol parameter) => parameter.DeclaringSyntaxReferences[0].GetSyntax().GetLocation();

    private static Location ReturnType(IMethodSymbol method) =>
        (method.DeclaringSyntaxReferences[0].GetSyntax() as MethodDeclarationSyntax)?.ReturnType.GetLocation() ?? method.Locations[0];

    private static MethodSignature Wrong(string message, Location location) =>
        new(Signature.None, NumberType.None, [], null, new Misuse(message, location));
}
