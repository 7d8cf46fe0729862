namespace HardcoreSpins;

/// <summary>
/// G(r) = s(0)·s(r) for r cells along the length, from 1 to L/2, over its value in the ordered state. It is 1 − |s(r) − s(0)|²/2
/// where that state is uniform. A lattice that lacks some of the pairs has a <see cref="PartialCorrelation"/> instead.
/// </summary>
internal sealed class CorrelationMeasurement : IMeasurement
{
    private readonly ColumnSample _sample;
    private readonly SpinColumns _columns;

    // Both have a number for each distance: s(0)·s(r) in the ordered state, and this step's sum over its sheets.
    private readonly double[] _ordered, _sumOfSheets;

    public CorrelationMeasurement(Point point)
    {
        var distances = ColumnSample.Distances(point.Size);
        _sample = new(point.Size);
        _columns = new(point, _sample);
        _sumOfSheets = new double[distances];

        // In the 120° state, spins of two different sublattices have the product cos 120°.
        var sublatticesPerCell = point.Model.HasThreeSublattices ? point.Model.Geometry.Colouring.PerCell.Y : 0;
        _ordered = [.. Enumerable.Range(1, distances).Select(r => sublatticesPerCell * r % 3 == 0 ? 1 : -0.5)];
    }

    public static MeasurementDefinition Definition { get; } = new()
    {
        Name = "correlation",
        Refusal = model => model.Geometry.IsGraph
            ? $"{model} has no correlation to measure: it is taken along the length of a lattice, and a graph has none"
            : null,
        Slots = (point, _) => PartialCorrelation.IsNeeded(point)
            ? PartialCorrelation.Slots(point)
            : [SlotGroup.Series("correlation_r", ColumnSample.Distances(point.Size))],
        Cost = (_, _) => MeasurementCost.OnePass,
        Create = (point, _) =>
            PartialCorrelation.IsNeeded(point) ? new PartialCorrelation(point) : new CorrelationMeasurement(point),
    };

    /// <summary>G(r), for r from 1. It is NaN if no pair at that distance was seen.</summary>
    public static double At(Point point, ISlotMeans means, int r) =>
        PartialCorrelation.IsNeeded(point) ? PartialCorrelation.At(point, means, r) : means[r - 1];

    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        var sheets = _columns.Sheets;
        var firstPlane = _columns.DrawFirstPlane(ref random);
        Array.Clear(_sumOfSheets);
        for (var sheet = 0; sheet < sheets; sheet++)
        {
            _sample.Begin(ref random);
            for (var column = 0; column < _sample.Columns; column++)
            {
                _columns.Read(lattice, _sample.Column(column), _columns.FirstRow(firstPlane, sheet));
                foreach (var series in _columns.Components)
                    _sample.AddSquaredDifferences(series);
            }
            _sample.AddMeans(_sumOfSheets, offset: 1, factor: -0.5);
        }
        for (var r = 0; r < sums.Length; r++)
            sums[r] += _sumOfSheets[r] / (sheets * _ordered[r]);
    }
}
