using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>Unit vectors of three or four components, in doubles, with a plane of memory for each component.</summary>
internal abstract unsafe class VectorSpins : Spins
{
    protected readonly VectorConstraint Constraint;

    private readonly AlignedBuffer<double> _memory;

    // The least and the greatest component of a spin along the normal of an aimed mirror.
    private readonly double _shortestAim, _longestAim;

    protected VectorSpins(Model model, RowLayout layout) : base(layout)
    {
        var margin = Layout.Margin;
        Constraint = new(model);
        Planes = model.Components;

        // An odd number of lines keeps the planes out of each other's cache sets.
        Pitch = (Layout.Offsets + margin) | margin;
        _memory = new(Planes * (int)Pitch + 2 * margin);
        Origin = _memory.Start + margin;

        // The normal lies in the margin before the first plane, of which the loops only load the last place and ignore it.
        Normal = _memory.Start;
        Assumption.Check(Planes < margin);
        Assumption.Check(CacheLine.StartsAt(Origin) && CacheLine.StartsAt(Origin + Pitch));
        Assumption.Check(_memory.Holds(Origin + (Planes - 1) * Pitch, Layout.Offsets + margin));

        var halfRoom = Trig.SinCosOfTurns(model.RoomOverPi / 4).Sin;
        _shortestAim = model.IsFrustrated ? 0 : halfRoom;
        _longestAim = model.IsFrustrated ? halfRoom : Trig.SinCosOfTurns(Math.Min(model.DeltaOverPi, 0.5) / 2).Sin;
    }

    public sealed override int Planes { get; }

    protected double* Origin { get; }

    /// <summary>The distance from one component of a spin to the next.</summary>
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

    /// <inheritdoc cref="VectorConstraint.Allows"/>
    public override bool Allows(int site, int other)
    {
        Span<double> spin = stackalloc double[Planes], neighbour = stackalloc double[Planes];
        Read(site, spin);
        Read(other, neighbour);
        return Constraint.Allows(spin, neighbour);
    }

    public override Span<byte> RowBytes(int plane, int row) =>
        new(Origin + plane * Pitch + Layout.OffsetOf(0, row), sizeof(double) * Layout.Size.Width);

    public override void DrawMirror(ref RandomStream random) => UnitVectors.Draw(new(Normal, Planes), ref random);

    // A spin jumps by twice its angle to the mirror. The odds of a mirror depend on that angle alone, which the move keeps.
    public override void AimMirror(int site, ref RandomStream random)
    {
        Span<double> spin = stackalloc double[Planes];
        var normal = new Span<double>(Normal, Planes);
        Read(site, spin);
        UnitVectors.DrawAcross(spin, normal, ref random);
        var along = _shortestAim + (_longestAim - _shortestAim) * random.NextDouble();
        // A spin can leave the plane of the 120° state by the root of the room that it has within it.
        if (Constraint.Sign < 0 && random.NextBelow(2) == 0)
            along = Math.Sqrt(along / 4);
        var across = Math.Sqrt(1 - along * along);
        for (var component = 0; component < Planes; component++)
            normal[component] = across * normal[component] + along * spin[component];
        UnitVectors.Normalise(normal);
    }

    public override void ReadFirst(Span<double> spin) => Read(0, spin);
}

