using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>The reflect move site by site, with no branch on a spin. It is the quickest for clusters of a few spins.</summary>
internal sealed unsafe class PocketReflector<T, TRing>
    where T : unmanaged, IBinaryInteger<T>
    where TRing : struct, IRingArithmetic<T>
{
    private const int Neighbours = 4;

    private readonly SpinGrid<T> _grid;
    private readonly AlignedBuffer<Steps> _stepsByColumn, _stepsByRow;
    private AlignedBuffer<PocketSite> _pocket;

    public PocketReflector(SpinGrid<T> grid)
    {
        _grid = grid;
        _pocket = new(Math.Min(grid.Width * grid.Length, 1 << 14) + Neighbours);
        _stepsByColumn = StepsAround(grid.Width, distance => PocketSite.At(distance, 0, grid.Stride));
        _stepsByRow = StepsAround(grid.Length, distance => PocketSite.At(0, distance, grid.Stride));
    }

    public ReadOnlySpan<PocketSite> LastCluster(int size) => new(_pocket.Start, size);

    // A spin is reflected as it enters the pocket. A reflected pair keeps its angle, so no spin enters twice.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Reflect(int x, int y, uint axis)
    {
        var seed = PocketSite.At(x, y, _grid.Stride);
        var spin = _grid.Origin + seed.Offset;
        *spin = T.CreateTruncating(TRing.Subtract(axis, uint.CreateTruncating(*spin), _grid.RingSize));
        *_pocket.Start = seed;

        var (taken, added) = Drain(0, 1, axis);
        while (taken < added)
        {
            var larger = new AlignedBuffer<PocketSite>(2 * _pocket.Length);
            _pocket.Span.CopyTo(larger.Span);
            _pocket = larger;
            (taken, added) = Drain(taken, added, axis);
        }
        return added;
    }

    /// <summary>Takes spins from the pocket until it is empty or has no room for more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Taken, int Added) Drain(int taken, int added, uint axis)
    {
        PocketSite* pocket = _pocket.Start, next = pocket + taken, end = pocket + added, full = pocket + _pocket.Length - Neighbours;
        var spins = _grid.Origin;
        uint size = _grid.RingSize, window = 2 * _grid.HalfWindow, minusHalfWindow = TRing.Subtract(0, _grid.HalfWindow, size);
        Steps* byColumn = _stepsByColumn.Start, byRow = _stepsByRow.Start;
        do
        {
            var site = *next++;
            var edge = TRing.Subtract(uint.CreateTruncating(spins[site.Offset]), minusHalfWindow, size);
            end = Admit(site + byColumn[site.X].Back, end, spins, edge, window, axis, size);
            end = Admit(site + byColumn[site.X].Forward, end, spins, edge, window, axis, size);
            end = Admit(site + byRow[site.Y].Back, end, spins, edge, window, axis, size);
            end = Admit(site + byRow[site.Y].Forward, end, spins, edge, window, axis, size);
        }
        while (next < end && end <= full);
        return ((int)(next - pocket), (int)(end - pocket));
    }

    /// <summary>Writes the site behind the pocket's end in any case, and moves the end over it if it breaks the constraint.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static PocketSite* Admit(PocketSite site, PocketSite* end, T* spins, uint edge, uint window, uint axis, uint size)
    {
        var spin = uint.CreateTruncating(spins[site.Offset]);
        var joins = ((long)window - TRing.Subtract(edge, spin, size)) >> 63;
        spins[site.Offset] = T.CreateTruncating(spin ^ ((spin ^ TRing.Subtract(axis, spin, size)) & (uint)joins));
        *end = site;
        return end - joins;
    }

    private static AlignedBuffer<Steps> StepsAround(int side, Func<int, PocketSite> step)
    {
        var steps = new AlignedBuffer<Steps>(side);
        for (var i = 0; i < side; i++)
            steps.Span[i] = new(step(i == 0 ? side - 1 : -1), step(i == side - 1 ? 1 - side : 1));
        return steps;
    }

    private readonly record struct Steps(PocketSite Back, PocketSite Forward);
}
