using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HardcoreSpins;

/// <summary>
/// The pressure of XY spins from their <see cref="Arcs"/>, a vector of sites at a time, on a lattice of cells. Each column has a
/// sum of its own, so the order of the additions does not depend on the width of the vectors.
/// </summary>
internal sealed unsafe class RowArcPressure : PressureEstimator
{
    // The lanes of the widest vector.
    private const int MostLanes = CacheLine.Bytes / sizeof(uint);

    // Narrower rows would leave most lanes idle. The sort takes a time that grows as the square of the neighbours.
    private const int LeastWidth = 4, MostNeighbours = 64;
    private const int MostInRegisters = 6, MostMaskedInRegisters = 4;

    // Only signed integers can be converted to doubles in one instruction, so lengths are stored less this.
    private const uint SignOffset = 1u << 31;

    private readonly InstructionSet _instructions;
    private readonly BondMask? _mask;
    private readonly int _width, _rows, _reach, _stride;

    // A copy of the spins. Each row is continued periodically for _reach columns on both sides.
    private readonly AlignedBuffer<uint> _spins;

    // The rows whose sites have neighbours. A row with fewer than MostInRegisters repeats its last, which changes no arc.
    private readonly Row[] _linkedRows;
    private readonly Neighbour[] _neighbours;

    // A vector for each neighbour of the sites in hand.
    private readonly AlignedBuffer<uint> _depths;

    // k and w for the row in hand, and the sum of k/w down each column.
    private readonly AlignedBuffer<uint> _counts, _lengths;
    private readonly AlignedBuffer<double> _columnSums;

    public RowArcPressure(Lattice sample, InstructionSet instructions)
    {
        var map = sample.Sites;
        var geometry = map.Geometry;
        _instructions = instructions;
        _mask = sample.Mask;
        _width = map.Width;
        _rows = map.Rows;
        _reach = geometry.Reach;
        _stride = StrideOf(_width);
        _spins = new(_rows * _stride + MostLanes);
        _depths = new(geometry.MostNeighbours * MostLanes);
        _counts = new(_stride);
        _lengths = new(_stride);
        _columnSums = new(_stride);

        // The spare line between two rows holds the right margin of one and the left margin of the next.
        Assumption.Check(2 * _reach <= MostLanes && _reach <= _width);
        Assumption.Check(SpinFormat.Of(sample.Ring) is { Bytes: sizeof(uint), Shift: 0 } && sample.StoredRows == _rows);

        SiteOffset[][] offsetsOfBasis = [.. Enumerable.Range(0, geometry.Basis.Count).Select(geometry.NeighboursOf)];
        List<Neighbour> neighbours = [];
        List<Row> rows = [];
        for (var row = 0; row < _rows; row++)
        {
            var offsets = offsetsOfBasis[row % offsetsOfBasis.Length];
            if (offsets.Length == 0)
                continue;
            rows.Add(new(StartOf(row), neighbours.Count, offsets.Length));
            foreach (var offset in offsets)
                neighbours.Add(new(StartOf(map.Step(0, row, offset).Row) + offset.X, _mask?.PlaceOf(row, offset) ?? 0));
            neighbours.AddRange(Enumerable.Repeat(neighbours[^1], Math.Max(0, MostInRegisters - offsets.Length)));
        }
        _linkedRows = [.. rows];
        _neighbours = [.. neighbours];
        Assumption.Check(neighbours.All(neighbour => _spins.Holds(_spins.Start + neighbour.Spins, _stride - MostLanes)));
    }

    public static bool Suits(Point point)
    {
        var geometry = point.Model.Geometry;
        return point.Size.Width >= Math.Max(LeastWidth, geometry.Reach) && geometry.MostNeighbours <= MostNeighbours;
    }

