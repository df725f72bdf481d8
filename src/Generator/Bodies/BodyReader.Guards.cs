using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Bodies;

// The framework's checks of arguments, its assertions, and its tests for NaN and infinity.
internal sealed partial class BodyReader
{
    /// <summary>Whether assertions count even where the compiler leaves them out: they still tell the range that the author means.</summary>
    public bool ReadsAllAssertions { get; init; }

    /// <summary>Whether the compiler leaves a call out, as it does <c>Debug.Assert</c> in a release build.</summary>
    private bool IsLeftOut(IInvocationOperation call)
    {
        string?[] symbols =
        [
            .. call
                .TargetMethod.GetAttributes()
                .Where(attribute => attribute.AttributeClass is { Name: "ConditionalAttribute" } type && type.IsIn("System.Diagnostics"))
                .Select(attribute => attribute.ConstructorArguments is [{ Value: string symbol }] ? symbol : null),
        ];
        return !ReadsAllAssertions && symbols.Length > 0 && !symbols.Any(symbol => IsDefined(symbol, call.Syntax.SyntaxTree));
    }

    private bool IsDefined(string? symbol, SyntaxTree file)
    {
        DirectiveTriviaSyntax? last = file.GetCompilationUnitRoot(cancellation)
            .GetFirstToken()
            .LeadingTrivia.Select(trivia => trivia.GetStructure())
            .OfType<DirectiveTriviaSyntax>()
            .LastOrDefault(line =>
                line.IsActive && ((line as DefineDirectiveTriviaSyntax)?.Name ?? (line as UndefDirectiveTriviaSyntax)?.Name)?.ValueText == symbol
            );
        return last is null ? file.Options.PreprocessorSymbolNames.Contains(symbol) : last is DefineDirectiveTriviaSyntax;
    }

    /// <summary>Reads a call that only checks its arguments; false if it is none.</summary>
    private bool Check(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        IOperation[] arguments = [.. call.Arguments.OrderBy(argument => argument.Parameter?.Ordinal).Select(argument => argument.Value)];
        bool isDiagnostic = method.ContainingType.IsIn("System.Diagnostics") || method.ContainingType.IsIn("System.Diagnostics.Contracts");
        if (isDiagnostic && method.ReturnsVoid && method.ContainingType.Name is "Debug" or "Trace" or "Contract")
        {
            // These leave the result alone, so one that cannot be read is no obstacle.
            (int obstacles, ISymbol[] refusedBefore) = (Obstacles.Count, refused.ToArray());
            Condition holds = method.Name switch
            {
                "Assert" or "Assume" or "Requires" => Test(arguments[0]),
                "Fail" => Condition.False,
                _ => Condition.True,
            };
            Leave(holds.IsSpoilt ? Condition.False : holds.Not(), call.Syntax, isUndefined: false, isAssertion: true);
            Obstacles.RemoveRange(obstacles, Obstacles.Count - obstacles);
            refused.IntersectWith(refusedBefore);
            return true;
        }

        if (
            method.ContainingType.Name != nameof(ArgumentOutOfRangeException)
            || !method.ContainingType.IsIn("System")
            || RejectedBy(method.Name) is not { } kind
        )
        {
            return false;
        }

        Phrase value = Number(arguments[0]);
        Condition rejected = Compare(call.Syntax, value, kind, arguments.Length > 2 ? Number(arguments[1]) : Computed.Whole(call.Syntax, 0));
        if (TypeOf(arguments[0]).IsReal())
        {
            // These checks order NaN below all numbers, and go by the sign bit. The original then says what happens.
            Leave(Condition.InCode(Snippet.Call("double.IsNaN", value.Code)), call.Syntax, isUndefined: false);
            bool seesSign = method.Name == "ThrowIfNegative";
            Leave(seesSign ? Condition.InCode(Snippet.Call("double.IsNegative", value.Code)) : Condition.False, call.Syntax, isUndefined: false);
        }

        Select(call.Syntax, rejected, () => throw Abandon(call.Syntax), () => Opaque);
        return true;
    }

