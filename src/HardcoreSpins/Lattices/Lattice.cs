namespace HardcoreSpins;

/// <summary>
/// A configuration of spins and the moves on it. Spins are points of its <see cref="Ring"/>, so those of an exclusion model are
/// staggered. One thread may use a lattice at a time.
/// </summary>
public abstract class Lattice
{
    private protected Lattice(Point point) => (Point, Ring) = (point, Ring.Of(point.Model));

    public Point Point { get; }

    public Torus Size => Point.Size;

    public Ring Ring { get; }

    /// <summary>The spin's point on the <see cref="Ring"/>.</summary>
    public abstract uint this[int x, int y] { get; }

    /// <summary>A lattice in its starting state, on the fastest kernel that this processor runs.</summary>
    public static Lattice Create(Point point, Start start, ref RandomStream random)
    {
        var lattice = LatticeFactory.Create(point, LatticeFactory.Best);
        StartingStates.Fill(lattice, start, ref random);
        return lattice;
    }

    /// <summary>The spin's true direction as a fraction of a turn, with the staggering undone.</summary>
    public double Direction(int x, int y)
    {
        var isTurned = Point.Model.Sense == Sense.Exclusion && (x + y) % 2 == 1;
        return (double)Ring.Add(this[x, y], isTurned ? (uint)(Ring.Size / 2) : 0) / Ring.Size;
    }

    /// <summary>Copies row <paramref name="y"/> to the start of <paramref name="spins"/>.</summary>
    public abstract void ReadRow(int y, Span<uint> spins);

    /// <summary>One move: σ → axis − σ on the cluster of site (x, y). Returns the cluster's size.</summary>
    public abstract int Reflect(int x, int y, uint axis);

    /// <summary>Moves from random sites about random axes. Returns the sum of their cluster sizes.</summary>
    public long Reflect(int moves, ref RandomStream random) => Reflect(moves, ref random, null, null);

    /// <summary>
    /// Moves from random sites, each about an axis that takes the site's spin by one to two half windows, either way. The move
    /// back is as likely, so they are exact. At small Δ most other axes only turn the whole lattice over, which renews nothing.
    /// </summary>
    public abstract void ReflectAimed(int moves, ref RandomStream random);

    /// <summary>One sweep that mirrors every spin inside the window that its neighbours leave it.</summary>
    public abstract void Overrelax();

    /// <summary>The standard observables of this one configuration.</summary>
    public abstract Observation Measure();

    /// <summary>Whether every pair of neighbours keeps the constraint.</summary>
    public bool IsAllowed()
    {
        uint[] row = new uint[Size.Width], above = new uint[Size.Width];
        ReadRow(Size.Length - 1, above);
        for (var y = 0; y < Size.Length; y++, (row, above) = (above, row))
        {
            ReadRow(y, row);
            for (var x = 0; x < row.Length; x++)
            {
                if (row[x] >= Ring.Size || !Ring.Allows(row[x], above[x]) || !Ring.Allows(row[x], row[x == 0 ? ^1 : x - 1]))
                    return false;
            }
        }
        return true;
    }

    /// <summary>Tells the kernel what size of cluster to expect next. It changes the speed and nothing else.</summary>
    internal abstract void ExpectClusters(int size);

    /// <summary>The moves assume an allowed configuration, so the caller must end with one.</summary>
    internal abstract void WriteRow(int y, ReadOnlySpan<uint> spins);

    /// <summary>A row as it is stored (see <see cref="SpinFormat"/>), valid while the lattice is kept alive.</summary>
    internal abstract Span<byte> RowBytes(int y);

    internal abstract long Reflect(int moves, ref RandomStream random, IClusterSizeRecorder? sizes, ClusterEstimator? estimator);
}
