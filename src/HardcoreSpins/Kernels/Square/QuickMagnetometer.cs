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
    private const int BandRows = 64, Places = 16;

    // A band's cosines, those of the row above it first, and this far behind them its sines.
    private const int ToSines = (BandRows + 1) * Places;

    private readonly SpinGrid<uint> _grid;
    private readonly int _pitch;

    // For each column 1, and the cosine and sine of its longest wave, a pitch apart. All are 0 beyond the last column.
    private readonly AlignedBuffer<float> _weights;
    private readonly AlignedBuffer<(float Cos, float Sin)> _rowWaves;

    // Of the vector of columns in hand, and of the one to its left.
    private readonly AlignedBuffer<float> _components = new(4 * ToSines);
    private readonly AlignedBuffer<uint> _lastColumn = new(BandRows);
    private readonly AlignedBuffer<float> _bandSums = new((int)Sum.Count * Places);

    public QuickMagnetometer(SpinGrid<uint> grid)
    {
        (_grid, _pitch) = (grid, (grid.Width + Places - 1) & -Places);
        (_weights, _rowWaves) = (new(3 * _pitch), new(grid.Length));
        foreach (var (x, wave) in Wave.Along(grid.Width).Index())
            (_weights.Span[x], _weights.Span[_pitch + x], _weights.Span[2 * _pitch + x]) = (1, (float)wave.Cos, (float)wave.Sin);
        foreach (var (y, wave) in Wave.Along(grid.Length).Index())
            _rowWaves.Span[y] = ((float)wave.Cos, (float)wave.Sin);
    }

    /// <summary>A wave has four sums: each component of the spins times its cosine and its sine.</summary>
    private enum Sum { Cos, Sin, Links, WaveInX, WaveInY = WaveInX + 4, Count = WaveInY + 4 }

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
                var spare = left;
                left = own;
                own = spare;
            }
            for (var sum = 0; sum < (int)Sum.Count; sum++)
                totals[sum] = (y == 0 ? 0 : totals[sum]) + Take(_bandSums.Start + sum * Places);
        }

        double sites = _grid.Width * _grid.Length, scale = 1 / (sites * QuickSine<TFloats>.AmplitudeSquared);
        double inX = Power(totals + (int)Sum.WaveInX, 4), inY = Power(totals + (int)Sum.WaveInY, 4);
        return new(
            scale * Power(totals + (int)Sum.Cos, 2),
            scale * (_grid.Width == _grid.Length ? (inX + inY) / 2 : inY),
            scale * (sites + totals[(int)Sum.Links] / 2));
    }

    /// <summary>It lies to the left of the first. Its rows follow each other in the lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ConvertLastColumn(int y, nint rows, float* to)
    {
        var sine = new QuickSine<TFloats>();
        uint* spin = _grid.Row(y) + _grid.Width - 1, column = _lastColumn.Start;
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
        TFloats cosSum = default, sinSum = default, links = default, two = TFloats.Broadcast(2);
        TFloats cosCos = default, cosSin = default, sinCos = default, sinSin = default;
        for ((float Cos, float Sin)* wave = _rowWaves.Start + y, end = wave + rows; wave < end; wave++, left += leftStep)
        {
            own += TFloats.Count;
            TFloats cos = TFloats.Load(own), sin = TFloats.Load(own + ToSines);
            TFloats waveCos = TFloats.Broadcast(wave->Cos), waveSin = TFloats.Broadcast(wave->Sin);
            cosSum += cos;
            sinSum += sin;
            cosCos += cos * waveCos;
            cosSin += cos * waveSin;
            sinCos += sin * waveCos;
            sinSin += sin * waveSin;

            // Less their value for aligned spins, so that the sum stays small and keeps their digits.
            links += cos * (cosAbove + TFloats.PreviousOf(TFloats.Load(left), cos))
                + sin * (sinAbove + TFloats.PreviousOf(TFloats.Load(left + ToSines), sin)) - two;
            cosAbove = cos;
            sinAbove = sin;
        }

        float* sums = _bandSums.Start + x % Places, weights = _weights.Start + x;
        TFloats one = TFloats.Load(weights), xCos = TFloats.Load(weights + _pitch), xSin = TFloats.Load(weights + 2 * _pitch);
        Add(sums, Sum.Cos, cosSum * one);
        Add(sums, Sum.Sin, sinSum * one);
        Add(sums, Sum.Links, links * one);
        AddWave(sums, Sum.WaveInX, cosSum * xCos, cosSum * xSin, sinSum * xCos, sinSum * xSin);
        AddWave(sums, Sum.WaveInY, cosCos * one, cosSin * one, sinCos * one, sinSin * one);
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

    /// <summary>Adds up a sum's places, and clears them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Take(float* places)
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
