namespace HardcoreSpins;

/// <summary>The longest waves that fit a torus, from which F and the correlation length come.</summary>
/// <param name="Waves">
/// Each as its turns along the three sides, in one of its two directions. None if no side is periodic.
/// </param>
/// <param name="TurnsPerStep">Their wave number over 2π, times the lattice's spacing along them.</param>
/// <param name="StepsPerEdge">The cell's edge along the length, over that spacing.</param>
internal sealed record TorusWaves(IReadOnlyList<(int X, int Y, int Z)> Waves, double TurnsPerStep, double StepsPerEdge = 1)
{
    // Waves within this factor are equally long, so that 0.866 serves for the root of three quarters.
    private const double Tolerance = 1.001;

    // The longest wave of a very slanted cell can make more than one turn along a side.
    private const int MostTurns = 3;

    public static TorusWaves Of(Point point)
    {
        var geometry = point.Model.Geometry;
        var size = point.Size;
        if (geometry.IsGraph)
            return new([], 0);
        if (!geometry.IsTuned)
            return Longest(geometry.CellVectors, size.Cells, geometry.Open);

        // These lattices take the waves along the length, and along each side that is as long, even if another is longer.
        return new(
            [.. geometry.LongestWaves.Where(wave =>
                (wave.X == 0 || size.Width == size.Length) && (wave.Z == 0 || size.Height == size.Length))],
            1 / (size.Length * geometry.CellArea));
    }

    public static TorusWaves Longest(IReadOnlyList<Position> cell, (int X, int Y, int Z) sides, Axes open)
    {
        var reciprocal = CellAlgebra.Reciprocal(cell);
        var fitting = CellAlgebra.CellsWithin(MostTurns, cell.Count)
            .Where(wave => wave.CompareTo((0, 0, 0)) > 0 && (CellAlgebra.AxesOf(wave) & open) == Axes.None)
            .ToList();
        if (fitting.Count == 0)
            return new([], 0);
        var least = fitting.Min(Number);
        var longest = fitting.FindAll(wave => Number(wave) <= least * Tolerance);
        var axes = longest.Select(CellAlgebra.AxesOf).Aggregate((some, more) => some | more);
        var step = Enumerable.Range(0, cell.Count).Where(axis => axes.HasFlag((Axes)(1 << axis)))
            .Min(axis => Spacing(cell[axis], reciprocal[axis]));
        return new(longest, least * step, CellAlgebra.Length(cell[cell.Count == 1 ? 0 : 1]) / step);

        double Number((int X, int Y, int Z) wave) => CellAlgebra.Length(
            CellAlgebra.InSpace(reciprocal, new((double)wave.X / sides.X, (double)wave.Y / sides.Y, (double)wave.Z / sides.Z)));
    }

    /// <summary>
    /// The edge itself, in a cell that is slanted by up to 30°. In a flatter one it would span much of a wave, so it is cut to
    /// the edge that a cell of the same height would have at that slant.
    /// </summary>
    private static double Spacing(Position edge, Position reciprocal)
    {
        var length = CellAlgebra.Length(edge);
        var atThirtyDegrees = 1 / (CellAlgebra.Length(reciprocal) * Math.Sqrt(0.75));
        return length <= atThirtyDegrees * Tolerance ? length : atThirtyDegrees;
    }
}
