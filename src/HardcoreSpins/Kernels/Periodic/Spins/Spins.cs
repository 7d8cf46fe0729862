namespace HardcoreSpins;

/// <summary>The bonds from one row to another, and the byte at which their bits go.</summary>
/// <param name="Shift">0 or 1: how far to the right of each site its partner lies.</param>
internal readonly record struct RowBond(int Row, int OtherRow, int Shift, int Bits);

/// <summary>A row, and the byte at which its bits of a cluster begin.</summary>
internal readonly record struct RowBits(int Row, int Bits);

/// <summary>A row, and how far to the right of each site its neighbour in that row lies.</summary>
internal readonly record struct RowNeighbour(int Row, int Shift);

/// <summary>
/// A kind of spin: how a lattice's spins are stored, compared, reflected and turned into components. It knows no geometry. It is
/// handed sites and rows as offsets of its <see cref="Layout"/>, and holds the mirror of the current move.
/// </summary>
internal abstract unsafe class Spins(RowLayout layout)
{
    public RowLayout Layout { get; } = layout;

    /// <summary>How many columns a vector holds.</summary>
    public abstract int Lanes { get; }

    /// <summary>Draws the mirror from all directions.</summary>
    public abstract void DrawMirror(ref RandomStream random);

    /// <summary>Draws a mirror that takes one site's spin as far as an aimed move should. The way back is as likely.</summary>
    public abstract void AimMirror(int site, ref RandomStream random);

    /// <inheritdoc cref="Pocket.Grow"/>
    public abstract bool Grow(Pocket pocket, int seed, int limit);

    public abstract void Reflect(ReadOnlySpan<int> sites);

    /// <summary>Each site's component along the direction that the mirror negates.</summary>
    public abstract void Project(ReadOnlySpan<int> sites, Span<double> projections);

    /// <summary>Writes a bit for each bond in some columns: whether reflecting one end alone would break it.</summary>
    public abstract void FindBonds(ReadOnlySpan<RowBond> bonds, byte* bits, int firstColumn, int columns);

    /// <summary>Reflects the spins whose bits are set.</summary>
    public abstract void Reflect(ReadOnlySpan<RowBits> rows, byte* bits, int firstColumn, int columns);

    /// <summary>Overrelaxes the chosen lanes of one vector of columns, in one row after another.</summary>
    /// <param name="rows">Each row itself, followed by its sites' <paramref name="neighbours"/>.</param>
    public abstract void Overrelax(ReadOnlySpan<RowNeighbour> rows, int neighbours, int firstColumn, ulong lanes);

    /// <summary>
    /// Writes each component of a row, less that of the lattice's first spin, in whole vectors. The differences keep the digits
    /// of a nearly frozen lattice. The axes may be turned, alike for all rows.
    /// </summary>
    public abstract void WriteDifferences(int row, double* components, nint pitch);

    /// <summary>The first spin, on the axes of <see cref="WriteDifferences"/>.</summary>
    public abstract void ReadFirst(Span<double> spin);

    /// <summary>How many rows a checkpoint holds for each row of sites.</summary>
    public abstract int Planes { get; }

    public abstract Span<byte> RowBytes(int plane, int row);
}