/// <summary>
/// The loops over <see cref="VectorSpins"/>, for one vector width and number of components. Single sites go through the narrowest
/// vectors, so that they are rounded as whole rows are.
/// </summary>
internal sealed unsafe class VectorSpins<TDoubles, TCount>(Model model, RowLayout layout) : VectorSpins(model, layout)
    where TDoubles : struct, ILanes<TDoubles, double>
    where TCount : struct, ICount
{
    // A listed vector has the bits of its members in the lowest byte, and its first site above that.
    private const int SiteShift = 8;

    public override int Lanes => TDoubles.Count;

    public override bool Grow(Pocket pocket, int seed, int limit) => pocket.Grow(new BondTest(this), seed, limit);

    public override long FindBonds(SiteGraph graph, Span<bool> occupied) => FindBonds(new BondTest(this), graph, occupied);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Reflect(ReadOnlySpan<int> sites)
    {
        var mirror = new Mirror<Lanes128<double>>(this);
        foreach (var site in sites)
        {
            var spin = SpinLanes<Lanes128<double>, TCount>.Broadcast(Origin + site, Pitch);
            mirror.ImageOf(spin).StoreFirst(Origin + site, Pitch);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Project(ReadOnlySpan<int> sites, Span<double> projections)
    {
        var mirror = new Mirror<Lanes128<double>>(this);
        for (var i = 0; i < sites.Length; i++)
            projections[i] = mirror.Project(SpinLanes<Lanes128<double>, TCount>.Broadcast(Origin + sites[i], Pitch)).First;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void FindBonds(ReadOnlySpan<RowBond> bonds, byte* bits, int firstColumn, int columns)
    {
        var mirror = new Mirror<TDoubles>(this);
        var spins = Origin;
        var pitch = Pitch;

        // Only the last vector can hold the lattice's last column, whose neighbour to the right lies elsewhere.
        nint last = (columns - 1) / TDoubles.Count * TDoubles.Count;
        nint first = firstColumn;
        var end = new ColumnLanes<double, TDoubles>(first + last, Layout.Size.Width);
        foreach (ref readonly var bond in bonds)
        {
            Assumption.Assert(Layout.Holds(bond.Row + first, last + TDoubles.Count));
            Assumption.Assert(Layout.Holds(bond.OtherRow + first + bond.Shift, last + TDoubles.Count));
            var row = spins + bond.Row + first;
            var other = spins + bond.OtherRow;
            var shifted = other + first + bond.Shift;
            var word = bits + bond.Bits;
            SpinLanes<TDoubles, TCount> own, others;
            for (nint x = 0; x < last; x += TDoubles.Count)
            {
                own = SpinLanes<TDoubles, TCount>.Load(row + x, pitch);
                others = SpinLanes<TDoubles, TCount>.Load(shifted + x, pitch);
                LaneBits.Store(word, x, mirror.Bonds(own, mirror.Project(own), others), TDoubles.Count);
            }
            own = SpinLanes<TDoubles, TCount>.Load(row + last, pitch);
            others = SpinLanes<TDoubles, TCount>.Load(end, other, pitch, bond.Shift);
            LaneBits.Store(word, last, mirror.Bonds(own, mirror.Project(own), others), TDoubles.Count);
        }
    }

    // About half of all vectors hold no member. Listing the others first saves both their arithmetic and a branch on each.
    [MethodImpl(MethodImplOptions.AggressiveOptimization), SkipLocalsInit]
    public override void Reflect(ReadOnlySpan<RowBits> rows, byte* bits, int firstColumn, int columns)
    {
        const int Batch = 512, MostInRow = 32;
        Assumption.Assert(columns <= MostInRow * TDoubles.Count);
        var listed = stackalloc long[Batch + MostInRow];
        nint count = 0;
        foreach (ref readonly var row in rows)
        {
            var word = columns > 32 ? *(ulong*)(bits + row.Bits) : *(uint*)(bits + row.Bits);
            var place = (long)(row.Row + firstColumn) << SiteShift;
            var end = place + (columns << SiteShift);
            while (place < end)
            {
                var members = (long)(word & ((1UL << TDoubles.Count) - 1));

                // The entry is always written, and counted only if it has a member.
                listed[count] = place | members;
                count += (nint)(-members >>> 63);
                word >>= TDoubles.Count;
                place += TDoubles.Count << SiteShift;
            }
            if (count < Batch)
                continue;
            ReflectVectors(new(listed, (int)count));
            count = 0;
        }
        ReflectVectors(new(listed, (int)count));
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
        var constraint = new VectorConstraint<Lanes128<double>>(Constraint);
        var spins = Origin;
        var pitch = Pitch;
        for (var site = 0; site < graph.Sites; site++)
        {
            var neighbours = graph.NeighboursOf(site);
            SpinLanes<Lanes128<double>, TCount> sum = default;
            foreach (var other in neighbours)
                sum += SpinLanes<Lanes128<double>, TCount>.Broadcast(spins + other, pitch);
            var own = SpinLanes<Lanes128<double>, TCount>.Broadcast(spins + site, pitch);
            var image = own.TurnedAbout(sum);
            var allowed = neighbours.IsEmpty ? 0 : ulong.MaxValue;
            foreach (var other in neighbours)
                allowed &= constraint.AllowedBits(image.Dot(SpinLanes<Lanes128<double>, TCount>.Broadcast(spins + other, pitch)));
            SpinLanes<Lanes128<double>, TCount>.Select(Lanes128<double>.Mask(allowed), image, own)
                .StoreFirst(spins + site, pitch);
        }
    }

    // The half turn about the neighbours' sum is its own inverse and keeps areas, so taking it whenever it is allowed is exact.
    // Where the sum vanishes the image is not a number, which no comparison lets through.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Overrelax<TPresent>(
        ReadOnlySpan<RowNeighbour> rows, int neighbours, int firstColumn, ulong lanes, TPresent present)
        where TPresent : struct, IPresentBonds
    {
        var here = new ColumnLanes<double, TDoubles>(firstColumn, Layout.Size.Width);
        var constraint = new VectorConstraint<TDoubles>(Constraint);
        var spins = Origin;
        var pitch = Pitch;
        for (; !rows.IsEmpty; rows = rows[(neighbours + 1)..])
        {
            Assumption.Assert(Layout.Holds(rows[0].Row + firstColumn, TDoubles.Count));
            SpinLanes<TDoubles, TCount> sum = default;
            var own = SpinLanes<TDoubles, TCount>.Load(here, spins + rows[0].Row, pitch, 0);
            ulong hasNeighbour = 0;
            foreach (ref readonly var neighbour in rows.Slice(1, neighbours))
            {
                var others = SpinLanes<TDoubles, TCount>.Load(here, spins + neighbour.Row, pitch, neighbour.Shift);
                var bits = present.From(neighbour.MaskPlace, firstColumn);
                hasNeighbour |= bits;
                sum += TPresent.MayLackAny ? SpinLanes<TDoubles, TCount>.Select(TDoubles.Mask(bits), others, default) : others;
            }
            var image = own.TurnedAbout(sum);
            var allowed = lanes & hasNeighbour;
            foreach (ref readonly var neighbour in rows.Slice(1, neighbours))
            {
                Assumption.Assert(Layout.Holds(neighbour.Row + firstColumn + neighbour.Shift, TDoubles.Count));
                var others = SpinLanes<TDoubles, TCount>.Load(here, spins + neighbour.Row, pitch, neighbour.Shift);
                allowed &= constraint.AllowedBits(image.Dot(others)) | ~present.From(neighbour.MaskPlace, firstColumn);
            }
            var next = SpinLanes<TDoubles, TCount>.Select(TDoubles.Mask(allowed), image, own);
            next.Store(spins + rows[0].Row + firstColumn, pitch);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void WriteDifferences(int firstSite, nint sites, double* components, nint pitch)
    {
        var first = SpinLanes<TDoubles, TCount>.Broadcast(Origin, Pitch);
        for (nint x = 0; x < sites; x += TDoubles.Count)
            (SpinLanes<TDoubles, TCount>.Load(Origin + firstSite + x, Pitch) - first).Store(components + x, pitch);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void ReflectVectors(ReadOnlySpan<long> vectors)
    {
        var mirror = new Mirror<TDoubles>(this);
        var pitch = Pitch;
        foreach (var vector in vectors)
        {
            var spins = Origin + (vector >> SiteShift);
            Assumption.Assert(Layout.Holds((nint)(vector >> SiteShift), TDoubles.Count));
            var old = SpinLanes<TDoubles, TCount>.Load(spins, pitch);
            SpinLanes<TDoubles, TCount>.Select(TDoubles.Mask((ulong)vector), mirror.ImageOf(old), old).Store(spins, pitch);
        }
    }

    /// <summary>The current mirror, at any vector width.</summary>
    private readonly struct Mirror<TLanes> where TLanes : struct, ILanes<TLanes, double>
    {
        private readonly SpinLanes<TLanes, TCount> _normal;
        private readonly VectorConstraint<TLanes> _constraint;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Mirror(VectorSpins<TDoubles, TCount> spins)
        {
            _normal = SpinLanes<TLanes, TCount>.Broadcast(spins.Normal, 1);
            _constraint = new(spins.Constraint);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public TLanes Project(SpinLanes<TLanes, TCount> spins) => spins.Dot(_normal);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public SpinLanes<TLanes, TCount> ImageOf(SpinLanes<TLanes, TCount> spins)
        {
            var projection = Project(spins);
            return (spins - _normal * (projection + projection)).Renormalised();
        }

        // Both ends round alike, so a cluster is the same from any of its sites. A pair that rounding has left barely forbidden
        // is either a bond, and moves together, or comes out allowed.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Bonds(SpinLanes<TLanes, TCount> spins, TLanes projection, SpinLanes<TLanes, TCount> others)
        {
            // The overlap of the mirror image s − 2(s·r)r with the neighbour.
            var overlap = spins.Dot(others) - (projection + projection) * Project(others);
            return _constraint.ForbiddenBits(overlap);
        }
    }

    private struct BondTest : IBondTest
    {
        private readonly Mirror<Lanes128<double>> _mirror;
        private readonly double* _spins;
        private readonly nint _pitch;
        private SpinLanes<Lanes128<double>, TCount> _spin;
        private Lanes128<double> _projection;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public BondTest(VectorSpins<TDoubles, TCount> spins)
        {
            _mirror = new(spins);
            _spins = spins.Origin;
            _pitch = spins.Pitch;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void StartAt(nint site)
        {
            _spin = SpinLanes<Lanes128<double>, TCount>.Broadcast(_spins + site, _pitch);
            _projection = _mirror.Project(_spin);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly int IsBondTo(nint site) =>
            (int)_mirror.Bonds(_spin, _projection, SpinLanes<Lanes128<double>, TCount>.Broadcast(_spins + site, _pitch)) & 1;
    }
}