    public static new MeasurementCost CostOf(Point point)
    {
        var width = point.Size.Width;
        var neighbours = point.Model.Geometry.MeanNeighbours;
        var lanesPerSite = (double)(StrideOf(width) - MostLanes) / width;
        var perLane = point.Model.Geometry.IsWhole ? 0.02 * neighbours * neighbours : 0.06 * neighbours * neighbours;
        var tableBytes = sizeof(Row) + sizeof(Neighbour) * Math.Max(MostInRegisters, neighbours);
        var bytesPerRow = sizeof(uint) * StrideOf(width) + tableBytes;
        return new(perLane * lanesPerSite, (long)Math.Ceiling(bytesPerRow / width));
    }

    public override double Estimate(Lattice lattice)
    {
        var sums = _columnSums.Span;
        sums.Clear();
        if (_instructions == InstructionSet.Avx512)
            AddRows<Lanes512<uint>, Lanes512<double>>(lattice);
        else if (_instructions == InstructionSet.Avx2)
            AddRows<Lanes256<uint>, Lanes256<double>>(lattice);
        else
            AddRows<Lanes128<uint>, Lanes128<double>>(lattice);

        // The lanes beyond the width hold anything.
        var total = 0.0;
        foreach (var sum in sums[.._width])
            total += sum;
        GC.KeepAlive(this);
        return total * new Arcs(lattice.Ring).PointsPerRadian / lattice.Point.Sites;
    }

    // Whole vectors, and a spare line.
    private static int StrideOf(int width) => ((width + MostLanes - 1) / MostLanes + 1) * MostLanes;

