namespace HardcoreSpins;

/// <summary>
/// The cell of a plane lattice whose <see cref="TorusShape"/> is known, as the long waves see it: with edges of length 1, and the
/// first along x. How the user scaled, turned or mirrored the cell plays no part, and nor does the rounding of its numbers.
/// </summary>
/// <param name="Slant">The cosine of the angle between the edges: 0, ½ or −½.</param>
internal readonly record struct TorusFrame(double Slant)
{
    /// <summary>The cell's area, which is also the distance between its rows.</summary>
    public double Area => Math.Sqrt(1 - Slant * Slant);

    /// <summary>The longest waves on a torus of equal sides, as their turns along each side.</summary>
    public (int X, int Y)[] LongestWaves => Slant == 0 ? [(1, 0), (0, 1)] : [(1, 0), (0, 1), (1, Math.Sign(Slant))];

    public static bool ExistsFor(Geometry geometry) => geometry.Shape is TorusShape.Square or TorusShape.Slanted;

    public static TorusFrame Of(Geometry geometry) => geometry.Shape switch
    {
        TorusShape.Square => new(0),
        TorusShape.Slanted => new(Math.CopySign(0.5, CellAlgebra.Dot(geometry.CellVectors[0], geometry.CellVectors[1]))),
        _ => throw new NotSupportedException($"The torus of {geometry} is neither a square nor a rhombus of 60°."),
    };
}
