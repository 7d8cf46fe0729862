namespace HardcoreSpins.Tests.Kernels;

/// <summary>Seeded random cells, graphs, boundaries and masks, and their bonds written out plainly.</summary>
internal static class AnyLattice
{
    /// <summary>The seed decides the kind of lattice, its spins and its size. Frustrated ones have a wide window.</summary>
    public static Point RandomPoint(int seed)
    {
        var random = new Random(seed);
        while (true)
        {
            try
            {
                var geometry = Masked(random, RandomWhole(random, kind: seed % 8));
                return new(RandomModel(random, geometry), RandomSize(random, geometry));
            }
            catch (ModelException)
            {
                // No such lattice, model or size: draw again.
            }
        }
    }

    public static Geometry RandomCell(Random random, int dimensions, int reach)
    {
        var sites = random.Next(1, 6);
        Position Vector(Func<int, double> of) => new(of(0), dimensions > 1 ? of(1) : 0, dimensions > 2 ? of(2) : 0);
        int Offset(int axis) => axis < dimensions && random.Next(2) == 0 ? random.Next(-reach, reach + 1) : 0;
        var bonds = Enumerable.Range(0, dimensions + random.Next(sites, 2 * sites + 2))
            .Select(_ => new Bond(random.Next(sites), new(random.Next(sites), Offset(0), Offset(1), Offset(2))))
            .Where(bond => bond != bond.Reversed())
            .DistinctBy(bond => CellAlgebra.PointsOnwards(bond) ? bond : bond.Reversed());
        return Geometry.OfCell(
            "random",
            [.. Enumerable.Range(0,
                dimensions).Select(edge => Vector(axis => (axis == edge ? 2 : 0) + random.NextDouble() - 0.5))],
            [.. Enumerable.Range(0, sites).Select(_ => Vector(_ => random.NextDouble()))],
            [.. bonds]);
    }

    /// <summary>
    /// The bonds of a lattice of cells before dilution, found by looking up each cell's sites by their coordinates.
    /// </summary>
    public static List<(int Site, int Other)> UndilutedBonds(Point point)
    {
        var geometry = point.Model.Geometry;
        var size = point.Size;
        int[] sides = geometry.Dimensions == 1 ? [size.Length, 1, 1] : [size.Width, size.Length, size.Height];
        var map = new SiteMap(point);
        var numbers = Enumerable.Range(0, point.Sites).ToDictionary(site => map.CellOf(site % map.Width, site / map.Width));
        List<(int, int)> bonds = [];
        foreach (var (cell, site) in numbers)
        {
            foreach (var (_, to) in geometry.Bonds.Where(bond => bond.From == cell.Basis))
            {
                int[] end = [cell.X + to.X, cell.Y + to.Y, cell.Z + to.Z];
                if (Enumerable.Range(0,
                    3).Any(axis => geometry.Open.HasFlag((Axes)(1 << axis)) && (uint)end[axis] >= sides[axis]))
                    continue;
                var other = numbers[new(to.Basis, Wrap(0), Wrap(1), Wrap(2))];
                bonds.Add((Math.Min(site, other), Math.Max(site, other)));

                int Wrap(int axis) => (end[axis] + 10 * sides[axis]) % sides[axis];
            }
        }
        return bonds;
    }

    public static Lattice Stirred(Kernel kernel, LatticeSample sample, InstructionSet variant, Start start = Start.Ideal)
    {
        var random = RandomStream.Named(sample.Point.Key);
        var lattice = kernel.CreateLattice(sample, variant);
        StartingStates.Fill(lattice, start, ref random);
        for (var round = 0; round < 4; round++)
        {
            lattice.Reflect(5, ref random);
            lattice.ReflectAimed(2, ref random);
            lattice.Overrelax();
            lattice.ReflectIslands(ref random);
        }
        return lattice;
    }

    private static Geometry RandomWhole(Random random, int kind) => kind switch
    {
        0 => Geometry.All[random.Next(Geometry.All.Count)],
        1 => Geometry.All[random.Next(Geometry.All.Count)].WithShells(random.Next(1, 3)),
        2 or 3 => RandomCell(random, dimensions: 2, reach: 1),
        4 => RandomCell(random, dimensions: 3, reach: 1),
        5 => RandomCell(random, dimensions: random.Next(1, 4), reach: 3),
        6 => Geometry.RandomRegular(random.Next(2, 11)),
        _ => RandomGraph(random),
    };

    private static Geometry RandomGraph(Random random)
    {
        var sites = random.Next(2, 120);
        var isBipartite = random.Next(2) == 0;
        var edges = Enumerable.Range(0, random.Next(1, 3 * sites))
            .Select(_ => (Site: random.Next(sites), Other: random.Next(sites)))
            .Where(edge => edge.Site < edge.Other && !(isBipartite && (edge.Site + edge.Other) % 2 == 0));
        return Geometry.OfGraph("random", sites, [.. edges.Distinct()]);
    }

    private static Geometry Masked(Random random, Geometry whole)
    {
        double Chance() => random.Next(3) == 0 ? 0.5 * random.NextDouble() : 0;
        var open = random.Next(2) == 0 ? (Axes)random.Next(1 << whole.Dimensions) : Axes.None;
        return whole.WithOpen(open).WithDilution(Chance(), Chance());
    }

    private static Model RandomModel(Random random, Geometry geometry)
    {
        var components = Math.Max(2, random.Next(0, 5));
        var sense = (Sense)random.Next(2);
        var delta = random.Next(3) > 0
            ? geometry.ParamagnetAngles[components - 2][^1] * (1 - 0.1 * random.NextDouble())
            : 0.02 + 0.97 * random.NextDouble();
        if (sense == Sense.Exclusion && !geometry.IsBipartite)
            delta = 1 - (1 + random.NextDouble()) / (geometry.MostNeighbours + 2);
        var n = random.Next(3) == 0 ? random.Next(40, 70_000) : random.Next(3, 40);
        var isClock = components == 2 && random.Next(2) == 0;
        return (isClock ? Model.Clock(n, (int)Math.Ceiling(delta * n), sense) : Model.Vector(components, delta, sense))
            .On(geometry);
    }

    // Words end at 32 and 64 columns, and tiles at 64 rows or fewer.
    private static Torus RandomSize(Random random, Geometry geometry)
    {
        int[] widths = [2, 3, 4, 6, 9, 16, 18, 32, 34, 64, 66], lengths = [2, 3, 4, 6, 6, 12];
        var width = widths[random.Next(widths.Length)];
        var length = lengths[random.Next(lengths.Length)];
        if (geometry.Dimensions == 3)
            return geometry.Basis.Count > 5
                ? new(width, 2, random.Next(2, 5))
                : new(width, Math.Min(length, 6), random.Next(2, 5));
        if (geometry.Dimensions == 2)
            return random.Next(5) == 0 ? new(length, 70) : new(width, length);
        return geometry.FixedSize ?? Torus.Line(width * length);
    }
}
