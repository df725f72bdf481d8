using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace TransseriesDsl.Generator.Bodies;

// Truth values: comparisons, their connectives, and patterns.
internal sealed partial class BodyReader
{
    private Condition Test(IOperation operation) => AsCondition(Value(operation), operation.Syntax);

    private Condition AsCondition(object? value, SyntaxNode syntax) =>
        value as Condition
        ?? Condition.Comparing(AsNumber(value as Unsolved ?? Opaque, syntax), isEquality: false, isNegated: false, Snippet.Literal(false));

    /// <summary>An operator whose result is a <c>bool</c>.</summary>
    private Condition Relate(IBinaryOperation binary)
    {
        SyntaxNode syntax = binary.Syntax;
        if (binary.LeftOperand.Type?.SpecialType == SpecialType.System_Boolean)
        {
            return Connect(syntax, Test(binary.LeftOperand), binary.OperatorKind, () => Test(binary.RightOperand));
        }

        if (TypeOf(binary.LeftOperand) is { TypeKind: TypeKind.Enum } || TypeOf(binary.LeftOperand).IsNumber())
        {
            return Compare(syntax, AsNumber(Value(binary.LeftOperand), syntax), binary.OperatorKind, AsNumber(Value(binary.RightOperand), syntax));
        }

        Condition? isSame = binary switch
        {
            { OperatorKind: not (BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals) } => null,
            _ when IsNullTest(binary) => IsNull(Value(Unconverted(binary.LeftOperand))),
            { LeftOperand.Type.SpecialType: SpecialType.System_String }
                when (Value(binary.LeftOperand), Value(binary.RightOperand)) is (string a, string b) => Condition.Of(a == b),
            _ => null,
        };
        return isSame is null
            ? throw NoFormula(syntax, $"{Excerpt(syntax)} is no comparison of numbers")
            : Condition.Either(
                isSame,
                Condition.Of(binary.OperatorKind == BinaryOperatorKind.Equals),
                Condition.Of(binary.OperatorKind != BinaryOperatorKind.Equals)
            );
    }

    /// <summary>The result of <c>Equals</c> or else of <c>CompareTo</c>, which unlike the operators give a NaN a place.</summary>
    private object Ordered(Phrase value, Phrase other, bool asksEquality, SyntaxNode use)
    {
        Classify("IsNaN", value, use);
        if (other is not Unreal)
        {
            Classify("IsNaN", Real(other), use);
        }

        object Order(BinaryOperatorKind kind, int sign, object otherwise) =>
            Choose(use, Compare(use, value, kind, other), Computed.Whole(use, sign), otherwise)!;

        return asksEquality
            ? Compare(use, value, BinaryOperatorKind.Equals, other)
            : Order(BinaryOperatorKind.LessThan, -1, Order(BinaryOperatorKind.GreaterThan, 1, Computed.Whole(use, 0)));
    }

    private static bool IsNullTest(IBinaryOperation binary) => Unconverted(binary.RightOperand).ConstantValue is { HasValue: true, Value: null };

    private static IOperation Unconverted(IOperation operation) => (operation as IConversionOperation)?.Operand ?? operation;

    private Condition Connect(SyntaxNode syntax, Condition left, BinaryOperatorKind kind, Func<Condition> right)
    {
        if (kind is BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr)
        {
            bool isAnd = kind == BinaryOperatorKind.ConditionalAnd;
            return (Condition)Select(syntax, left, isAnd ? right : () => Condition.True, isAnd ? () => Condition.False : right);
        }

        Condition second = right();
        return kind switch
        {
            BinaryOperatorKind.And => left.And(second),
            BinaryOperatorKind.Or => left.Or(second),
            BinaryOperatorKind.Equals => Condition.Either(left, second, second.Not()),
            _ => Condition.Either(left, second.Not(), second),
        };
    }

