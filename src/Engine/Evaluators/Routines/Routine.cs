using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;

namespace TransseriesDsl.Engine.Evaluators.Routines;

/// <summary>The operations of straight-line code. From <see cref="Abs"/> on, each is the method of that name of <see cref="Wide"/>.</summary>
internal enum Op
{
    /// <summary>The variable has index 0; the parameters follow, and then a solver's state.</summary>
    Argument,
    Constant,

    /// <summary>A function for which there is no double-double kernel.</summary>
    Unknown,

    /// <summary>A derivative of an equation's unknown at an argument. It occurs only before the equation is given to a solver.</summary>
    Solution,

    /// <summary>A derivative of the function that a solver computes.</summary>
    Solve,

    /// <summary>In code over doubles, what depends on this step is computed as a <see cref="Wide"/>, up to <see cref="Narrow"/>.</summary>
    Widen,
    Narrow,
    Blur,
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    MultiplyAdd,
    Abs,
    Sign,
    Floor,
    IfPositive,
    Sqrt,
    Cbrt,
    Root,
    Pow,
    Exp,
    Expm1,
    Log,
    Log1p,
    Sin,
    Cos,
    Tan,
    SinPi,
    CosPi,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Gamma,
    ReciprocalGamma,
    LogGamma,
    Polygamma,
    Zeta,
    Polylog,
    Erf,
    Erfc,
    Erfi,
    Ei,
    E1,
    UpperGamma,
    LambertW,
    Airy,
    BesselI,
    BesselK,
}

/// <summary>The parts of a <see cref="Wide"/>, as data.</summary>
internal readonly record struct Literal(double Hi, double Lo, double Error, double Exponent)
{
    /// <summary>Whether a double holds the number exactly.</summary>
    public bool IsDouble => Lo == 0 && Error == 0 && (Exponent == 0 || (ToWide() - ToWide().ToDouble()).IsZero);

    public static Literal Of(Wide value) => new(value.Hi, value.Lo, value.Error, value.Exponent);

    public Wide ToWide() => new(Hi, Lo, Error, Exponent);
}

/// <summary>One operation on the results of earlier steps.</summary>
/// <param name="Op">The operation.</param>
/// <param name="Operands">The indices of the earlier steps.</param>
/// <param name="Value">The value of a constant.</param>
/// <param name="Index">The index of an argument or a solver.</param>
/// <param name="Order">The order of a solver's derivative.</param>
internal readonly record struct Step(Op Op, EquatableArray<int> Operands, Literal Value, int Index, int Order);

/// <summary>Straight-line code, whose last step is its result.</summary>
internal sealed record Routine(EquatableArray<Step> Steps)
{
    /// <summary>Whether <see cref="Rough"/> has every operation.</summary>
    public bool IsRough =>
        Steps.All(step =>
            step.Op
                is Op.Argument
                    or Op.Constant
                    or (>= Op.Blur and <= Op.Abs)
                    or Op.IfPositive
                    or Op.Sqrt
                    or (>= Op.Pow and <= Op.CosPi)
                    or (>= Op.Atan and <= Op.Tanh)
        );

    public bool Has(Op op) => Steps.Any(step => step.Op == op);

    /// <summary>Which steps of code over doubles are computed as a <see cref="Wide"/>.</summary>
    public bool[] WideSteps() => Spread((step, inherited) => step.Op == Op.Widen || (inherited && step.Op != Op.Narrow));

    /// <summary>Which steps depend on the variable.</summary>
    public bool[] VariableSteps() => Spread((step, inherited) => inherited || step is { Op: Op.Argument, Index: 0 });

    private bool[] Spread(Func<Step, bool, bool> rule)
    {
        bool[] marks = new bool[Steps.Count];
        for (int i = 0; i < marks.Length; i++)
        {
            marks[i] = rule(Steps[i], Steps[i].Operands.Any(operand => marks[operand]));
        }

        return marks;
    }
}
