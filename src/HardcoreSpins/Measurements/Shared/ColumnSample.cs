using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HardcoreSpins;

/// <summary>
/// Mean squared differences or products along the length, at every distance r from 1 to L/2. All pairs would cost L operations a
/// site and say little more, so a step takes evenly spaced columns, and origins along them, from a random offset. Lattices up to
/// 4×32 are taken whole.
/// </summary>
internal sealed class ColumnSample(Torus size)
{
    private const int MinColumns = 4;
    private const int ColumnSpacing = 16;
    private const int MaxOrigins = 32;

    private readonly int _origins = Math.Min(size.Length, MaxOrigins);
    private readonly double[] _squares = new double[WholeVectors(Distances(size))];
    private int _firstColumn, _firstOrigin;

    public int Columns { get; } = Math.Clamp(size.Width / ColumnSpacing, Math.Min(size.Width, MinColumns), size.Width);

    /// <summary>The pairs that a step takes at each distance.</summary>
    public int Pairs => Columns * _origins;

    /// <summary>A line may be far longer than any other side. Its bins are kept as small as theirs.</summary>
    public static int Distances(Torus size) => Math.Min(size.Length, Torus.MaxSide) / 2;

    /// <summary>Room for a value in each row, and for their periodic continuation.</summary>
    public double[] NewSeries() => new double[size.Length + _squares.Length];

    /// <summary>Room for the sums of <see cref="AddProducts"/>. The first belongs to r = 1.</summary>
    public double[] NewSums() => new double[_squares.Length];

    /// <summary>Draws this step's columns and origins, and forgets the last step's squares.</summary>
    public void Begin(ref RandomStream random)
    {
        _firstColumn = (int)random.NextBelow((ulong)size.Width);
        _firstOrigin = (int)random.NextBelow((ulong)size.Length);
        Array.Clear(_squares);
    }

    /// <summary>The x of one of this step's columns.</summary>
    public int Column(int index) => (_firstColumn + index * size.Width / Columns) % size.Width;

    /// <summary>
    /// Adds one column's series. Each lane keeps to its own r, so the order of the sums is the same at any width.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSquaredDifferences(double[] series)
    {
        var origins = _origins;
        ContinuePeriodically(series);
        var squares = MemoryMarshal.Cast<double, Vector<double>>(_squares.AsSpan());
        for (var i = 0; i < origins; i++)
        {
            var y = Origin(i);
            var origin = new Vector<double>(series[y]);
            var ahead = MemoryMarshal.Cast<double, Vector<double>>(series.AsSpan(y + 1, _squares.Length));
            for (var r = 0; r < squares.Length; r++)
            {
                var difference = ahead[r] - origin;
                squares[r] += difference * difference;
            }
        }
    }

    /// <summary>Adds the products of one column's values at each distance, for all of this step's origins.</summary>
    /// <param name="isPeriodic">If not, the series must never have been continued, so that zeros follow its end.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProducts(double[] series, bool isPeriodic, double[] sums)
    {
        if (isPeriodic)
            ContinuePeriodically(series);
        var products = MemoryMarshal.Cast<double, Vector<double>>(sums.AsSpan());
        for (var i = 0; i < _origins; i++)
        {
            var y = Origin(i);
            var origin = new Vector<double>(series[y]);
            var ahead = MemoryMarshal.Cast<double, Vector<double>>(series.AsSpan(y + 1, sums.Length));
            for (var r = 0; r < products.Length; r++)
                products[r] += ahead[r] * origin;
        }
    }

    /// <summary>Adds offset + factor × this step's mean to each distance's sum.</summary>
    public void AddMeans(Span<double> sums, double offset, double factor)
    {
        factor /= Pairs;
        for (var r = 0; r < sums.Length; r++)
            sums[r] += offset + factor * _squares[r];
    }

    private static int WholeVectors(int count) =>
        (count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    private void ContinuePeriodically(double[] series) => series.AsSpan(0, Distances(size)).CopyTo(series.AsSpan(size.Length));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Origin(int index)
    {
        var y = _firstOrigin + index * size.Length / _origins;
        return y < size.Length ? y : y - size.Length;
    }
}
