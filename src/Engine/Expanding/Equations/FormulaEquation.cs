using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>An equation given by any formula in its unknown, the unknown's derivatives and its values at other arguments.</summary>
/// <param name="interpreter">Evaluates the formula.</param>
/// <param name="formula">The side that must vanish.</param>
/// <param name="home">Where the unknown is expanded.</param>
/// <param name="variable">The value of the variable in the formula, which tends there.</param>
internal sealed class FormulaEquation(Interpreter interpreter, Formula formula, Location home, Element variable) : IEquation
{
    private readonly Dictionary<Element, Frame> frames = [];

    public bool IsLinear { get; } = Degree(formula) <= 1;

    public Formula Formula => formula;

    public Element Variable => variable;

    public bool HasShifts => formula.Any(node => node is Unknown { Argument: not null });

    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    public static bool HasUnknown(Formula node) => node.Any(part => part is Unknown);

    public Element Residual(Element y) => Value(formula, y);

    /// <summary>The value of any formula in the same unknown.</summary>
    public Element Value(Formula part, Element y) => interpreter.Evaluate(part, FrameOf(y));

    public LinearOperator Linearise(Element y) => Linearise(formula, FrameOf(y), []);

    public bool IsDefinedAt(Element y)
    {
        try
        {
            return Residual(y) is not null;
        }
        catch (RefusalException refusal) when (refusal.Problem.Id == ProblemId.Undefined)
        {
            return false;
        }
    }

    /// <summary>Whether it is defined at a solution of the equation whose denominators were cleared.</summary>
    public bool KeepsDenominators(Element y) =>
        !formula.Any(node => node is Reciprocal or Power { Exponent: not Number { Value.Sign: > 0 } } && HasUnknown(node)) || IsDefinedAt(y);

    /// <summary>The image of X under which the unknown is taken at an argument.</summary>
    public Element Large(Element argument) =>
        Tower.AsConstant(argument) is null && Location.Of(argument, Tower).Is(home, Field)
            ? home.Large(argument)
            : throw Tower.Refuse(
                ProblemId.Undecided,
                $"the unknown is expanded at {home}, and its argument {Tower.Describe(argument)} does not tend there"
            );

    /// <summary>The degree in the unknown, or 2 for anything that is not linear.</summary>
    private static int Degree(Formula node) =>
        node switch
        {
            _ when !HasUnknown(node) => 0,
            Unknown => node.Operands.Any(HasUnknown) ? 2 : 1,
            Sum or Negation or Derivative => node.Operands.Max(Degree),
            Product => Math.Min(2, node.Operands.Sum(Degree)),
            _ => 2,
        };

    private Frame FrameOf(Element y) =>
        frames.TryGetValue(y, out Frame? frame)
            ? frame
            : frames[y] = new Frame(variable)
            {
                Unknown = (unknown, argument) =>
                    Tower.Composition.Compose(
                        Enumerable.Range(0, unknown.Order).Aggregate(y, (value, _) => Tower.Differentiate(value, home.From(Field.X))),
                        Large(argument)
                    ),
            };

    private LinearOperator Linearise(Formula node, Frame frame, Dictionary<Formula, LinearOperator> known)
    {
        if (!known.TryGetValue(node, out LinearOperator? linear))
        {
            known[node] = linear = HasUnknown(node) ? interpreter.Within(node.Span, () => ChainRule(node, frame, known)) : LinearOperator.Of(Field.X);
        }

        return linear;
    }

    private LinearOperator ChainRule(Formula node, Frame frame, Dictionary<Formula, LinearOperator> known)
    {
        Element Value(Formula part) => interpreter.Evaluate(part, frame);
        LinearOperator Derive(LinearOperator inner, int order, Element by) =>
            Enumerable.Range(0, order).Aggregate(inner, (result, _) => result.After(0, Field.Derivation.Delta(by, Field.X).Inverse()));
        LinearOperator Total(Func<int, Element> partial) =>
            node
                .Operands.Select((operand, i) => (operand, i))
                .Where(entry => HasUnknown(entry.operand))
                .Select(entry => Linearise(entry.operand, frame, known).After(partial(entry.i)))
                .Aggregate((a, b) => a.Plus(b));

        switch (node)
        {
            case Unknown unknown when !node.Operands.Any(HasUnknown):
                Element argument = unknown.Argument is null ? frame.Variable : Value(unknown.Argument),
                    large = Large(argument);
                return Derive(
                    LinearOperator.Of(Field.X).Plus(large.Equals((Element)Field.X) ? null : Tower.Composition.With(large), 1),
                    unknown.Order,
                    argument
                );
            case Sum or Negation:
                return Total(_ => node is Sum ? 1 : -1);
            case Product:
                return Total(i => node.Operands.Where((_, j) => j != i).Aggregate(Element.One, (product, factor) => product * Value(factor)));
            case Reciprocal:
                return Total(_ => -Value(node).Pow(2));
            case Power power:
                return Total(i =>
                    i == 1
                        ? Value(node) * Tower.ExpLog.Log(Value(power.Base))
                        : Value(power.Exponent) * Tower.ExpLog.Pow(Value(power.Base), Value(power.Exponent) - 1)
                );
            case Call when node.Is(Builtins.Exp):
                return Total(_ => Value(node));
            case Derivative derivative:
                return Derive(Linearise(derivative.Body, frame, known), derivative.Order, frame.Variable);
            case Integral:
                // An integral is taken as small beside the other terms; the solution checks that against its residual.
                return LinearOperator.Of(Field.X);
            case Call or Reference:
                return Total(i => Partial(node, i, frame));
            default:
                throw Tower.Refuse(ProblemId.Undecided, "equations with the unknown in this place are outside the algorithm");
        }
    }

    /// <summary>The derivative of a function with respect to one argument, from its derivative along X.</summary>
    private Element Partial(Formula call, int index, Frame frame)
    {
        Element argument = interpreter.Evaluate(call.Operands[index], frame);
        bool othersVary = call.Operands.Where((_, i) => i != index).Any(other => interpreter.Evaluate(other, frame).Level is not null);
        if (
            call is Call own
            && (othersVary || (Tower.AsConstant(argument) is null && own.Function.Cost <= Cost.Elementary))
            && own.Function.Derivative?.Invoke(own, index) is { } rule
        )
        {
            // The rule spares the derivatives of the atoms in the argument, and holds the other arguments still.
            return interpreter.Evaluate(rule, frame);
        }

        if (othersVary)
        {
            throw Tower.Refuse(ProblemId.Undecided, "a function of the unknown must have constants as its other arguments");
        }

        // At the integers a wave has lost its slope, so the function is differentiated before it is taken there.
        return Tower.AsConstant(argument) is { } point ? interpreter.ByLimit(point, Slope)
            : Tower.Oscillation.IsInteger ? Tower.Composition.Transport(argument, (_, x) => Slope(x))
            : Slope(argument);

        Element Slope(Element at)
        {
            var moved = new Frame(frame.Variable) { Unknown = frame.Unknown };
            moved.Values[call.Operands[index]] = at;
            return Tower.Oscillation.Normal(Tower.Oscillation.OverReals(() => Tower.Differentiate(interpreter.Evaluate(call, moved), at)));
        }
    }
}
