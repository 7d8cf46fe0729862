using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HardcoreSpins;

/// <summary>(U, V) leads from the antivortex to the vortex the short way, in units of the cell's vectors.</summary>
internal readonly record struct VortexPair(Vortex Plus, Vortex Minus, double U, double V);

/// <summary>
/// Pairs vortices with antivortices, nearest first. Each round pairs all within some reach, which it finds through a grid of
/// boxes, and the next round reaches twice as far. So a lattice full of vortices takes little longer for each than a dilute one.
/// </summary>
internal sealed class VortexPairing(Point point)
{
    private readonly Position[] _centres = point.Model.Geometry.FaceCentres;
    private readonly int _width = point.Size.Width, _length = point.Size.Length;
    private readonly double _slant = 2 * point.Model.Geometry.CellVectors[1].X, _rowHeight = point.Model.Geometry.CellArea;

    private readonly List<VortexPair> _pairs = [];
    private readonly List<Vortex> _plus = [], _minus = [];
    private readonly List<(int Plus, int Minus)> _candidates = [];
    private readonly List<long> _order = [];
    private readonly List<int> _firstInBox = [], _nextInBox = [];

    private static readonly Vortex Taken = new(-1, 0, 0);

    /// <summary>Both kinds must be equally many, as they are on a torus.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<VortexPair> Pair(ReadOnlySpan<Vortex> vortices, ReadOnlySpan<Vortex> antivortices)
    {
        _pairs.Clear();
        _plus.AddRange(vortices);
        _minus.AddRange(antivortices);
        for (var reach = 2; _plus.Count > 0; reach *= 2)
        {
            if ((long)reach * reach * _plus.Count * 8 < (long)_width * _length)
                continue;
            FindCandidates(reach);
            _order.Sort();
            foreach (var key in _order)
            {
                var (plus, minus) = _candidates[(int)key];
                if (_plus[plus] == Taken || _minus[minus] == Taken)
                    continue;
                var (u, v, _) = Between(_plus[plus], _minus[minus]);
                _pairs.Add(new(_plus[plus], _minus[minus], u, v));
                _plus[plus] = _minus[minus] = Taken;
            }
            _plus.RemoveAll(static vortex => vortex == Taken);
            _minus.RemoveAll(static vortex => vortex == Taken);
        }
        return CollectionsMarshal.AsSpan(_pairs);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindCandidates(int reach)
    {
        // A box has a cell to spare, because faces lie anywhere in their cells. Under three boxes would be their own neighbours.
        int columns = _width / (reach + 1), rows = _length / (reach + 1);
        (columns, rows) = (columns < 3 ? 1 : columns, rows < 3 ? 1 : rows);
        CollectionsMarshal.SetCount(_firstInBox, columns * rows);
        CollectionsMarshal.AsSpan(_firstInBox).Fill(-1);
        _nextInBox.Clear();
        foreach (var vortex in _minus)
        {
            var box = vortex.Y * rows / _length * columns + vortex.X * columns / _width;
            _nextInBox.Add(_firstInBox[box]);
            _firstInBox[box] = _nextInBox.Count - 1;
        }

        _candidates.Clear();
        _order.Clear();
        var farthest = (float)(reach * _rowHeight * (reach * _rowHeight));
        for (var plus = 0; plus < _plus.Count; plus++)
        {
            var vortex = _plus[plus];
            int column = vortex.X * columns / _width + columns - 1, row = vortex.Y * rows / _length + rows - 1;
            for (int near = 0, across = Math.Min(3, columns); near < across * Math.Min(3, rows); near++)
            {
                var box = (row + near / across) % rows * columns + (column + near % across) % columns;
                for (var minus = _firstInBox[box]; minus >= 0; minus = _nextInBox[minus])
                {
                    // Single precision makes equal distances tie. Positive numbers sort as their bits do.
                    var square = (float)Between(vortex, _minus[minus]).Square;
                    if (square > farthest)
                        continue;
                    _order.Add((long)BitConverter.SingleToInt32Bits(square) << 32 | (uint)_candidates.Count);
                    _candidates.Add((plus, minus));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double U, double V, double Square) Between(Vortex plus, Vortex minus)
    {
        var u = plus.X - minus.X + (_centres[plus.Face].X - _centres[minus.Face].X);
        var v = plus.Y - minus.Y + (_centres[plus.Face].Y - _centres[minus.Face].Y);
        v -= _length * Math.Round(v / _length);

        // On a slanted torus the nearest image may lie the longer way round the length.
        var (near, far) = (AtHeight(u, v), AtHeight(u, v > 0 ? v - _length : v + _length));
        return far.Square < near.Square ? far : near;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double U, double V, double Square) AtHeight(double u, double v)
    {
        u -= _width * Math.Round((u + _slant / 2 * v) / _width);
        return (u, v, u * u + v * v + _slant * u * v);
    }
}
