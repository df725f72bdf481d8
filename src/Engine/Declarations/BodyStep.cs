namespace TransseriesDsl.Engine.Declarations;

internal enum BodyOperation
{
    Number,

    /// <summary>The method's parameter whose position is the step's value.</summary>
    Parameter,
    Sum,
    Product,
    Negation,
    Reciprocal,

    /// <summary>A library function. The step's name is its meaning: a formula in <c>a</c> to <c>d</c>, which are the operands.</summary>
    Function,

    /// <summary>The declaration whose identity is the step's name.</summary>
    Call,

    /// <summary>The index of a sum or a product, which counts from 0.</summary>
    Index,

    /// <summary>The operands are the term, its index and the last index. Without that, the sum is infinite.</summary>
    Summation,

    /// <summary>The operands are the factor, its index and the last index.</summary>
    Multiplication,

    /// <summary>Stands where the C# has no real value.</summary>
    Undefined,

    /// <summary>Stands for a body that is no formula, so that just those declarations fail that use the method.</summary>
    Unreadable,
}

/// <summary>One operation of a C# body on the results of earlier ones. A span in a body starts at the index of its step.</summary>
internal sealed record BodyStep(BodyOperation Operation, EquatableArray<int> Operands = default, Rational Value = default, string Name = "");
