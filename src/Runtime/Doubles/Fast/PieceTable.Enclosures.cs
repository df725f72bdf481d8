using System.Runtime.CompilerServices;
using static TransseriesDsl.CompilerServices.Lanes;
using static TransseriesDsl.CompilerServices.PieceRows;

namespace TransseriesDsl.CompilerServices;

// Long rows as values with error bounds. A piece is proved for all real numbers of its interval, so its argument need not be a double.
public sealed partial class PieceTable
{
    /// <summary>2^-48: the largest relative error of an argument. The pieces in a logarithm are proved so far past their ends.</summary>
    private const double LargestDoubt = 3.552713678800501e-15;

    /// <summary>No end of a piece has one of these bits of the mantissa.</summary>
    private const long FineBits = (1L << 44) - 1;

    /// <summary>An argument within so many ulps of such a number may stand for a value on its other side.</summary>
    private const long NearEnd = 256;

    /// <summary>The value of a table with long rows at an uncertain argument, if it has one.</summary>
    /// <param name="argument">The argument.</param>
    /// <param name="sharply">Whether to evaluate the piece in double-double, which gains some five bits and takes thirty times as long.</param>
    /// <param name="value">The value, with a bound on its error.</param>
    [MethodImpl(Jit.Inline)]
    public bool TryEnclose(Compensated argument, bool sharply, out Compensated value)
    {
        value = Enclose(argument.Midpoint, argument.Error, sharply);
        return value.Error <= double.MaxValue;
    }

    private static Compensated Declined => new(double.NaN, 0, double.NaN);

    private static Wide Polynomial(ref double row, Wide t)
    {
        Wide sum = default;
        for (int k = LongTerms - 1; k >= 0; k--)
        {
            double coefficient = At(ref row, LongRow - LongTerms + k);
            sum = (sum * t) + (k < LongCorrections ? (Wide)coefficient + At(ref row, 3 + k) : coefficient);
        }

        return sum;
    }

    private Compensated Enclose(DoubleDouble x, double error, bool sharply)
    {
        if (!(rounds && error <= LargestDoubt * Math.Abs(x.Hi)))
        {
            return Declined;
        }

        bool isNearEnd = ((BitConverter.DoubleToInt64Bits(x.Hi) + NearEnd) & FineBits) < 2 * NearEnd;
        return isNearEnd && (x.Lo != 0 || error != 0) ? AcrossEnd(x, error, sharply) : OnPiece(Find(x.Hi), x, error, sharply);
    }

    /// <summary>An enclosure of the values of the pieces on both sides of an end.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Compensated AcrossEnd(DoubleDouble x, double error, bool sharply)
    {
        long bits = (BitConverter.DoubleToInt64Bits(x.Hi) + NearEnd) & ~FineBits;
        double end = BitConverter.Int64BitsToDouble(bits),
            rest = x.Hi - end + x.Lo;
        (x, error) = (new(end, rest), MultiplyAdd(Math.Abs(rest), Wide.Roundoff, error));
        (int outer, int inner) = (Find(end), Find(BitConverter.Int64BitsToDouble(bits - 1)));
        Compensated value = OnPiece(outer, x, error, sharply);
        if (inner == outer)
        {
            return value;
        }

        Compensated gap = value - OnPiece(inner, x, error, sharply);
        return new(value.Midpoint, 1.01 * (Math.Abs(gap.Value) + gap.Error));
    }