    private int StartOf(int row) => MostLanes + row * _stride;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRows<TLanes, TDoubles>(Lattice lattice)
        where TLanes : struct, ILanes<TLanes, uint>
        where TDoubles : struct, ILanes<TDoubles, double>
    {
        CopySpins<TLanes>(lattice);
        var reach = RingConstraint.Reach(lattice.Ring);
        var arcs = new Arcs(lattice.Ring);
        foreach (ref readonly var row in _linkedRows.AsSpan())
        {
            if (_mask is null && row.Count <= MostInRegisters)
                FindArcsInRegisters<TLanes>(row, reach, arcs);
            else if (_mask is not null && row.Count <= MostMaskedInRegisters)
                FindMaskedArcsInRegisters<TLanes>(_mask, row, reach, arcs);
            else
                FindArcsInMemory<TLanes>(row, reach, arcs);
            AddToColumns<TDoubles>();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopySpins<TLanes>(Lattice lattice) where TLanes : struct, ILanes<TLanes, uint>
    {
        nint width = _width;
        for (var row = 0; row < _rows; row++)
        {
            var spins = _spins.Start + StartOf(row);
            Assumption.Assert(_spins.Holds(spins - _reach, width + 2 * _reach));

            // XY spins are stored as they are. A row is too short for a call of memmove to pay.
            fixed (uint* stored = MemoryMarshal.Cast<byte, uint>(lattice.RowBytes(row)))
            {
                nint x = 0;
                for (; x + TLanes.Count <= width; x += TLanes.Count)
                    TLanes.Load(stored + x).Store(spins + x);
                for (; x < width; x++)
                    spins[x] = stored[x];
                for (nint i = 0; i < _reach; i++)
                {
                    spins[width + i] = stored[i];
                    spins[-1 - i] = stored[width - 1 - i];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FindArcsInRegisters<TLanes>(in Row row, uint reach, Arcs arcs) where TLanes : struct, ILanes<TLanes, uint>
    {
        var neighbours = _neighbours.AsSpan(row.FirstNeighbour, MostInRegisters);
        var window = TLanes.Broadcast(arcs.Window - SignOffset);
        var forbidden = TLanes.Broadcast(arcs.Forbidden);
        var toEdge = TLanes.Broadcast(reach);
        var counts = _counts.Start;
        var lengths = _lengths.Start;
        var spins = _spins.Start;
        for (nint x = 0, width = _width; x < width; x += TLanes.Count, spins += TLanes.Count)
        {
            var edges = TLanes.Load(spins + row.Spins) + toEdge;
            var a = edges - TLanes.Load(spins + neighbours[0].Spins);
            var b = edges - TLanes.Load(spins + neighbours[1].Spins);
            var c = edges - TLanes.Load(spins + neighbours[2].Spins);
            var d = edges - TLanes.Load(spins + neighbours[3].Spins);
            ArcLanes.SortFour(ref a, ref b, ref c, ref d);
            var count = TLanes.Broadcast(1);
            var length = window;
            if (row.Count > 4)
            {
                var e = edges - TLanes.Load(spins + neighbours[4].Spins);
                var f = edges - TLanes.Load(spins + neighbours[5].Spins);
                ArcLanes.MergeTwo(ref a, ref b, ref c, ref d, ref e, ref f);
                ArcLanes.CrossGap(e - d, forbidden, ref count, ref length);
                ArcLanes.CrossGap(f - e, forbidden, ref count, ref length);
            }
            ArcLanes.CrossGap(b - a, forbidden, ref count, ref length);
            ArcLanes.CrossGap(c - b, forbidden, ref count, ref length);
            ArcLanes.CrossGap(d - c, forbidden, ref count, ref length);
            count.Store(counts + x);
            length.Store(lengths + x);
        }
    }

    /// <summary>A missing neighbour gets the depth of one that is there, which leaves the arcs as they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindMaskedArcsInRegisters<TLanes>(BondMask mask, in Row row, uint reach, Arcs arcs)
        where TLanes : struct, ILanes<TLanes, uint>
    {
        var neighbours = _neighbours.AsSpan(row.FirstNeighbour, MostMaskedInRegisters);
        var bondsToA = mask.BondsAt(neighbours[0].Bonds);
        var bondsToB = mask.BondsAt(neighbours[1].Bonds);
        var bondsToC = mask.BondsAt(neighbours[2].Bonds);
        var bondsToD = mask.BondsAt(neighbours[3].Bonds);
        var forbidden = TLanes.Broadcast(arcs.Forbidden);
        var spins = _spins.Start;
        for (var x = 0; x < _width; x += TLanes.Count, spins += TLanes.Count)
        {
            var hasA = TLanes.Mask(BondMask.From(bondsToA, x));
            var hasB = TLanes.Mask(BondMask.From(bondsToB, x));
            var hasC = TLanes.Mask(BondMask.From(bondsToC, x));
            var hasD = TLanes.Mask(BondMask.From(bondsToD, x));
            var edges = TLanes.Load(spins + row.Spins) + TLanes.Broadcast(reach);
            var a = edges - TLanes.Load(spins + neighbours[0].Spins);
            var b = edges - TLanes.Load(spins + neighbours[1].Spins);
            var c = edges - TLanes.Load(spins + neighbours[2].Spins);
            var d = edges - TLanes.Load(spins + neighbours[3].Spins);

            // The first that is there passes its depth on to those that are not.
            a = TLanes.Select(hasA, a, TLanes.Select(hasB, b, TLanes.Select(hasC, c, d)));
            b = TLanes.Select(hasB, b, a);
            c = TLanes.Select(hasC, c, a);
            d = TLanes.Select(hasD, d, a);
            ArcLanes.SortFour(ref a, ref b, ref c, ref d);
            var count = TLanes.Broadcast(1) & (hasA | hasB | hasC | hasD);
            var length = TLanes.Broadcast(arcs.Window - SignOffset);
            ArcLanes.CrossGap(b - a, forbidden, ref count, ref length);
            ArcLanes.CrossGap(c - b, forbidden, ref count, ref length);
            ArcLanes.CrossGap(d - c, forbidden, ref count, ref length);
            count.Store(_counts.Start + x);
            length.Store(_lengths.Start + x);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindArcsInMemory<TLanes>(in Row row, uint reach, Arcs arcs) where TLanes : struct, ILanes<TLanes, uint>
    {
        ReadOnlySpan<Neighbour> neighbours = _neighbours.AsSpan(row.FirstNeighbour, row.Count);
        var forbidden = TLanes.Broadcast(arcs.Forbidden);
        var spins = _spins.Start;
        var depths = _depths.Start;
        var end = depths + neighbours.Length * TLanes.Count;
        for (var x = 0; x < _width; x += TLanes.Count, spins += TLanes.Count)
        {
            var edges = TLanes.Load(spins + row.Spins) + TLanes.Broadcast(reach);
            for (var i = 0; i < neighbours.Length; i++)
                (edges - TLanes.Load(spins + neighbours[i].Spins)).Store(depths + i * TLanes.Count);

            var count = TLanes.Broadcast(1);
            if (_mask is not null)
                count &= TLanes.Mask(ReplaceMissing<TLanes>(_mask, neighbours, x));
            var length = TLanes.Broadcast(arcs.Window - SignOffset);
            if (arcs.MayBeSeveral)
            {
                ArcLanes.Sort<TLanes>(depths, end);
                for (var next = depths + TLanes.Count; next < end; next += TLanes.Count)
                    ArcLanes.CrossGap(TLanes.Load(next) - TLanes.Load(next - TLanes.Count), forbidden, ref count, ref length);
            }
            else
                length -= ArcLanes.Spread<TLanes>(depths, end);
            count.Store(_counts.Start + x);
            length.Store(_lengths.Start + x);
        }
    }

    /// <summary>
    /// Gives each missing neighbour the depth of one that is there, which leaves the arcs as they are. Returns a bit for each
    /// site that has any neighbour.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong ReplaceMissing<TLanes>(BondMask mask, ReadOnlySpan<Neighbour> neighbours, int x)
        where TLanes : struct, ILanes<TLanes, uint>
    {
        var hasNeighbour = 0UL;
        var standIn = TLanes.Broadcast(0);
        for (var i = 0; i < neighbours.Length; i++)
        {
            var present = BondMask.From(mask.BondsAt(neighbours[i].Bonds), x);
            hasNeighbour |= present;
            standIn = TLanes.Select(TLanes.Mask(present), TLanes.Load(_depths.Start + i * TLanes.Count), standIn);
        }
        for (var i = 0; i < neighbours.Length; i++)
        {
            var present = BondMask.From(mask.BondsAt(neighbours[i].Bonds), x);
            var depth = _depths.Start + i * TLanes.Count;
            TLanes.Select(TLanes.Mask(present), TLanes.Load(depth), standIn).Store(depth);
        }
        return hasNeighbour;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToColumns<TDoubles>() where TDoubles : struct, ILanes<TDoubles, double>
    {
        var signOffset = TDoubles.Broadcast(SignOffset);
        var counts = _counts.Start;
        var lengths = _lengths.Start;
        var sums = _columnSums.Start;
        for (nint x = 0, width = _width; x < width; x += TDoubles.Count)
        {
            var length = TDoubles.Convert(lengths + x) + signOffset;
            (TDoubles.Load(sums + x) + TDoubles.Convert(counts + x) / length).Store(sums + x);
        }
    }

    /// <param name="Spins">Where the row's first site lies in the copy of the spins.</param>
    /// <param name="FirstNeighbour">Where its neighbours begin in their list.</param>
    /// <param name="Count">How many it has.</param>
    private readonly record struct Row(int Spins, int FirstNeighbour, int Count);

    /// <summary>One neighbour of each site of a row.</summary>
    /// <param name="Spins">Where the neighbour of the row's first site lies in the copy of the spins.</param>
    /// <param name="Bonds">Where the mask, if there is one, keeps the bonds to it.</param>
    private readonly record struct Neighbour(int Spins, int Bonds);
}
