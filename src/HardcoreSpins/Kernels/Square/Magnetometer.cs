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

    private const int MostLanes = CacheLine.Bytes / sizeof(double);

    private readonly SpinGrid<T> _grid;
    private readonly SpinComponents<T, TDoubles> _components;
    private readonly Wave[] _alongX, _alongY;
    private readonly int _pitch;

    // The components of the current band's rows.
    private readonly AlignedBuffer<double> _band;

    // For each vector of columns, a vector for each Sum.
    private readonly AlignedBuffer<double> _columns;

    public Magnetometer(SpinGrid<T> grid, Ring ring)
    {
        _grid = grid;
        _components = new(grid, ring);
        _alongX = Wave.Along(grid.Width);
        _alongY = Wave.Along(grid.Length);

        // A row is whole vectors, and one more for the neighbours to the right.
        _pitch = (grid.Width + MostLanes - 1) / MostLanes * MostLanes + MostLanes;
        _band = new(2 * (BandRows + 1) * _pitch);
        _columns = new((int)Sum.Count * _pitch);
        Assumption.Check(MostLanes % TDoubles.Count == 0);
    }

    /// <summary>The <see cref="ColumnSums{T, TLanes}"/>, and the sum of pp′ + qq′ over the bonds.</summary>
    private enum Sum { P, Q, PCos, PSin, QCos, QSin, Bonds, Count }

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

        // The last column's neighbour to the right is the first.
        p[_grid.Width] = p[0];
        q[_grid.Width] = q[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumBand(ReadOnlySpan<Wave> waves)
    {
        nint pitch = _pitch, width = _grid.Width;
        double* sums = _columns.Start, top = _band.Start;
        for (nint x = 0; x < width; x += TDoubles.Count, sums += (int)Sum.Count * TDoubles.Count, top += TDoubles.Count)
        {
            Assumption.Assert(_columns.Holds(sums, (int)Sum.Count * TDoubles.Count));
            Assumption.Assert(_band.Holds(top, (2 * waves.Length + 1) * pitch + TDoubles.Count + 1));
            ColumnSums<double, TDoubles> column;
            column.P = TDoubles.Load(At(sums, Sum.P));
            column.Q = TDoubles.Load(At(sums, Sum.Q));
            column.PCos = TDoubles.Load(At(sums, Sum.PCos));
            column.PSin = TDoubles.Load(At(sums, Sum.PSin));
            column.QCos = TDoubles.Load(At(sums, Sum.QCos));
            column.QSin = TDoubles.Load(At(sums, Sum.QSin));
            var bonds = TDoubles.Load(At(sums, Sum.Bonds));
            var row = top;
            TDoubles pAbove = TDoubles.Load(row), qAbove = TDoubles.Load(row + pitch);
            foreach (ref readonly var wave in waves)
            {
                row += 2 * pitch;
                TDoubles p = TDoubles.Load(row), q = TDoubles.Load(row + pitch);
                column.AddRow(p, q, TDoubles.Broadcast(wave.Cos), TDoubles.Broadcast(wave.Sin));
                bonds += p * (pAbove + TDoubles.Load(row + 1)) + q * (qAbove + TDoubles.Load(row + pitch + 1));
                pAbove = p;
                qAbove = q;
            }

            // This band's last row is the row above the next band.
            pAbove.Store(top);
            qAbove.Store(top + pitch);
            column.P.Store(At(sums, Sum.P));
            column.Q.Store(At(sums, Sum.Q));
            column.PCos.Store(At(sums, Sum.PCos));
            column.PSin.Store(At(sums, Sum.PSin));
            column.QCos.Store(At(sums, Sum.QCos));
            column.QSin.Store(At(sums, Sum.QSin));
            bonds.Store(At(sums, Sum.Bonds));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Observation AddColumns()
    {
        double p = 0, q = 0, bonds = 0;
        Mode inX = default, inY = default;
        for (var x = 0; x < _alongX.Length; x++)
        {
            var sums = _columns.Start + (x & -TDoubles.Count) * (int)Sum.Count + (x & (TDoubles.Count - 1));
            var columnP = *At(sums, Sum.P);
            var columnQ = *At(sums, Sum.Q);
            var wave = _alongX[x];
            p += columnP;
            q += columnQ;
            bonds += *At(sums, Sum.Bonds);
            inX.Add(columnP * wave.Cos, columnP * wave.Sin, columnQ * wave.Cos, columnQ * wave.Sin);
            inY.Add(*At(sums, Sum.PCos), *At(sums, Sum.PSin), *At(sums, Sum.QCos), *At(sums, Sum.QSin));
        }

        // A spin is (1 − 2p, 2q).
        double sites = _grid.Width * _grid.Length;
        var mx = sites - 2 * p;
        var my = 2 * q;
        var power = _grid.Width == _grid.Length ? (inX.Power + inY.Power) / 2 : inY.Power;
        return new(M2: (mx * mx + my * my) / sites, F: 4 * power / sites, NeighbourCorrelation: 1 + (2 * bonds - 4 * p) / sites);
    }

    /// <summary>The Fourier amplitudes of both components for one wave.</summary>
    private struct Mode
    {
        private double _pCos, _pSin, _qCos, _qSin;

        public readonly double Power => _pCos * _pCos + _pSin * _pSin + _qCos * _qCos + _qSin * _qSin;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double pCos, double pSin, double qCos, double qSin)
        {
            _pCos += pCos;
            _pSin += pSin;
            _qCos += qCos;
            _qSin += qSin;
        }
    }
}
