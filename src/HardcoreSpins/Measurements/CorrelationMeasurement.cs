using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// G(r) = s(0)·s(r) for r cells along the length, from 1 to L/2, over its value in the ordered state. It is 1 − |s(r) − s(0)|²/2
/// where that state is uniform.
/// </summary>
internal sealed class CorrelationMeasurement : IMeasurement
{
    private const int PlaneSpacing = 4;

    private readonly ColumnSample _sample;
    private readonly double[][] _components;
    private readonly double[] _ordered, _step;

    public CorrelationMeasurement(Point point)
    {
        _sample = new(point.Size);
        _components = [.. Enumerable.Range(0, point.Model.Components).Select(_ => _sample.NewSeries())];
        _step = new double[ColumnSample.Distances(point.Size)];
        var advance = point.Model.IsFrustrated ? point.Model.Geometry.Colouring.PerCell.Y : 0;
        _ordered = [.. Enumerable.Range(1, _step.Length).Select(r => advance * r % 3 == 0 ? 1 : -0.5)];
    }

    // Each site of the cell forms sheets of its own, and a box has one in every plane.
    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        var (size, basis) = (lattice.Size, lattice.Sites.Geometry.Basis.Count);
        var planes = (size.Height + PlaneSpacing - 1) / PlaneSpacing;
        var firstPlane = size.Height > 1 ? (int)random.NextBelow((ulong)size.Height) : 0;
        Array.Clear(_step);
        for (var sheet = 0; sheet < planes * basis; sheet++)
        {
            var plane = (firstPlane + sheet / basis * PlaneSpacing) % size.Height;
            _sample.Begin(ref random);
            for (var column = 0; column < _sample.Columns; column++)
            {
                ReadColumn(lattice, _sample.Column(column), plane * size.Length * basis + sheet % basis, basis);
                foreach (var series in _components)
                    _sample.AddSquaredDifferences(series);
            }
            _sample.AddMeans(_step, offset: 1, factor: -0.5);
        }
        for (var r = 0; r < sums.Length; r++)
            sums[r] += _step[r] / (planes * basis * _ordered[r]);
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
                double halfSin = HalfAngle.Sin(turns), halfCos = HalfAngle.Sin(0.5 - Math.Abs(turns));
                (spin[0], spin[1]) = (1 - 2 * halfSin * halfSin, 2 * halfSin * halfCos);
            }
            for (var component = 0; component < spin.Length; component++)
                _components[component][y] = spin[component];
        }
    }
}
