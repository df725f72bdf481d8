using System.Globalization;
using System.Numerics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Bodies;

// Numbers. Floating-point arithmetic is read as exact; integer arithmetic keeps its meaning in C#.
internal sealed partial class BodyReader
{
    public Phrase Number(IOperation operation) => Step(operation.Syntax, () => operation switch
            {
                _ when operation.Type is null or { TypeKind: TypeKind.Error } || operation is IInvalidOperation => throw NoFormula(
                    operation.Syntax,
                    $"{Excerpt(operation.Syntax)} is no number, or does not compile"
                ),
                _ when !IsReal(operation.Type) && !IsInteger(operation.Type) => throw NoFormula(
                    operation.Syntax,
                    $"{Excerpt(operation.Syntax)} is of type '{operation.Type.ToDisplayString()}'; a formula computes with double, float and integers"
                ),
                IBinaryOperation { OperatorMethod: null } binary when SignOf(binary.OperatorKind) is not null => Chain(binary),
                IUnaryOperation { OperatorMethod: null, OperatorKind: UnaryOperatorKind.Plus } unary => Number(unary.Operand),
                IUnaryOperation { OperatorMethod: null, OperatorKind: UnaryOperatorKind.Minus } unary => Negate(unary),
                IConversionOperation { OperatorMethod: null } conversion when IsReal(conversion.Type) || IsInteger(conversion.Operand.Type) =>
                    Convert(conversion),
                IFieldReferenceOperation field when Field(field) is { } value => value,
                ILocalReferenceOperation local when locals.TryGetValue(local.Local, out object? value) => (Phrase)value,
                IParameterReferenceOperation parameter when locals.TryGetValue(parameter.Parameter, out object? value) => (Phrase)value,
                ILocalReferenceOperation { Local.IsConst: true } local when Initializer(local.Local, local.Syntax) is { } value => value,
                IConditionalOperation { WhenFalse: { } otherwise } choice => Select(
                    choice.Syntax,
                    Test(choice.Condition),
                    Number(choice.WhenTrue),
                    Number(otherwise)
                ),
                { ConstantValue: { HasValue: true, Value: { } constant } } => Constant(operation, constant),
                IInvocationOperation call => Call(call),
                ISwitchExpressionOperation choice => Switch(choice),
                _ when FreeVariable?.Invoke(operation) is { } variable => variable,
                IPropertyReferenceOperation { Property: { IsStatic: true, GetMethod: { } getter } } => Inline(getter, [], operation.Syntax),
                _ => throw NoFormula(operation.Syntax, $"{Excerpt(operation.Syntax)} {Objection(operation)}"),
            });

    private static string Objection(IOperation operation) =>
        operation switch
        {
            IFieldReferenceOperation => "can change at run time; make it const, or a parameter",
            IConversionOperation { Operand: IThrowOperation } => "throws, and a formula has a value on every path",
            IConversionOperation { OperatorMethod: null } conversion when IsReal(conversion.Operand.Type) =>
                "converts to an integer, which no formula does; Math.Floor and Math.Truncate can be read",
            IAssignmentOperation or IIncrementOrDecrementOperation => "assigns inside an expression; make it a statement",
            _ => "is no formula: only arithmetic, locals, constants, conditionals, Math and static methods can be read",
        };

    private static char? SignOf(BinaryOperatorKind kind) =>
        kind switch
        {
            BinaryOperatorKind.Add => '+',
            BinaryOperatorKind.Subtract => '-',
            BinaryOperatorKind.Multiply => '*',
            BinaryOperatorKind.Divide => '/',
            BinaryOperatorKind.Remainder => '%',
            _ => null,
        };

    private static Phrase Constant(IOperation operation, object value)
    {
        if (IsInteger(operation.Type))
        {
            return Phrase.Of(new BigInteger(System.Convert.ToDecimal(value, CultureInfo.InvariantCulture)), operation.Syntax);
        }

        // A literal means its digits, however many; any other constant, the fewest digits that give it back.
        string digits = operation is ILiteralOperation { IsImplicit: false, Syntax: LiteralExpressionSyntax literal }
            ? literal.Token.Text.Replace("_", "").TrimEnd('d', 'D', 'f', 'F')
            : ShortestDigits(value) ?? throw NoFormula(operation.Syntax, $"{Excerpt(operation.Syntax)} is no real number");
        return new(operation.Syntax, digits[0] == '-' ? Precedence.Sum : Precedence.Atom, digits);
    }

