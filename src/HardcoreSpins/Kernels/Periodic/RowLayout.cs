namespace HardcoreSpins;

/// <summary>
/// Where the sites lie in memory: site (x, row) is at row × <see cref="Stride"/> + x, which the kernel calls its offset. Each
/// site of the cell has rows of its own, so every bond direction is one row against another, shifted by at most one place.
/// </summary>
internal sealed class RowLayout
{
    /// <param name="spinsPerLine">How many fill a cache line. Rows start on one.</param>
    public RowLayout(Point point, int spinsPerLine)
    {
        Sites = new(point);
        Size = point.Size;
        Margin = spinsPerLine;
        var lines = (Size.Width + spinsPerLine - 1) / spinsPerLine;
        // An odd number of lines keeps the rows of a wide lattice out of each other's cache sets.
        Stride = spinsPerLine * (lines >= 8 ? lines | 1 : lines);
        Assumption.Check(Sites.Geometry.Bonds.All(bond => Math.Abs(bond.To.X) <= 1));
        Assumption.Check((long)Sites.Rows * Stride + 2 * Margin <= int.MaxValue);
    }

    public SiteMap Sites { get; }

    public Torus Size { get; }

    public int Stride { get; }

    /// <summary>The room before the first row and after the last, for vectors that are loaded one place aside.</summary>
    public int Margin { get; }

    /// <summary>The number of offsets, those of the padding at the end of each row included.</summary>
    public int Offsets => Sites.Rows * Stride;

    /// <summary>Whether so many offsets from the first on lie in the rows or their margins.</summary>
    public bool Holds(nint first, nint count) => first >= -Margin && first + count <= Offsets + Margin;

    public int OffsetOf(int x, int row)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)x, (uint)Size.Width, nameof(x));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Sites.Rows, nameof(row));
        return row * Stride + x;
    }
}
