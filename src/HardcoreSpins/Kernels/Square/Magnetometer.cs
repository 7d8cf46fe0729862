using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// Makes an <see cref="Observation"/>. Each lane sums its own column from top to bottom, and the columns are added one by one at
/// the end, so the order of the additions, and with it every bit of the result, is the same at any vector width.
/// </summary>
internal sealed unsafe class Magnetometer<T, TDoubles>
    where T : unmanaged, IBinaryInteger<T>
    where TDoubles : struct, ILanes<TDoubles, double>
{
    // A band's rows stay in the cache while its columns are summed in registers.
    private const int BandRows = 8;

    private readonly SpinGrid<T> _grid;
    private readonly SpinComponents<T, TDoubles> _components;
    private readonly Wave[] _alongX, _alongY;
    private readonly int _pitch;
    private readonly AlignedBuffer<double> _band, _columns;

    public Magnetometer(SpinGrid<T> grid, Ring ring)
    {
        (_grid, _components) = (grid, new(grid, ring));
        (_alongX, _alongY) = (Wave.Along(grid.Width), Wave.Along(grid.Length));
        _pitch = (grid.Width + 7) / 8 * 8 + 8;
        _band = new(2 * (BandRows + 1) * _pitch);
        _columns = new((int)Sum.Count * _pitch);
    }

    private enum Sum { P, Q, PCos, PSin, QCos, QSin, Links, Count }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Observation Measure()
    {
        _columns.Span.Clear();
        ConvertRow(_grid.RowAbove(0), BandRow(0));
        for (var y = 0; y < _grid.Length; y += BandRows)
        {
            var rows = Math.Min(BandRows, _grid.Length - y);
            for (var i = 0; i < rows; i++)
                ConvertRow(_grid.Row(y + i), BandRow(i + 1));
            SumBand(_alongY.AsSpan(y, rows));
        }
        return AddColumns();
    }

    /// <summary>A row's p, and a pitch later its q. Row 0 is the one above the band.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* BandRow(int i) => _band.Start + 2 * i * _pitch;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* At(double* sums, Sum sum) => sums + (int)sum * TDoubles.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ConvertRow(T* spins, double* p)
    {
        var q = p + _pitch;
        _components.Convert(spins, p, q);
        (p[_grid.Width], q[_grid.Width]) = (p[0], q[0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumBand(ReadOnlySpan<Wave> waves)
    {
        nint pitch = _pitch, width = _grid.Width;
        double* sums = _columns.Start, top = _band.Start;
        for (nint x = 0; x < width; x += TDoubles.Count, sums += (int)Sum.Count * TDoubles.Count, top += TDoubles.Count)
        {
            TDoubles sumP = TDoubles.Load(At(sums, Sum.P)), sumQ = TDoubles.Load(At(sums, Sum.Q));
            TDoubles pCos = TDoubles.Load(At(sums, Sum.PCos)), pSin = TDoubles.Load(At(sums, Sum.PSin));
            TDoubles qCos = TDoubles.Load(At(sums, Sum.QCos)), qSin = TDoubles.Load(At(sums, Sum.QSin));
            var links = TDoubles.Load(At(sums, Sum.Links));
            var row = top;
            TDoubles pAbove = TDoubles.Load(row), qAbove = TDoubles.Load(row + pitch);
            foreach (ref readonly var wave in waves)
            {
                row += 2 * pitch;
                TDoubles p = TDoubles.Load(row), q = TDoubles.Load(row + pitch);
                TDoubles cos = TDoubles.Broadcast(wave.Cos), sin = TDoubles.Broadcast(wave.Sin);
                sumP += p;
                sumQ += q;
                pCos += p * cos;
                pSin += p * sin;
                qCos += q * cos;
                qSin += q * sin;
                links += p * (pAbove + TDoubles.Load(row + 1)) + q * (qAbove + TDoubles.Load(row + pitch + 1));
                pAbove = p;
                qAbove = q;
            }
            pAbove.Store(top);
            qAbove.Store(top + pitch);
            sumP.Store(At(sums, Sum.P));
            sumQ.Store(At(sums, Sum.Q));
            pCos.Store(At(sums, Sum.PCos));
            pSin.Store(At(sums, Sum.PSin));
            qCos.Store(At(sums, Sum.QCos));
            qSin.Store(At(sums, Sum.QSin));
            links.Store(At(sums, Sum.Links));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Observation AddColumns()
    {
        double p = 0, q = 0, links = 0;
        Mode inX = default, inY = default;
        for (var x = 0; x < _alongX.Length; x++)
        {
            var sums = _columns.Start + (x & -TDoubles.Count) * (int)Sum.Count + (x & (TDoubles.Count - 1));
            var (columnP, columnQ, wave) = (*At(sums, Sum.P), *At(sums, Sum.Q), _alongX[x]);
            (p, q, links) = (p + columnP, q + columnQ, links + *At(sums, Sum.Links));
            inX.Add(columnP * wave.Cos, columnP * wave.Sin, columnQ * wave.Cos, columnQ * wave.Sin);
            inY.Add(*At(sums, Sum.PCos), *At(sums, Sum.PSin), *At(sums, Sum.QCos), *At(sums, Sum.QSin));
        }

        double sites = _grid.Width * _grid.Length, mx = sites - 2 * p, my = 2 * q;
        var power = _grid.Width == _grid.Length ? (inX.Power + inY.Power) / 2 : inY.Power;
        return new((mx * mx + my * my) / sites, 4 * power / sites, 1 + (2 * links - 4 * p) / sites);
    }

    private struct Mode
    {
        private double _pCos, _pSin, _qCos, _qSin;

        public readonly double Power => _pCos * _pCos + _pSin * _pSin + _qCos * _qCos + _qSin * _qSin;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double pCos, double pSin, double qCos, double qSin) =>
            (_pCos, _pSin, _qCos, _qSin) = (_pCos + pCos, _pSin + pSin, _qCos + qCos, _qSin + qSin);
    }
}
