namespace HardcoreSpins;

/// <summary>
/// Numbers the sites of a point. Site (x, row) lies in cell x along the width, and the row names the rest: it is
/// (z·L + y)·B + b for site b of the B in cell (x, y, z). On the square lattice the row is y.
/// </summary>
public sealed class SiteMap(Point point)
{
    private readonly int _sitesPerCell = point.Model.Geometry.Basis.Count;
    private readonly int _length = point.Size.Length;
    private readonly int _height = point.Size.Height;

    public Geometry Geometry { get; } = point.Model.Geometry;

    public int Width { get; } = point.Size.Width;

    public int Rows => _sitesPerCell * _length * _height;

    /// <summary>A site's place in its cell, and that cell.</summary>
    public SiteOffset CellOf(int x, int row)
    {
        var cellRow = row / _sitesPerCell;
        return new(row % _sitesPerCell, x, cellRow % _length, cellRow / _length);
    }

    /// <summary>The site at an offset from the cell of site (x, row), across the periodic boundaries.</summary>
    public (int X, int Row) Step(int x, int row, SiteOffset offset)
    {
        var cell = CellOf(x, row);
        var y = (cell.Y + offset.Y + _length) % _length;
        var z = (cell.Z + offset.Z + _height) % _height;
        return ((x + offset.X + Width) % Width, (z * _length + y) * _sitesPerCell + offset.Basis);
    }

    /// <summary>A site's place in units of the cell's vectors. <see cref="Geometry.InSpace"/> makes it Cartesian.</summary>
    public Position PositionOf(int x, int row) => Geometry.PlaceOf(CellOf(x, row));

    /// <summary>
    /// Every bond once, a row at a time: each site (x, Row) has one to site (x + Shift, OtherRow), with x periodic.
    /// Shift may be negative, so the partner's column is <c>(x + Shift + Width) % Width</c>.
    /// </summary>
    public IEnumerable<(int Row, int OtherRow, int Shift)> RowBonds()
    {
        for (var row = 0; row < Rows; row++)
        {
            foreach (var bond in Geometry.Bonds)
            {
                if (bond.From == row % _sitesPerCell)
                    yield return (row, Step(0, row, bond.To).Row, bond.To.X);
            }
        }
    }

    /// <summary>The sublattice of a site in the ordered state of an exclusion model.</summary>
    internal int ColourOf(int x, int row) => Geometry.Colouring.Of(CellOf(x, row));
}
