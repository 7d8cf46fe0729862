using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HardcoreSpins;

/// <summary>(U, V) leads from the antivortex to the vortex the short way, in units of the cell's vectors.</summary>
internal readonly record struct VortexPair(Vortex Plus, Vortex Minus, double U, double V);

/// <summary>
/// Pairs vortices with antivortices, nearest first. Each round pairs all within some reach, which it finds through a grid of
/// boxes, and the next round reaches twice as far. So a lattice full of vortices takes little longer for each than a dilute one.
/// </summary>
/// <param name="centres">Where each face lies, in units of the cell's vectors.</param>
internal sealed class VortexPairing(Point point, Position[] centres)
{
    // A round is skipped while the boxes would outnumber the vortices by more than this, since nearly all would be empty.
    private const int MostBoxesPerVortex = 8;

    // A box and its neighbours on either side.
    private const int BoxesAcross = 3;

    private const int EndOfBox = -1;

    // Stands in the place of a vortex that has found its partner, until the round ends.
    private static readonly Vortex Paired = new(Face: 0, X: 0, Y: 0, Charge: 0);

    // For each face: by how many cells its centre lies beyond the cell that owns it, going forwards round the torus.
    private readonly (int X, int Y)[] _cellsToCentre =
        [.. centres.Select(centre => (CellsTo(centre.X, point.Size.Width), CellsTo(centre.Y, point.Size.Length)))];

    private readonly int _width = point.Size.Width, _length = point.Size.Length;
    private readonly double _twiceSlant = 2 * TorusFrame.Of(point.Model.Geometry).Slant;
    private readonly double _rowHeight = TorusFrame.Of(point.Model.Geometry).Area;

    private readonly List<VortexPair> _pairs = [];

    // The vortices and the antivortices that have no partner yet. They are always equally many, and none between two calls.
    private readonly List<Vortex> _plus = [], _minus = [];

    // This round's possible pairs, as places in those lists.
    private readonly List<(int Plus, int Minus)> _candidates = [];

    // For each candidate: its squared distance in the high 32 bits, and its place in the low ones.
    private readonly List<long> _sortKeys = [];

    // The antivortices of each box as a linked list: the first of each box, and the next after each antivortex.
    private readonly List<int> _firstInBox = [], _nextInBox = [];

    /// <param name="vortices">Their charges must add up to 0, as they do on a torus. Each turn gets a partner of its own.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<VortexPair> Pair(ReadOnlySpan<Vortex> vortices)
    {
        _pairs.Clear();
        foreach (var vortex in vortices)
        {
            var unpaired = vortex.Charge > 0 ? _plus : _minus;
            for (var turns = Math.Abs(vortex.Charge); turns > 0; turns--)
                unpaired.Add(vortex);
        }
        Debug.Assert(_plus.Count == _minus.Count);

        for (var reach = 2; _plus.Count > 0; reach *= 2)
        {
            if ((long)reach * reach * _plus.Count * MostBoxesPerVortex < (long)_width * _length)
                continue;
            FindCandidates(reach);
            PairNearestFirst();
        }
        return CollectionsMarshal.AsSpan(_pairs);
    }

    private static bool IsPaired(Vortex vortex) => vortex.Charge == 0;

    private static int CellsTo(double place, int side) => ((int)Math.Floor(place) % side + side) % side;

    // A box has a cell to spare, because faces lie anywhere in their cells. Under three boxes would be their own neighbours.
    private static int BoxesAlong(int side, int reach)
    {
        var boxes = side / (reach + 1);
        return boxes < BoxesAcross ? 1 : boxes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PairNearestFirst()
    {
        _sortKeys.Sort();
        foreach (var key in _sortKeys)
        {
            var (plus, minus) = _candidates[(int)key];
            if (IsPaired(_plus[plus]) || IsPaired(_minus[minus]))
                continue;
            var (u, v, _) = Between(_plus[plus], _minus[minus]);
            _pairs.Add(new(_plus[plus], _minus[minus], u, v));
            _plus[plus] = Paired;
            _minus[minus] = Paired;
        }
        _plus.RemoveAll(IsPaired);
        _minus.RemoveAll(IsPaired);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindCandidates(int reach)
    {
        var columns = BoxesAlong(_width, reach);
        var rows = BoxesAlong(_length, reach);
        CollectionsMarshal.SetCount(_firstInBox, columns * rows);
        CollectionsMarshal.AsSpan(_firstInBox).Fill(EndOfBox);
        _nextInBox.Clear();
        foreach (var vortex in _minus)
        {
            var (x, y) = CellOfCentre(vortex);
            var box = y * rows / _length * columns + x * columns / _width;
            _nextInBox.Add(_firstInBox[box]);
            _firstInBox[box] = _nextInBox.Count - 1;
        }

        _candidates.Clear();
        _sortKeys.Clear();
        var farthest = (float)(reach * _rowHeight * (reach * _rowHeight));
        var nearColumns = Math.Min(BoxesAcross, columns);
        var nearRows = Math.Min(BoxesAcross, rows);
        for (var plus = 0; plus < _plus.Count; plus++)
        {
            var vortex = _plus[plus];
            var (x, y) = CellOfCentre(vortex);
            var firstColumn = x * columns / _width + columns - 1;
            var firstRow = y * rows / _length + rows - 1;
            for (var row = firstRow; row < firstRow + nearRows; row++)
            {
                var firstBoxOfRow = row % rows * columns;
                for (var column = firstColumn; column < firstColumn + nearColumns; column++)
                    AddCandidates(plus, vortex, box: firstBoxOfRow + column % columns, farthest);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int X, int Y) CellOfCentre(Vortex vortex)
    {
        var x = vortex.X + _cellsToCentre[vortex.Face].X;
        var y = vortex.Y + _cellsToCentre[vortex.Face].Y;
        return (x < _width ? x : x - _width, y < _length ? y : y - _length);
    }

    /// <param name="farthest">The square of the longest distance that this round takes.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddCandidates(int plus, Vortex vortex, int box, float farthest)
    {
        for (var minus = _firstInBox[box]; minus != EndOfBox; minus = _nextInBox[minus])
        {
            // Single precision makes equal distances tie. Positive numbers sort as their bits do.
            var square = (float)Between(vortex, _minus[minus]).Square;
            if (square > farthest)
                continue;
            _sortKeys.Add((long)BitConverter.SingleToInt32Bits(square) << 32 | (uint)_candidates.Count);
            _candidates.Add((plus, minus));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double U, double V, double Square) Between(Vortex plus, Vortex minus)
    {
        var u = plus.X - minus.X + (centres[plus.Face].X - centres[minus.Face].X);
        var v = plus.Y - minus.Y + (centres[plus.Face].Y - centres[minus.Face].Y);
        v -= _length * Math.Round(v / _length);

        // On a slanted torus the nearest image may lie the longer way round the length.
        var near = AtHeight(u, v);
        var far = AtHeight(u, v > 0 ? v - _length : v + _length);
        return far.Square < near.Square ? far : near;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double U, double V, double Square) AtHeight(double u, double v)
    {
        u -= _width * Math.Round((u + _twiceSlant / 2 * v) / _width);
        return (u, v, u * u + v * v + _twiceSlant * u * v);
    }
}
