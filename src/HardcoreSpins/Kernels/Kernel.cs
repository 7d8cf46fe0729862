namespace HardcoreSpins;

/// <summary>
/// One way to hold spins and move them. A kernel says which points it can run, makes their lattices, and gives the figures from
/// which costs are forecast and default steps are tuned. To add one, derive from this class and from <see cref="Lattice"/>, and
/// put it into <see cref="All"/>.
/// </summary>
internal abstract class Kernel
{
    public static SquareKernel Square { get; } = new();

    public static PeriodicKernel Periodic { get; } = new();

    public static GraphKernel Graph { get; } = new();

    /// <summary>
    /// In order of preference. Kernels use their random numbers differently, so a point that has stored runs must never pass
    /// from one kernel to another.
    /// </summary>
    public static IReadOnlyList<Kernel> All { get; } = [Square, Periodic, Graph];

    /// <summary>As <c>hcspins describe</c> spells it.</summary>
    public abstract string Name { get; }

    /// <summary>
    /// The longest side √V of a plane lattice on which sweeps renew the spin waves more cheaply than aimed moves do. It is 0 if
    /// they never do. Stored searches depend on it.
    /// </summary>
    public virtual int LongestSideForSweeps => 0;

    /// <summary>The first kernel that can run a point.</summary>
    public static Kernel For(Point point) => All.First(kernel => kernel.CanRun(point));

    public abstract bool CanRun(Point point);

    /// <summary>A lattice whose spins are yet to be written, for a point that this kernel <see cref="CanRun"/>.</summary>
    public abstract Lattice CreateLattice(LatticeSample sample, InstructionSet instructions);

    public abstract KernelCosts CostsOf(Point point);

    /// <summary>
    /// Cluster estimators pay when the lattice has room for more than this many clusters of the mean size. They need the
    /// site-by-site move, which loses more time the larger the clusters are. Stored searches depend on this figure.
    /// </summary>
    public abstract double FewestDomainsForEstimators(double clusterSize);

    /// <summary>Whether <see cref="Lattice.MeasureQuickly"/> works in single precision for this model.</summary>
    public virtual bool CanMeasureInSinglePrecision(Model model) => false;
}
