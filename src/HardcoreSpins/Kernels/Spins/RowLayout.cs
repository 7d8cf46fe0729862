namespace HardcoreSpins;

/// <summary>
/// Where the sites lie in memory: site (x, row) is at row × <see cref="Stride"/> + x, which the kernels call its offset. Each
/// site of the cell has rows of its own, so every bond direction is one row against another, shifted along the row.
/// </summary>
internal sealed class RowLayout
{
    /// <param name="isPacked">Whether each row follows the last at once, so that a site's offset is its number.</param>
    public RowLayout(Point point, bool isPacked)
    {
        // So many spins, or components of vector spins, fill a cache line. Unless rows are packed, each starts on one.
        var spinsPerLine = CacheLine.Bytes / (point.Model.IsVector ? sizeof(double) : sizeof(uint));
        Sites = new(point);
        Size = point.Size;
        Margin = spinsPerLine;
        var lines = (Size.Width + spinsPerLine - 1) / spinsPerLine;

        // An odd number of lines keeps the rows of a wide lattice out of each other's cache sets.
        Stride = isPacked ? Size.Width : spinsPerLine * (lines >= 8 ? lines | 1 : lines);
        Assumption.Check((long)Sites.Rows * Stride + 3 * Margin <= int.MaxValue);
        Offsets = (Sites.Rows * Stride + spinsPerLine - 1) / spinsPerLine * spinsPerLine;
    }

    public SiteMap Sites { get; }

    public Torus Size { get; }

    public int Stride { get; }

    /// <summary>The room before the first row and after the last, for vectors that are loaded one place aside.</summary>
    public int Margin { get; }

    /// <summary>The number of offsets, those of the padding included. They fill whole cache lines.</summary>
    public int Offsets { get; }

    /// <summary>Whether so many offsets from the first on lie in the rows or their margins.</summary>
    public bool Holds(nint first, nint count) => first >= -Margin && first + count <= Offsets + Margin;

    public int OffsetOf(int x, int row)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)x, (uint)Size.Width, nameof(x));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Sites.Rows, nameof(row));
        return row * Stride + x;
    }

    /// <summary>The offset of a site that is given by its number in the <see cref="SiteGraph"/>.</summary>
    public int OffsetOf(int site) => Stride == Size.Width ? site : site + site / Size.Width * (Stride - Size.Width);
}
