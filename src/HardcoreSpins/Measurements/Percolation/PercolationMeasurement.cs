namespace HardcoreSpins;

/// <summary>Decides every bond for one random mirror, and surveys all the clusters that a move about it could reflect.</summary>
internal sealed class PercolationMeasurement : IMeasurement
{
    public const int LargestCluster = 0;

    /// <summary>Σ|C|²/V over the clusters C.</summary>
    public const int ClusterMoment = 1;

    /// <summary>Whether clusters wind round any side of the torus, and round every one.</summary>
    public const int WrapEither = 2, WrapBoth = 3;

    /// <summary>Only in the plane.</summary>
    public const int LargestHull = 4;

    private readonly Point _point;
    private readonly ClusterCensus _census;
    private readonly HullWalker? _hulls;

    // The tuned kernel keeps its bonds in tiles, so its spins are copied to a general lattice.
    private readonly uint[] _row;
    private GeneralLattice? _copy;

    public PercolationMeasurement(Point point)
    {
        (_point, Bonds, _row) = (point, new(point), new uint[point.Size.Width]);
        (_census, _hulls) = (new(Bonds), Slots(point) > LargestHull ? new(Bonds) : null);
    }

    public OccupiedBonds Bonds { get; }

    public static int Slots(Point point) => point.Size.Dimensions == 2 ? LargestHull + 1 : LargestHull;

    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        (lattice as GeneralLattice ?? CopyOf(lattice)).DecideBonds(Bonds, ref random);
        Survey(sums);
    }

    /// <summary>Adds what the <see cref="Bonds"/> give as they stand.</summary>
    public void Survey(Span<double> sums)
    {
        var (largest, squares, wrappedSides) = _census.Take();
        sums[LargestCluster] += largest;
        sums[ClusterMoment] += (double)squares / _point.Sites;
        sums[WrapEither] += wrappedSides > 0 ? 1 : 0;
        sums[WrapBoth] += wrappedSides == _point.Size.Dimensions ? 1 : 0;
        if (_hulls is not null)
            sums[LargestHull] += _hulls.Longest();
    }

    private GeneralLattice CopyOf(Lattice lattice)
    {
        _copy ??= LatticeFactory.General(_point, LatticeFactory.Best);
        for (var row = 0; row < lattice.Sites.Rows; row++)
        {
            lattice.ReadRow(row, _row);
            _copy.WriteRow(row, _row);
        }
        return _copy;
    }
}
