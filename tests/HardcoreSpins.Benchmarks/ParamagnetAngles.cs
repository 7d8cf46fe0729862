namespace HardcoreSpins.Benchmarks;

/// <summary>Finds a geometry's <see cref="Geometry.ParamagnetAngles"/> by bisection.</summary>
internal static class ParamagnetAngles
{
    public static void Print(Geometry geometry)
    {
        var rows = Enumerable.Range(2, 3).Select(components =>
            string.Join(", ", ExpectedCluster.Landmarks.Select(size => $"{AngleOf(size, geometry, components):0.000}")));
        Console.WriteLine($"ParamagnetAngles = [[{string.Join("], [", rows)}]],");
    }

    private static double AngleOf(double size, Geometry geometry, int components)
    {
        // Four or more correlation lengths.
        var side = (int)Math.Ceiling(Math.Sqrt(size / geometry.Basis.Count) * (geometry.Dimensions == 2 ? 4 : 2));
        double low = 0.2, high = 1.0;
        while (high - low > 0.001)
        {
            var middle = (low + high) / 2;
            var point = new Point(Model.Vector(components, middle).On(geometry), geometry.TorusOf(side));
            if (MeanCluster(point) > size)
                low = middle;
            else
                high = middle;
        }
        return (low + high) / 2;
    }

    private static double MeanCluster(Point point)
    {
        var random = RandomStream.Named(point.Key);
        var lattice = Lattice.Create(point, Start.Ideal, ref random);
        long thermalized = 0;
        while (thermalized < 60L * point.Sites)
            thermalized += lattice.Reflect(10, ref random);

        long moves = 0, spins = 0;
        while (spins < 100L * point.Sites + 100_000)
        {
            spins += lattice.Reflect(10, ref random);
            moves += 10;
        }
        return (double)spins / moves;
    }
}
