using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HardcoreSpins;

/// <summary>XY and clock spins, as 32-bit points of their <see cref="HardcoreSpins.Ring"/>.</summary>
internal abstract unsafe class RingSpins : Spins
{
    private readonly AlignedBuffer<uint> _memory;
    private readonly (uint Shortest, uint Count) _aimedJumps;

    protected RingSpins(Model model, RowLayout layout) : base(layout)
    {
        _memory = new(Layout.Offsets + 2 * Layout.Margin);
        Origin = _memory.Start + Layout.Margin;
        Ring = Ring.Of(model);
        _aimedJumps = Ring.AimedJumps(model);
        Assumption.Check(CacheLine.StartsAt(Origin));
    }

    /// <summary>The k of the mirror σ → k − σ.</summary>
    public uint Axis { get; set; }

    public override int Planes => 1;

    protected Ring Ring { get; }

    protected uint* Origin { get; }

    public Span<uint> Row(int row) => new(Origin + Layout.OffsetOf(0, row), Layout.Size.Width);

    public override Span<byte> RowBytes(int plane, int row) => MemoryMarshal.AsBytes(Row(row));

    /// <inheritdoc cref="RingPocket.Reflect"/>
    public abstract int Reflect(RingPocket pocket, int seed);

    public override bool Allows(int site, int other) =>
        Math.Max(Origin[site], Origin[other]) < Ring.Size && Ring.Allows(Origin[site], Origin[other]);

    public override void DrawMirror(ref RandomStream random) => Axis = Ring.NextAxis(ref random);

    public override void AimMirror(int site, ref RandomStream random)
    {
        var ring = Ring;
        var spin = Origin[site];
        var (shortest, count) = _aimedJumps;
        var jump = ring.Unit * (shortest + random.NextBelow(count));
        var image = random.NextBelow(2) == 0 ? ring.Add(spin, jump) : ring.Subtract(spin, jump);

        // The axis that swaps a spin and its image is their sum.
        Axis = ring.Add(spin, image);
    }

    // The mirror lies at half the axis, so a spin's angle to it is π times these turns. Each whole turn negates its sine.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Project(ReadOnlySpan<int> sites, Span<double> projections)
    {
        var turnsPerUnit = 1.0 / Ring.Size;
        for (var i = 0; i < sites.Length; i++)
        {
            var turns = (2L * Origin[sites[i]] - Axis) * turnsPerUnit;
            var whole = Math.Round(turns);
            projections[i] = HalfAngle.Sin(turns - whole) * (1 - 2 * ((int)whole & 1));
        }
    }

    public override void ReadFirst(Span<double> spin)
    {
        spin[0] = 1;
        spin[1] = 0;
    }
}

