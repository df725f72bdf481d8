using System.Numerics;
using Microsoft.CodeAnalysis;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Generator.Bodies;

/// <summary>A number of a C# body: what it is over the reals, and how C# computes it. A local that is used twice is one shared phrase.</summary>
internal abstract class Phrase(SyntaxNode syntax, Snippet code, int depth)
{
    private readonly double? machine;

    public SyntaxNode Syntax { get; } = syntax;

    public Snippet Code { get; } = code;

    /// <summary>The levels of nesting. A long sum or product leans to the left, and is not deep for that.</summary>
    public int Depth { get; } = depth;

    /// <summary>The value, if it is known at build time and C# computes it without rounding.</summary>
    public Rational? Exact { get; init; }

    public BigInteger? Integer => Exact is { IsInteger: true } value ? value.Numerator : null;

    /// <summary>What C# makes of it, rounding and all, if that is known at build time and the same on every machine.</summary>
    public double? Machine
    {
        get => machine ?? (Exact is { } value && Rational.Abs(value) < 1L << 53 ? value.ToDouble() : null);
        init => machine = value;
    }

    /// <summary>Whether it is known to have an integer type.</summary>
    public bool IsOfIntegerType { get; init; }

    /// <summary>Whether it holds a symbol for the value of a variable in any round of a loop.</summary>
    public bool Varies { get; init; }

    /// <summary>The phrase without its casts.</summary>
    public Phrase Plain => (this as Recoded)?.Operand ?? this;

    /// <summary>Kept here by <see cref="Bodies.Affine.Of(Phrase)"/>.</summary>
    public Affine? Affine { get; set; }

    /// <summary>Whether it depends on something that could not be read, which needs no second message.</summary>
    public bool IsSpoilt { get; init; }

    /// <summary>Whether it is a NaN or an infinity that the C# names, at least on some path.</summary>
    public virtual bool MayBeUnreal => false;
}

/// <summary>One step of the formula, on other phrases.</summary>
internal sealed class Computed : Phrase
{
    public Computed(SyntaxNode syntax, Snippet code, BodyStep step, params Phrase[] operands)
        : base(syntax, code, operands.Select((operand, i) => operand.Depth + (i == 0 && Continues(step, operand) ? 0 : 1)).DefaultIfEmpty().Max())
    {
        (Step, Operands) = (step, operands);
        IsSpoilt = operands.Any(operand => operand.IsSpoilt);
        Varies = operands.Any(operand => operand.Varies);
    }

    public BodyStep Step { get; }

    public IReadOnlyList<Phrase> Operands { get; }

    public static Computed Whole(SyntaxNode syntax, int value) =>
        new(syntax, Snippet.Literal(value), new(BodyOperation.Number, Value: value)) { Exact = value, IsOfIntegerType = true };

    public static Computed Parameter(SyntaxNode syntax, int position, string name, bool isInteger = false) =>
        new(syntax, Snippet.Of(name), new(BodyOperation.Parameter, Value: position)) { IsOfIntegerType = isInteger };

    public static Computed Symbol(SyntaxNode loop, bool isInteger) =>
        new(loop, Snippet.Unwritable, new(BodyOperation.Unreadable)) { Varies = true, IsOfIntegerType = isInteger };

    public static Computed Spoilt(SyntaxNode syntax) => new(syntax, Snippet.Of("0"), new(BodyOperation.Unreadable)) { IsSpoilt = true };

    /// <summary>Whether a step is a sum or a product that goes on with one of its own kind.</summary>
    public static bool Continues(BodyStep step, Phrase first) =>
        step.Operation is BodyOperation.Sum or BodyOperation.Product && (first as Computed)?.Step.Operation == step.Operation;
}

/// <summary>The same real number in other code: after a cast, or as the constant that the compiler folds it to.</summary>
internal sealed class Recoded : Phrase
{
    public Recoded(Phrase operand, Snippet code)
        : base(operand.Syntax, code, operand.Depth) => (Operand, IsSpoilt, Varies) = (operand.Plain, operand.IsSpoilt, operand.Varies);

    public Phrase Operand { get; }
}

/// <summary>A NaN or an infinity that the C# names.</summary>
internal sealed class Unreal(SyntaxNode syntax, double value) : Phrase(syntax, Snippet.Literal(value), 0)
{
    public double Value { get; } = value;

    public override bool MayBeUnreal => true;
}

internal sealed class Choice : Phrase
{
    public Choice(SyntaxNode syntax, Condition test, Phrase whenTrue, Phrase whenFalse)
        : base(
            syntax,
            Snippet.Conditional(test.Code, whenTrue.Code, whenFalse.Code),
            1 + Math.Max(test.Depth, Math.Max(whenTrue.Depth, whenFalse.Depth))
        )
    {
        (Test, WhenTrue, WhenFalse) = (test, whenTrue, whenFalse);
        MayBeUnreal = whenTrue.MayBeUnreal || whenFalse.MayBeUnreal;
        IsSpoilt = test.IsSpoilt || whenTrue.IsSpoilt || whenFalse.IsSpoilt;
        Varies = test.Varies || whenTrue.Varies || whenFalse.Varies;
        IsOfIntegerType = whenTrue.IsOfIntegerType && whenFalse.IsOfIntegerType;
    }

    public Condition Test { get; }

    public Phrase WhenTrue { get; }

    public Phrase WhenFalse { get; }

    public override bool MayBeUnreal { get; }
}
