using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Expanding;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.LazySeries;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Claims;

/// <summary>
/// Decides a claim from the dominant term of one difference, or else by bounds. With parameters, true means true for all that the assumptions
/// allow.
/// </summary>
internal static class Prover
{
    public static void Prove(Definition claim, PlanningContext context)
    {
        Verdict verdict = new SignCases<Verdict>(context, (interpreter, home) => Decide(claim.Statements[0], interpreter, home)).Decide(
            claim,
            Agreed
        );
        if (verdict.Refutation is { } reason)
        {
            throw new RefusalException(ProblemId.FalseClaim, "the claim is false: " + reason, SourceSpan.Whole(Part.Text));
        }
    }

    /// <summary>The verdict, if it is the same in all cases in which the claim is defined.</summary>
    private static Verdict? Agreed(SignCase<Verdict> cases) =>
        cases.Leaves.Select(leaf => leaf.Result!.Refutation is null).Distinct().Count() == 1 ? cases.Leaves.First().Result : null;

    private static Verdict Decide(Statement statement, Interpreter interpreter, Location home)
    {
        interpreter.Summation.Nested.UsesLyndonBasis = true;
        interpreter.Summation.AllowsSampledConstants = true;
        Frame frame = null!;
        Exception failure = null!;
        Verdict Expand()
        {
            _ = DefinitionExpander.Evaluate(interpreter, statement.Left - statement.Right, home, started => frame = started);
            return ByExpansion(interpreter, statement, frame);
        }

        return FormulaBands.Try(interpreter.Tower.Field.Work, 1, Expand, cause => failure = cause)
            ?? ByBounds(interpreter, statement, frame, failure);
    }

    /// <summary>The verdict where the dominant terms gave none. If there is none here either, the first failure is the reason.</summary>
    private static Verdict ByBounds(Interpreter interpreter, Statement statement, Frame frame, Exception failure)
    {
        Tower tower = interpreter.Tower;
        Work work = tower.Field.Work;
        Verdict? verdict = null;
        bool isExpanded = frame.Values.ContainsKey(statement.Left) && frame.Values.ContainsKey(statement.Right);
        if (isExpanded && (frame.Values[statement.Left], frame.Values[statement.Right]) is var (left, right) && (left.HasWaves || right.HasWaves))
        {
            verdict = FormulaBands.Try(work, 2, () => new OscillatingClaims(tower).Decide(left, statement.Relation, right));
        }

        foreach (int depth in FormulaBands.Depths.TakeWhile(_ => verdict is null))
        {
            verdict = FormulaBands.Try(work, 2, () => new BoundedClaims(tower, new FormulaBands(interpreter, frame, depth)).Decide(statement));
        }

        Problem obstacle = Problem.Of(failure);
        if (obstacle.Id is ProblemId.Oscillates or ProblemId.NotGridBased)
        {
            string cause = $"{obstacle.Cause}, and no bounds decide the claim";
            obstacle = obstacle with { Id = isExpanded ? ProblemId.Undecided : obstacle.Id, Cause = cause, Advice = null };
        }

        return verdict ?? throw new RefusalException(obstacle);
    }

    private static Verdict ByExpansion(Interpreter interpreter, Statement statement, Frame frame)
    {
        PlanningContext context = interpreter.Tower.Context;
        Element left = interpreter.Evaluate(statement.Left, frame);
        Element right = statement.Relation == Relation.TendsTo ? interpreter.Constant(statement.Right) : interpreter.Evaluate(statement.Right, frame);
        context.Trace?.Invoke($"transbasis: {string.Join(", ", interpreter.Tower.Field.Basis.Select(scale => (Element)scale))}");
        context.Trace?.Invoke($"left: {Printer.Abridge(left)}");
        context.Trace?.Invoke($"right: {Printer.Abridge(right)}");
        string? reason = Refute(interpreter.Tower, left, statement.Relation, right);
        return reason is not null && MayVanishAtIntegers(interpreter.Tower, left, right)
            ? throw new TransseriesException(Failure.Undecided, $"{reason}, but that may be otherwise where the parameters are integers")
            : new Verdict(reason);
    }

    /// <summary>
    /// A term is shown not to vanish at a sample of the parameters, which says nothing where a sine has a period in an integer one.
    /// </summary>
    private static bool MayVanishAtIntegers(Tower tower, Element left, Element right)
    {
        IReadOnlyList<Atom> integers = tower.Constants.Assumptions.Integers;
        bool HoldsInteger(Element value) => Dependencies.Closure([value]).Exists(integers.Contains);
        return integers.Count > 0
            && Dependencies.Closure([left, right]).Exists(atom =>
                atom switch
                {
                    ConstantAtom { Kind: ConstantKind.Sin or ConstantKind.Cos, IsAlternation: false } sine => HoldsInteger(sine.Operands[0]),
                    PhaseAtom => left.Exponents.Concat(right.Exponents).Any(HoldsInteger),
                    _ => false,
                }
            );
    }

    /// <summary>
    /// Whether no exponent of the left side passes that of the right before one falls short, though the assumptions may let some be equal.
    /// </summary>
    private static bool IsNeverLarger(Field field, Element left, Element right)
    {
        if (field.Zeros.Dominant(left) is not var (_, own) || field.Lead(right) is not var (_, bound))
        {
            return false;
        }

        return (own / bound)
            .Factors.OrderByDescending(factor => ((Scale)factor.Atom).Rank)
            .Select(factor => field.Constants.Assumptions.SignsOf(factor.Exponent.Value))
            .TakeWhile(signs => signs != Signs.Negative)
            .All(signs => (signs & Signs.Positive) == 0);
    }

    /// <summary>Why the claim is false, or null if it is true.</summary>
    private static string? Refute(Tower tower, Element left, Relation relation, Element right)
    {
        Field field = tower.Field;
        string First(Element value) => field.Zeros.Dominant(value) is var (c, m) ? Printer.Abridge(Relations.Tidy(c), m) : "0";
        string Difference() =>
            field.IsZero(left - right) ? "the two sides are equal" : $"the left side minus the right starts with {First(left - right)}";
        string Orders() => $"the left side starts with {First(left)}, the right with {First(right)}";
        int Growth() =>
            field.Zeros.Dominant(left) is not var (_, own) ? -1
            : field.Lead(right) is var (_, bound) ? Scale.Compare(own, bound)
            : 1;
        tower.Context.Trace?.Invoke(relation is Relation.Equal or Relation.Less or Relation.Greater or Relation.TendsTo ? Difference() : Orders());
        return relation switch
        {
            Relation.Equal => field.IsZero(left - right) ? null : Difference(),
            Relation.Less => field.Sign(tower.Complex.RequireReal(right - left)) > 0 ? null : Difference(),
            Relation.Greater => field.Sign(tower.Complex.RequireReal(left - right)) > 0 ? null : Difference(),
            Relation.Equivalent => (field.Lead(right) is var (_, size) ? tower.IsBelow(left - right, size) : field.IsZero(left)) ? null : Orders(),
            Relation.BigO => IsNeverLarger(field, left, right) || Growth() <= 0 ? null : Orders(),
            Relation.LittleO => Growth() < 0 ? null : Orders(),
            Relation.TendsTo => tower.IsBelow(left - right, PowerProduct.One) ? null : Difference(),
            _ => tower.Growth(left) > 0 && field.Sign(left) == (relation == Relation.TendsToInfinity ? 1 : -1)
                ? null
                : $"the left side starts with {First(left)}",
        };
    }
}
