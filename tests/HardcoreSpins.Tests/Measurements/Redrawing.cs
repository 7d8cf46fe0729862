using System.Numerics;

namespace HardcoreSpins.Tests.Measurements;

/// <summary>
/// A plane lattice written down in another way: with other edges, its sites a little out of place and counted to other cells, and
/// the whole scaled, turned and perhaps mirrored at random.
/// </summary>
internal sealed class Redrawing
{
    private readonly (int XX, int XY, int YX, int YY) _matrix;

    // The cell to which each site of the first cell now belongs.
    private readonly (int X, int Y)[] _cells;

    /// <param name="matrix">Takes old coordinates to new ones. Its determinant is ±1.</param>
    public Redrawing(Geometry original, (int XX, int XY, int YX, int YY) matrix, Random random)
    {
        _matrix = matrix;
        var (xx, xy, yx, yy) = matrix;
        var determinant = xx * yy - xy * yx;
        var turn = Complex.FromPolarCoordinates(0.1 + 5 * random.NextDouble(), Math.Tau * random.NextDouble());
        var mirror = random.Next(2) == 0 ? 1 : -1;
        Position[] places =
        [
            .. original.Basis
                .Select(site => new Position(site.X + 0.02 * random.NextDouble(), site.Y + 0.02 * random.NextDouble()))
                .Select(site => new Position(xx * site.X + xy * site.Y, yx * site.X + yy * site.Y)),
        ];
        _cells = Array.ConvertAll(places, place => (CellNear(place.X), CellNear(place.Y)));
        Geometry = Geometry.OfCell(
            "redrawn",
            [Edge(new(yy * determinant, -yx * determinant)), Edge(new(-xy * determinant, xx * determinant))],
            [.. places.Zip(_cells, (place, cell) => new Position(place.X - cell.X, place.Y - cell.Y))],
            [.. original.Bonds.Select(BondOf)]);

        int CellNear(double place) => (int)Math.Floor(place) + random.Next(-1, 2);

        Position Edge(Position inOldCell)
        {
            var (x, y, _) = original.InSpace(inOldCell);
            var edge = turn * new Complex(x, mirror * y);
            return new(edge.Real, edge.Imaginary);
        }
    }

    public Geometry Geometry { get; }

    /// <summary>The same spins on the new lattice. The torus must have equal sides.</summary>
    public Lattice Copy(Lattice original)
    {
        var copy = LatticeFactory.Create(new(original.Point.Model.On(Geometry), original.Size), LatticeFactory.Best);
        uint[][] rows = [.. Enumerable.Range(0, copy.Sites.Rows).Select(_ => new uint[copy.Size.Width])];
        for (var row = 0; row < rows.Length; row++)
        {
            for (var x = 0; x < copy.Size.Width; x++)
            {
                var site = copy.Sites.Step(0, 0, SiteOf(original.Sites.CellOf(x, row)));
                rows[site.Row][site.X] = original[x, row];
            }
        }
        foreach (var (row, spins) in rows.Index())
            copy.WriteRow(row, spins);
        Assert.True(copy.IsAllowed());
        return copy;
    }

    private SiteOffset SiteOf(SiteOffset old) => new(
        old.Basis,
        _matrix.XX * old.X + _matrix.XY * old.Y + _cells[old.Basis].X,
        _matrix.YX * old.X + _matrix.YY * old.Y + _cells[old.Basis].Y);

    private Bond BondOf(Bond old)
    {
        var from = SiteOf(new(old.From));
        var to = SiteOf(old.To);
        return new(old.From, new(to.Basis, to.X - from.X, to.Y - from.Y));
    }
}
