using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// The reflect move site by site, with no branch on a spin. It serves the clusters of a few spins. The pocket lists the cluster's
/// sites as they are added. Those that have been taken from it have had their neighbours tested.
/// </summary>
internal sealed unsafe class PocketReflector<T, TRing>
    where T : unmanaged, IBinaryInteger<T>
    where TRing : struct, IRingArithmetic<T>
{
    private const int Neighbours = 4, FirstCapacity = 1 << 14;

    private readonly SpinGrid<T> _grid;
    private readonly AlignedBuffer<Steps> _steps;
    private readonly Steps* _stepsByColumn, _stepsByRow;
    private AlignedBuffer<PocketSite> _pocket;

    public PocketReflector(SpinGrid<T> grid)
    {
        Assumption.Check(Math.Max(grid.Width, grid.Length) <= PocketSite.MaxSide);
        _grid = grid;
        _pocket = new(Math.Min(grid.Width * grid.Length, FirstCapacity) + Neighbours);
        _steps = new(grid.Width + grid.Length);
        _stepsByColumn = _steps.Start;
        _stepsByRow = _steps.Start + grid.Width;
        FillSteps(_stepsByColumn, grid.Width, distance => PocketSite.At(distance, 0, grid.Stride));
        FillSteps(_stepsByRow, grid.Length, distance => PocketSite.At(0, distance, grid.Stride));
    }

    /// <summary>Where a caller puts the reflected spins that <see cref="Finish"/> goes on from.</summary>
    public PocketSite* Sites => _pocket.Start;

    public ReadOnlySpan<PocketSite> LastCluster(int size) => new(_pocket.Start, size);

    /// <summary>The whole move through the pocket, which then holds the cluster in an order that no machine changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Reflect(int x, int y, uint axis)
    {
        var seed = PocketSite.At(x, y, _grid.Stride);
        var spin = _grid.Origin + seed.Offset;
        *spin = T.CreateTruncating(TRing.Subtract(axis, uint.CreateTruncating(*spin), _grid.RingSize));
        *_pocket.Start = seed;
        return Finish(1, axis);
    }

    /// <summary>Reflects a spin if it has no bond. Near the transition, that is so in every third move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool ReflectIfAlone(int x, int y, uint axis)
    {
        var site = PocketSite.At(x, y, _grid.Stride);
        var size = _grid.RingSize;
        var spins = _grid.Origin;
        var image = TRing.Subtract(axis, uint.CreateTruncating(spins[site.Offset]), size);
        var edge = RingConstraint<T, TRing>.Edge(image, size - _grid.HalfWindow, size);
        Steps* inRow = _stepsByColumn + x, inColumn = _stepsByRow + y;
        long width = _grid.WindowWidth;

        // This is negative if the room of any neighbour is.
        var room = Room(site + inRow->Back, spins, edge, width, size)
            | Room(site + inRow->Forward, spins, edge, width, size)
            | Room(site + inColumn->Back, spins, edge, width, size)
            | Room(site + inColumn->Forward, spins, edge, width, size);
        if (room < 0)
            return false;
        spins[site.Offset] = T.CreateTruncating(image);
        return true;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static long Room(PocketSite neighbour, T* spins, uint edge, long width, uint size) =>
            RingConstraint<T, TRing>.Room(edge, uint.CreateTruncating(spins[neighbour.Offset]), width, size);
    }

    /// <summary>
    /// Completes a move from the first few <see cref="Sites"/>, and returns how many spins went through the pocket.
    /// </summary>
    /// <remarks>A spin is reflected as it enters the pocket. A reflected pair keeps its angle, so no spin enters twice.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Finish(int seeds, uint axis)
    {
        var (taken, added) = Drain(0, seeds, axis);
        return taken == added ? added : FinishInLargerPocket(taken, added, axis);
    }

    private int FinishInLargerPocket(int taken, int added, uint axis)
    {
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Taken, int Added) Drain(nint taken, nint added, uint axis)
    {
        var pocket = _pocket.Start;
        var spins = _grid.Origin;
        uint size = _grid.RingSize;
        long width = _grid.WindowWidth;
        do
        {
            Assumption.Assert(taken < added && _pocket.Holds(pocket + added, Neighbours));
            var site = pocket[taken++];
            Assumption.Assert(_grid.Origin + site.Offset == _grid.Row((int)site.Y) + site.X);
            Assumption.Assert(site.X < _grid.Width && site.Y < _grid.Length);
            var edge = RingConstraint<T, TRing>.Edge(uint.CreateTruncating(spins[site.Offset]), size - _grid.HalfWindow, size);
            var steps = _stepsByColumn + site.X;
            added = Admit(site + steps->Back, pocket, added, spins, edge, width, axis, size);
            added = Admit(site + steps->Forward, pocket, added, spins, edge, width, axis, size);
            steps = _stepsByRow + site.Y;
            added = Admit(site + steps->Back, pocket, added, spins, edge, width, axis, size);
            added = Admit(site + steps->Forward, pocket, added, spins, edge, width, axis, size);
        }
        while (taken < added && added <= _pocket.Length - Neighbours);
        return ((int)taken, (int)added);
    }

    /// <summary>
    /// Writes the site behind the pocket's end in any case, and moves the end over it if it breaks the constraint.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint Admit(
        PocketSite site, PocketSite* pocket, nint end, T* spins, uint edge, long width, uint axis, uint size)
    {
        pocket[end] = site;
        var address = spins + site.Offset;
        var spin = uint.CreateTruncating(*address);

        // −1 if the site joins, and otherwise 0. As a mask it picks the mirror image or the spin itself.
        var joins = (nint)(RingConstraint<T, TRing>.Room(edge, spin, width, size) >> 63);
        *address = T.CreateTruncating(spin ^ ((spin ^ TRing.Subtract(axis, spin, size)) & (uint)joins));
        return end - joins;
    }

    private static void FillSteps(Steps* steps, int side, Func<int, PocketSite> step)
    {
        for (var i = 0; i < side; i++)
            steps[i] = new(step(i == 0 ? side - 1 : -1), step(i == side - 1 ? 1 - side : 1));
    }

    /// <summary>From one column or row to its two neighbours, across the periodic boundary.</summary>
    private readonly record struct Steps(PocketSite Back, PocketSite Forward);
}
