using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;
using TransseriesDsl.Engine.Functions;

namespace TransseriesDsl.Engine.Expanding;

/// <summary>
/// Sums and products between two ends. A few terms are added up; a term that is free of X has a sum up to X, taken at each end;
/// any other goes to the method of regions.
/// </summary>
internal sealed class RangeSums(Interpreter interpreter)
{
    private Tower Tower => interpreter.Tower;

    private Field Field => Tower.Field;

    private Summation Summation => interpreter.Summation;

    /// <summary>The sum or the product of a formula in the variable, whose other parts are constants and known elements.</summary>
    public Element Of(Formula term, RangeEnd first, RangeEnd last, bool isProduct)
    {
        Element empty = isProduct ? 1 : 0;
        if (first.Value is { } a && last.Value is { } b && Tower.AsConstant(b - a) is { } distance)
        {
            return Enumerable
                .Range(0, Summation.CountOf(Tower.AsConstant(a) ?? 0, distance))
                .Select(step => Summation.At(term, a + step))
                .Aggregate(empty, (total, value) => interpreter.Counted(isProduct ? total * value : total + value));
        }

        if (last.CompareTo(first, Field) <= 0)
        {
            return empty;
        }

        if (!Known.Varies(term) && OfFixedTerm(term, first, last, isProduct) is { } value)
        {
            return value;
        }

        Array.ForEach([first, last], RequireIndex);
        return isProduct ? ByLogarithms(term, first, last) : interpreter.Ranges.Sum(term, first, last);
    }

    private Element ByLogarithms(Formula factor, RangeEnd first, RangeEnd last)
    {
        try
        {
            return Tower.ExpLog.Exp(interpreter.Ranges.Sum(new Call(Builtins.Log, factor) { Span = factor.Span }, first, last));
        }
        catch (RefusalException refusal) when (refusal.Problem.Id == ProblemId.Undefined && refusal.Problem.Span == factor.Span)
        {
            throw new RefusalException(
                ProblemId.Undecided, "a product that holds the variable is expanded only if all its factors are positive", factor.Span
            );
        }
    }

    private static RangeEnd Negate(RangeEnd end) => new(end.Value is null ? null : -end.Value, -end.Infinity);

    /// <summary>An end between two integers would make the sum jump.</summary>
    private void RequireIndex(RangeEnd end)
    {
        if (end.Value is { } value && !Partition.IsIndex(Tower, value))
        {
            throw Tower.Refuse(
                ProblemId.Undecided, $"the ends of a sum must be integers, such as 2*n + 1, and {Tower.Describe(value)} need not be one"
            );
        }
    }

    private bool TendsTo(RangeEnd end, int sign) =>
        end.Value is null ? end.Infinity == sign : Tower.Growth(end.Value) > 0 && Field.Sign(end.Value) == sign;

    private Element? OfFixedTerm(Formula term, RangeEnd first, RangeEnd last, bool isProduct)
    {
        Element Join(Element a, Element b) => isProduct ? a * b : a + b;
        if (TendsTo(first, -1))
        {
            Formula mirrored = term.Substitute(null, -new Variable());
            return TendsTo(last, 1)
                ? Join(Of(mirrored, Element.One, Negate(first), isProduct), Of(term, Element.Zero, last, isProduct))
                : Of(mirrored, Negate(last), Negate(first), isProduct);
        }

        Array.ForEach([first, last], RequireIndex);
        if (Summation.Alternates(term))
        {
            return null;
        }

        if (Tower.AsConstant(first.Value!) is { } start)
        {
            Element partial = Summation.Accumulate(term, new Known(start), last.Value ?? Field.X, isProduct);
            return last.Value is null ? Limit(partial, isProduct) : partial;
        }

        // Between two large ends the first terms and the constant drop out.
        Element f = interpreter.Evaluate(isProduct ? Builtins.Log.Of(term) : term, new Frame(Field.X));
        Element antidifference = Summation.Nested.Antidifference(f);
        Element above = last.Value is { } upper ? Tower.Composition.Compose(antidifference, upper) : Limit(antidifference, isProduct: false),
            sum = above - Tower.Composition.Compose(antidifference - f, first.Value!);
        return isProduct ? Tower.ExpLog.Exp(sum) : sum;
    }

    private Element Limit(Element partial, bool isProduct) =>
        Tower.Growth(partial) <= 0
            ? Field.Expander.ConstantPart(partial)
            : throw Tower.Refuse(ProblemId.Undefined, $"the {(isProduct ? "product" : "sum")} diverges at inf");
}
