using System.Globalization;
using System.Numerics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Syntax;

namespace TransseriesDsl.Generator.Bodies;

// Expressions, constants and conversions.
internal sealed partial class BodyReader
{
    /// <summary>The significand of a float: a fraction with no more bits, over a power of two, is not rounded in either type.</summary>
    private const int UnroundedBits = 24;

    private object Value(IOperation operation) => Step(operation.Syntax, () => AsFolded(Evaluate(operation), operation), () => Opaque);

    private Phrase Number(IOperation operation) => Real(AsNumber(Value(operation), operation.Syntax));

    /// <summary>Anything else than a number stems from an obstacle, or is one.</summary>
    private Phrase AsNumber(object? value, SyntaxNode syntax)
    {
        if (value is Unsolved unsolved)
        {
            NoteOpen(unsolved.Loop);
        }
        else if (value is not Phrase && Obstacles.Count == 0)
        {
            Note(NoFormula(syntax, $"{Excerpt(syntax)} has no value that a formula can use").Problem);
        }

        return value as Phrase ?? Computed.Spoilt(syntax);
    }

    private object Evaluate(IOperation operation)
    {
        ITypeSymbol? type = TypeOf(operation);
        return operation switch
        {
            IThrowOperation => throw Abandon(operation.Syntax),
            IInvalidOperation or { Type.TypeKind: TypeKind.Error } => throw NoFormula(
                operation.Syntax,
                $"{Excerpt(operation.Syntax)} does not compile"
            ),
            { ConstantValue: { HasValue: true, Value: null or string } } => operation.ConstantValue.Value ?? Null,
            { ConstantValue.Value: char letter } => Computed.Whole(operation.Syntax, letter),
            { Type.SpecialType: SpecialType.System_String } and (ILocalReferenceOperation or IParameterReferenceOperation) => Variable(operation)
                ?? Opaque,
            { Type.SpecialType: SpecialType.System_String } and not IAssignmentOperation => Opaque,
            { ConstantValue.Value: bool truth } => Condition.Of(truth),
            IBinaryOperation binary when IsBuiltIn(binary.OperatorMethod) && type?.SpecialType == SpecialType.System_Boolean => Relate(binary),
            IBinaryOperation binary when IsArithmetic(binary) => Chain(binary),
            IUnaryOperation unary when IsBuiltIn(unary.OperatorMethod) && Unary(unary) is { } value => value,
            IConversionOperation conversion when Convert(conversion) is { } value => value,
            _ when Operator(operation) is var (method, operands) => Invoke(
                method,
                [.. operands.Select(operand => new Cell(Value(operand)))],
                null,
                operation.Syntax
            ),
            IConditionalOperation { WhenFalse: { } otherwise, IsRef: false } choice => Select(
                choice.Syntax,
                Test(choice.Condition),
                () => Value(choice.WhenTrue),
                () => Value(otherwise)
            ),
            _ when Variable(operation) is { } value => value,
            { ConstantValue.Value: { } constant } when type.IsNumber() || type?.TypeKind == TypeKind.Enum => Constant(constant, operation),
            IDefaultValueOperation when Default(type, operation.Syntax) is var zero && zero != Opaque => zero,
            IObjectCreationOperation creation when Created(creation, creation.Initializer) is { } value => value,
            ITypeParameterObjectCreationOperation creation when Created(creation, creation.Initializer) is { } value => value,
            IWithOperation copy when Created(copy, copy.Initializer) is { } value => value,
            IDelegateCreationOperation creation => Delegate(creation),
            ICoalesceOperation choice when Value(choice.Value) is var first && IsNull(first) is { } isNull => ConvertedParts(
                Select(choice.Syntax, isNull, () => Value(choice.WhenNull), () => Present(first) ?? Opaque),
                type
            ),
            IInvocationOperation call => Call(call),
            IIsPatternOperation match => Match(Value(match.Value), match.Pattern),
            ISwitchExpressionOperation choice => Switch(choice, Value(choice.Value), 0),
            ITupleOperation tuple => tuple.Elements.Select(Value).ToArray(),
            _ => Assignment(operation)
                ?? NewTable(operation)
                ?? throw NoFormula(operation.Syntax, $"{Excerpt(operation.Syntax)} {Objection(operation)}"),
        };
    }

