using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>Decides every bond of the lattice for a random axis, and counts the occupied ones, B.</summary>
internal sealed class BondMeasurement(Point point) : IMeasurement
{
    /// <summary>B over the number of bonds.</summary>
    public const int Occupation = 0;

    /// <summary>
    /// (B − B₀)²/V, with B₀ from <see cref="ReferenceOccupation"/>. That is ⟨B⟩ itself for XY and clock spins.
    /// </summary>
    public const int Susceptibility = 1;

    public const int Slots = 2;

    // B varies mostly as the cosine of the axis. Three axes spread evenly round the ring cancel that noise in B and in B².
    private const int Axes = 3;

    private readonly RowCache _rows = new(point.Size.Width, capacity: 2);

    /// <summary>
    /// The image of an XY or clock spin is equally likely to be any state, so every configuration has this occupation on average
    /// over the axes. For more components it merely keeps the squares small.
    /// </summary>
    public static double ReferenceOccupation(Model model)
    {
        var ring = Ring.Of(model);
        return 1 - (2.0 * ring.HalfWindow / ring.Unit + 1) / ring.States;
    }

    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        Span<uint> counts = stackalloc uint[Axes];
        if (lattice is GeneralLattice { Point.Model.IsVector: true } vectors)
        {
            foreach (ref var count in counts)
                count = (uint)vectors.CountBonds(ref random);
        }
        else
        {
            var ring = lattice.Ring;
            var first = ring.NextAxis(ref random);
            Span<uint> axes = stackalloc uint[Axes];
            for (var i = 0; i < Axes; i++)
                axes[i] = ring.Add(first, ring.Unit * (uint)((ulong)i * ring.States / Axes));
            Count(lattice, axes, counts);
        }

        double sites = point.Sites, bonds = sites * point.Model.Geometry.Neighbours / 2;
        var mean = bonds * ReferenceOccupation(point.Model);
        foreach (var count in counts)
        {
            sums[Occupation] += count / (bonds * Axes);
            sums[Susceptibility] += (count - mean) * (count - mean) / (sites * Axes);
        }
    }

    /// <summary>The occupied bonds for each of three axes.</summary>
    public void Count(Lattice lattice, ReadOnlySpan<uint> axes, Span<uint> counts)
    {
        if (lattice is not GeneralLattice general)
        {
            CountOnSquare(lattice, axes, counts);
            return;
        }
        for (var i = 0; i < Axes; i++)
            counts[i] = (uint)general.CountBonds(axes[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountOnSquare(Lattice lattice, ReadOnlySpan<uint> axes, Span<uint> counts)
    {
        _rows.Forget();
        var (ring, width, length) = (lattice.Ring, lattice.Size.Width, lattice.Size.Length);
        Vector<uint> size = new((uint)ring.Size), window = new(2 * ring.HalfWindow);
        Vector<uint> edge0 = Edge(ring, axes[0]), edge1 = Edge(ring, axes[1]), edge2 = Edge(ring, axes[2]);
        Vector<uint> count0 = default, count1 = default, count2 = default;
        for (var y = 0; y < length; y++)
        {
            uint[] row = _rows.Read(lattice, y), next = _rows.Read(lattice, y + 1 == length ? 0 : y + 1);
            for (var x = 0; x < width; x += Vector<uint>.Count)
            {
                Vector<uint> site = RowCache.At(row, x), right = RowCache.At(row, x + 1), below = RowCache.At(next, x);
                var inside = _rows.Inside(x);
                count0 -= MinusBonds(StepLanes.Subtract(edge0, site, size), right, below, size, window) & inside;
                count1 -= MinusBonds(StepLanes.Subtract(edge1, site, size), right, below, size, window) & inside;
                count2 -= MinusBonds(StepLanes.Subtract(edge2, site, size), right, below, size, window) & inside;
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
        Vector.GreaterThan(StepLanes.Subtract(edge, right, size), window)
            + Vector.GreaterThan(StepLanes.Subtract(edge, below, size), window);
}