    // The format "R" differs between the frameworks that compilers run on.
    private static string? ShortestDigits(object value) =>
        value is not (double or float)
        || System.Convert.ToDouble(value, CultureInfo.InvariantCulture) is not (>= double.MinValue and <= double.MaxValue)
            ? null
            : Enumerable
                .Range(1, 17)
                .Select(count => ((IFormattable)value).ToString("G" + count.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))
                .FirstOrDefault(digits =>
                    value is float single
                        ? float.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out float near) && near == single
                        : double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double close) && close == (double)value
                );

    private static Phrase InRange(BigInteger value, IOperation operation) =>
        RangeOf(operation.Type!) is var (least, most) && value >= least && value <= most
            ? Phrase.Of(value, operation.Syntax)
            : throw NoFormula(operation.Syntax, $"{Excerpt(operation.Syntax)} overflows its type");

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

    private object Value(IOperation operation) => operation.Type?.SpecialType == SpecialType.System_Boolean ? Test(operation) : Number(operation);

    // A long sum leans to the left, and is not deep for that.
    private Phrase Chain(IBinaryOperation top)
    {
        var spine = new Stack<IBinaryOperation>([top]);
        while (spine.Peek().LeftOperand is IBinaryOperation { OperatorMethod: null } left && SignOf(left.OperatorKind) is not null)
        {
            spine.Push(left);
        }

        return spine.Aggregate(Number(spine.Peek().LeftOperand), (left, binary) =>
            Arithmetic(binary, SignOf(binary.OperatorKind)!.Value, left, Number(binary.RightOperand))
        );
    }

    private Phrase Arithmetic(IOperation operation, char sign, Phrase left, Phrase right)
    {
        SyntaxNode syntax = operation.Syntax;
        if (IsInteger(operation.Type) && left.Integer is { } a && right.Integer is { } b)
        {
            if (sign is '/' or '%' && b.IsZero)
            {
                throw NoFormula(syntax, $"{Excerpt(syntax)} divides an integer by zero");
            }

            Phrase result = InRange(
                sign switch
                {
                    '+' => a + b,
                    '-' => a - b,
                    '*' => a * b,
                    '/' => a / b,
                    _ => a % b,
                },
                operation
            );
            if (sign == '/' && !(a % b).IsZero)
            {
                WarnOfDivision(syntax, $"is {result.Write().Text}");
            }

            return result;
        }

        if (IsInteger(operation.Type) && sign == '/')
        {
            WarnOfDivision(syntax, "drops the remainder");
            return Phrase.Fill(syntax, "(#0 - mod(#0, #1))/#1", left, right);
        }

        return sign == '%' ? Phrase.Fill(syntax, "mod(#0, #1)", left, right) : Phrase.Binary(syntax, left, sign, right);
    }

    private void WarnOfDivision(SyntaxNode syntax, string effect) =>
        Warnings.Add(
            new(
                ProblemId.IntegerDivision,
                $"{Excerpt(syntax)} divides integers and {effect}, in the formula as in C#; for the fraction, make one side a double",
                syntax.GetLocation()
            )
        );

    private Phrase Negate(IUnaryOperation negation)
    {
        Phrase operand = Number(negation.Operand);
        return IsInteger(negation.Type) && operand.Integer is { } value
            ? InRange(-value, negation)
            : new(negation.Syntax, Precedence.Sum, "-", operand.AtLeast(Precedence.Power));
    }

    private Phrase Convert(IConversionOperation conversion)
    {
        if (conversion.Operand is IThrowOperation)
        {
            throw NoFormula(conversion.Syntax, $"{Excerpt(conversion.Syntax)} {Objection(conversion)}");
        }

        if (conversion.Operand is IDefaultValueOperation)
        {
            return Phrase.Of(0, conversion.Syntax);
        }

        Phrase operand = Number(conversion.Operand);
        return IsReal(conversion.Type) ? operand
            : operand.Integer is { } value ? InRange(value, conversion)
            : conversion.IsImplicit ? operand
            : throw NoFormula(conversion.Syntax, $"{Excerpt(conversion.Syntax)} may overflow, which no formula does");
    }

    private Phrase? Field(IFieldReferenceOperation reference)
    {
        IFieldSymbol field = reference.Field;
        if (MathLibrary.Constant(field) is { } constant)
        {
            return Phrase.Fill(reference.Syntax, constant);
        }

        // A static constructor may assign the field again, and an initializer that runs earlier finds it zero.
        bool isFixed =
            field is { IsStatic: true, IsReadOnly: true }
            && field.ContainingType.StaticConstructors.All(constructor => constructor.IsImplicitlyDeclared)
            && active
                .OfType<IFieldSymbol>()
                .All(user =>
                    SourceOf(field) is { } mine
                    && SourceOf(user) is { } theirs
                    && (
                        !SymbolEqualityComparer.Default.Equals(user.ContainingType, field.ContainingType)
                        || (mine.SyntaxTree == theirs.SyntaxTree && mine.SpanStart < theirs.SpanStart)
                    )
                );
        return field.IsConst || isFixed ? Initializer(field, reference.Syntax) : null;
    }

    private Phrase? Initializer(ISymbol variable, SyntaxNode use) =>
        OperationOf((SourceOf(variable) as VariableDeclaratorSyntax)?.Initializer) is ISymbolInitializerOperation initializer
            ? Within(variable, NoLocals, use, () => Number(initializer.Value))
            : null;
}