    /// <summary>A value on the paths where it is not null; null if there are none.</summary>
    private object? Present(object value) =>
        value switch
        {
            Alternative { IsNull.Known: not false } either => Choose(either.Syntax, either.Test, Present(either.WhenTrue), Present(either.WhenFalse)),
            _ => value == Null ? null : value,
        };

    private static string Objection(IOperation operation) =>
        operation switch
        {
            IFieldReferenceOperation { Instance: null } => "can change at run time; make it const, readonly with an initializer, or a parameter",
            { Type: { } type } when !type.IsNumber() && type.SpecialType != SpecialType.System_Boolean =>
                $"is of type '{type.ToDisplayString()}'; a formula computes with numbers, and with types whose source is in the project",
            IMemberReferenceOperation { Instance: not null } => "belongs to an object; pass it as a parameter",
            _ => "is no formula: only arithmetic, variables, constants, conditionals and calls can be read",
        };

    private static bool IsBuiltIn(IMethodSymbol? operatorMethod) => operatorMethod is null || MathLibrary.Owns(operatorMethod);

    /// <summary>The method and the operands of an operator that a type of the project defines.</summary>
    private (IMethodSymbol Method, IOperation[] Operands)? Operator(IOperation operation)
    {
        (IMethodSymbol? Method, IOperation[] Operands) found = operation switch
        {
            IBinaryOperation { IsLifted: false, OperatorKind: not (BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr) } binary =>
                (binary.OperatorMethod, [binary.LeftOperand, binary.RightOperand]),
            IUnaryOperation { IsLifted: false } unary => (unary.OperatorMethod, [unary.Operand]),
            IConversionOperation conversion => (conversion.OperatorMethod, [conversion.Operand]),
            _ => (null, (IOperation[])[]),
        };
        return found.Method is { } method && SourceOf(method) is not null ? (method, found.Operands) : null;
    }

    private bool IsArithmetic(IBinaryOperation binary) =>
        IsBuiltIn(binary.OperatorMethod) && TypeOf(binary).IsNumber() && SignOf(binary.OperatorKind) is not null;

    private static string? SignOf(BinaryOperatorKind kind) =>
        kind switch
        {
            BinaryOperatorKind.Add => "+",
            BinaryOperatorKind.Subtract => "-",
            BinaryOperatorKind.Multiply => "*",
            BinaryOperatorKind.Divide => "/",
            BinaryOperatorKind.Remainder => "%",
            BinaryOperatorKind.And => "&",
            BinaryOperatorKind.Or => "|",
            BinaryOperatorKind.ExclusiveOr => "^",
            BinaryOperatorKind.LeftShift => "<<",
            BinaryOperatorKind.RightShift => ">>",
            _ => null,
        };

    /// <summary>A constant expression keeps its meaning, such as a third, but its code is what the compiler makes of it.</summary>
    private static object AsFolded(object value, IOperation operation) =>
        (value, operation.ConstantValue.Value) switch
        {
            (_, double or float)
                when System.Convert.ToDouble(operation.ConstantValue.Value, CultureInfo.InvariantCulture) is var real
                    && (double.IsNaN(real) || double.IsInfinity(real)) => new Unreal(operation.Syntax, real),
            (Phrase { MayBeUnreal: false } number, { } constant and (double or float)) when operation is not ILiteralOperation => new Recoded(
                number,
                Snippet.Literal(constant)
            )
            {
                Exact = number.Exact,
                Machine = System.Convert.ToDouble(constant, CultureInfo.InvariantCulture),
            },
            _ => value,
        };

