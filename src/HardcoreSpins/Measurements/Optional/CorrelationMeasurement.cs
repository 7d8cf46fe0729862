using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>G(r) = s(0)·s(r) along the length, for r from 1 to L/2. It is 1 − |s(r) − s(0)|²/2.</summary>
internal sealed class CorrelationMeasurement : IMeasurement
{
    private readonly ColumnSample _sample;
    private readonly double[] _cos, _sin;

    public CorrelationMeasurement(Point point)
    {
        _sample = new(point.Size);
        (_cos, _sin) = (_sample.NewSeries(), _sample.NewSeries());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        var (turnsPerUnit, length) = (1.0 / lattice.Ring.Size, lattice.Size.Length);
        _sample.Begin(ref random);
        for (var column = 0; column < _sample.Columns; column++)
        {
            var x = _sample.Column(column);
            for (var y = 0; y < length; y++)
            {
                // Turning every spin by a half keeps the angle where the half-angle sine is accurate.
                var turns = lattice[x, y] * turnsPerUnit - 0.5;
                double halfSin = HalfAngle.Sin(turns), halfCos = HalfAngle.Sin(0.5 - Math.Abs(turns));
                (_cos[y], _sin[y]) = (1 - 2 * halfSin * halfSin, 2 * halfSin * halfCos);
            }

            _sample.AddSquaredDifferences(_cos);
            _sample.AddSquaredDifferences(_sin);
        }

        _sample.AddMeans(sums, offset: 1, factor: -0.5);
    }
}
