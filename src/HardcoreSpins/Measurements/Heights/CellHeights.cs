using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// The height of each cell's first site, in points of the <see cref="Ring"/>. The first sites of two cells may be more than half
/// a turn apart, so the angles are added up along a path of bonds between them. Without defects every path gives the same.
/// </summary>
internal sealed class CellHeights
{
    private readonly int _width, _length, _sitesPerCell;

    // The sites on the way from a cell's first site to that of the next cell along each axis, without the one at the start.
    private readonly SiteOffset[] _pathAlongX, _pathAlongY;

    // By y, and then by x.
    private readonly long[,] _heights;

    // For each cell of the row in hand: the angle along its path so far, and the spin at which that path stands.
    private readonly long[] _steps;
    private readonly uint[] _reached;

    private readonly uint[] _row;

    public CellHeights(Point point)
    {
        var geometry = point.Model.Geometry;
        _width = point.Size.Width;
        _length = point.Size.Length;
        _sitesPerCell = geometry.Basis.Count;
        _pathAlongX = ShortestPath(geometry, new(Basis: 0, X: 1));
        _pathAlongY = ShortestPath(geometry, new(Basis: 0, Y: 1));
        _heights = new long[_length, _width];
        _steps = new long[_width];
        _reached = new uint[_width];
        _row = new uint[_width];
    }

    /// <summary>The turns that the spins make round the width, and round the length.</summary>
    public (int X, int Y) Windings { get; private set; }

    /// <summary>That of the origin is its spin.</summary>
    public long this[int x, int y] => _heights[y, x];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Lattice lattice)
    {
        long firstOfRow = lattice[0, 0];
        for (var y = 0; y < _length; y++)
        {
            FindStepsAlongX(lattice, y);
            var height = firstOfRow;
            for (var x = 0; x < _width; x++)
            {
                _heights[y, x] = height;
                height += _steps[x];
            }
            firstOfRow += StepAlongY(lattice, y);
        }

        // Every loop round the torus winds alike, so the last row and the first column stand for all.
        var turn = (long)lattice.Ring.Size;
        var roundWidth = this[_width - 1, _length - 1] + _steps[^1] - this[0, _length - 1];
        Windings = ((int)(roundWidth / turn), (int)((firstOfRow - this[0, 0]) / turn));
    }

    /// <summary>By a search in breadth from the first site. It ends, because a lattice that has faces is connected.</summary>
    private static SiteOffset[] ShortestPath(Geometry geometry, SiteOffset goal)
    {
        var neighbours = CellAlgebra.NeighboursOfEach(geometry.Bonds, geometry.Basis.Count);
        var start = new SiteOffset(Basis: 0);
        Dictionary<SiteOffset, SiteOffset> cameFrom = new() { [start] = start };
        Queue<SiteOffset> waiting = new([start]);
        while (!cameFrom.ContainsKey(goal))
        {
            var site = waiting.Dequeue();
            foreach (var other in neighbours[site.Basis].Select(offset => CellAlgebra.Step(site, offset)))
            {
                if (cameFrom.TryAdd(other, site))
                    waiting.Enqueue(other);
            }
        }

        List<SiteOffset> path = [];
        for (var site = goal; site != start; site = cameFrom[site])
            path.Insert(0, site);
        return [.. path];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindStepsAlongX(Lattice lattice, int y)
    {
        var ring = lattice.Ring;
        Array.Clear(_steps);
        lattice.ReadRow(y * _sitesPerCell, _reached);
        foreach (var site in _pathAlongX)
        {
            var (otherX, row) = lattice.Sites.Step(0, y * _sitesPerCell, site);
            lattice.ReadRow(row, _row);
            for (var x = 0; x < _width; x++)
            {
                _steps[x] += ring.Difference(_row[otherX], _reached[x]);
                _reached[x] = _row[otherX];
                otherX = otherX + 1 == _width ? 0 : otherX + 1;
            }
        }
    }

    private long StepAlongY(Lattice lattice, int y)
    {
        var step = 0L;
        var reached = lattice[0, y * _sitesPerCell];
        foreach (var site in _pathAlongY)
        {
            var (x, row) = lattice.Sites.Step(0, y * _sitesPerCell, site);
            step += lattice.Ring.Difference(lattice[x, row], reached);
            reached = lattice[x, row];
        }
        return step;
    }
}
