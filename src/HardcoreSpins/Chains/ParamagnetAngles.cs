namespace HardcoreSpins;

/// <summary>
/// Guesses the angles at which a lattice's mean cluster has each of the <see cref="ExpectedCluster.Landmarks"/> sizes, from those
/// that were measured on the square and the cubic lattice. They only steer effort, but stored searches depend on every bit.
/// </summary>
/// <remarks>
/// A neighbour forbids a cap of half-width π − Δ, whose area grows as that to the power of the spin's components less one. A
/// cluster's size depends mostly on that area times the number of neighbours. The rule gives the measured angles of the
/// triangular and the honeycomb lattice to about 0.02π.
/// </remarks>
internal static class ParamagnetAngles
{
    // Keeps the angles of a lattice with very few bonds positive, and in order.
    private const double LeastShare = 0.1;

    /// <returns>For 2, 3 and 4 components.</returns>
    public static double[][] Guess(Geometry geometry)
    {
        var measured = geometry.Dimensions is 1 or 2 ? Geometry.Square : Geometry.Cubic;
        var sparseness = measured.MeanNeighbours / EffectiveNeighbours(geometry);
        double[] capWidths = [sparseness, Math.Sqrt(sparseness), CubeRoot(sparseness)];
        return
        [
            .. measured.MeasuredAngles.Zip(capWidths, (angles, capWidth) =>
                angles.Select(angle => Math.Max(LeastShare * angle, 1 - (1 - angle) * capWidth)).ToArray()),
        ];
    }

    /// <summary>The neighbours of a site that was reached along a bond, which favours the sites that have many.</summary>
    private static double EffectiveNeighbours(Geometry geometry)
    {
        double ends = geometry.NeighbourCounts().Sum(count => (long)count);
        var onwards = geometry.NeighbourCounts().Sum(count => count * (count - 1L)) / ends;
        return 1 + onwards * (1 - geometry.SiteDilution) * (1 - geometry.BondDilution);
    }

    // Newton's method, because the library's root is not rounded alike on all machines.
    private static double CubeRoot(double value)
    {
        var root = 1.0;
        for (var step = 0; step < 30; step++)
            root = (2 * root + value / (root * root)) / 3;
        return root;
    }
}
