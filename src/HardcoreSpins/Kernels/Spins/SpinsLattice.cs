using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// What the lattices of the periodic kernel and of the graph kernel share: <see cref="HardcoreSpins.Spins"/> of any kind, a
/// <see cref="HardcoreSpins.Pocket"/>, and the choice of each move's site and mirror.
/// </summary>
internal abstract class SpinsLattice(LatticeSample sample, Spins spins, Pocket pocket) : Lattice(sample)
{
    // The pocket is the quickest way through an island of at most so many sites.
    private const int SmallIsland = 64;

    // Null if any site may begin a move. That includes a sample that has no sites at all, in which no move matters.
    private readonly SiteGraph? _whereSitesLack =
        sample.PresentSites < sample.Point.Sites && sample.PresentSites > 0 ? sample.Graph : null;

    private readonly bool _isOnePiece = sample.Point.Model.Geometry is { IsWhole: true, IsConnected: true };

    internal override int StoredRows => Sites.Rows * Spins.Planes;

    protected Spins Spins { get; } = spins;

    protected Pocket Pocket { get; } = pocket;

    private RingSpins RingSpins =>
        Spins as RingSpins ?? throw new NotSupportedException("Spins of three or four components lie on no ring.");

    public override uint this[int x, int y] => KeptAlive(RingSpins.Row(y)[x]);

    public override void ReadRow(int y, Span<uint> spins)
    {
        RingSpins.Row(y).CopyTo(spins);
        GC.KeepAlive(this);
    }

    public override int Reflect(int x, int y, uint axis)
    {
        RingSpins.Axis = CheckedAxis(axis);
        return KeptAlive(Move(Spins.Layout.OffsetOf(x, y)));
    }

    public override int Reflect(int x, int y, ReadOnlySpan<double> normal)
    {
        if (Spins is not VectorSpins vectors)
            return base.Reflect(x, y, normal);
        vectors.SetMirror(normal);
        return KeptAlive(Move(Spins.Layout.OffsetOf(x, y)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ReflectAimed(int moves, ref RandomStream random)
    {
        for (var move = 0; move < moves; move++)
        {
            var site = NextSite(ref random);
            Spins.AimMirror(site, ref random);

            // A frustrated spin moves only if its cluster is that spin alone.
            if (!Point.Model.IsFrustrated)
                Move(site);
            else if (Spins.Grow(Pocket, site, limit: 1))
                ReflectPocket();
        }
        GC.KeepAlive(this);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override void ReflectIslands(ref RandomStream random)
    {
        if (_isOnePiece)
            return;
        var islands = Graph.Islands;
        for (var island = 0; island < islands.Count; island++)
        {
            var sites = islands[island];
            var site = Spins.Layout.OffsetOf(sites[(int)random.NextBelow((ulong)sites.Length)]);
            Spins.DrawMirror(ref random);
            if (Spins.Grow(Pocket, site, SmallIsland))
                ReflectPocket();
            else
                Move(site);
        }
        GC.KeepAlive(this);
    }

    internal override void CountBonds(ReadOnlySpan<uint> axes, Span<uint> counts)
    {
        for (var i = 0; i < axes.Length; i++)
        {
            RingSpins.Axis = axes[i];
            counts[i] = (uint)CountBonds();
        }
        GC.KeepAlive(this);
    }

    internal override long CountBonds(ref RandomStream random)
    {
        Spins.DrawMirror(ref random);
        return KeptAlive(CountBonds());
    }

    internal override void DecideBonds(Span<bool> occupied, ref RandomStream random)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(occupied.Length, Graph.BondCount);
        Spins.DrawMirror(ref random);
        Spins.FindBonds(Graph, occupied);
        GC.KeepAlive(this);
    }

    internal override void WriteStaggered(int x, int y, ReadOnlySpan<double> spin)
    {
        if (Spins is VectorSpins vectors)
            vectors.Write(Spins.Layout.OffsetOf(x, y), spin);
        else
            base.WriteStaggered(x, y, spin);
        GC.KeepAlive(this);
    }

    internal override void ReadStaggered(int x, int y, Span<double> spin)
    {
        if (Spins is VectorSpins vectors)
            vectors.Read(Spins.Layout.OffsetOf(x, y), spin);
        else
            base.ReadStaggered(x, y, spin);
        GC.KeepAlive(this);
    }

    internal override void WriteRow(int y, ReadOnlySpan<uint> spins)
    {
        spins[..Size.Width].CopyTo(RingSpins.Row(y));
        GC.KeepAlive(this);
    }

    internal override Span<byte> RowBytes(int y) => Spins.RowBytes(y % Spins.Planes, y / Spins.Planes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override long Reflect(int moves, ref RandomStream random, IClusterSizeRecorder? sizes, ClusterEstimator? estimator)
    {
        long total = 0;
        for (var move = 0; move < moves; move++)
        {
            var site = NextSite(ref random);
            Spins.DrawMirror(ref random);
            var size = estimator is null ? Move(site) : MoveAndEstimate(site, estimator);
            sizes?.Record(size);
            total += size;
        }
        return KeptAlive(total);
    }

    /// <summary>Reflects the cluster of the site at an offset in the current mirror, and returns its size.</summary>
    protected abstract int Move(int site);

    /// <summary>The occupied bonds of the whole lattice for the current mirror.</summary>
    protected abstract long CountBonds();

    /// <summary>Gives the estimator a cluster that is yet to be reflected.</summary>
    protected abstract void Estimate(ReadOnlySpan<int> cluster, ClusterEstimator estimator);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int ReflectPocket()
    {
        Spins.Reflect(Pocket.Cluster);
        return Pocket.Cluster.Length;
    }

    // The buffers are reached through pointers, which do not keep them alive.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected T KeptAlive<T>(T result)
    {
        GC.KeepAlive(this);
        return result;
    }

    private protected override bool KeepsConstraint()
    {
        var layout = Spins.Layout;
        if (!Sites.Geometry.IsWhole)
            return KeptAlive(Graph.Bonds().All(bond => Spins.Allows(layout.OffsetOf(bond.Site), layout.OffsetOf(bond.Other))));
        if (Spins is not VectorSpins)
            return base.KeepsConstraint();
        var width = Size.Width;
        foreach (var (row, otherRow, shift) in Sites.RowBonds())
        {
            for (var x = 0; x < width; x++)
            {
                if (!Spins.Allows(row * layout.Stride + x, otherRow * layout.Stride + (x + shift + width) % width))
                    return KeptAlive(false);
            }
        }
        return KeptAlive(true);
    }

    /// <summary>The offset of a random site among those that are present.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextSite(ref RandomStream random)
    {
        while (true)
        {
            var row = (int)random.NextBelow((ulong)Sites.Rows);
            var x = (int)random.NextBelow((ulong)Sites.Width);
            if (_whereSitesLack is null || _whereSitesLack.IsPresent(row * Sites.Width + x))
                return row * Spins.Layout.Stride + x;
        }
    }

    private int MoveAndEstimate(int site, ClusterEstimator estimator)
    {
        Spins.Grow(Pocket, site, int.MaxValue);
        Estimate(Pocket.Cluster, estimator);
        return ReflectPocket();
    }
}
