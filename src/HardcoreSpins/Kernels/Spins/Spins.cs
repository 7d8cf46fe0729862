using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>The bonds from one row to another, and the byte at which their bits go.</summary>
/// <param name="Shift">0 or 1: how far to the right of each site its partner lies.</param>
internal readonly record struct RowBond(int Row, int OtherRow, int Shift, int Bits);

/// <summary>A row, and the byte at which its bits of a cluster begin.</summary>
internal readonly record struct RowBits(int Row, int Bits);

/// <summary>A row, and how far to the right of each site its neighbour in that row lies.</summary>
/// <param name="MaskPlace">Where a <see cref="BondMask"/> has the bonds to those neighbours.</param>
internal readonly record struct RowNeighbour(int Row, int Shift, int MaskPlace);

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

    /// <summary>The same for each of a graph's bonds in turn, unless the span is empty. Returns how many would break.</summary>
    public abstract long FindBonds(SiteGraph graph, Span<bool> occupied);

    /// <summary>Whether two neighbours are valid spins and keep the constraint.</summary>
    public abstract bool Allows(int site, int other);

    /// <summary>Reflects the spins whose bits are set.</summary>
    public abstract void Reflect(ReadOnlySpan<RowBits> rows, byte* bits, int firstColumn, int columns);

    /// <summary>Overrelaxes the chosen lanes of one vector of columns, in one row after another.</summary>
    /// <param name="rows">Each row itself, followed by its sites' <paramref name="neighbours"/>.</param>
    public abstract void Overrelax(ReadOnlySpan<RowNeighbour> rows, int neighbours, int firstColumn, ulong lanes, BondMask? mask);

    /// <summary>Overrelaxes one site after another, in a packed layout. A site without neighbours stays as it is.</summary>
    public abstract void Overrelax(SiteGraph graph);

    /// <summary>
    /// Writes each component of some consecutive sites, less that of the lattice's first spin, in whole vectors. The differences
    /// keep the digits of a nearly frozen lattice. The axes may be turned, alike for all sites.
    /// </summary>
    public abstract void WriteDifferences(int firstSite, nint sites, double* components, nint pitch);

    /// <summary>The first spin, on the axes of <see cref="WriteDifferences"/>.</summary>
    public abstract void ReadFirst(Span<double> spin);

    /// <summary>How many rows a checkpoint holds for each row of sites.</summary>
    public abstract int Planes { get; }

    public abstract Span<byte> RowBytes(int plane, int row);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected long FindBonds<TTest>(TTest test, SiteGraph graph, Span<bool> occupied) where TTest : struct, IBondTest
    {
        long count = 0;
        var bond = 0;
        for (var site = 0; site < graph.Sites; site++)
        {
            test.StartAt(Layout.OffsetOf(site));
            foreach (var other in graph.NeighboursOf(site))
            {
                if (other < site)
                    continue;
                var isBond = test.IsBondTo(Layout.OffsetOf(other));
                count += isBond;
                if (!occupied.IsEmpty)
                    occupied[bond++] = isBond != 0;
            }
        }
        return count;
    }
}