    private static Phrase Constant(object value, IOperation operation)
    {
        if (
            value is double.NaN or float.NaN or double.PositiveInfinity or float.PositiveInfinity or double.NegativeInfinity or float.NegativeInfinity
        )
        {
            return new Unreal(operation.Syntax, System.Convert.ToDouble(value, CultureInfo.InvariantCulture));
        }

        // A literal means its digits, however many; any other constant, the fewest digits that give it back.
        Rational? number = value switch
        {
            not (double or float) => new BigInteger(System.Convert.ToDecimal(value, CultureInfo.InvariantCulture)),
            _ when operation is ILiteralOperation { IsImplicit: false, Syntax: LiteralExpressionSyntax literal } => DecimalNumber.Read(
                literal.Token.Text.Replace("_", "").TrimEnd('d', 'D', 'f', 'F')
            ),
            _ => DecimalNumber.Read(Snippet.ShortestDigits(value)),
        };
        return number is { } known
            ? new Computed(operation.Syntax, Snippet.Literal(value), new(BodyOperation.Number, Value: known))
            {
                Exact = value is double or float ? Unrounded(known) : known,
                Machine = value is double or float ? System.Convert.ToDouble(value, CultureInfo.InvariantCulture) : null,
                IsOfIntegerType = value is not (double or float),
            }
            : throw UnreadableException.TooLarge(operation.Syntax, "the exponent of a number must lie between -10,000 and 10,000");
    }

    private static Rational? Unrounded(Rational? value) =>
        value is { Denominator.IsPowerOfTwo: true } dyadic
        && BigInteger.Abs(dyadic.Numerator) < 1 << UnroundedBits
        && dyadic.Denominator < 1 << UnroundedBits
            ? value
            : null;

    private static double? Finite(double? value) => value is > double.NegativeInfinity and < double.PositiveInfinity ? value : null;

    /// <summary>A double rounded once more gives the float that an operation on floats does.</summary>
    private static double? Rounded(double? value, ITypeSymbol? type) =>
        Finite(type?.SpecialType == SpecialType.System_Single ? (float?)value : value);

    private static Computed InRange(BigInteger value, ITypeSymbol type, SyntaxNode syntax) =>
        RangeOf(type) is var (least, most) && value >= least && value <= most
            ? new Computed(syntax, Typed(value, type), new(BodyOperation.Number, Value: value)) { Exact = value, IsOfIntegerType = true }
            : throw NoFormula(syntax, $"{Excerpt(syntax)} overflows its type");

    private static Snippet Typed(BigInteger value, ITypeSymbol type) =>
        Snippet.Literal(
            type.SpecialType switch
            {
                SpecialType.System_UInt64 => (ulong)value,
                SpecialType.System_Int64 => (long)value,
                SpecialType.System_UInt32 => (uint)value,
                _ => (object)(int)value,
            }
        );

    private static (long Least, ulong Most) RangeOf(ITypeSymbol integer) =>
        integer.SpecialType switch
        {
            SpecialType.System_SByte => (sbyte.MinValue, (ulong)sbyte.MaxValue),
            SpecialType.System_Byte => (0, byte.MaxValue),
            SpecialType.System_Int16 => (short.MinValue, (ulong)short.MaxValue),
            SpecialType.System_UInt16 => (0, ushort.MaxValue),
            SpecialType.System_Int32 => (int.MinValue, int.MaxValue),
            SpecialType.System_UInt32 => (0, uint.MaxValue),
            SpecialType.System_Int64 => (long.MinValue, long.MaxValue),
            _ => (0, ulong.MaxValue),
        };

    private object? Unary(IUnaryOperation unary)
    {
        if (unary.OperatorKind == UnaryOperatorKind.Not)
        {
            return Test(unary.Operand).Not();
        }

        if (!TypeOf(unary).IsNumber() || unary.OperatorKind is not (UnaryOperatorKind.Plus or UnaryOperatorKind.Minus))
        {
            return null;
        }

