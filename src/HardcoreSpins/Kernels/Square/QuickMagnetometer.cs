using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HardcoreSpins;

/// <summary>
/// Makes an <see cref="Observation"/> of XY spins on the square lattice in single precision: see
/// <see cref="QuickSine{TFloats}"/>. Column x is summed in place x mod 16, so the bits are the same at any vector width.
/// </summary>
internal sealed unsafe class QuickMagnetometer<TFloats> where TFloats : struct, ILanes<TFloats, float>
{
    // A band's sums go on in doubles, before they are so large that they round many spins the same way.
    private const int BandRows = 64;

    // The lanes of the widest vector.
    private const int Places = 16;

    // A band's cosines, those of the row above it first, and this far behind them its sines.
    private const int ToSines = (BandRows + 1) * Places;

    private readonly SpinGrid<uint> _grid;
    private readonly int _pitch;

    // For each column 1, and the cosine and sine of its longest wave, a pitch apart. All are 0 beyond the last column.
    private readonly AlignedBuffer<float> _weights;
    private readonly AlignedBuffer<(float Cos, float Sin)> _rowWaves;

    // The cosines and sines of the current vector of columns, and those of the one to its left.
    private readonly AlignedBuffer<float> _components = new(4 * ToSines);
    private readonly AlignedBuffer<uint> _lastColumn = new(BandRows);
    private readonly AlignedBuffer<float> _bandSums = new((int)Sum.Count * Places);

    public QuickMagnetometer(SpinGrid<uint> grid)
    {
        Assumption.Check(Places % TFloats.Count == 0 && BandRows % TFloats.Count == 0);
        _grid = grid;
        _pitch = (grid.Width + Places - 1) / Places * Places;
        _weights = new(3 * _pitch);
        _rowWaves = new(grid.Length);
        foreach (var (x, wave) in Wave.Along(grid.Width).Index())
        {
            _weights.Span[x] = 1;
            _weights.Span[_pitch + x] = (float)wave.Cos;
            _weights.Span[2 * _pitch + x] = (float)wave.Sin;
        }
        foreach (var (y, wave) in Wave.Along(grid.Length).Index())
            _rowWaves.Span[y] = ((float)wave.Cos, (float)wave.Sin);
    }

    /// <summary>A wave has four sums: each component of the spins times its cosine and its sine.</summary>
    private enum Sum { Cos, Sin, Bonds, WaveInX, WaveInY = WaveInX + 4, Count = WaveInY + 4 }

    [MethodImpl(MethodImplOptions.AggressiveOptimization), SkipLocalsInit]
    public Observation Measure()
    {
        var totals = stackalloc double[(int)Sum.Count];
        for (var y = 0; y < _grid.Length; y += BandRows)
        {
            var rows = Math.Min(BandRows, _grid.Length - y);
            float* left = _components.Start, own = left + 2 * ToSines;
            ConvertLastColumn(y, rows, left);
            for (var x = 0; x < _grid.Width; x += TFloats.Count)
            {
                ConvertColumns(x, y, rows, own);
                SumColumns(x, y, rows, own, left);

                // These columns lie to the left of the next ones.
                var spare = left;
                left = own;
                own = spare;
            }
            for (var sum = 0; sum < (int)Sum.Count; sum++)
                totals[sum] = (y == 0 ? 0 : totals[sum]) + SumAndClear(_bandSums.Start + sum * Places);
        }

        double sites = _grid.Width * _grid.Length;
        var scale = 1 / (sites * QuickSine<TFloats>.AmplitudeSquared);
        double inX = Power(totals + (int)Sum.WaveInX, 4), inY = Power(totals + (int)Sum.WaveInY, 4);
        return new(
            M2: scale * Power(totals + (int)Sum.Cos, 2),
            F: scale * (_grid.Width == _grid.Length ? (inX + inY) / 2 : inY),
            NeighbourCorrelation: scale * (sites + totals[(int)Sum.Bonds] / 2));
    }

