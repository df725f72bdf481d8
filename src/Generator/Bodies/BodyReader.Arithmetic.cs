using System.Numerics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Bodies;

// The binary operators. Floating-point arithmetic is read as exact; integer arithmetic keeps its meaning in C#.
internal sealed partial class BodyReader
{
    // A long sum leans to the left, and is not deep for that.
    private Phrase Chain(IBinaryOperation top)
    {
        var spine = new Stack<IBinaryOperation>([top]);
        while (spine.Peek().LeftOperand is IBinaryOperation left && IsArithmetic(left))
        {
            spine.Push(left);
        }

        return spine.Aggregate(
            Number(spine.Peek().LeftOperand),
            (left, binary) => Arithmetic(binary, left, SignOf(binary.OperatorKind)!, Number(binary.RightOperand))
        );
    }

    private Computed Arithmetic(IOperation operation, Phrase left, string sign, Phrase right)
    {
        Sums.Add(operation.Syntax);
        Computed result = Arithmetic(operation.Syntax, TypeOf(operation), left, sign, right);
        if (sign == "/" && TypeOf(operation).IsInteger() && !result.IsSpoilt && (left.Exact / right.Exact) is not { IsInteger: true })
        {
            WarnOfDivision(operation, result.Exact is { } value ? FormattableString.Invariant($"is {value}") : "drops the remainder");
        }

        return result;
    }

    private static Computed Arithmetic(SyntaxNode syntax, ITypeSymbol? type, Phrase left, string sign, Phrase right)
    {
        if (!type.IsInteger() || left.IsSpoilt || right.IsSpoilt)
        {
            return Operate(syntax, left, sign, right, type);
        }

        if (sign is "/" or "%" && right.Exact == 0)
        {
            throw NoFormula(syntax, $"{Excerpt(syntax)} divides an integer by zero");
        }

        if (left.Integer is { } a && right.Integer is { } b)
        {
            int shift = (int)(b & (RangeOf(type!).Most > uint.MaxValue ? 63 : 31));
            BigInteger value = sign switch
            {
                "+" => a + b,
                "-" => a - b,
                "*" => a * b,
                "/" => a / b,
                "%" => a % b,
                "&" => a & b,
                "|" => a | b,
                "^" => a ^ b,
                "<<" => a << shift,
                _ => a >> shift,
            };
            return InRange(value, type!, syntax);
        }

        // Shifts and masks by constants are arithmetic on powers of two. A long shift to the left is meant to lose bits.
        int? places = right.Integer is { Sign: >= 0 } count && count < 31 ? (int)count : null;
        string? meaning = sign switch
        {
            "/" => "(a - mod(a, b))/b",
            "&" when right.Exact == 1 => "abs(mod(a, 2))",
            "&" when right.Integer + 1 is { IsPowerOfTwo: true } => "a - (b + 1)*floor(a/(b + 1))",
            ">>" when places is not null => "floor(a/2^b)",
            "<<" when places <= 8 => "a*2^b",
            _ => null,
        };
        if (meaning is not null)
        {
            Snippet code = Snippet.Binary(left.Code, sign, right.Code);
            return new Computed(syntax, sign == "/" ? code : Snippet.Call("", code), new(BodyOperation.Function, Name: meaning), left, right)
            {
                IsOfIntegerType = true,
            };
        }

        return sign is "+" or "-" or "*" or "%"
            ? Operate(syntax, left, sign, right, type)
            : throw NoFormula(syntax, $"{Excerpt(syntax)} works on bits, which a formula can do only for constants");
    }

    /// <summary>An operation on real numbers, which C# does in this type.</summary>
    private static Computed Operate(SyntaxNode syntax, Phrase left, string sign, Phrase right, ITypeSymbol? type = null)
    {
        Computed Inverted(BodyOperation operation) => new(right.Syntax, right.Code, new(operation), right);

        (BodyStep step, Phrase second, Rational? exact, double? machine) = sign switch
        {
            "+" => (new BodyStep(BodyOperation.Sum), right, left.Exact + right.Exact, left.Machine + right.Machine),
            "-" => (new BodyStep(BodyOperation.Sum), Inverted(BodyOperation.Negation), left.Exact - right.Exact, left.Machine - right.Machine),
            "*" => (new BodyStep(BodyOperation.Product), right, left.Exact * right.Exact, left.Machine * right.Machine),
            "/" => (
                new BodyStep(BodyOperation.Product),
                Inverted(BodyOperation.Reciprocal),
                right.Exact == 0 ? null : left.Exact / right.Exact,
                left.Machine / right.Machine
            ),
            _ => (new BodyStep(BodyOperation.Function, Name: "mod(a, b)"), right, null, left.Machine % right.Machine),
        };
        return new(syntax, Snippet.Binary(left.Code, sign, right.Code), step, left, second)
        {
            Exact = Unrounded(exact),
            Machine = type.IsReal() ? Rounded(machine, type) : null,
            IsOfIntegerType = type.IsInteger(),
        };
    }

    /// <summary>Only a quotient that is written into real arithmetic is suspect; an index or a count is not.</summary>
    private void WarnOfDivision(IOperation division, string effect)
    {
        IOperation? user = division.Parent;
        while (user is IBinaryOperation or IUnaryOperation && user.Type.IsInteger())
        {
            user = user.Parent;
        }

        if (user is IConversionOperation && TypeOf(user).IsReal())
        {
            string message =
                $"{Excerpt(division.Syntax)} divides integers and {effect}, in the formula as in C#; for the fraction, make one side a double";
            Warnings.Add(new(ProblemId.IntegerDivision, message, division.Syntax.GetLocation()));
        }
    }
}
