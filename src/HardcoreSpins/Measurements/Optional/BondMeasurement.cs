using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>Decides every bond of the lattice for a random axis, and counts the occupied ones, B.</summary>
internal sealed class BondMeasurement(Point point) : IMeasurement
{
    /// <summary>B/2V.</summary>
    public const int Occupation = 0;

    /// <summary>
    /// (B − ⟨B⟩)²/V. Every configuration has the same ⟨B⟩ over the axes, so no difference of squares is needed.
    /// </summary>
    public const int Susceptibility = 1;

    public const int Slots = 2;

    // B varies mostly as the cosine of the axis. Three axes spread evenly round the ring cancel that noise in B and in B².
    private const int Axes = 3;

    private readonly RowPair _rows = new(point.Size.Width);

    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        var ring = lattice.Ring;
        var first = ring.NextAxis(ref random);
        Span<uint> axes = stackalloc uint[Axes];
        for (var i = 0; i < Axes; i++)
            axes[i] = ring.Add(first, ring.Unit * (uint)((ulong)i * ring.States / Axes));
        Span<uint> counts = stackalloc uint[Axes];
        Count(lattice, axes, counts);

        double sites = lattice.Size.Sites, openStates = 2.0 * ring.HalfWindow / ring.Unit + 1;
        var mean = 2 * sites * (1 - openStates / ring.States);
        foreach (var count in counts)
        {
            sums[Occupation] += count / (2 * sites * Axes);
            sums[Susceptibility] += (count - mean) * (count - mean) / (sites * Axes);
        }
    }

    /// <summary>The occupied bonds for each of three axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Count(Lattice lattice, ReadOnlySpan<uint> axes, Span<uint> counts)
    {
        var (ring, width, length) = (lattice.Ring, lattice.Size.Width, lattice.Size.Length);
        Vector<uint> size = new((uint)ring.Size), window = new(2 * ring.HalfWindow);
        Vector<uint> edge0 = Edge(ring, axes[0]), edge1 = Edge(ring, axes[1]), edge2 = Edge(ring, axes[2]);
        Vector<uint> count0 = default, count1 = default, count2 = default;
        for (var y = 0; y < length; y++)
        {
            var rows = _rows.MoveTo(lattice, y);
            for (var x = 0; x < width; x += Vector<uint>.Count)
            {
                Vector<uint> site = rows.Site(x), right = rows.Right(x), below = rows.Below(x), inside = rows.Inside(x);
                count0 -= MinusBonds(RowPair.Subtract(edge0, site, size), right, below, size, window) & inside;
                count1 -= MinusBonds(RowPair.Subtract(edge1, site, size), right, below, size, window) & inside;
                count2 -= MinusBonds(RowPair.Subtract(edge2, site, size), right, below, size, window) & inside;
            }
        }

        (counts[0], counts[1], counts[2]) = (Vector.Sum(count0), Vector.Sum(count1), Vector.Sum(count2));
    }

    // This minus a spin is the upper edge of the window round the spin's mirror image.
    private static Vector<uint> Edge(Ring ring, uint axis) => new(ring.Add(axis, ring.HalfWindow));

    // A true comparison is −1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> MinusBonds(
        Vector<uint> edge, Vector<uint> right, Vector<uint> below, Vector<uint> size, Vector<uint> window) =>
        Vector.GreaterThan(RowPair.Subtract(edge, right, size), window)
            + Vector.GreaterThan(RowPair.Subtract(edge, below, size), window);
}