        Phrase operand = AsNumber(Value(unary.Operand), unary.Syntax);
        Phrase Negated(Phrase real) =>
            new Computed(unary.Syntax, Snippet.Prefix("-", real.Code), new(BodyOperation.Negation), real)
            {
                Exact = -real.Exact,
                Machine = -real.Machine,
                IsOfIntegerType = real.IsOfIntegerType,
            };
        return operand switch
        {
            _ when unary.OperatorKind == UnaryOperatorKind.Plus => operand,
            Unreal unreal => new Unreal(unary.Syntax, -unreal.Value),
            { Integer: { } value } when TypeOf(unary).IsInteger() => InRange(-value, TypeOf(unary)!, unary.Syntax),
            _ => Negated(Real(operand)),
        };
    }

    /// <summary>Null if the conversion cannot be followed.</summary>
    private object? Convert(IConversionOperation conversion)
    {
        (ITypeSymbol? from, ITypeSymbol? to) = (TypeOf(conversion.Operand), TypeOf(conversion));
        bool isToSpan = to is { Name: "Span" or "ReadOnlySpan" } && to.IsIn("System");
        if ((conversion.OperatorMethod is not null && !isToSpan) || conversion.IsTryCast)
        {
            return null;
        }

        if (IsOptional(to) && ((INamedTypeSymbol)to!).TypeArguments is [var inner])
        {
            return inner.IsReal() || !from.IsReal() ? ConvertedParts(Value(conversion.Operand), inner) : null;
        }

        if (conversion.Operand is IThrowOperation || !to.IsNumber())
        {
            return to?.SpecialType is SpecialType.System_Decimal or SpecialType.System_Char ? null : ConvertedParts(Value(conversion.Operand), to);
        }

        Phrase operand = AsNumber(Value(conversion.Operand), conversion.Syntax);
        if (to.IsReal() || operand.IsSpoilt)
        {
            return Converted(operand, to!);
        }

        // A cast to an integer truncates, and has no meaning outside the type's range.
        (operand, SyntaxNode syntax) = (Real(operand), conversion.Syntax);
        if ((operand.Exact ?? (Rational?)operand.Machine) is { } known)
        {
            return InRange(known.Numerator / known.Denominator, to!, syntax);
        }

        if (!conversion.IsImplicit)
        {
            (long least, ulong most) = RangeOf(to!);
            Phrase End(BigInteger value) => new Computed(syntax, Snippet.Literal((double)value), new(BodyOperation.Number, Value: value));
            Condition above = Compare(syntax, operand, BinaryOperatorKind.GreaterThan, End((BigInteger)least - 1));
            Leave(above.And(Compare(syntax, operand, BinaryOperatorKind.LessThan, End((BigInteger)most + 1))).Not(), syntax, isUndefined: true);
        }

        Phrase cast = Converted(operand, to!);
        return from.IsReal()
            ? new Computed(syntax, cast.Code, new(BodyOperation.Function, Name: MathLibrary.Truncation), operand) { IsOfIntegerType = true }
            : cast;
    }

    private object ConvertedParts(object value, ITypeSymbol? type) =>
        (value, Concrete(type)) switch
        {
            (Phrase number, { } real) when real.IsReal() => Converted(number, real),
            (object[] parts, INamedTypeSymbol { IsTupleType: true } tuple) => parts
                .Zip(tuple.TupleElements, (part, to) => ConvertedParts(part, to.Type))
                .ToArray(),
            _ => value,
        };

    /// <summary>The same number in another type.</summary>
    private Phrase Converted(Phrase number, ITypeSymbol type) =>
        number switch
        {
            Unreal => number,
            Choice { MayBeUnreal: true } choice => (Phrase)
                Choose(choice.Syntax, choice.Test, Converted(choice.WhenTrue, type), Converted(choice.WhenFalse, type))!,
            _ => new Recoded(number, Snippet.Prefix($"({type.ToDisplayString()})", number.Code))
            {
                Exact = type.IsReal() ? Unrounded(number.Exact) : number.Exact,
                Machine = Rounded(number.Machine, type),
                IsOfIntegerType = type.IsInteger(),
            },
        };
}
