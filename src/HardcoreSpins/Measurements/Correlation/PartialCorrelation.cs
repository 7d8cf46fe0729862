namespace HardcoreSpins;

/// <summary>
/// The correlation on a lattice that lacks some pairs, because sites are missing or the length has open ends. A bin holds the
/// mean product of two spins, in which a missing pair counts as 0, and the share of the pairs that are there. G is their ratio.
/// </summary>
internal sealed class PartialCorrelation : IMeasurement
{
    private readonly ColumnSample _sample;
    private readonly SpinColumns _columns;
    private readonly bool _isPeriodic;

    // For each site of the column in hand: 1 if it is there, and else 0.
    private readonly double[] _presence;

    // This step's sums at each distance.
    private readonly double[] _products, _pairs;

    public PartialCorrelation(Point point)
    {
        _sample = new(point.Size);
        _columns = new(point, _sample);
        _isPeriodic = !HasOpenLength(point.Model.Geometry);
        _presence = _sample.NewSeries();
        _products = _sample.NewSums();
        _pairs = _sample.NewSums();
    }

    public static bool IsNeeded(Point point) => point.Model.Geometry.SiteDilution > 0 || HasOpenLength(point.Model.Geometry);

    public static SlotGroup[] Slots(Point point)
    {
        var distances = ColumnSample.Distances(point.Size);
        return [SlotGroup.Series("pair_product_r", distances), SlotGroup.Series("pair_present_r", distances)];
    }

    public static double At(Point point, ISlotMeans means, int r) =>
        means[r - 1] / means[ColumnSample.Distances(point.Size) + r - 1];

    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        var firstPlane = _columns.DrawFirstPlane(ref random);
        Array.Clear(_products);
        Array.Clear(_pairs);
        for (var sheet = 0; sheet < _columns.Sheets; sheet++)
        {
            _sample.Begin(ref random);
            for (var column = 0; column < _sample.Columns; column++)
                AddColumn(lattice, _sample.Column(column), _columns.FirstRow(firstPlane, sheet));
        }

        var distances = sums.Length / 2;
        var sampled = (double)_columns.Sheets * _sample.Pairs;
        for (var r = 0; r < distances; r++)
        {
            sums[r] += _products[r] / sampled;
            sums[distances + r] += _pairs[r] / sampled;
        }
    }

    // The length of a line is its only axis.
    private static bool HasOpenLength(Geometry geometry) => geometry.Open.HasFlag(geometry.Dimensions == 1 ? Axes.X : Axes.Y);

    private void AddColumn(Lattice lattice, int x, int firstRow)
    {
        var mask = lattice.Mask!;
        var sitesPerCell = lattice.Sites.Geometry.Basis.Count;
        var length = lattice.Size.Length;
        for (var y = 0; y < length; y++)
            _presence[y] = BondMask.Has(mask.Sites(firstRow + y * sitesPerCell), x) ? 1 : 0;
        _sample.AddProducts(_presence, _isPeriodic, _pairs);

        _columns.Read(lattice, x, firstRow);
        foreach (var series in _columns.Components)
        {
            for (var y = 0; y < length; y++)
                series[y] *= _presence[y];
            _sample.AddProducts(series, _isPeriodic, _products);
        }
    }
}
