using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Functions;

/// <summary>The spellings and arities of what is written as a function, but read as an <see cref="Operator"/> or a <see cref="Binding"/>.</summary>
internal static class OperatorNames
{
    public static readonly Function Diff = new("diff") { Arity = (1, 2) };
    public static readonly Function Integral = new("integral", "integrate") { Arity = (1, 4) };
    public static readonly Function Inverse = new("inverse");
    public static readonly Function Compose = new("compose") { Arity = (2, 2) };
    public static readonly Function Sum = new("sum") { Arity = (2, 4) };
    public static readonly Function Product = new("product") { Arity = (2, 4) };
    public static readonly Function SumConstant = new("sumconstant") { Arity = (2, 3) };
    public static readonly Function Coefficient = new("coefficient") { Arity = (3, 3) };

    public static readonly Function Root = new("root") { Arity = (2, 3) };

    /// <summary>A constant of another method's expansion. It stays a call, over a reference to that method and the constant's number.</summary>
    public static readonly Function Connection = new("connection") { Arity = (2, 2), Traits = Traits.GivesWay };

    /// <summary>Whether the second argument is the name of a variable that only the first may hold.</summary>
    public static bool NamesIndex(Function? function, int arguments) =>
        function == Sum || function == Product || function == SumConstant || function == Coefficient || (function == Integral && arguments == 4);
}
