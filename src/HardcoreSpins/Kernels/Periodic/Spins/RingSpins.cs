using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HardcoreSpins;

/// <summary>XY and clock spins, as 32-bit points of their <see cref="HardcoreSpins.Ring"/>.</summary>
internal abstract unsafe class RingSpins : Spins
{
    private readonly AlignedBuffer<uint> _memory;

    protected RingSpins(Point point) : base(new(point, spinsPerLine: 16))
    {
        _memory = new(Layout.Offsets + 2 * Layout.Margin);
        Origin = _memory.Start + Layout.Margin;
        Ring = Ring.Of(point.Model);
    }

    /// <summary>The k of the mirror σ → k − σ.</summary>
    public uint Axis { get; set; }

    public override int Planes => 1;

    protected Ring Ring { get; }

    protected uint* Origin { get; }

    public Span<uint> Row(int row) => new(Origin + Layout.OffsetOf(0, row), Layout.Size.Width);

    public override Span<byte> RowBytes(int plane, int row) => MemoryMarshal.AsBytes(Row(row));

    public override void DrawMirror(ref RandomStream random) => Axis = Ring.NextAxis(ref random);

    public override void AimMirror(int site, ref RandomStream random)
    {
        var (ring, spin) = (Ring, Origin[site]);
        var (shortest, count) = ring.AimedJumps();
        var jump = ring.Unit * (shortest + random.NextBelow(count));
        Axis = ring.Add(spin, random.NextBelow(2) == 0 ? ring.Add(spin, jump) : ring.Subtract(spin, jump));
    }

    // The mirror lies at half the axis, so a spin's angle to it is π times these turns. Its sine has the period 2.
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

    public override void ReadFirst(Span<double> spin) => (spin[0], spin[1]) = (1, 0);
}