    private static BinaryOperatorKind? RejectedBy(string check) =>
        check switch
        {
            "ThrowIfNegative" or "ThrowIfLessThan" => BinaryOperatorKind.LessThan,
            "ThrowIfNegativeOrZero" or "ThrowIfLessThanOrEqual" => BinaryOperatorKind.LessThanOrEqual,
            "ThrowIfZero" or "ThrowIfEqual" => BinaryOperatorKind.Equals,
            "ThrowIfNotEqual" => BinaryOperatorKind.NotEquals,
            "ThrowIfGreaterThan" => BinaryOperatorKind.GreaterThan,
            "ThrowIfGreaterThanOrEqual" => BinaryOperatorKind.GreaterThanOrEqual,
            _ => null,
        };

    /// <summary>A test such as <c>double.IsNaN</c>; null if it has no meaning over the reals.</summary>
    private Condition? Classify(string test, Phrase value, SyntaxNode use, bool isSingle = false)
    {
        Snippet Is(string name) => Snippet.Call("double." + name, value.Code);
        Condition Against(BinaryOperatorKind kind) => Compare(use, value, kind, Computed.Whole(use, 0));
        Condition IsFinite() => Never(Snippet.Binary(Is("IsNaN"), "||", Is("IsInfinity")), value, use).Not();
        Condition IsMultiple(int divisor) =>
            Compare(use, Operate(use, value, "%", Computed.Whole(use, divisor)), BinaryOperatorKind.Equals, Computed.Whole(use, 0));
        Condition IsTiny()
        {
            double least = isSingle ? Math.Pow(2, -126) : Math.Pow(2, -1022);
            Phrase size = Applied(use, new(BodyOperation.Function, Name: "Abs(a)"), "global::System.Math.Abs", value);
            return Compare(
                use,
                size,
                BinaryOperatorKind.LessThan,
                new Computed(use, Snippet.Literal(least), new(BodyOperation.Number, Value: (Rational)least))
            );
        }

        return test switch
        {
            "IsNaN" or "IsInfinity" or "IsPositiveInfinity" or "IsNegativeInfinity" => Never(Is(test), value, use),
            "IsFinite" => IsFinite(),
            "IsNormal" => IsFinite().And(IsTiny().Not()),
            "IsSubnormal" => IsTiny().And(Against(BinaryOperatorKind.NotEquals)),
            "IsInteger" => IsFinite().And(IsMultiple(1)),
            "IsEvenInteger" => IsFinite().And(IsMultiple(2)),
            "IsOddInteger" => IsFinite().And(IsMultiple(1)).And(IsMultiple(2).Not()),
            "IsZero" => Against(BinaryOperatorKind.Equals),
            "IsNegative" or "IsPositive" => Never(Snippet.Binary(Snippet.Binary(value.Code, "==", Snippet.Of("0")), "||", Is("IsNaN")), value, use)
                .Or(Against(test == "IsNegative" ? BinaryOperatorKind.LessThan : BinaryOperatorKind.GreaterThanOrEqual)),
            _ => null,
        };
    }

    /// <summary>A test that no real number passes. Where the C# finds that one does, a twin lets the original go on.</summary>
    private Condition Never(Snippet test, Phrase value, SyntaxNode use)
    {
        if (value.Plain is Computed { Step.Operation: BodyOperation.Parameter })
        {
            Leave(Condition.InCode(test), use, isUndefined: false);
        }
        else if (value is { Exact: null, Machine: null })
        {
            // A result may be NaN at real arguments. There the formula must be undefined too, as zero times that result is.
            var zero = new Computed(use, value.Code, new(BodyOperation.Function, Name: "0*a"), value);
            Leave(Condition.Comparing(zero, isEquality: false, isNegated: false, test), use, isUndefined: true);
        }

        return Condition.False;
    }
}
