using System.Numerics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Bodies;

// The framework's functions of numbers.
internal sealed partial class BodyReader
{
    /// <summary>A static method of <c>Math</c>, of a numeric type or of generic math.</summary>
    private object Library(IMethodSymbol method, object[] arguments, ITypeSymbol? receiver, SyntaxNode use)
    {
        string type = (receiver ?? method.ContainingType).ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);
        Phrase Argument(int index) => Real(AsNumber(arguments[index], use));
        Computed Function(string meaning, string? name = null)
        {
            Phrase[] operands = [.. Enumerable.Range(0, arguments.Length).Select(Argument)];
            ITypeSymbol? result = Concrete(method.ReturnType);
            double? machine = result.IsReal() ? Rounded(OnMachine(method.Name, [.. operands.Select(operand => operand.Machine)]), result) : null;
            bool isExact = method.Name != "Sqrt" && machine is not null && operands.All(operand => operand.Exact is not null);
            return new(
                use,
                Snippet.Call($"{type}.{name ?? method.Name}", operands.Select(operand => operand.Code)),
                new(BodyOperation.Function, Name: meaning),
                operands
            )
            {
                Machine = machine,
                Exact = isExact ? Unrounded((Rational)machine!.Value) : null,
                IsOfIntegerType = result.IsInteger(),
            };
        }

        Computed? Rounding(Phrase? digits, BigInteger? mode)
        {
            if (mode is not { Sign: >= 0 } known || MathLibrary.Roundings.ElementAtOrDefault((int)known) is not { } meaning)
            {
                return null;
            }

            Snippet[] given =
            [
                Argument(0).Code,
                .. digits is null ? [] : (Snippet[])[digits.Code],
                Snippet.Of($"(global::System.MidpointRounding){mode}"),
            ];
            Snippet code = Snippet.Call($"{type}.Round", given);
            if (digits is null)
            {
                return new(use, code, new(BodyOperation.Function, Name: meaning), Argument(0));
            }

            // The framework takes no more digits than the type has.
            int most = Concrete(method.ReturnType)!.SpecialType == SpecialType.System_Single ? 6 : 15;
            Condition isBad = Compare(use, digits, BinaryOperatorKind.LessThan, Computed.Whole(use, 0))
                .Or(Compare(use, digits, BinaryOperatorKind.GreaterThan, Computed.Whole(use, most)));
            Select(use, isBad, () => throw Abandon(use), () => Opaque);
            Computed Step(string formula, params Phrase[] operands) => new(use, code, new(BodyOperation.Function, Name: formula), operands);
            return Step("a/10^b", Step(meaning, Step("a*10^b", Argument(0), digits)), digits);
        }

        bool isOfIntegers = (receiver ?? method.ContainingType).IsInteger();
        bool takesNumbers = method.Parameters.All(parameter => Concrete(parameter.Type).IsNumber() && parameter.RefKind == RefKind.None);
        if (takesNumbers)
        {
            CheckArguments(method.Name, arguments, use);
        }

        object? result = (method.Name, arguments) switch
        {
            ("Round", [Phrase, Phrase mode]) when method.Parameters[1].Type.Name == nameof(MidpointRounding) => Rounding(null, mode.Integer),
            ("Round", [Phrase, Phrase]) when takesNumbers => Rounding(Argument(1), 0),
            ("Round", [Phrase, Phrase, Phrase mode]) => Rounding(Argument(1), mode.Integer),
            _ when !takesNumbers => null,

            // On integers the names mean something else: Log2 rounds down, and IsNegative has no signed zero to mind.
            ("IsNegative" or "IsPositive", [_]) when isOfIntegers => Compare(
                use,
                Argument(0),
                method.Name == "IsNegative" ? BinaryOperatorKind.LessThan : BinaryOperatorKind.GreaterThanOrEqual,
                Computed.Whole(use, 0)
            ),
            ("DivRem", [_, _]) when method.ReturnType is INamedTypeSymbol { TupleElements: [{ Type: var whole }, _] } => ((string[])["/", "%"])
                .Select(sign => Arithmetic(use, Concrete(whole), Argument(0), sign, Argument(1)))
                .ToArray<object>(),

