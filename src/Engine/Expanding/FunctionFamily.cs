using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// The expansions of some related functions in one field. A tower makes one of each class that derives from this, so a new
/// family needs no mention elsewhere. A function that no family lists is expanded through its definition.
/// </summary>
internal abstract class FunctionFamily(Tower tower)
{
    private static readonly Type[] Classes =
    [
        .. typeof(FunctionFamily)
            .Assembly.GetTypes()
            .Where(type => type.BaseType == typeof(FunctionFamily))
            .OrderBy(type => type.Name, StringComparer.Ordinal),
    ];

    /// <summary>For each function, its value at the values of its arguments.</summary>
    public abstract Dictionary<Function, Func<Element[], Element>> Rules { get; }

    protected Tower Tower { get; } = tower;

    protected Field Field => Tower.Field;

    protected ConstantField Constants => Tower.Constants;

    protected ExpLog ExpLog => Tower.ExpLog;

    public static FunctionFamily[] CreateAll(Tower tower) => [.. Classes.Select(type => (FunctionFamily)Activator.CreateInstance(type, tower)!)];

    /// <summary>Relates a new constant to the earlier ones.</summary>
    public virtual void Adjoin(ConstantAtom atom) { }

    /// <summary>The value of a function at constants within its domain, as an atom with the digits of its kernel.</summary>
    protected Element ValueOf(Function function, params Element[] arguments)
    {
        Enclosure Kernel(Enclosure[] values) => Kernels.Of(function).Apply(values, values[0].Value.Precision, Field.Work);
        return Constants.Of(new ConstantFunction(function.Name, function.ValueTraits, Kernel), arguments);
    }

    protected Element Positive(Element argument, Function function) =>
        Field.Sign(argument) > 0
            ? argument
            : throw Tower.Refuse(ProblemId.Undefined, $"{function} is not real: its argument {Tower.Describe(argument)} is not positive");

    /// <summary>An order or another parameter of a function, which must not vary.</summary>
    protected Element Fixed(Element parameter, Function function) =>
        Tower.AsConstant(parameter)
        ?? throw Tower.Refuse(
            ProblemId.Undecided,
            $"the parameter {Tower.Describe(parameter)} of {function} must be constant: expansions that are uniform in it are outside the algorithm"
        );
}
