using Microsoft.CodeAnalysis;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Syntax;
using TransseriesDsl.Generator.Bodies;
using TransseriesDsl.Generator.Output;

namespace TransseriesDsl.Generator.Reading;

/// <summary>
/// Recognises a twin: an evaluator of just one C# method, with the same arguments. It hands the arguments that the
/// original guards against back to the original, and so throws and returns there exactly what that does.
/// </summary>
internal static class Twins
{
    /// <summary>The original among the siblings, if the declaration is its twin and it has guards.</summary>
    public static Sibling? Original(Site site, Declaration declaration, IEnumerable<Sibling> siblings)
    {
        if (
            declaration
            is not { Kind: DeclarationKind.Expansion, Signature: Signature.Scalar or Signature.Span, Text.Length: <= SyntaxLimits.Characters }
        )
        {
            return null;
        }

        string[] words = [.. Lexer.Read(declaration.Text).Where(token => token.Kind != TokenKind.End).Select(token => token.Text)];
        bool isBare = words.Length == 1;
        bool passesAll = words.Skip(1).SequenceEqual(["(", .. declaration.Parameters.SelectMany(name => new[] { ",", name }).Skip(1), ")"]);
        SpecialType[] types = [.. SignatureReader.Read((IMethodSymbol)site.Target).Values.Select(value => ElementOf(value.Type).SpecialType)];
        bool Fits(IMethodSymbol method) =>
            method.Parameters.Select(parameter => parameter.Type.SpecialType).SequenceEqual(types)
            && (passesAll || method.Parameters.Skip(1).Select(parameter => parameter.Name).SequenceEqual(declaration.Parameters.Skip(1)));

        return
            (isBare || passesAll)
            && !declaration.Parameters.Contains(words[0])
            && (declaration.Name != words[0] || FunctionTable.Find(words[0]) is null || siblings.Any(IsChosen))
            ? siblings.FirstOrDefault(sibling =>
                sibling is { Body: { } body, Declaration.Lookup: not Lookup.ByCall }
                && (body.Guard is not null || (body.HasHiddenGuards && declaration.Signature == Signature.Scalar))
                && sibling.Declaration.Name == words[0]
                && Fits(sibling.Body.Method)
            )
            : null;

        bool IsChosen(Sibling sibling) => sibling.Declaration.Lookup == Lookup.Chosen && sibling.Declaration.Name == words[0];
    }

    /// <summary>Null if the guards cannot be repeated in the twin.</summary>
    public static TwinGuard? Guard(Site site, Declaration declaration, Body original)
    {
        string? NameOf(IMethodSymbol method) => site.Compilation.IsSymbolAccessibleWithin(method, site.Scope!) ? method.FullName() : null;

        IMethodSymbol twin = (IMethodSymbol)site.Target;
        string cast =
            declaration.NumberType == NumberType.Single && original.Method.ReturnType.SpecialType != SpecialType.System_Single ? "(float)" : "";
        EquatableArray<string> types = new(original.Method.Parameters.Select(one => one.Type.ToDisplayString()));
        EquatableArray<string> parameters = new(original.Method.Parameters.Select(one => Identifiers.Escape(one.Name)));
        IEnumerable<string> infinite = original
            .Method.Parameters.Where(one => original.RunsOriginal && one.Type.IsReal())
            .Select(one => Identifiers.Escape(one.Name))
            .Select(one => $"double.IsNaN({one}) || double.IsInfinity({one})");
        bool canRun = !original.RunsOriginal || declaration.Signature == Signature.Scalar;
        return canRun && (original.Guard ?? Snippet.Literal(false)).Write(NameOf) is { } test && NameOf(original.Method) is { } name
            ? new(name, cast, types, parameters, string.Join(" || ", infinite.Concat(test == "false" ? [] : [test])))
            {
                SpanMethod = declaration.Signature == Signature.Span ? twin.FullName() : null,
                ResultType = original.HasHiddenGuards && declaration.Signature == Signature.Scalar ? twin.ReturnType.ToDisplayString() : null,
                RunsOriginal = original.RunsOriginal,
                Spans = declaration.Spans,
                Order = new(twin.Parameters.Select(parameter => Identifiers.Escape(parameter.Name))),
            }
            : null;
    }

    private static ITypeSymbol ElementOf(ITypeSymbol type) => type is INamedTypeSymbol { TypeArguments: [var element] } ? element : type;
}
