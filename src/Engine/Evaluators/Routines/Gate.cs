using TransseriesDsl.CompilerServices;

namespace TransseriesDsl.Engine.Evaluators.Routines;

/// <summary>A value in a <see cref="Circuit"/>. Equal computations are the same node.</summary>
internal sealed class Gate(Circuit circuit, int id, Op op, Gate[] operands)
{
    public Circuit Circuit { get; } = circuit;

    /// <summary>Larger than the id of every operand.</summary>
    public int Id { get; } = id;

    public Op Op { get; } = op;

    public IReadOnlyList<Gate> Operands { get; } = operands;

    public Wide Value { get; init; }

    /// <summary>The value of a constant that is known to be rational.</summary>
    public Rational? Exact { get; init; }

    public int Index { get; init; }

    public int Order { get; init; }

    public bool IsConstant => Op == Op.Constant;

    public Gate this[int operand] => Operands[operand];

    public static Gate operator -(Gate a) => a.Circuit.Apply(Op.Negate, a);

    public static Gate operator +(Gate a, Gate b) => a.Circuit.Apply(Op.Add, a, b);

    public static Gate operator +(Gate a, long b) => a + a.Circuit.Number(b);

    public static Gate operator -(Gate a, Gate b) => a.Circuit.Apply(Op.Subtract, a, b);

    public static Gate operator -(long a, Gate b) => -b + a;

    public static Gate operator *(Gate a, Gate b) => a.Circuit.Apply(Op.Multiply, a, b);

    public static Gate operator *(long a, Gate b) => b.Circuit.Number(a) * b;

    public static Gate operator /(Gate a, Gate b) => a.Circuit.Apply(Op.Divide, a, b);

    public static Gate operator /(long a, Gate b) => b.Circuit.Number(a) / b;

    public bool Is(long value) => Exact == value;

    public Gate Then(Op function) => Circuit.Apply(function, this);

    /// <summary>This node and all that it depends on, operands first.</summary>
    public List<Gate> Closure()
    {
        HashSet<Gate> seen = [this];
        for (Stack<Gate> open = new([this]); open.Count > 0;)
        {
            foreach (Gate operand in open.Pop().Operands.Where(seen.Add))
            {
                open.Push(operand);
            }
        }

        Circuit.Work.Spend(seen.Count);
        return [.. seen.OrderBy(node => node.Id)];
    }

    /// <summary>The same computation with some nodes replaced. The rule sees each node with its operands already replaced.</summary>
    public Gate Rewrite(Func<Gate, Gate> rule)
    {
        Dictionary<Gate, Gate> images = [];
        foreach (Gate node in Closure())
        {
            images[node] = rule(
                node.Operands.Count == 0
                    ? node
                    : Circuit.Apply(node.Op, node.Index, node.Order, [.. node.Operands.Select(operand => images[operand])])
            );
        }

        return images[this];
    }

    /// <summary>The value with another in place of the variable.</summary>
    public Gate At(Gate argument) => argument == Circuit.Variable ? this : Rewrite(node => node == Circuit.Variable ? argument : node);

    public Routine ToRoutine() => ToRoutine(Closure());

    /// <summary>The code for nodes that include their own operands, in this order.</summary>
    public static Routine ToRoutine(List<Gate> nodes)
    {
        Dictionary<Gate, int> places = nodes.Select((node, place) => (node, place)).ToDictionary(pair => pair.node, pair => pair.place);
        return new(
            new(
                nodes.Select(node => new Step(
                    node.Op,
                    new(node.Operands.Select(operand => places[operand])),
                    Literal.Of(node.Value),
                    node.Index,
                    node.Order
                ))
            )
        );
    }
}
