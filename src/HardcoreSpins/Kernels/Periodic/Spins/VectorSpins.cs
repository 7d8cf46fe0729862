using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// Unit vectors of three or four components, in doubles, with a plane of memory for each component. Neighbours are allowed when
/// <see cref="Sign"/> × s·s′ exceeds cos Δ; exclusion spins are held staggered where the lattice lets them.
/// </summary>
internal abstract unsafe class VectorSpins : Spins
{
    // Far above what rounding does to a length or to a pair that moves together, and far below 1 − cos Δ at the least Δ.
    private const double Rounding = 1e-11;

    private readonly AlignedBuffer<double> _memory;
    private readonly double _shortestAim, _longestAim;

    protected VectorSpins(Point point) : base(new(point, spinsPerLine: 8))
    {
        var (model, margin) = (point.Model, Layout.Margin);
        Planes = model.Components;
        Pitch = (Layout.Offsets + margin) | margin;
        _memory = new(Planes * (int)Pitch + 2 * margin);
        Normal = _memory.Start;
        Origin = _memory.Start + margin;
        (Sign, Limit) = (model.IsFrustrated ? -1 : 1, Trig.SinCosOfTurns(model.DeltaOverPi / 2).Cos);
        var halfRoom = Trig.SinCosOfTurns(model.RoomOverPi / 4).Sin;
        (_shortestAim, _longestAim) = model.IsFrustrated
            ? (0, halfRoom)
            : (halfRoom, Trig.SinCosOfTurns(Math.Min(model.DeltaOverPi, 0.5) / 2).Sin);
    }

    public sealed override int Planes { get; }

    /// <summary>−1 for a frustrated model, otherwise 1.</summary>
    public double Sign { get; }

    /// <summary>cos Δ.</summary>
    public double Limit { get; }

    protected double* Origin { get; }

    protected nint Pitch { get; }

    /// <summary>The unit vector that the mirror negates.</summary>
    protected double* Normal { get; }

    public void Read(int site, Span<double> spin)
    {
        for (var component = 0; component < Planes; component++)
            spin[component] = Origin[site + component * Pitch];
    }

    public void Write(int site, ReadOnlySpan<double> spin)
    {
        for (var component = 0; component < Planes; component++)
            Origin[site + component * Pitch] = spin[component];
    }

    public void SetMirror(ReadOnlySpan<double> normal)
    {
        if (normal.Length != Planes || !double.IsNormal(UnitVectors.Dot(normal, normal)))
            throw new ArgumentException($"A normal has {Planes} finite components, not all zero.", nameof(normal));
        normal.CopyTo(new(Normal, Planes));
        UnitVectors.Normalise(new(Normal, Planes));
    }

    /// <summary>Whether two neighbours have unit length and keep the constraint, but for rounding.</summary>
    public bool Allows(int site, int other)
    {
        Span<double> a = stackalloc double[Planes], b = stackalloc double[Planes];
        Read(site, a);
        Read(other, b);
        return Sign * UnitVectors.Dot(a, b) > Limit - Rounding
            && Math.Abs(UnitVectors.Dot(a, a) - 1) < Rounding && Math.Abs(UnitVectors.Dot(b, b) - 1) < Rounding;
    }

    public override Span<byte> RowBytes(int plane, int row) =>
        new(Origin + plane * Pitch + Layout.OffsetOf(0, row), sizeof(double) * Layout.Size.Width);

    public override void DrawMirror(ref RandomStream random) => UnitVectors.Draw(new(Normal, Planes), ref random);

    // A spin jumps by twice its angle to the mirror. The odds of a mirror depend on that angle alone, which the move keeps.
    public override void AimMirror(int site, ref RandomStream random)
    {
        Span<double> spin = stackalloc double[Planes], normal = new(Normal, Planes);
        Read(site, spin);
        UnitVectors.DrawAcross(spin, normal, ref random);
        var along = _shortestAim + (_longestAim - _shortestAim) * random.NextDouble();
        // A spin can leave the plane of the 120° state by the root of the room that it has within it.
        if (Sign < 0 && random.NextBelow(2) == 0)
            along = Math.Sqrt(along / 4);
        var across = Math.Sqrt(1 - along * along);
        for (var component = 0; component < Planes; component++)
            normal[component] = across * normal[component] + along * spin[component];
        UnitVectors.Normalise(normal);
    }

