using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Evaluators;

/// <summary>Builds a <see cref="PairProgram"/>. Equal steps are shared, and those that no result needs are dropped.</summary>
internal sealed class PairCode
{
    private readonly List<PairStep> steps = [];
    private readonly Dictionary<PairStep, int> places = [];

    public Node Argument(int position) => Intern(new(PairOperation.Argument, "", default, position));

    public Node Number(double value) => Intern(new(PairOperation.Number, "", default, value));

    public Node Apply(PairOperation operation, string name, params Node[] operands) =>
        Intern(new(operation, name, new(operands.Select(operand => operand.Place))));

    /// <summary>A function by its compensated kernel, or else by that in double-double.</summary>
    public Node Kernel(Function function, Node[] operands, TableUse? table)
    {
        PairOperation operation = Kernels.Of(function).HasCompensated ? PairOperation.Kernel : PairOperation.WideKernel;
        return Intern(new(operation, function.Kernel ?? "", new(operands.Select(operand => operand.Place))) { Function = function, Table = table });
    }

    /// <summary>Gives a value and its bound a line and a name.</summary>
    public void Name(Node value, Node? bound)
    {
        steps[value.Place] = steps[value.Place] with { IsPart = true };
        if (bound is not null)
        {
            steps[bound.Place] = steps[bound.Place] with { IsBound = true };
        }
    }

    public PairProgram Finish(Node result, IReadOnlyList<(Node Lesser, Node Greater)> conditions, Node[] moderate, double largest)
    {
        HashSet<int> needed = [result.Place, .. moderate.Select(node => node.Place)];
        needed.UnionWith(conditions.SelectMany(condition => new[] { condition.Lesser.Place, condition.Greater.Place }));
        for (int place = steps.Count - 1; place >= 0; place--)
        {
            needed.UnionWith(needed.Contains(place) ? steps[place].Operands : []);
        }

        List<int> kept = [.. needed.OrderBy(place => place)];
        return new(
            new(kept.Select(place => steps[place] with { Operands = new(steps[place].Operands.Select(operand => kept.BinarySearch(operand))) })),
            Moved(result),
            new(conditions.Select(condition => new PairCondition(Moved(condition.Lesser), Moved(condition.Greater))).Distinct()),
            new(moderate.Select(Moved)),
            largest);

        int Moved(Node node) => kept.BinarySearch(node.Place);
    }

    private Node Intern(PairStep step)
    {
        if (!places.TryGetValue(step, out int place))
        {
            places[step] = place = steps.Count;
            steps.Add(step);
        }

        return new(this, place);
    }

    /// <summary>The result of a step: a double, a pair or a compensated number.</summary>
    internal sealed record Node(PairCode Code, int Place)
    {
        private PairStep Step => Code.steps[Place];

        private double? Constant => Step.Operation == PairOperation.Number ? Step.Value : null;

        public static Node operator -(Node a) =>
            a.Step.Operation switch
            {
                PairOperation.Number => a.Code.Number(-a.Step.Value),
                PairOperation.Negate => a.Unsigned,
                _ => a.Code.Apply(PairOperation.Negate, "", a),
            };

        public static Node operator +(Node a, Node b) =>
            a.Constant + b.Constant is { } sum ? a.Code.Number(sum) : a.Code.Apply(PairOperation.Operator, "+", a, b);

        public static Node operator -(Node a, Node b) => a.Code.Apply(PairOperation.Operator, "-", a, b);

        public static Node operator *(Node a, Node b) => a.Code.Apply(PairOperation.Operator, "*", a, b);

        public static Node operator /(Node a, Node b) => a.Code.Apply(PairOperation.Operator, "/", a, b);

        /// <summary>The same without its sign, if it is a negation.</summary>
        public Node Unsigned => Step.Operation == PairOperation.Negate ? new(Code, Step.Operands[0]) : this;

        public Node Abs() => Constant is { } value ? Code.Number(Math.Abs(value)) : Unsigned.OnDoubles(nameof(Lanes.Abs));

        /// <summary>This times a factor, plus a term if there is one.</summary>
        public Node Times(Node factor, Node? term) => term is null ? this * factor : OnDoubles(nameof(Lanes.MultiplyAdd), factor, term);

        public Node Property(string name) =>
            Step.Operation switch
            {
                PairOperation.NewPair => new(Code, Step.Operands[name == nameof(DoubleDouble.Hi) ? 0 : 1]),
                PairOperation.Negate => -Unsigned.Property(name),
                _ => Code.Apply(PairOperation.Property, name, this),
            };

        public Node OnDoubles(string name, params Node[] others) => Code.Apply(PairOperation.OnDoubles, name, [this, .. others]);

        public Node OnPairs(string name, params Node[] others) => Code.Apply(PairOperation.OnPairs, name, [this, .. others]);
    }
}
