using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// Fills the <see cref="HeightSlots"/>. It works on the steps between neighbours, and never builds the whole field.
/// </summary>
internal sealed class HeightMeasurement : IMeasurement
{
    // Steps keep this many bits, so that the sum over the longest side fits an int. The rounding adds 10⁻⁹ to a variance.
    private const int StepBits = 17;

    private readonly HeightSlots _slots;
    private readonly RowPair _rows;
    private readonly ColumnSample _sample;
    private readonly ModePowers _modes;
    private readonly double[] _heights;
    private readonly int[] _slopeAlongX, _slopeAlongY;
    private readonly int _droppedBits;

    public HeightMeasurement(Point point)
    {
        var size = point.Size;
        (_slots, _rows, _sample) = (new(size), new(size.Width), new(size));
        (_modes, _heights) = (new(size.Length, _slots.Modes), _sample.NewSeries());
        (_slopeAlongX, _slopeAlongY) = (new int[size.Width + Vector<int>.Count], new int[size.Length]);
        _droppedBits = Math.Max(0, BitOperations.Log2(2 * Ring.Of(point.Model).HalfWindow) + 1 - StepBits);
    }

    /// <exception cref="ModelException">The model allows defects.</exception>
    public static int Slots(Point point)
    {
        HeightField.Require(point.Model);
        return new HeightSlots(point.Size).Count;
    }

    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        var (windingX, windingY) = HeightField.Windings(lattice);
        sums[HeightSlots.WindingXSquared] += windingX * windingX;
        sums[HeightSlots.WindingYSquared] += windingY * windingY;
        AddSlopePower(lattice, sums[_slots.SlopePower]);
        AddCorrelation(lattice, windingY, ref random, sums[_slots.Correlation]);
    }

    // The slope's transform is k̂ times the height's, and the tilt of a winding only enters it at k = 0.
    private void AddSlopePower(Lattice lattice, Span<double> sums)
    {
        var size = lattice.Size;
        SumSlopes(lattice);
        var turnsPerUnit = (double)(1L << _droppedBits) / lattice.Ring.Size;
        var factor = turnsPerUnit * turnsPerUnit / size.Sites / (size.IsSquare ? 2 : 1);
        _modes.Add(_slopeAlongY, factor, sums);
        if (size.IsSquare)
            _modes.Add(_slopeAlongX.AsSpan(0, size.Width), factor, sums);
    }

    /// <summary>Sums the steps in y over each row, and the steps in x over each column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumSlopes(Lattice lattice)
    {
        var (steps, width, dropped, alongX) = (new StepLanes(lattice.Ring), lattice.Size.Width, _droppedBits, _slopeAlongX);
        Array.Clear(alongX);
        for (var y = 0; y < _slopeAlongY.Length; y++)
        {
            var rows = _rows.MoveTo(lattice, y);
            var alongY = Vector<uint>.Zero;
            for (var x = 0; x < width; x += Vector<uint>.Count)
            {
                alongY += (steps.Between(rows.Site(x), rows.Below(x)) >> dropped) & rows.Inside(x);
                var toRight = Vector.AsVectorInt32(steps.Between(rows.Site(x), rows.Right(x)) >> dropped);
                (new Vector<int>(alongX, x) + toRight).CopyTo(alongX, x);
            }

            _slopeAlongY[y] = (int)Vector.Sum(alongY);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCorrelation(Lattice lattice, int winding, ref RandomStream random, Span<double> sums)
    {
        var (ring, length) = (lattice.Ring, lattice.Size.Length);
        double turnsPerUnit = 1.0 / ring.Size, tilt = (double)winding / length;
        _sample.Begin(ref random);
        for (var column = 0; column < _sample.Columns; column++)
        {
            var x = _sample.Column(column);
            var (height, above) = (0L, lattice[x, 0]);
            for (var y = 0; y < length; y++)
            {
                var spin = lattice[x, y];
                (height, above) = (height + ring.Difference(spin, above), spin);
                _heights[y] = height * turnsPerUnit - y * tilt;
            }

            _sample.AddSquaredDifferences(_heights);
        }

        _sample.AddMeans(sums, offset: 0, factor: 1);
    }
}