            // A search for an extreme starts from the opposite infinity.
            ("Max", [Unreal { Value: double.NegativeInfinity }, _]) or ("Min", [Unreal { Value: double.PositiveInfinity }, _]) => arguments[1],
            ("Max", [_, Unreal { Value: double.NegativeInfinity }]) or ("Min", [_, Unreal { Value: double.PositiveInfinity }]) => arguments[0],
            (not ("Abs" or "Sign" or "Min" or "Max" or "Clamp" or "CopySign"), _) when Concrete(method.ReturnType).IsInteger() => null,
            ("SinCos" or "SinCosPi", [_]) => ((string[])["Sin", "Cos"])
                .Select(part => part + method.Name.Remove(0, "SinCos".Length))
                .Select(name => Function(MathLibrary.Function(name, 1)!, name))
                .ToArray<object>(),
            ("CreateChecked" or "CreateSaturating" or "CreateTruncating", [_]) when Concrete(method.ReturnType).IsReal() => Converted(
                AsNumber(arguments[0], use),
                Concrete(method.ReturnType)!
            ),
            ("RootN", [_, Phrase { Integer: { IsZero: false } degree }]) => Function(degree.IsEven ? "a^(1/b)" : "sign(a)*abs(a)^(1/b)"),
            (['I', 's', ..], [_]) => Classify(
                method.Name,
                Argument(0),
                use,
                Concrete(method.Parameters[0].Type)?.SpecialType == SpecialType.System_Single
            ),
            _ when MathLibrary.Function(method) is { } meaning => (object?)Folded(method, arguments, use) ?? Function(meaning),
            _ => null,
        };
        return result ?? throw NoFormula(use, $"'{method.ContainingType.Name}.{method.Name}' has no counterpart in the formula language");
    }

    /// <summary>The two functions that throw.</summary>
    private void CheckArguments(string function, object[] arguments, SyntaxNode use)
    {
        if ((function, arguments) is ("Sign", [Phrase { IsOfIntegerType: false, Machine: null, MayBeUnreal: false } value]))
        {
            Leave(Condition.InCode(Snippet.Call("double.IsNaN", value.Code)), use, isUndefined: false, throws: true);
        }
        else if ((function, arguments) is ("Clamp", [_, Phrase least, Phrase most]))
        {
            Select(use, Compare(use, least, BinaryOperatorKind.GreaterThan, most), () => throw Abandon(use), () => Opaque);
        }
    }

    /// <summary>The functions of integers that bound a loop, at constants.</summary>
    private Computed? Folded(IMethodSymbol method, object[] arguments, SyntaxNode use)
    {
        Rational? value = (method.Name, arguments) switch
        {
            _ when !Concrete(method.ReturnType).IsInteger() => null,
            ("Abs", [Phrase { Exact: { } a }]) => a.Abs(),
            ("Sign", [Phrase { Exact: { } a }]) => a.Sign,
            ("Min" or "Max", [Phrase { Exact: { } a }, Phrase { Exact: { } b }]) => (a < b) == (method.Name == "Min") ? a : b,
            _ => (Rational?)null,
        };
        return value is { } known ? InRange(known.Numerator, Concrete(method.ReturnType)!, use) : null;
    }

    /// <summary>The functions whose result IEEE 754 defines, at constants.</summary>
    private static double? OnMachine(string name, double?[] arguments) =>
        (name, arguments) switch
        {
            ("Abs", [{ } a]) => Math.Abs(a),
            ("Sqrt", [{ } a and >= 0]) => Math.Sqrt(a),
            ("Floor", [{ } a]) => Math.Floor(a),
            ("Ceiling", [{ } a]) => Math.Ceiling(a),
            ("Min", [{ } a, { } b]) => Math.Min(a, b),
            ("Max", [{ } a, { } b]) => Math.Max(a, b),
            ("Pow", [2, { } b and > -100 and < 100]) when b % 1 == 0 => ((Rational)2).Pow((int)b).ToDouble(),
            _ => null,
        };

    /// <summary>The bits of a double or the reverse, as in a constant for the precision. Only a number that is not rounded has bits.</summary>
    private Phrase Reinterpreted(string conversion, Phrase value, SyntaxNode use)
    {
        if (conversion == nameof(BitConverter.DoubleToInt64Bits) && value is { Exact: { IsZero: false }, Machine: { } real })
        {
            return InRange(BitConverter.DoubleToInt64Bits(real), compilation.GetSpecialType(SpecialType.System_Int64), use);
        }

        if (
            conversion == nameof(BitConverter.Int64BitsToDouble)
            && value.Integer is { } bits
            && Finite(BitConverter.Int64BitsToDouble((long)bits)) is { } number
        )
        {
            return new Computed(use, Snippet.Literal(number), new(BodyOperation.Number, Value: (Rational)number)) { Machine = number };
        }

        return value.IsSpoilt ? value : throw NoFormula(use, $"{Excerpt(use)} works on bits, which a formula can do only for constants");
    }
}