    private Condition Compare(SyntaxNode syntax, Phrase left, BinaryOperatorKind kind, Phrase right)
    {
        string sign = kind switch
        {
            BinaryOperatorKind.GreaterThan => ">",
            BinaryOperatorKind.LessThan => "<",
            BinaryOperatorKind.LessThanOrEqual => "<=",
            BinaryOperatorKind.GreaterThanOrEqual => ">=",
            BinaryOperatorKind.NotEquals => "!=",
            BinaryOperatorKind.Equals => "==",
            _ => throw NoFormula(syntax, $"{Excerpt(syntax)} is no comparison of numbers"),
        };
        bool isEquality = sign is "==" or "!=";
        bool isNegated = sign is "==" or "<=" or ">=";
        bool isReversed = sign is "<" or ">=";
        Condition Outcome(int order) => Condition.Of((isEquality ? order != 0 : (isReversed ? -order : order) > 0) != isNegated);

        // Against an infinity, all real numbers compare alike.
        if ((left as Unreal ?? right as Unreal) is { } unreal)
        {
            Phrase other = Real(unreal == left ? right : left);
            Condition outcome = double.IsNaN(unreal.Value)
                ? Condition.Of(sign == "!=")
                : Outcome(Math.Sign(unreal == left ? unreal.Value : -unreal.Value));
            Snippet test = unreal == left ? Snippet.Binary(left.Code, sign, other.Code) : Snippet.Binary(other.Code, sign, right.Code);
            Never(outcome == Condition.True ? Snippet.Prefix("!", test) : test, other, syntax);
            return outcome;
        }

        (left, right) = (Real(left), Real(right));
        if (left == right && !left.IsSpoilt)
        {
            Classify("IsNaN", left, syntax);
            return Outcome(0);
        }

        if (left.Exact is { } a && right.Exact is { } b)
        {
            return Outcome(a.CompareTo(b));
        }

        if (left.Machine is { } first && right.Machine is { } second)
        {
            return Outcome(first.CompareTo(second));
        }

        (Phrase greater, Phrase less) = isReversed ? (right, left) : (left, right);
        Phrase difference = less.Exact == 0 ? greater : Operate(syntax, greater, "-", less);
        return Condition.Comparing(difference, isEquality, isNegated, Snippet.Binary(left.Code, sign, right.Code), (greater, less));
    }

    private Condition Match(object value, IPatternOperation pattern)
    {
        SyntaxNode syntax = pattern.Syntax;
        Condition Matched() =>
            pattern switch
            {
                IDiscardPatternOperation => Condition.True,
                IConstantPatternOperation { Value.ConstantValue: { HasValue: true, Value: null } } when IsNull(value) is { } isNull => isNull,
                IConstantPatternOperation constant => IsConstant(value, constant.Value),
                IRelationalPatternOperation relation => Compare(
                    syntax,
                    AsNumber(value, syntax),
                    relation.OperatorKind,
                    AsNumber(Value(relation.Value), syntax)
                ),
                INegatedPatternOperation not => Match(value, not.Pattern).Not(),
                IBinaryPatternOperation both => Connect(
                    syntax,
                    Match(value, both.LeftPattern),
                    both.OperatorKind == BinaryOperatorKind.And ? BinaryOperatorKind.ConditionalAnd : BinaryOperatorKind.ConditionalOr,
                    () => Match(value, both.RightPattern)
                ),
                IDeclarationPatternOperation { DeclaredSymbol: ILocalSymbol local } named
                    when value != Opaque
                        && (named.MatchesNull || (value is Phrase && SymbolEqualityComparer.Default.Equals(named.InputType, local.Type))) => Capture(
                    local
                ),
                IRecursivePatternOperation { DeclaredSymbol: null, PropertySubpatterns.IsEmpty: true } tuple when value is object[] parts => parts
                    .Zip(tuple.DeconstructionSubpatterns, Match)
                    .Aggregate(Condition.True, (all, part) => all.And(part)),
                _ => throw NoFormula(syntax, $"{Excerpt(syntax)} is no constant, relational or tuple pattern"),
            };

        Condition Capture(ILocalSymbol local)
        {
            Declare(local, value);
            return Condition.True;
        }

        return Step(syntax, Matched, () => AsCondition(Opaque, syntax));
    }

    /// <summary>As a pattern or a case label tests it, which unlike <c>==</c> finds a NaN.</summary>
    private Condition IsConstant(object value, IOperation constant) =>
        constant.ConstantValue.Value switch
        {
            bool truth => Condition.Either(AsCondition(value, constant.Syntax), Condition.Of(truth), Condition.Of(!truth)),
            string text when value is string given => Condition.Of(given == text),
            double.NaN or float.NaN => Classify("IsNaN", Real(AsNumber(value, constant.Syntax)), constant.Syntax)!,
            _ => Compare(constant.Syntax, AsNumber(value, constant.Syntax), BinaryOperatorKind.Equals, AsNumber(Value(constant), constant.Syntax)),
        };

    private Condition Match(object value, IPatternOperation pattern, IOperation? guard) =>
        guard is null ? Match(value, pattern) : Connect(guard.Syntax, Match(value, pattern), BinaryOperatorKind.ConditionalAnd, () => Test(guard));

    private object Switch(ISwitchExpressionOperation choice, object value, int first)
    {
        object From() =>
            choice.Arms.ElementAtOrDefault(first) is { } arm
                ? Select(choice.Syntax, Match(value, arm.Pattern, arm.Guard), () => Value(arm.Value), () => Switch(choice, value, first + 1))
                : throw Abandon(choice.Syntax);

        return Step(choice.Syntax, From, () => Opaque);
    }
}
