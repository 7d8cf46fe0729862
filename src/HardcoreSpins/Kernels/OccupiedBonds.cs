namespace HardcoreSpins;

/// <summary>The bonds of one kind that leave one row. Each leads to the same place in the other row, or to the next.</summary>
/// <param name="Turns">How often they cross the ends of the length and of the height, forwards.</param>
internal readonly record struct BondRow(Bond Bond, int Row, int OtherRow, (int Y, int Z) Turns);

/// <summary>
/// A bit for every bond of a lattice, which <see cref="Lattice.DecideBonds(OccupiedBonds, ref RandomStream)"/> fills.
/// </summary>
internal sealed unsafe class OccupiedBonds
{
    private readonly AlignedBuffer<ulong> _bits;

    public OccupiedBonds(Point point)
    {
        Sites = new(point);
        var bonds = Sites.Geometry.RightwardBonds();
        Rows =
        [
            .. from row in Enumerable.Range(0, Sites.Rows)
               let cell = Sites.CellOf(0, row)
               from bond in bonds
               where bond.From == cell.Basis
               let turns = (Turns(cell.Y + bond.To.Y, point.Size.Length), Turns(cell.Z + bond.To.Z, point.Size.Height))
               select new BondRow(bond, row, Sites.Step(0, row, bond.To).Row, turns),
        ];
        WordsPerRow = (Sites.Width + 63) / 64;
        _bits = new(Rows.Length * WordsPerRow);

        // −1 before the first cell, 1 after the last, and 0 inside.
        static int Turns(int cell, int side) => cell < 0 ? -1 : cell / side;
    }

    public SiteMap Sites { get; }

    /// <summary>By the row of sites, and then in the order of <see cref="Geometry.Bonds"/>.</summary>
    public BondRow[] Rows { get; }

    public int WordsPerRow { get; }

    /// <summary>For the kernels: the words of all <see cref="Rows"/>, valid while this object is kept alive.</summary>
    public ulong* Words => _bits.Start;

    /// <summary>Bit x tells of the bond from site x of one of the <see cref="Rows"/>. Bits beyond the width are 0.</summary>
    public Span<ulong> this[int row] => _bits.Span.Slice(row * WordsPerRow, WordsPerRow);

    /// <summary>Kernels write through <see cref="Words"/>, so they first make sure that the rows are their own.</summary>
    public void CheckBelongsTo(SiteMap sites)
    {
        if (sites.Geometry != Sites.Geometry || sites.Width != Sites.Width || sites.Rows != Sites.Rows)
            throw new ArgumentException("These bonds were laid out for another lattice.", nameof(sites));
    }

    /// <summary>A kernel writes whole vectors of bits, and ends with this.</summary>
    public void ClearBeyondWidth()
    {
        var inLastWord = ulong.MaxValue >> (64 * WordsPerRow - Sites.Width);
        var words = _bits.Span;
        for (var last = WordsPerRow - 1; last < words.Length; last += WordsPerRow)
            words[last] &= inLastWord;
        GC.KeepAlive(this);
    }

    public void ClearMissing(BondMask mask)
    {
        for (var row = 0; row < Rows.Length; row++)
        {
            var present = mask.Bonds(Rows[row].Row, Rows[row].Bond.To);
            for (var word = 0; word < WordsPerRow; word++)
                this[row][word] &= present[word];
        }
    }
}
