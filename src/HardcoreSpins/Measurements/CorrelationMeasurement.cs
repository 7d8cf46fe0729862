using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// G(r) = s(0)·s(r) for r cells along the length, from 1 to L/2, over its value in the ordered state. It is 1 − |s(r) − s(0)|²/2
/// where that state is uniform.
/// </summary>
internal sealed class CorrelationMeasurement : IMeasurement
{
    // A step samples one plane of a box in so many.
    private const int PlaneSpacing = 4;

    private readonly ColumnSample _sample;

    // Each component of the spins along the column in hand.
    private readonly double[][] _components;

    // Both have a number for each distance: s(0)·s(r) in the ordered state, and this step's sum over its sheets.
    private readonly double[] _ordered, _sumOfSheets;

    public CorrelationMeasurement(Point point)
    {
        var distances = ColumnSample.Distances(point.Size);
        _sample = new(point.Size);
        _components = [.. Enumerable.Range(0, point.Model.Components).Select(_ => _sample.NewSeries())];
        _sumOfSheets = new double[distances];

        // In the 120° state, spins of two different sublattices have the product cos 120°.
        var sublatticesPerCell = point.Model.IsFrustrated ? point.Model.Geometry.Colouring.PerCell.Y : 0;
        _ordered = [.. Enumerable.Range(1, distances).Select(r => sublatticesPerCell * r % 3 == 0 ? 1 : -0.5)];
    }

    public static MeasurementDefinition Definition { get; } = new()
    {
        Name = "correlation",
        Slots = (point, _) => [SlotGroup.Series("correlation_r", ColumnSample.Distances(point.Size))],
        Cost = (_, _) => MeasurementCost.OnePass,
        Create = (point, _) => new CorrelationMeasurement(point),
    };

    // A sheet is the sites of one plane that have the same place in their cells.
    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        var size = lattice.Size;
        var sitesPerCell = lattice.Sites.Geometry.Basis.Count;
        var planes = (size.Height + PlaneSpacing - 1) / PlaneSpacing;
        var sheets = planes * sitesPerCell;
        var firstPlane = size.Height > 1 ? (int)random.NextBelow((ulong)size.Height) : 0;
        Array.Clear(_sumOfSheets);
        for (var sheet = 0; sheet < sheets; sheet++)
        {
            var plane = (firstPlane + sheet / sitesPerCell * PlaneSpacing) % size.Height;
            var firstRow = plane * size.Length * sitesPerCell + sheet % sitesPerCell;
            _sample.Begin(ref random);
            for (var column = 0; column < _sample.Columns; column++)
            {
                ReadColumn(lattice, _sample.Column(column), firstRow, sitesPerCell);
                foreach (var series in _components)
                    _sample.AddSquaredDifferences(series);
            }
            _sample.AddMeans(_sumOfSheets, offset: 1, factor: -0.5);
        }
        for (var r = 0; r < sums.Length; r++)
            sums[r] += _sumOfSheets[r] / (sheets * _ordered[r]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadColumn(Lattice lattice, int x, int row, int rowsPerCell)
    {
        var turnsPerUnit = 1.0 / lattice.Ring.Size;
        Span<double> spin = stackalloc double[_components.Length];
        for (var y = 0; y < lattice.Size.Length; y++, row += rowsPerCell)
        {
            if (spin.Length > 2)
                lattice.ReadStaggered(x, row, spin);
            else
            {
                // Turning every spin by a half keeps the angle where the half-angle sine is accurate.
                var turns = lattice[x, row] * turnsPerUnit - 0.5;
                var halfSin = HalfAngle.Sin(turns);
                var halfCos = HalfAngle.Sin(0.5 - Math.Abs(turns));
                spin[0] = 1 - 2 * halfSin * halfSin;
                spin[1] = 2 * halfSin * halfCos;
            }
            for (var component = 0; component < spin.Length; component++)
                _components[component][y] = spin[component];
        }
    }
}
