namespace HardcoreSpins;

/// <summary>
/// A configuration of spins and the moves on it. A site is (x, y), with y a row of <see cref="Sites"/>. XY and clock spins are
/// points of the <see cref="Ring"/>, so those of an exclusion model are staggered; the members that speak of the ring throw
/// <see cref="NotSupportedException"/> for spins of three or four components. One thread may use a lattice at a time.
/// </summary>
public abstract class Lattice
{
    private readonly LatticeSample _sample;

    private protected Lattice(LatticeSample sample)
    {
        _sample = sample;
        Point = sample.Point;
        Ring = Ring.Of(Point.Model);
        Sites = new(Point);
    }

    public Point Point { get; }

    public Torus Size => Point.Size;

    public Ring Ring { get; }

    public SiteMap Sites { get; }

    /// <summary>The sites and bonds of this sample. For a whole lattice they are listed when this is first asked for.</summary>
    public SiteGraph Graph => _sample.Graph;

    /// <summary>The bonds that this sample has.</summary>
    public long BondCount => _sample.BondCount;

    /// <inheritdoc cref="LatticeSample.Mask"/>
    internal BondMask? Mask => _sample.Mask;

    /// <summary>The spin's point on the <see cref="Ring"/>.</summary>
    public abstract uint this[int x, int y] { get; }

    /// <summary>
    /// A lattice in its starting state, on the fastest kernel that this processor runs. A diluted lattice or a random graph draws
    /// its sample from the stream too.
    /// </summary>
    /// <exception cref="ModelException">The model is frustrated, and no start was found.</exception>
    public static Lattice Create(Point point, Start start, ref RandomStream random)
    {
        var disorder = point.Model.Geometry.HasDisorder ? new Disorder((long)random.NextBits()) : default;
        return Create(point, disorder, start, ref random);
    }

    /// <summary>The same for a given sample, such as <see cref="ChainSpec.Disorder"/>.</summary>
    /// <exception cref="ModelException">The model is frustrated, and no start was found.</exception>
    public static Lattice Create(Point point, Disorder disorder, Start start, ref RandomStream random)
    {
        var lattice = LatticeFactory.Create(point, LatticeFactory.Best, disorder);
        StartingStates.Fill(lattice, start, ref random);
        return lattice;
    }

    /// <summary>The kernel that runs a point: <c>square</c>, <c>periodic</c> or <c>graph</c>.</summary>
    public static string KernelName(Point point) => Kernel.For(point).Name;

    /// <summary>Replaces all spins. Each XY spin becomes the nearest point of its ring.</summary>
    /// <param name="spins">
    /// The components of one site after another, by their numbers in the <see cref="Graph"/>, as <see cref="Spin"/> gives them.
    /// Only a spin's direction counts. A missing site needs one too.
    /// </param>
    /// <exception cref="ModelException">They are no allowed configuration. The lattice is then as it was.</exception>
    public void SetSpins(ReadOnlySpan<double> spins) => SpinSetter.Set(this, spins);

    /// <summary>The spin's true direction as a fraction of a turn, with the staggering undone.</summary>
    public double Direction(int x, int y) => (double)Ring.Add(this[x, y], Staggering(x, y)) / Ring.Size;

    /// <summary>The components of a spin of any kind, as a unit vector, with the staggering undone.</summary>
    public double[] Spin(int x, int y)
    {
        var spin = new double[Point.Model.Components];
        ReadStaggered(x, y, spin);
        return IsTurned(x, y) ? Array.ConvertAll(spin, component => -component) : spin;
    }

    /// <summary>Whether a site's spin is held turned by π, as the odd sublattice of an unfrustrated exclusion model is.</summary>
    public bool IsTurned(int x, int y) =>
        Point.Model is { Sense: Sense.Exclusion, IsFrustrated: false } && Sites.ColourOf(x, y) == 1;

    /// <summary>Copies row <paramref name="y"/> to the start of <paramref name="spins"/>.</summary>
    public abstract void ReadRow(int y, Span<uint> spins);

    /// <summary>One move: σ → axis − σ on the cluster of site (x, y). Returns the cluster's size.</summary>
    public abstract int Reflect(int x, int y, uint axis);

    /// <summary>The same for three or four components: s → s − 2(s·r)r, with r along <paramref name="normal"/>.</summary>
    public virtual int Reflect(int x, int y, ReadOnlySpan<double> normal) =>
        throw new NotSupportedException("XY and clock spins are reflected about an axis on their ring.");

    /// <summary>Moves from random sites about random axes. Returns the sum of their cluster sizes.</summary>
    public long Reflect(int moves, ref RandomStream random) => Reflect(moves, ref random, null, null);

    /// <summary>
    /// Moves from random sites, each about an axis that takes the site's spin by one to two half windows, either way. The move
    /// back is as likely, so they are exact. At small Δ most other axes only turn the whole lattice over, which renews nothing.
    /// In a frustrated model any neighbour that joined would take the whole lattice along, so the jumps are small there, and a
    /// move is made only if its spin can make it alone.
    /// </summary>
    public abstract void ReflectAimed(int moves, ref RandomStream random);

