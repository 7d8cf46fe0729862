using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>Decides the bonds of one site after another, for the current mirror.</summary>
internal interface IBondTest
{
    /// <summary>Chooses the site whose bonds are tested next.</summary>
    void StartAt(nint site);

    /// <summary>1 or 0.</summary>
    int IsBondTo(nint site);
}

/// <summary>Finds a cluster site by site, with no branch on a spin, and changes no spin. It serves small clusters.</summary>
internal sealed unsafe class Pocket
{
    private const int MarkBit = 7, Marked = 1 << MarkBit;
    private const int FirstCapacity = 1024;

    // A step is the difference between the offsets of two neighbours. Sites of one kind reach their neighbours by the same
    // steps. A byte for each site holds its kind, and its mark.
    private readonly AlignedBuffer<byte> _kinds;
    private readonly AlignedBuffer<int> _steps;

    // Null where kinds serve. Otherwise all sites are of kind 0, and each has steps of its own, from its entry here to the next.
    private readonly AlignedBuffer<int>? _firstSteps;

    // Of the site that has most. With kinds, all have so many.
    private readonly int _neighbours;

    // The first _added sites are in the cluster, and are marked while it grows. The first _taken of them have had their
    // neighbours tested. Between two moves no site is marked.
    private AlignedBuffer<int> _sites;
    private nint _taken, _added;

    /// <summary>A pocket on lists of neighbours, which suits any lattice.</summary>
    public Pocket(RowLayout layout, SiteGraph graph)
    {
        _kinds = new(layout.Offsets);
        _neighbours = graph.MostNeighbours;
        _sites = new(FirstCapacity + _neighbours);
        _steps = new(2 * graph.BondCount);
        _firstSteps = new(layout.Offsets + 1);
        var count = 0;
        for (var site = 0; site < graph.Sites; site++)
        {
            var offset = layout.OffsetOf(site);
            _firstSteps.Span[offset] = count;
            foreach (var other in graph.NeighboursOf(site))
                _steps.Span[count++] = layout.OffsetOf(other) - offset;
            _firstSteps.Span[offset + 1] = count;
        }
    }

    /// <summary>
    /// A pocket on kinds of site, which takes a byte a site, for a lattice that never <see cref="NeedsLists"/>.
    /// </summary>
    public Pocket(RowLayout layout)
    {
        Assumption.Check(!NeedsLists(layout.Sites.Geometry));
        _sites = new(FirstCapacity);
        var map = layout.Sites;
        var size = layout.Size;
        _kinds = new(layout.Offsets);
        _neighbours = map.Geometry.Neighbours;
        Dictionary<(int Basis, int EdgeX, int EdgeY, int EdgeZ), byte> kinds = [];
        List<int> steps = [];
        for (var row = 0; row < map.Rows; row++)
        {
            var ofRow = _kinds.Span.Slice(row * layout.Stride, size.Width);
            ofRow.Fill(KindOf(1, row));
            ofRow[0] = KindOf(0, row);
            ofRow[^1] = KindOf(size.Width - 1, row);
        }
        _steps = new(steps.Count);
        steps.CopyTo(_steps.Span);
        Assumption.Check(kinds.Count <= Marked && steps.Count == kinds.Count * _neighbours);

        byte KindOf(int x, int row)
        {
            var cell = map.CellOf(x, row);
            var key = (cell.Basis, Edge(x, size.Width), Edge(cell.Y, size.Length), Edge(cell.Z, size.Height));
            if (kinds.TryAdd(key, (byte)kinds.Count))
                steps.AddRange(StepsFrom(layout, x, row));
            return kinds[key];
        }

        static int Edge(int place, int side)
        {
            if (place == 0)
                return -1;
            return place == side - 1 ? 1 : 0;
        }
    }

    /// <summary>The sites of the last cluster, in an order that no machine changes.</summary>
    public ReadOnlySpan<int> Cluster => new(_sites.Start, (int)_added);

    /// <summary>
    /// Kinds serve where all sites have equally many neighbours in the next cells. A site of the cell has three kinds along each
    /// axis: at either end, and between them.
    /// </summary>
    public static bool NeedsLists(Geometry geometry)
    {
        var kinds = geometry.Basis.Count * (geometry.Dimensions == 3 ? 27 : 9);
        return !geometry.IsWhole || geometry.Reach > 1 || geometry.FewestNeighbours < geometry.MostNeighbours || kinds > Marked;
    }

    /// <summary>Collects a site's cluster in the pocket. False if it gave up, with more sites than the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Grow<TTest>(TTest test, int seed, int limit) where TTest : struct, IBondTest
    {
        Assumption.Assert((uint)seed < _kinds.Length && _kinds.Start[seed] < Marked);
        _taken = 0;
        _added = 1;
        *_sites.Start = seed;
        _kinds.Start[seed] |= Marked;
        while (true)
        {
            var room = Math.Min(limit, _sites.Length - _neighbours);
            var isWhole = _firstSteps is null ? Drain<TTest, ByKind>(test, room) : Drain<TTest, ByList>(test, room);
            if (isWhole || _added > limit)
                break;
            Enlarge();
        }
        var kinds = _kinds.Start;
        foreach (var site in Cluster)
            kinds[site] &= Marked - 1;
        return _taken == _added;
    }

    private static IEnumerable<int> StepsFrom(RowLayout layout, int x, int row) =>
        layout.Sites.Geometry.NeighboursOf(layout.Sites.CellOf(x, row).Basis)
            .Select(offset => layout.Sites.Step(x, row, offset))
            .Select(other => layout.OffsetOf(other.X, other.Row) - layout.OffsetOf(x, row));

    // Every neighbour is written behind the pocket's end, and the end moves over it if it joins.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool Drain<TTest, TSteps>(TTest given, nint limit) where TTest : struct, IBondTest where TSteps : struct
    {
        var test = given;
        var sites = _sites.Start;
        var kinds = _kinds.Start;
        var taken = _taken;
        var added = _added;
        var firstSteps = _firstSteps is null ? null : _firstSteps.Start;
        nint neighbours = _neighbours;
        do
        {
            Assumption.Assert(_sites.Holds(sites + added, neighbours));
            nint site = sites[taken++];
            test.StartAt(site);
            var hasLists = typeof(TSteps) == typeof(ByList);
            var step = _steps.Start + (hasLists ? firstSteps[site] : (kinds[site] - Marked) * neighbours);
            for (var end = hasLists ? _steps.Start + firstSteps[site + 1] : step + neighbours; step < end; step++)
            {
                var other = site + *step;
                Assumption.Assert(_steps.Holds(step, 1) && _kinds.Holds(kinds + other, 1));
                int kind = kinds[other];
                var joins = test.IsBondTo(other) & ~(kind >> MarkBit);
                kinds[other] = (byte)(kind | joins << MarkBit);
                sites[added] = (int)other;
                added += joins;
            }
        }
        while (taken < added && added <= limit);
        _taken = taken;
        _added = added;
        return taken == added;
    }

    private void Enlarge()
    {
        var larger = new AlignedBuffer<int>(2 * _sites.Length);
        _sites.Span.CopyTo(larger.Span);
        _sites = larger;
    }

    // The JIT compiles the loop once for each of these, so that it need not ask where the steps lie.
    private struct ByKind;

    private struct ByList;
}
