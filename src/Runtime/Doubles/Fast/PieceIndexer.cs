namespace TransseriesDsl.CompilerServices;

/// <summary>Lays out the pieces of a <see cref="PieceTable"/>, and makes the cells that lead to them from an argument's bits.</summary>
internal sealed class PieceIndexer(bool rounds, double[] pieces)
{
    private const long Mantissa = (1L << 52) - 1;

    private readonly List<double> rows = [.. Enumerable.Repeat(double.NaN, 3 * PieceRows.LongRow)];

    /// <summary>The first cell leads to the row of NaN.</summary>
    private readonly List<ushort> cells = [0];

    private readonly List<(int Row, double Slope, int Gain)> notes = [];

    private int next;

    /// <summary>The numbers in the rows of a piece.</summary>
    public static int Width(PieceKind kind, bool rounds) =>
        kind switch
        {
            PieceKind.Wave => 2 * PieceRows.LongRow,
            PieceKind.RaisedWave => 3 * PieceRows.LongRow,
            PieceKind.Neighbourhood => 8,
            _ => rounds ? PieceRows.LongRow : PieceRows.ShortRow,
        };

    /// <summary>How many bits of the mantissa an end needs.</summary>
    public static int Depth(double end)
    {
        int depth = 0;
        while (((BitConverter.DoubleToInt64Bits(end) << depth) & Mantissa) != 0)
        {
            depth++;
        }

        return depth;
    }

    public (double[] Rows, ushort[] Cells) Fill(ushort[] binades)
    {
        // A piece serves the sizes from its smaller end up to, but without, its larger one.
        List<(int Sign, long First, long Last, ushort Cell)> ranges = [];
        List<(int Row, ushort[] Cells)> neighbourhoods = [];
        int[] depths = new int[binades.Length];
        while (next < pieces.Length)
        {
            (double lower, double upper, ushort cell) = Read(neighbourhoods);
            ranges.AddRange(upper > 0 ? [(0, Ranks.Of(Math.Max(lower, 0)), Ranks.Of(upper) - 1, cell)] : []);
            ranges.AddRange(lower < 0 ? [(binades.Length / 2, Ranks.Of(Math.Max(-upper, 0)), Ranks.Of(-lower) - 1, cell)] : []);
            foreach (double end in (double[])[lower, upper])
            {
                int binade = (int)((ulong)BitConverter.DoubleToInt64Bits(end) >> 52);
                depths[binade] = Math.Max(depths[binade], Depth(end));
            }
        }

        foreach ((int sign, long first, long last, ushort cell) in ranges)
        {
            int? whole = null;
            for (long exponent = first >> 52; exponent <= last >> 52; exponent++)
            {
                ref ushort binade = ref binades[sign + exponent];
                int depth = depths[sign + exponent];
                if (binade == 0)
                {
                    // The binades that lie within one piece share a cell.
                    binade = (ushort)(((depth == 0 ? whole ??= Reserve(1) : Reserve(1 << depth)) << 4) | depth);
                }

                long from = Math.Max(first, exponent << 52) & Mantissa,
                    to = Math.Min(last, (exponent << 52) | Mantissa) & Mantissa;
                for (long index = from >> (52 - depth); index <= to >> (52 - depth); index++)
                {
                    cells[(binade >> 4) + (int)index] = cell;
                }
            }
        }

        foreach ((int row, ushort[] own) in neighbourhoods)
        {
            rows[row + 1] = cells.Count;
            cells.AddRange(own);
        }

        // Vectors evaluate the row of each lane as every kind in the vector, so any row may be read as the widest.
        return ([.. rows, .. new double[3 * PieceRows.LongRow]], [.. cells]);
    }

    /// <summary>The slopes and the gains of long rows, by their offsets over their length.</summary>
    public (double[] Slopes, byte[] Gains) Notes()
    {
        int count = rounds ? (rows.Count / PieceRows.LongRow) + 1 : 0;
        (double[] slopes, byte[] gains) = (new double[count], new byte[count]);
        foreach ((int row, double slope, int gain) in notes)
        {
            (slopes[row / PieceRows.LongRow], gains[row / PieceRows.LongRow]) = (slope, (byte)gain);
        }

        return (slopes, gains);
    }

    /// <summary>A bound on the slope in t of a piece of long rows, without its exponential or its power.</summary>
    private double SlopeOf(PieceKind kind, int row, double lower, double upper)
    {
        bool isLogarithmic = kind < PieceKind.Power && (kind & PieceKind.Logarithmic) != 0;
        double Distance(double end) => Math.Abs((isLogarithmic ? Math.Log(Math.Abs(end)) : end) - rows[row]);
        double reach = 1.0001 * Math.Max(Distance(lower), Distance(upper));
        (double Size, double Slope) Bounds(int polynomial)
        {
            (double size, double slope) = (0, 0);
            for (int k = 1; k <= PieceRows.LongTerms; k++)
            {
                (size, slope) = ((size * reach) + Math.Abs(rows[row + ((polynomial + 1) * PieceRows.LongRow) - k]), (slope * reach) + size);
            }

            return (size, slope);
        }

        (double modulus, double own) = Bounds(0);
        return 1.01 * (own + (kind > PieceKind.Power ? modulus * Bounds(1).Slope : 0) + (kind == PieceKind.RaisedWave ? Bounds(2).Slope : 0));
    }

    private int Reserve(int count)
    {
        cells.AddRange(new ushort[count]);
        return cells.Count <= PieceTable.MostCells ? cells.Count - count : throw new ArgumentException("The pieces are too fine for the index.");
    }

    private (double Lower, double Upper, ushort Cell) Read(List<(int Row, ushort[] Cells)> neighbourhoods)
    {
        (double lower, double upper, int code) = (pieces[next], pieces[next + 1], (int)pieces[next + 2]);

        // A negative power takes up to 24 from the code.
        int gain = (code + 24) / PieceTable.GainUnit;
        (PieceKind kind, int row) = ((PieceKind)(code & 7), rows.Count);
        int width = Width(kind, rounds),
            given = kind == PieceKind.Neighbourhood ? 2 : width;
        rows.AddRange(new ArraySegment<double>(pieces, next + 3, given));
        rows.AddRange(new double[width - given]);
        next += 3 + given;
        if (kind == PieceKind.Neighbourhood)
        {
            ushort[] own = new ushort[PieceTable.NeighbourhoodCells];
            neighbourhoods.Add((row, own));
            for (int count = (int)rows[row + 1]; count > 0; count--)
            {
                (double from, double to, ushort cell) = Read(neighbourhoods);
                for (double distance = from > 0 ? from : to; Math.Abs(distance) < Math.Max(to, -from); distance *= 2)
                {
                    own[PieceTable.DistanceCell(distance)] = cell;
                }
            }
        }
        else if (rounds)
        {
            notes.Add((row, SlopeOf(kind, row, lower, upper), gain));
        }

        return (lower, upper, (ushort)PieceTable.Cell(kind, row, (code - (gain * PieceTable.GainUnit)) >> 3));
    }
}