internal sealed unsafe class RingSpins<TRing, TLanes, TDoubles>(Point point) : RingSpins(point)
    where TRing : struct, IRingArithmetic<uint>
    where TLanes : struct, ILanes<TLanes, uint>
    where TDoubles : struct, ILanes<TDoubles, double>
{
    public override int Lanes => TLanes.Count;

    /// <summary>This minus a spin is the upper edge of the window that the spin's mirror image leaves its neighbours.</summary>
    private uint Top => Ring.Add(Axis, Ring.Twist + Ring.HalfWindow);

    private RingMirror<uint, TRing, TLanes> Mirror
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Axis, Top, 2 * Ring.HalfWindow, (uint)Ring.Size);
    }

    public override bool Grow(Pocket pocket, int seed, int limit) =>
        pocket.Grow(new BondTest(Origin, Top, (uint)Ring.Size, 2 * Ring.HalfWindow), seed, limit);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Reflect(ReadOnlySpan<int> sites)
    {
        var (axis, size) = (Axis, (uint)Ring.Size);
        foreach (var site in sites)
            Origin[site] = TRing.Subtract(axis, Origin[site], size);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void FindBonds(ReadOnlySpan<RowBond> bonds, byte* bits, int firstColumn, int columns)
    {
        var loop = new BondLoop(this, bonds, bits, firstColumn);
        Stretches.Cover(ref loop, columns, TLanes.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Reflect(ReadOnlySpan<RowBits> rows, byte* bits, int firstColumn, int columns)
    {
        var loop = new ReflectLoop(this, rows, bits, firstColumn);
        Stretches.Cover(ref loop, columns, TLanes.Count);
    }

    // θ → θ + min d + max d. Measured down from the top of the spin's window, the neighbours lie at w − d ≥ 0.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Overrelax(ReadOnlySpan<RowNeighbour> rows, int neighbours, int firstColumn, ulong lanes)
    {
        var (ring, here) = (Ring, new Columns<uint, TLanes>(firstColumn, Layout.Size.Width));
        TLanes size = TLanes.Broadcast((uint)ring.Size), chosen = TLanes.Mask(lanes);
        var minusTop = TLanes.Broadcast(ring.Subtract(0, ring.Twist + ring.HalfWindow));
        var minusWindow = TLanes.Broadcast(ring.Subtract(0, 2 * ring.HalfWindow));
        var spins = Origin;
        for (; !rows.IsEmpty; rows = rows[(neighbours + 1)..])
        {
            var own = here.Of(spins + rows[0].Row);
            TLanes top = TRing.Subtract(own, minusTop, size), nearest = TLanes.Broadcast(uint.MaxValue), farthest = default;
            foreach (ref readonly var neighbour in rows.Slice(1, neighbours))
            {
                var depth = TRing.Subtract(top, here.Of(spins + neighbour.Row, neighbour.Shift), size);
                nearest = TLanes.Min(nearest, depth);
                farthest = TLanes.Max(farthest, depth);
            }
            var image = TRing.Subtract(TRing.Subtract(TRing.Subtract(own, minusWindow, size), nearest, size), farthest, size);
            TLanes.Select(chosen, image, own).Store(spins + rows[0].Row + firstColumn);
        }
    }

    // With the first spin along the first axis, the differences are cos θ − 1 = −2 sin²(θ/2) and sin θ.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void WriteDifferences(int row, double* components, nint pitch)
    {
        TDoubles first = TDoubles.Broadcast((int)*Origin), turnsPerUnit = TDoubles.Broadcast(1.0 / Ring.Size);
        var spins = Origin + row;
        nint width = Layout.Size.Width;

        // Two short loops keep the arithmetic units busier than one long one.
        for (nint x = 0; x < width; x += TDoubles.Count)
        {
            var turns = (TDoubles.Convert(spins + x) - first) * turnsPerUnit;
            (turns - TDoubles.Round(turns)).Store(components + x);
        }
        for (nint x = 0; x < width; x += TDoubles.Count)
        {
            var turns = TDoubles.Load(components + x);
            var sin = HalfAngle.Sin(turns);
            var twice = sin + sin;
            (default(TDoubles) - twice * sin).Store(components + x);
            (twice * HalfAngle.Cos(turns)).Store(components + pitch + x);
        }
    }

    private readonly ref struct BondLoop(
        RingSpins<TRing, TLanes, TDoubles> owner, ReadOnlySpan<RowBond> bonds, byte* bits, int firstColumn) : IStretchLoop
    {
        private readonly ReadOnlySpan<RowBond> _bonds = bonds;

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Run<TCount>(int x, int columns) where TCount : struct, ICount
        {
            var mirror = owner.Mirror;
            var lastLane = Stretch<uint, TLanes, TCount>.LastLane(columns);
            nint first = firstColumn + x, beyond = first + columns == owner.Layout.Size.Width ? -first : columns, row = -1;
            var spins = owner.Origin + first;
            var words = bits + (x >> 3);
            Stretch<uint, TLanes, TCount> edges = default;
            foreach (ref readonly var bond in _bonds)
            {
                if (bond.Row != row)
                    edges = mirror.EdgesOf(Stretch<uint, TLanes, TCount>.Load(spins + (row = bond.Row)));
                var other = spins + bond.OtherRow;
                var others = Stretch<uint, TLanes, TCount>.Load(other);
                if (bond.Shift != 0)
                    others = others.ToTheRight(other, other + beyond, lastLane);
                mirror.StoreBonds(edges, others, words + bond.Bits);
            }
        }
    }

    private readonly ref struct ReflectLoop(
        RingSpins<TRing, TLanes, TDoubles> owner, ReadOnlySpan<RowBits> rows, byte* bits, int firstColumn) : IStretchLoop
    {
        private readonly ReadOnlySpan<RowBits> _rows = rows;

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Run<TCount>(int x, int columns) where TCount : struct, ICount
        {
            var mirror = owner.Mirror;
            var spins = owner.Origin + firstColumn + x;
            var words = bits + (x >> 3);
            foreach (ref readonly var row in _rows)
                mirror.Reflect<TCount>(spins + row.Row, words + row.Bits);
        }
    }

    private struct BondTest(uint* spins, uint top, uint size, long window) : IBondTest
    {
        private uint _edge;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void StandOn(nint site) => _edge = TRing.Subtract(top, spins[site], size);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly int IsBondTo(nint site) => (int)((window - TRing.Subtract(_edge, spins[site], size)) >>> 63);
    }
}
