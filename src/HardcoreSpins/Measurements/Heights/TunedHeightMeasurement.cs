using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// Fills the <see cref="HeightSlots"/> on a <see cref="Geometry.IsTuned"/> lattice, without building the whole field. It works on
/// the steps from the first site of each cell to that of the next. On these lattices that is one bond away, or two where a cell
/// has several sites, and so under half a turn.
/// </summary>
internal sealed class TunedHeightMeasurement : IMeasurement
{
    // Steps keep this many bits, so that the sum over the longest side fits an int. The rounding adds 10⁻⁹ to a variance.
    private const int StepBits = 17;

    private readonly HeightSlots _slots;
    private readonly RowCache _rows;
    private readonly ColumnSample _sample;
    private readonly ModePowers _modes;
    private readonly double[] _heights;
    private readonly int[] _slopeAlongX, _slopeAlongY;
    private readonly int _droppedBits, _rowsPerCell;
    private readonly uint _longestStep;

    public TunedHeightMeasurement(Point point)
    {
        var size = point.Size;
        _slots = new(point);
        _rows = new(size.Width, capacity: 2);
        _sample = new(size);
        _modes = new(size.Length, _slots.Modes);
        _heights = _sample.NewSeries();
        _slopeAlongX = new int[size.Width + Vector<int>.Count];
        _slopeAlongY = new int[size.Length];
        _rowsPerCell = point.Model.Geometry.Basis.Count;
        _longestStep = Ring.Of(point.Model).HalfWindow * (_rowsPerCell == 1 ? 1u : 2u);
        _droppedBits = Math.Max(0, BitOperations.Log2(2 * _longestStep) + 1 - StepBits);
    }

    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        var (windingX, windingY) = Windings(lattice);
        sums[HeightSlots.WindingXSquared] += windingX * windingX;
        sums[HeightSlots.WindingYSquared] += windingY * windingY;
        AddSlopePower(lattice, sums[_slots.SlopePower]);
        AddCorrelation(lattice, windingY, ref random, sums[_slots.Correlation]);
    }

    // Without defects every loop round the torus winds alike, so the first row and column stand for all.
    private static (int X, int Y) Windings(Lattice lattice)
    {
        var ring = lattice.Ring;
        var width = lattice.Size.Width;
        var length = lattice.Size.Length;
        var rowsPerCell = lattice.Sites.Geometry.Basis.Count;
        long alongX = ring.Difference(lattice[0, 0], lattice[width - 1, 0]);
        long alongY = ring.Difference(lattice[0, 0], lattice[0, (length - 1) * rowsPerCell]);
        for (var x = 1; x < width; x++)
            alongX += ring.Difference(lattice[x, 0], lattice[x - 1, 0]);
        for (var y = 1; y < length; y++)
            alongY += ring.Difference(lattice[0, y * rowsPerCell], lattice[0, (y - 1) * rowsPerCell]);
        return ((int)(alongX / (long)ring.Size), (int)(alongY / (long)ring.Size));
    }

    // The slope's transform is k̂ times the height's, and the tilt of a winding only enters it at k = 0.
    private void AddSlopePower(Lattice lattice, Span<double> sums)
    {
        var size = lattice.Size;
        SumSlopes(lattice);
        var turnsPerUnit = (double)(1L << _droppedBits) / lattice.Ring.Size;
        var factor = turnsPerUnit * turnsPerUnit / size.Sites / (size.IsSquare ? 2 : 1);
        _modes.Add<int>(_slopeAlongY, factor, sums);
        if (size.IsSquare)
            _modes.Add<int>(_slopeAlongX.AsSpan(0, size.Width), factor, sums);
    }

    /// <summary>Sums the steps in y over each row, and the steps in x over each column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumSlopes(Lattice lattice)
    {
        var steps = new StepLanes(lattice.Ring, _longestStep);
        var width = lattice.Size.Width;
        var dropped = _droppedBits;
        var alongX = _slopeAlongX;
        _rows.Forget();
        Array.Clear(alongX);
        for (var y = 0; y < _slopeAlongY.Length; y++)
        {
            var row = _rows.Read(lattice, y * _rowsPerCell);
            var next = _rows.Read(lattice, (y + 1) % _slopeAlongY.Length * _rowsPerCell);
            var alongY = Vector<uint>.Zero;
            for (var x = 0; x < width; x += Vector<uint>.Count)
            {
                var site = RowCache.At(row, x);
                alongY += (steps.Between(site, RowCache.At(next, x)) >> dropped) & _rows.Inside(x);
                var toRight = Vector.AsVectorInt32(steps.Between(site, RowCache.At(row, x + 1)) >> dropped);
                (new Vector<int>(alongX, x) + toRight).CopyTo(alongX, x);
            }

            _slopeAlongY[y] = (int)Vector.Sum(alongY);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCorrelation(Lattice lattice, int winding, ref RandomStream random, Span<double> sums)
    {
        var ring = lattice.Ring;
        var length = lattice.Size.Length;
        var turnsPerUnit = 1.0 / ring.Size;
        var tilt = (double)winding / length;
        _sample.Begin(ref random);
        for (var column = 0; column < _sample.Columns; column++)
        {
            var x = _sample.Column(column);
            var height = 0L;
            var previous = lattice[x, 0];
            for (var y = 0; y < length; y++)
            {
                var spin = lattice[x, y * _rowsPerCell];
                height += ring.Difference(spin, previous);
                previous = spin;
                _heights[y] = height * turnsPerUnit - y * tilt;
            }

            _sample.AddSquaredDifferences(_heights);
        }

        _sample.AddMeans(sums, offset: 0, factor: 1);
    }
}