    /// <remarks>The low part of t costs a term of degree k a further k roundings, which is under half of those in the row's bounds.</remarks>
    [MethodImpl(Jit.Inline)]
    private Compensated OnPiece(int cell, DoubleDouble x, double error, bool sharply)
    {
        if ((cell & KindMask) != 0 || sharply)
        {
            return OnFactored(cell, x, error, sharply);
        }

        ref double row = ref Row(cell);
        DoubleDouble t = DoubleDouble.OrderedSum(x.Hi - row, x.Lo),
            sum = Long(ref row, t.Hi, t.Lo, isShifted: true);
        double own = MultiplyAdd(Math.Abs(sum.Hi + sum.Lo), At(ref row, 2), At(ref row, 1));
        return new(DoubleDouble.Sum(sum.Hi, sum.Lo), MultiplyAdd(own, 1.5, error * slopes[NoteOf(cell)]));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Compensated OnFactored(int cell, DoubleDouble x, double error, bool sharply)
    {
        if ((cell & KindMask) == (int)PieceKind.Neighbourhood)
        {
            // The cells of much smaller distances than an ulp are those of larger ones.
            double point = Row(cell);
            x = DoubleDouble.OrderedSum(x.Hi - point, x.Lo);
            bool isApart = Math.Abs(x.Hi) > Wide.Roundoff / 8 * Math.Abs(point) && error <= LargestDoubt * Math.Abs(x.Hi);
            cell = isApart ? cells[(int)At(ref Row(cell), 1) + DistanceCell(x.Hi)] : 0;
        }

        ref double row = ref Row(cell);
        var kind = (PieceKind)(cell & KindMask);
        if (kind >= PieceKind.Power || sharply)
        {
            return sharply ? Sharply(cell, x, error) : OnSpecial(cell, x, error);
        }

        if ((kind & PieceKind.Logarithmic) != 0)
        {
            error /= Math.Abs(x.Hi);
            x = DoubleDouble.Log(DoubleDouble.Scale(DoubleDouble.OrderedSum(x.Hi, x.Lo), SignOf(x.Hi)));
        }

        DoubleDouble t = DoubleDouble.OrderedSum(x.Hi - row, x.Lo),
            sum = Long(ref row, t.Hi, t.Lo, isShifted: true);
        double size = Math.Abs(sum.Hi + sum.Lo),
            moved = error * slopes[NoteOf(cell)];
        if ((kind & PieceKind.Exponential) == 0)
        {
            return new(DoubleDouble.Sum(sum.Hi, sum.Lo), MultiplyAdd(size, At(ref row, 2), moved));
        }

        double relative = MultiplyAdd(1.5, At(ref row, 2), MultiplyAdd(1.01 * error, Math.Abs(At(ref row, 1)), moved / size));
        sum = TimesExactExponential(sum, t, At(ref row, 1));
        return new(DoubleDouble.Sum(sum.Hi, sum.Lo), MultiplyAdd(Math.Abs(sum.Hi + sum.Lo), relative, Underflow));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Compensated OnSpecial(int cell, DoubleDouble x, double error)
    {
        ref double row = ref Row(cell);
        var kind = (PieceKind)(cell & KindMask);
        DoubleDouble t = DoubleDouble.OrderedSum(x.Hi - row, x.Lo),
            sum = Long(ref row, t.Hi, t.Lo, isShifted: true);
        double moved = error * slopes[NoteOf(cell)];
        if (kind == PieceKind.Power)
        {
            double power = PowerOf(cell),
                doubt = error * Math.Abs(power / t.Hi),
                relative = doubt < 1e-6 ? (moved / Math.Abs(sum.Hi + sum.Lo)) + (1.01 * doubt) + (1.5 * At(ref row, 2)) + 1e-29 : double.NaN;
            sum = TimesPower(sum, t.Hi, cell >> PowerShift);
            return new(DoubleDouble.Sum(sum.Hi, MultiplyAdd(sum.Hi, power * t.Lo / t.Hi, sum.Lo)), (Math.Abs(sum.Hi) * relative) + At(ref row, 1));
        }

        sum = TimesWave(sum, ref row, t.Hi, t.Lo, isShifted: true, kind == PieceKind.RaisedWave);
        double own = MultiplyAdd(Math.Abs(sum.Hi + sum.Lo), At(ref row, 2), At(ref row, 1));
        return new(DoubleDouble.Sum(sum.Hi, sum.Lo), MultiplyAdd(own, 1.5, moved));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Compensated Sharply(int cell, DoubleDouble x, double error) =>
        cell == 0 ? Declined : Compensated.From(InDoubleDouble(cell, ((Wide)x.Hi + x.Lo).AddError(error)));

    /// <summary>The second try at a rounding that <see cref="TryRound"/> leaves in doubt. It settles all but about one in thirty.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private double RoundAgain(double x)
    {
        int cell = Enter(Find(x), ref x);
        return cell != 0 && InDoubleDouble(cell, x) is { IsFinite: true, IsRounded: true } value ? value.ToDouble() : double.NaN;
    }

    /// <summary>A piece without the roundings of its row, so that only its distance from the function is left.</summary>
    private Wide InDoubleDouble(int cell, Wide x)
    {
        ref double row = ref Row(cell);
        var kind = (PieceKind)(cell & KindMask);
        Wide t = (kind < PieceKind.Power && (kind & PieceKind.Logarithmic) != 0 ? Wide.Log(Wide.Abs(x)) : x) - row,
            value = Polynomial(ref row, t);
        int gain = gains[NoteOf(cell)];
        if (kind > PieceKind.Power)
        {
            value *= Wide.Sin(Polynomial(ref Unsafe.Add(ref row, LongRow), t));
            value += kind == PieceKind.RaisedWave ? Polynomial(ref Unsafe.Add(ref row, 2 * LongRow), t) : default;
            return value.AddError(((Wide)At(ref row, 1)).Shift(-gain));
        }

        bool isExponential = (kind & PieceKind.Exponential) != 0;
        value = isExponential ? value * Wide.Exp(t * At(ref row, 1)) * ScaleOf(At(ref row, 1)) : value;
        value = kind == PieceKind.Power ? value * Wide.Pow(t, PowerOf(cell)) : value;
        return value.AddError((value * At(ref row, 2)).Shift(-gain)).AddError(isExponential ? 0 : At(ref row, 1));
    }
}