/// <summary>The loops over <see cref="RingSpins"/>, for one kind of ring and one vector width.</summary>
internal sealed unsafe class RingSpins<TRing, TLanes, TDoubles>(Model model, RowLayout layout) : RingSpins(model, layout)
    where TRing : struct, IRingArithmetic<uint>
    where TLanes : struct, ILanes<TLanes, uint>
    where TDoubles : struct, ILanes<TDoubles, double>
{
    public override int Lanes => TLanes.Count;

    /// <summary>This minus a spin is the upper edge of the window that the spin's mirror image leaves its neighbours.</summary>
    private uint AxisEdge => RingConstraint.Edge(Ring, Axis);

    private RingMirror<uint, TRing, TLanes> Mirror
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Axis, AxisEdge, RingConstraint.Width(Ring.HalfWindow), (uint)Ring.Size);
    }

    private BondTest Test => new(Origin, AxisEdge, (uint)Ring.Size, RingConstraint.Width(Ring.HalfWindow));

    public override bool Grow(Pocket pocket, int seed, int limit) => pocket.Grow(Test, seed, limit);

    public override int Reflect(RingPocket pocket, int seed) => pocket.Reflect<TRing>(Origin, Ring, Axis, seed);

    public override long FindBonds(SiteGraph graph, Span<bool> occupied) => FindBonds(Test, graph, occupied);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Reflect(ReadOnlySpan<int> sites)
    {
        var axis = Axis;
        var size = (uint)Ring.Size;
        foreach (var site in sites)
            Origin[site] = TRing.Subtract(axis, Origin[site], size);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void FindBonds(ReadOnlySpan<RowBond> bonds, byte* bits, int firstColumn, int columns)
    {
        var loop = new BondLoop(this, bonds, bits, firstColumn);
        RowSegments.Cover(ref loop, columns, TLanes.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Reflect(ReadOnlySpan<RowBits> rows, byte* bits, int firstColumn, int columns)
    {
        var loop = new ReflectLoop(this, rows, bits, firstColumn);
        RowSegments.Cover(ref loop, columns, TLanes.Count);
    }

    public override void Overrelax(ReadOnlySpan<RowNeighbour> rows, int neighbours, int firstColumn, ulong lanes, BondMask? mask)
    {
        if (mask is null)
            Overrelax(rows, neighbours, firstColumn, lanes, new AllBonds());
        else
            Overrelax(rows, neighbours, firstColumn, lanes, new MaskedBonds(mask));
    }

    /// <summary>The same move as for rows, below.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Overrelax(SiteGraph graph)
    {
        var ring = Ring;
        var size = (uint)ring.Size;
        var minusReach = ring.Subtract(0, RingConstraint.Reach(ring));
        var minusWidth = ring.Subtract(0, RingConstraint.Width(ring.HalfWindow));
        var spins = Origin;
        for (var site = 0; site < graph.Sites; site++)
        {
            var neighbours = graph.NeighboursOf(site);
            if (neighbours.IsEmpty)
                continue;

            // Vectors take a minimum without a branch.
            var edge = RingConstraint<uint, TRing>.Edge(spins[site], minusReach, size);
            Lanes128<uint> nearest = Lanes128<uint>.Broadcast(uint.MaxValue), farthest = default;
            foreach (var other in neighbours)
            {
                var depth = Lanes128<uint>.Broadcast(TRing.Subtract(edge, spins[other], size));
                nearest = Lanes128<uint>.Min(nearest, depth);
                farthest = Lanes128<uint>.Max(farthest, depth);
            }
            var ownPlusWidth = TRing.Subtract(spins[site], minusWidth, size);
            spins[site] = TRing.Subtract(TRing.Subtract(ownPlusWidth, nearest.First, size), farthest.First, size);
        }
    }

    // θ → θ + min d + max d, with d the signed differences to the neighbours. A neighbour's depth in the spin's window is half a
    // window − d, which is never negative, so unsigned comparisons order them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Overrelax<TPresent>(
        ReadOnlySpan<RowNeighbour> rows, int neighbours, int firstColumn, ulong lanes, TPresent present)
        where TPresent : struct, IPresentBonds
    {
        var ring = Ring;
        var here = new ColumnLanes<uint, TLanes>(firstColumn, Layout.Size.Width);
        var size = TLanes.Broadcast((uint)ring.Size);
        var chosen = TLanes.Mask(lanes);
        var minusReach = TLanes.Broadcast(ring.Subtract(0, RingConstraint.Reach(ring)));
        var minusWidth = TLanes.Broadcast(ring.Subtract(0, RingConstraint.Width(ring.HalfWindow)));
        var spins = Origin;
        for (; !rows.IsEmpty; rows = rows[(neighbours + 1)..])
        {
            Assumption.Assert(Layout.Holds(rows[0].Row + firstColumn, TLanes.Count));
            var own = here.Of(spins + rows[0].Row);
            var edge = RingConstraint<uint, TRing>.Edges(own, minusReach, size);
            TLanes nearest = TLanes.Broadcast(uint.MaxValue), farthest = default;
            ulong hasNeighbour = 0;
            foreach (ref readonly var neighbour in rows.Slice(1, neighbours))
            {
                Assumption.Assert(Layout.Holds(neighbour.Row + firstColumn + neighbour.Shift, TLanes.Count));
                var depth = RingConstraint<uint, TRing>.Depths(edge, here.Of(spins + neighbour.Row, neighbour.Shift), size);
                if (TPresent.MayLackAny)
                {
                    var bits = present.From(neighbour.MaskPlace, firstColumn);
                    var isBond = TLanes.Mask(bits);
                    hasNeighbour |= bits;
                    nearest = TLanes.Min(nearest, TLanes.Select(isBond, depth, nearest));
                    farthest = TLanes.Max(farthest, depth & isBond);
                }
                else
                {
                    nearest = TLanes.Min(nearest, depth);
                    farthest = TLanes.Max(farthest, depth);
                }
            }
            var ownPlusWidth = TRing.Subtract(own, minusWidth, size);
            var image = TRing.Subtract(TRing.Subtract(ownPlusWidth, nearest, size), farthest, size);
            var moves = TPresent.MayLackAny ? TLanes.Mask(lanes & hasNeighbour) : chosen;
            TLanes.Select(moves, image, own).Store(spins + rows[0].Row + firstColumn);
        }
    }

    // With the first spin along the first axis, the differences are cos θ − 1 = −2 sin²(θ/2) and sin θ.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void WriteDifferences(int firstSite, nint sites, double* components, nint pitch)
    {
        var first = TDoubles.Broadcast((int)*Origin);
        var turnsPerUnit = TDoubles.Broadcast(1.0 / Ring.Size);
        var spins = Origin + firstSite;
        Assumption.Assert(Layout.Holds(firstSite, sites + TDoubles.Count - 1));
        HalfAngle.WriteTurns(spins, sites, first, turnsPerUnit, components);
        for (nint x = 0; x < sites; x += TDoubles.Count)
        {
            var turns = TDoubles.Load(components + x);
            var sin = HalfAngle.Sin(turns);
            var twice = sin + sin;
            (default(TDoubles) - twice * sin).Store(components + x);
            (twice * HalfAngle.Cos(turns)).Store(components + pitch + x);
        }
    }

    private readonly ref struct BondLoop(
        RingSpins<TRing, TLanes, TDoubles> owner, ReadOnlySpan<RowBond> bonds, byte* bits, int firstColumn) : ISegmentLoop
    {
        private readonly ReadOnlySpan<RowBond> _bonds = bonds;

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Run<TCount>(int x, int columns) where TCount : struct, ICount
        {
            var mirror = owner.Mirror;
            var lastLane = RowSegment<uint, TLanes, TCount>.LastLane(columns);
            nint first = firstColumn + x;

            // From the segment's first site to the right neighbour of its last.
            nint beyond = first + columns == owner.Layout.Size.Width ? -first : columns;

            // The row whose edges are held. The bonds of one row follow each other, and share them.
            nint row = -1;
            var spins = owner.Origin + first;
            var words = bits + (x >> 3);
            RowSegment<uint, TLanes, TCount> edges = default;
            foreach (ref readonly var bond in _bonds)
            {
                Assumption.Assert(owner.Layout.Holds(bond.Row + first, TCount.Value * TLanes.Count));
                Assumption.Assert(owner.Layout.Holds(bond.OtherRow + first, TCount.Value * TLanes.Count + 1));
                if (bond.Row != row)
                {
                    row = bond.Row;
                    edges = mirror.EdgesOf(RowSegment<uint, TLanes, TCount>.Load(spins + row));
                }
                var other = spins + bond.OtherRow;
                var others = RowSegment<uint, TLanes, TCount>.Load(other);
                if (bond.Shift != 0)
                    others = others.ToTheRight(other, other + beyond, lastLane);
                mirror.StoreBonds(edges, others, words + bond.Bits);
            }
        }
    }

    private readonly ref struct ReflectLoop(
        RingSpins<TRing, TLanes, TDoubles> owner, ReadOnlySpan<RowBits> rows, byte* bits, int firstColumn) : ISegmentLoop
    {
        private readonly ReadOnlySpan<RowBits> _rows = rows;

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Run<TCount>(int x, int columns) where TCount : struct, ICount
        {
            var mirror = owner.Mirror;
            var spins = owner.Origin + firstColumn + x;
            var words = bits + (x >> 3);
            foreach (ref readonly var row in _rows)
            {
                Assumption.Assert(owner.Layout.Holds(row.Row + firstColumn + x, TCount.Value * TLanes.Count));
                mirror.Reflect<TCount>(spins + row.Row, words + row.Bits);
            }
        }
    }

    private struct BondTest(uint* spins, uint axisEdge, uint size, long width) : IBondTest
    {
        // Of the mirror image of the spin whose bonds are tested.
        private uint _edge;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void StartAt(nint site) => _edge = TRing.Subtract(axisEdge, spins[site], size);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly int IsBondTo(nint site) =>
            (int)(RingConstraint<uint, TRing>.Room(_edge, spins[site], width, size) >>> 63);
    }
}
