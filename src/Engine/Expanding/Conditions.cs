using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// The conditions on parameters without which a formula is undefined, such as a != 0 in sin(a*x)/(a*x). They are assumed, not asked for.
/// </summary>
internal sealed class Conditions(Tower tower)
{
    public const Signs NotZero = Signs.Positive | Signs.Negative;

    /// <summary>The work allowed for one look at a part of the formula.</summary>
    private const long Allowance = 1_000_000;

    private readonly List<string> assumed = [];

    /// <summary>Whether conditions are assumed at all: an evaluator must serve every value of its parameters.</summary>
    public bool AreAssumed { get; set; }

    /// <summary>What the documentation says of those that were assumed.</summary>
    public IEnumerable<string> Remarks => RemarksOn(assumed);

    public IReadOnlyList<string> Assumed => assumed;

    private Field Field => tower.Field;

    private Assumptions Assumptions => tower.Constants.Assumptions;

    public static IEnumerable<string> RemarksOn(IReadOnlyList<string> conditions) =>
        conditions.Count == 0 ? [] : [$"Assumes {string.Join(", ", conditions)}, without which the formula is undefined."];

    /// <summary>The condition that a constant has one of these signs.</summary>
    public static string Text(Element constant, Signs signs)
    {
        string strict =
            signs == NotZero ? Printer.Inequality(constant, "!=") : Printer.Inequality(constant, signs.HasFlag(Signs.Positive) ? ">" : "<");
        return signs.HasFlag(Signs.Zero) ? strict.Replace(" > ", " >= ").Replace(" < ", " <= ") : strict;
    }

    /// <summary>Assumes what the constant parts of a formula need, before another part can ask for it: log(a) serves log(x) at a.</summary>
    public void Gather(Formula formula, Interpreter interpreter, Frame frame)
    {
        var seen = new HashSet<Formula>();
        var pending = new Stack<Formula>(AreAssumed && Assumptions.HasParameters ? [formula] : []);
        while (pending.Count > 0)
        {
            Formula node = pending.Pop();
            if (node is Reciprocal or Power or Call && node.IsConstant())
            {
                _ = tower.Attempt(Allowance, () => interpreter.Evaluate(node, frame));
            }
            else if (node is Sum or Product or Negation or Reciprocal or Power or Call && !node.Has(Traits.Piecewise))
            {
                node.Operands.Where(seen.Add).ToList().ForEach(pending.Push);
            }
        }
    }

    /// <summary>Assumes what it takes for a part of the formula to have one of the signs, as far as it cannot have one otherwise.</summary>
    public void Require(Formula part, Signs signs, Interpreter interpreter, Frame frame)
    {
        // A definition may divide where its function does not, as that of sinc does.
        if (!IsWritten(frame) || !Assumptions.HasParameters || (part.Origin is { } origin && !origin.Function.Has(Traits.RaisedByName)))
        {
            return;
        }

        Element value = interpreter.Evaluate(part, frame);
        if (Field.Zeros.Dominant(value) is not ({ IsParametric: true } coefficient, _))
        {
            return;
        }

        (Element re, Element im) = ComplexConstants.Parts(coefficient.IsWave ? WaveRange.SplitParameters(coefficient).Factor : coefficient);
        if (!re.IsSyntacticZero && !im.IsSyntacticZero && re.RatioTo(im) is null)
        {
            return;
        }

        Element constant = re.IsSyntacticZero ? im : re;
        Element[] open = [.. Factors(constant).Where(factor => (Assumptions.SignsOf(factor) & Signs.Zero) != 0)];
        Element[] needed = Array.FindAll(
            open,
            factor => IsMultiple(value.Numerator, factor.Numerator) || VanishesAtRoot(part, factor, interpreter, frame)
        );
        if (signs == Signs.Positive && !coefficient.MayBeComplex && needed.Length == open.Length)
        {
            Assume(constant, Signs.Positive);
        }

        Array.ForEach(needed, factor => Assume(factor, NotZero));
    }

    /// <summary>Assumes that the exponent of a negative base is an integer, by making its parameters so; false if that does not do it.</summary>
    public bool RequireInteger(Element exponent)
    {
        int known = Assumptions.Integers.Count;
        bool holds = IsWritten(tower.Frame) && Assumptions.AssumeInteger(exponent);
        assumed.AddRange(Assumptions.Integers.Skip(known).Select(parameter => $"integer({(Element)parameter})"));
        return holds;
    }

    /// <summary>The factors of a constant's numerator that show without a factorisation, each once.</summary>
    public static IEnumerable<Element> Factors(Element constant)
    {
        (_, PowerProduct common, Polynomial primitive) = constant.Numerator.Split();
        while (!primitive.IsRational && (primitive.TryRoot(2) ?? primitive.TryRoot(3)) is { } root)
        {
            primitive = root;
        }

        return common
            .Factors.Where(factor => factor.Exponent is { IsRational: true, Rational.Sign: > 0 })
            .Select(factor => Element.Handle(factor.Atom))
            .Append(Element.From(primitive))
            .Where(factor => factor.IsParametric);
    }

    private static bool IsMultiple(Polynomial value, Polynomial factor) =>
        factor.Terms is [({ Factors: [var (atom, _)] }, _)]
            ? value.Terms.All(term => term.Product[atom] is { IsRational: true, Rational.Sign: > 0 })
            : value.TryDivide(factor) is not null;

    /// <summary>Whether a factor is linear in a parameter, and the part is zero where that parameter is the root.</summary>
    private bool VanishesAtRoot(Formula part, Element factor, Interpreter interpreter, Frame frame)
    {
        foreach (ConstantAtom parameter in Assumptions.Parameters.Where(factor.Atoms.Contains))
        {
            if (Univariate.In(factor, parameter) is not [var rest, { IsParametric: false } slope] || Dependencies.Closure([rest]).Contains(parameter))
            {
                continue;
            }

            var done = new Dictionary<Formula, Formula>();
            Formula At(Formula node) =>
                done.TryGetValue(node, out Formula? known)
                    ? known
                    : done[node] =
                        node is Parameter named && named.Name == parameter.Name
                            ? new Known(-rest / slope)
                            : node.WithOperands([.. node.Operands.Select(At)]);

            AreAssumed = false;
            try
            {
                return tower.Attempt(Allowance, () => Field.IsZero(interpreter.Evaluate(At(part), new Frame(frame.Variable))));
            }
            finally
            {
                AreAssumed = true;
            }
        }

        return false;
    }

    /// <summary>Whether the operation is one that the user wrote on the variable itself, and not a step of a solver.</summary>
    private bool IsWritten(Frame? frame) => AreAssumed && frame is { Unknown: null } && frame.Variable.Equals(Field.VariableAt(Field.X));

    private void Assume(Element constant, Signs signs)
    {
        if ((Assumptions.SignsOf(constant) & ~signs) != 0 && Assumptions.AssumeLate(constant, signs))
        {
            assumed.Add(Text(constant, signs));
        }
    }
}