    public override void ReadFirst(Span<double> spin) => Read(0, spin);
}

internal sealed unsafe class VectorSpins<TDoubles, TCount>(Point point) : VectorSpins(point)
    where TDoubles : struct, ILanes<TDoubles, double>
    where TCount : struct, ICount
{
    public override int Lanes => TDoubles.Count;

    public override bool Grow(Pocket pocket, int seed, int limit) => pocket.Grow(new BondTest(this), seed, limit);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Reflect(ReadOnlySpan<int> sites)
    {
        var mirror = new Mirror<Lanes128<double>>(this);
        foreach (var site in sites)
            mirror.ImageOf(Arrows<Lanes128<double>, TCount>.Broadcast(Origin + site, Pitch)).StoreFirst(Origin + site, Pitch);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Project(ReadOnlySpan<int> sites, Span<double> projections)
    {
        var mirror = new Mirror<Lanes128<double>>(this);
        for (var i = 0; i < sites.Length; i++)
            projections[i] = mirror.Project(Arrows<Lanes128<double>, TCount>.Broadcast(Origin + sites[i], Pitch)).First;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void FindBonds(ReadOnlySpan<RowBond> bonds, byte* bits, int firstColumn, int columns)
    {
        var mirror = new Mirror<TDoubles>(this);
        var spins = Origin;
        var pitch = Pitch;
        nint last = (columns - 1) / TDoubles.Count * TDoubles.Count, first = firstColumn;
        var end = new Columns<double, TDoubles>(first + last, Layout.Size.Width);
        foreach (ref readonly var bond in bonds)
        {
            double* row = spins + bond.Row + first, other = spins + bond.OtherRow, shifted = other + first + bond.Shift;
            var word = bits + bond.Bits;
            Arrows<TDoubles, TCount> own, others;
            for (nint x = 0; x < last; x += TDoubles.Count)
            {
                own = Arrows<TDoubles, TCount>.Load(row + x, pitch);
                others = Arrows<TDoubles, TCount>.Load(shifted + x, pitch);
                StoreBits(word, x, mirror.Bonds(own, mirror.Project(own), others));
            }
            own = Arrows<TDoubles, TCount>.Load(row + last, pitch);
            others = Arrows<TDoubles, TCount>.Load(end, other, pitch, bond.Shift);
            StoreBits(word, last, mirror.Bonds(own, mirror.Project(own), others));
        }
    }

    // About half of all vectors hold no member. Listing the others first saves both their arithmetic and a branch on each.
    [MethodImpl(MethodImplOptions.AggressiveOptimization), SkipLocalsInit]
    public override void Reflect(ReadOnlySpan<RowBits> rows, byte* bits, int firstColumn, int columns)
    {
        const int Batch = 512, MostInRow = 32;
        var listed = stackalloc long[Batch + MostInRow];
        nint count = 0;
        foreach (ref readonly var row in rows)
        {
            var word = columns > 32 ? *(ulong*)(bits + row.Bits) : *(uint*)(bits + row.Bits);
            for (long place = (long)(row.Row + firstColumn) << 8, end = place + (columns << 8); place < end;)
            {
                var members = (long)(word & ((1UL << TDoubles.Count) - 1));
                listed[count] = place | members;
                count += (nint)(-members >>> 63);
                (word, place) = (word >> TDoubles.Count, place + (TDoubles.Count << 8));
            }
            if (count < Batch)
                continue;
            ReflectVectors(new(listed, (int)count));
            count = 0;
        }
        ReflectVectors(new(listed, (int)count));
    }

    // The half turn about the neighbours' sum is its own inverse and keeps areas, so taking it whenever it is allowed is exact.
    // Where the sum vanishes the image is not a number, which no comparison lets through.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Overrelax(ReadOnlySpan<RowNeighbour> rows, int neighbours, int firstColumn, ulong lanes)
    {
        var here = new Columns<double, TDoubles>(firstColumn, Layout.Size.Width);
        TDoubles sign = TDoubles.Broadcast(Sign), limit = TDoubles.Broadcast(Limit);
        var spins = Origin;
        var pitch = Pitch;
        for (; !rows.IsEmpty; rows = rows[(neighbours + 1)..])
        {
            Arrows<TDoubles, TCount> sum = default, own = Arrows<TDoubles, TCount>.Load(here, spins + rows[0].Row, pitch, 0);
            foreach (ref readonly var neighbour in rows.Slice(1, neighbours))
                sum += Arrows<TDoubles, TCount>.Load(here, spins + neighbour.Row, pitch, neighbour.Shift);
            var along = own.Dot(sum);
            var image = (sum * ((along + along) / sum.Dot(sum)) - own).Restored();
            var allowed = lanes;
            foreach (ref readonly var neighbour in rows.Slice(1, neighbours))
            {
                var others = Arrows<TDoubles, TCount>.Load(here, spins + neighbour.Row, pitch, neighbour.Shift);
                allowed &= TDoubles.AboveBits(sign * image.Dot(others), limit);
            }
            Arrows<TDoubles, TCount>.Select(TDoubles.Mask(allowed), image, own).Store(spins + rows[0].Row + firstColumn, pitch);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void WriteDifferences(int row, double* components, nint pitch)
    {
        var first = Arrows<TDoubles, TCount>.Broadcast(Origin, Pitch);
        for (nint x = 0, width = Layout.Size.Width; x < width; x += TDoubles.Count)
            (Arrows<TDoubles, TCount>.Load(Origin + row + x, Pitch) - first).Store(components + x, pitch);
    }

    /// <summary>Writes one vector's bits straight to their place in a row's word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreBits(byte* word, nint column, ulong bits)
    {
        var to = word + (column >> 3);
        *to = (byte)(TDoubles.Count == 8 || (column & 7) == 0 ? bits : *to | bits << (int)(column & 7));
    }

    /// <param name="vectors">Each has the bits of its members in the lowest byte, and its first site above that.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void ReflectVectors(ReadOnlySpan<long> vectors)
    {
        var mirror = new Mirror<TDoubles>(this);
        var pitch = Pitch;
        foreach (var vector in vectors)
        {
            var spins = Origin + (vector >> 8);
            var old = Arrows<TDoubles, TCount>.Load(spins, pitch);
            Arrows<TDoubles, TCount>.Select(TDoubles.Mask((ulong)vector), mirror.ImageOf(old), old).Store(spins, pitch);
        }
    }

    /// <summary>The mirror in hand, at any vector width.</summary>
    private readonly struct Mirror<TLanes> where TLanes : struct, ILanes<TLanes, double>
    {
        private readonly Arrows<TLanes, TCount> _normal;
        private readonly TLanes _sign, _limit;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Mirror(VectorSpins<TDoubles, TCount> spins)
        {
            _normal = Arrows<TLanes, TCount>.Broadcast(spins.Normal, 1);
            _sign = TLanes.Broadcast(spins.Sign);
            _limit = TLanes.Broadcast(spins.Limit);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public TLanes Project(Arrows<TLanes, TCount> spins) => spins.Dot(_normal);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Arrows<TLanes, TCount> ImageOf(Arrows<TLanes, TCount> spins)
        {
            var projection = Project(spins);
            return (spins - _normal * (projection + projection)).Restored();
        }

        // Both ends round alike, so a cluster is the same from any of its sites. A pair that rounding has left barely forbidden
        // is either a bond, and moves together, or comes out allowed.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Bonds(Arrows<TLanes, TCount> spins, TLanes projection, Arrows<TLanes, TCount> others)
        {
            var overlap = spins.Dot(others) - (projection + projection) * Project(others);
            return TLanes.AboveBits(_limit, _sign * overlap);
        }
    }

    private struct BondTest : IBondTest
    {
        private readonly Mirror<Lanes128<double>> _mirror;
        private readonly double* _spins;
        private readonly nint _pitch;
        private Arrows<Lanes128<double>, TCount> _spin;
        private Lanes128<double> _projection;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public BondTest(VectorSpins<TDoubles, TCount> spins)
        {
            _mirror = new(spins);
            _spins = spins.Origin;
            _pitch = spins.Pitch;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void StandOn(nint site)
        {
            _spin = Arrows<Lanes128<double>, TCount>.Broadcast(_spins + site, _pitch);
            _projection = _mirror.Project(_spin);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly int IsBondTo(nint site) =>
            (int)_mirror.Bonds(_spin, _projection, Arrows<Lanes128<double>, TCount>.Broadcast(_spins + site, _pitch)) & 1;
    }
}