    /// <summary>
    /// One sweep that mirrors every spin inside the window that its neighbours leave it. A spin of three or four components is
    /// turned by π about the sum of its neighbours instead, if they allow it.
    /// </summary>
    public abstract void Overrelax();

    /// <summary>The standard observables of this one configuration.</summary>
    public abstract Observation Measure();

    /// <summary>Whether every pair of neighbours keeps the constraint.</summary>
    public bool IsAllowed() => KeepsConstraint();

    /// <summary>The measurement of <see cref="StepPlan.SinglePrecision"/>. Kernels that have none make the usual one.</summary>
    internal virtual Observation MeasureQuickly() => Measure();

    /// <summary>One with the same sites and bonds, for a point that differs only in Δ. Its spins are not set yet.</summary>
    internal Lattice SiblingAt(Point point) =>
        Kernel.For(point).CreateLattice(new(point, original: _sample), LatticeFactory.Best);

    /// <summary>How far along the ring a site's spin is held from its true direction.</summary>
    internal uint Staggering(int x, int y) => IsTurned(x, y) ? (uint)(Ring.Size / 2) : 0;

    /// <summary>
    /// One move in each of the <see cref="Islands"/>. A move from a random site would reach a small island only once in about V
    /// moves, and it would remember its start for as long. The islands do not depend on the spins, so this is exact.
    /// </summary>
    internal virtual void ReflectIslands(ref RandomStream random)
    {
    }

    /// <summary>The rows that <see cref="RowBytes"/> has.</summary>
    internal virtual int StoredRows => Sites.Rows;

    /// <summary>Tells the kernel what size of cluster to expect next. It changes the speed and nothing else.</summary>
    internal abstract void ExpectClusters(int size);

    /// <summary>The moves assume an allowed configuration, so the caller must end with one.</summary>
    internal abstract void WriteRow(int y, ReadOnlySpan<uint> spins);

    /// <summary>A row as it is stored (see <see cref="SpinFormat"/>), valid while the lattice is kept alive.</summary>
    internal abstract Span<byte> RowBytes(int y);

    /// <summary>Moves from random sites about random axes. Returns the sum of their cluster sizes.</summary>
    /// <param name="sizes">Is told the size of each cluster.</param>
    /// <param name="estimator">Is given each cluster's estimates of χ and F.</param>
    internal abstract long Reflect(int moves, ref RandomStream random, IClusterSizeRecorder? sizes, ClusterEstimator? estimator);

    /// <summary>A spin's components as it is held.</summary>
    internal virtual void ReadStaggered(int x, int y, Span<double> spin) =>
        (spin[1], spin[0]) = Trig.SinCosOfTurns((double)this[x, y] / Ring.Size);

    /// <summary>Sets a spin of three or four components. The caller must end with an allowed configuration.</summary>
    internal virtual void WriteStaggered(int x, int y, ReadOnlySpan<double> spin) =>
        throw new NotSupportedException("XY and clock spins are written as points of their ring.");

    /// <summary>For each axis, the number of bonds that its mirror would break if it reflected one end alone.</summary>
    internal abstract void CountBonds(ReadOnlySpan<uint> axes, Span<uint> counts);

    /// <summary>The same number for one random mirror, and for any kind of spin.</summary>
    internal virtual long CountBonds(ref RandomStream random)
    {
        Span<uint> count = stackalloc uint[1];
        CountBonds([Ring.NextAxis(ref random)], count);
        return count[0];
    }

    /// <summary>Draws a mirror, and occupies the bonds that it would break if it reflected one end alone.</summary>
    internal abstract void DecideBonds(OccupiedBonds bonds, ref RandomStream random);

    /// <summary>
    /// The same for the bonds of the <see cref="Graph"/>, in their order. The square kernel has only the other.
    /// </summary>
    internal virtual void DecideBonds(Span<bool> occupied, ref RandomStream random) =>
        throw new NotSupportedException("This lattice decides its bonds by rows.");

    private protected uint CheckedAxis(uint axis) => axis < Ring.Size && axis % Ring.Unit == 0
        ? axis
        : throw new ArgumentOutOfRangeException(nameof(axis), "An axis is a multiple of the ring's unit, below its size.");

    private protected virtual bool KeepsConstraint()
    {
        var ring = Ring;
        var width = Size.Width;
        uint[] spins = new uint[width], others = new uint[width];
        foreach (var (row, otherRow, shift) in Sites.RowBonds())
        {
            ReadRow(row, spins);
            ReadRow(otherRow, others);
            var other = (shift + width) % width;
            for (var x = 0; x < width; x++)
            {
                var areOnRing = Math.Max(spins[x], others[other]) < ring.Size;
                if (!areOnRing || !ring.Allows(spins[x], others[other]))
                    return false;
                other = other + 1 == width ? 0 : other + 1;
            }
        }
        return true;
    }
}
