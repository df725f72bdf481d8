using TransseriesDsl.CompilerServices;
using TransseriesDsl.Engine.Code;
using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Formulas;

namespace TransseriesDsl.Engine.Evaluators.Pieces;

/// <summary>A closed interval of doubles.</summary>
internal readonly record struct DoubleRange(double Lower, double Upper)
{
    public bool Contains(double x) => x >= Lower && x <= Upper;

    public override string ToString() => Lower == Upper ? Decimals.Short(Lower) : $"[{Decimals.Short(Lower)}, {Decimals.Short(Upper)}]";
}

/// <summary>Finds where an evaluator must be accurate.</summary>
internal static class Domains
{
    /// <summary>The doubles of a declared interval.</summary>
    public static DoubleRange Declared(Interval interval, EvaluatorContext context)
    {
        double End(Formula? value, bool includes, int inward)
        {
            Wide place = context.Place(new Point(value, -inward));
            double x = place.IsUnknown ? -inward * double.PositiveInfinity : place.ToDouble();
            Wide inside = (x - place) * inward;
            return double.IsInfinity(x) || inside.IsPositive || (includes && !inside.IsNegative) ? x : Ranks.At(Ranks.Of(x) + inward);
        }

        var range = new DoubleRange(End(interval.Lower, interval.IncludesLower, 1), End(interval.Upper, interval.IncludesUpper, -1));
        return range.Lower <= range.Upper
            ? range
            : throw new RefusalException(ProblemId.BadProperty, "the domain holds no number", SourceSpan.Whole(Part.Domain));
    }

    /// <summary>The least interval that holds every sample at which the formula may be real.</summary>
    public static DoubleRange Hull(ReferenceValues references, SampleGrid grid)
    {
        double[] real = [.. grid.Samples.Where(x => !references.Quick(x).IsNotReal).DefaultIfEmpty()];
        double End(double x) => Math.Abs(x) >= references.Target.Largest ? x * double.PositiveInfinity : x;
        return new(End(real[0]), End(real[^1]));
    }

    /// <summary>The widest interval at a point on which the function is real and continuous.</summary>
    public static DoubleRange Widest(Point at, Wide origin, ReferenceValues references, SampleGrid grid)
    {
        if (!origin.IsFinite)
        {
            double end = Walk(origin, -at.Side, references, grid);
            return at.Side > 0 ? new(end, double.PositiveInfinity) : new(double.NegativeInfinity, end);
        }

        double End(int side) =>
            side == at.Side || !at.IsOneSided || !IsBreak(origin.ToDouble(), references) ? Walk(origin, side, references, grid) : origin.ToDouble();
        return new(End(-1), End(1));
    }

    private static double Walk(Wide origin, int side, ReferenceValues references, SampleGrid grid)
    {
        HashSet<double> suspects = [0, .. grid.Crossings.Select(crossing => side > 0 ? crossing.Below : crossing.Above)];
        bool IsEnd(double x) => x != origin.ToDouble() && grid.MayBeSingular(x) && IsBreak(x, references);
        double last = origin.ToDouble();
        foreach (double x in grid.From(origin, side))
        {
            Wide value = references.Quick(x);
            if (value.IsNotReal || (value.IsUnknown && references.Code.Routine.Has(Operation.Missing) && IsUndefined(x, references)))
            {
                return last;
            }

            if ((suspects.Contains(x) || (!value.IsFinite && x * 2 % 1 == 0 && Math.Abs(x) <= 8)) && IsEnd(x))
            {
                return x;
            }

            last = x;
        }

        return side * double.PositiveInfinity;
    }

    /// <summary>Asks ball arithmetic, at the few samples that are simple numbers.</summary>
    private static bool IsUndefined(double x, ReferenceValues references) =>
        Math.Abs(x) <= 8 && Math.Abs(x) >= 0.25 && references.Ball(x, 256).IsNotReal && references.Ball(x * 1.0001, 256).IsNotReal;

    /// <summary>Whether the values grow without bound towards a point, or differ across it by an amount that does not shrink.</summary>
    private static bool IsBreak(double x, ReferenceValues references)
    {
        Wide At(int power, int side) =>
            references.Reference(x + (side * (x == 0 ? Wide.Scale(1, -4 * power) : Wide.Scale(Math.Abs(x), -power)))) ?? Wide.Unknown;
        bool Grows(int side) => At(44, side).Over(At(22, side)) > 1.2 && At(22, side).Over(At(11, side)) > 1.2;
        Wide jump = At(44, 1) - At(44, -1);
        return jump.IsNotReal || Grows(1) || Grows(-1) || (jump.Over(At(22, 1) - At(22, -1)) > 0.9 && jump.Over(At(44, 1)) > 1e-9 && jump.Bound > 0);
    }
}