    /// <summary>The last column is the left neighbour of the first. Here its rows follow each other in the lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ConvertLastColumn(int y, nint rows, float* to)
    {
        var sine = new QuickSine<TFloats>();
        var spin = _grid.Row(y) + _grid.Width - 1;
        var column = _lastColumn.Start;
        for (nint row = 0, stride = _grid.Stride; row < rows; row++, spin += stride)
            column[row] = *spin;
        for (nint row = 0; row < rows; row += TFloats.Count)
            sine.Convert(column + row, to + Places + row, to + ToSines + Places + row);
    }

    // A loop of its own, because a longer chain of operations would fill the processor's scheduler.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ConvertColumns(int x, int y, int rows, float* to)
    {
        var sine = new QuickSine<TFloats>();
        nint stride = _grid.Stride;
        Assumption.Assert(_grid.Holds(_grid.Row(y + rows - 1) + x, TFloats.Count));
        Assumption.Assert(_components.Holds(to, ToSines + (rows + 1) * TFloats.Count));
        sine.Convert(_grid.RowAbove(y) + x, to, to + ToSines);
        for (uint* spins = _grid.Row(y) + x, end = spins + rows * stride; spins < end; spins += stride)
        {
            to += TFloats.Count;
            sine.Convert(spins, to, to + ToSines);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumColumns(int x, int y, int rows, float* own, float* left)
    {
        // Only the last lane of what lies to the left counts.
        nint leftStep = x == 0 ? 1 : TFloats.Count;
        left += x == 0 ? Places + 1 - TFloats.Count : TFloats.Count;
        TFloats cosAbove = TFloats.Load(own), sinAbove = TFloats.Load(own + ToSines);
        ColumnSums<float, TFloats> column = default;
        TFloats bonds = default;
        var two = TFloats.Broadcast(2);
        for ((float Cos, float Sin)* wave = _rowWaves.Start + y, end = wave + rows; wave < end; wave++, left += leftStep)
        {
            own += TFloats.Count;
            TFloats cos = TFloats.Load(own), sin = TFloats.Load(own + ToSines);
            column.AddRow(cos, sin, TFloats.Broadcast(wave->Cos), TFloats.Broadcast(wave->Sin));

            // Less their value for aligned spins, so that the sum stays small and keeps their digits.
            bonds += cos * (cosAbove + TFloats.PreviousOf(TFloats.Load(left), cos))
                + sin * (sinAbove + TFloats.PreviousOf(TFloats.Load(left + ToSines), sin)) - two;
            cosAbove = cos;
            sinAbove = sin;
        }

        var sums = _bandSums.Start + x % Places;
        var weights = _weights.Start + x;
        Assumption.Assert(_weights.Holds(weights, 2 * _pitch + TFloats.Count));
        TFloats one = TFloats.Load(weights), xCos = TFloats.Load(weights + _pitch), xSin = TFloats.Load(weights + 2 * _pitch);
        Add(sums, Sum.Cos, column.P * one);
        Add(sums, Sum.Sin, column.Q * one);
        Add(sums, Sum.Bonds, bonds * one);
        AddWave(sums, Sum.WaveInX, column.P * xCos, column.P * xSin, column.Q * xCos, column.Q * xSin);
        AddWave(sums, Sum.WaveInY, column.PCos * one, column.PSin * one, column.QCos * one, column.QSin * one);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddWave(float* sums, Sum wave, TFloats a, TFloats b, TFloats c, TFloats d)
    {
        Add(sums, wave, a);
        Add(sums, wave + 1, b);
        Add(sums, wave + 2, c);
        Add(sums, wave + 3, d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(float* sums, Sum sum, TFloats terms) =>
        (TFloats.Load(sums + (int)sum * Places) + terms).Store(sums + (int)sum * Places);

    /// <summary>Adds up a sum's places in a fixed order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SumAndClear(float* places)
    {
        var four =
            Vector128.Load(places) + Vector128.Load(places + 4) + (Vector128.Load(places + 8) + Vector128.Load(places + 12));
        for (var place = 0; place < Places; place += TFloats.Count)
            default(TFloats).Store(places + place);
        var two = Vector128.WidenLower(four) + Vector128.WidenUpper(four);
        return two[0] + two[1];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Power(double* sums, int count)
    {
        var power = 0.0;
        for (var i = 0; i < count; i++)
            power += sums[i] * sums[i];
        return power;
    }
}
