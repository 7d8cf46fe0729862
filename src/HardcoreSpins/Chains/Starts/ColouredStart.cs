namespace HardcoreSpins;

/// <summary>
/// A start for a frustrated model that has no known pattern. Neighbours get different colours, and the colours get directions
/// that lie as far apart as they can: evenly round the ring, or at the corners of a simplex.
/// </summary>
internal static class ColouredStart
{
    // Vector spins must not begin on the very edge of the window.
    private const double Slack = 1e-9;

    private const int LongestPeriod = 6;

    /// <summary>False if the directions would lie too close. The spins are then left as they were.</summary>
    /// <param name="isShaken">Whether XY and clock spins are drawn from all the room that their colour has.</param>
    public static bool TryFill(Lattice lattice, bool isShaken, ref RandomStream random)
    {
        // A pattern of a few cells is far easier to find than one of the whole lattice, and holes cannot lead it astray.
        for (var period = 1; period <= LongestPeriod; period++)
        {
            if (TryFill(lattice, RepeatedColours(lattice.Point, period), isShaken, ref random))
                return true;
        }
        return TryFill(lattice, GreedyColouring.Of(lattice.Graph), isShaken, ref random);
    }

    /// <summary>Colours that repeat after so many cells along each axis. Null if those do not fit the lattice.</summary>
    private static int[]? RepeatedColours(Point point, int period)
    {
        var geometry = point.Model.Geometry;
        var sides = point.Size.Cells;
        var ownAxes = (Axes)((1 << geometry.Dimensions) - 1);
        var unevenAxes = CellAlgebra.AxesOf((sides.X % period, sides.Y % period, sides.Z % period));
        if (geometry.IsGraph || (unevenAxes & ownAxes & ~geometry.Open) != Axes.None)
            return null;

        long[] edges =
        [
            .. from cell in CellAlgebra.CellsWithin(period - 1, geometry.Dimensions)
               where cell is { X: >= 0, Y: >= 0, Z: >= 0 }
               from bond in geometry.Bonds
               let site = new SiteOffset(bond.From, cell.X, cell.Y, cell.Z)
               select EdgeList.Pack(PlaceInPattern(site), PlaceInPattern(CellAlgebra.Step(site, bond.To))),
        ];
        if (edges.Select(EdgeList.Unpack).Any(edge => edge.Site == edge.Other))
            return null;
        if (GreedyColouring.Of(SiteGraph.OfEdges(period * period * period * geometry.Basis.Count, edges)) is not { } colours)
            return null;
        var map = new SiteMap(point);
        var sites = Enumerable.Range(0, point.Sites).Select(site => map.CellOf(site % map.Width, site / map.Width));
        return [.. sites.Select(site => colours[PlaceInPattern(site)])];

        int PlaceInPattern(SiteOffset site) =>
            ((Wrapped(site.Z) * period + Wrapped(site.Y)) * period + Wrapped(site.X)) * geometry.Basis.Count + site.Basis;

        int Wrapped(int cell) => (cell % period + period) % period;
    }

    private static bool TryFill(Lattice lattice, int[]? colours, bool isShaken, ref RandomStream random)
    {
        if (colours is null)
            return false;
        var count = Math.Max(2, colours.Max() + 1);
        return lattice.Point.Model.IsVector
            ? TryFillVectors(lattice, colours, count)
            : TryFillAngles(lattice, colours, (ulong)count, isShaken, ref random);
    }

    private static bool TryFillAngles(Lattice lattice, int[] colours, ulong count, bool isShaken, ref RandomStream random)
    {
        var ring = lattice.Ring;
        var room = ring.RoomOfColour(count);
        if (room < 1)
            return false;
        var row = new uint[lattice.Sites.Width];
        for (var y = 0; y < lattice.Sites.Rows; y++)
        {
            for (var x = 0; x < row.Length; x++)
            {
                var ofColour = (uint)(ring.States * (ulong)colours[y * row.Length + x] / count);
                row[x] = ring.Add(ring.Unit * ofColour, isShaken ? ring.Unit * random.NextBelow((ulong)room) : 0);
            }
            lattice.WriteRow(y, row);
        }
        return true;
    }

    private static bool TryFillVectors(Lattice lattice, int[] colours, int count)
    {
        var model = lattice.Point.Model;
        var overlap = -1.0 / (count - 1);
        if (count > model.Components + 1 || -overlap < new VectorConstraint(model).CosDelta + Slack)
            return false;
        var corners = Simplex(count, model.Components, overlap);
        var width = lattice.Sites.Width;
        foreach (var (site, colour) in colours.Index())
            lattice.WriteStaggered(site % width, site / width, corners[colour]);
        return true;
    }

    /// <summary>
    /// Unit vectors of which each two have the same overlap. Each reaches into one more dimension, but for the last.
    /// </summary>
    private static double[][] Simplex(int count, int components, double overlap)
    {
        var corners = new double[count][];
        for (var i = 0; i < count; i++)
        {
            var corner = new double[components];
            corners[i] = corner;
            for (var j = 0; j < i; j++)
                corner[j] = (overlap - UnitVectors.Dot(corner, corners[j])) / corners[j][j];
            if (i < count - 1)
                corner[i] = Math.Sqrt(1 - UnitVectors.Dot(corner, corner));
        }
        return corners;
    }
}
