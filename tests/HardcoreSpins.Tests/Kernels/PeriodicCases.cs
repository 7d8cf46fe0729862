namespace HardcoreSpins.Tests.Kernels;

/// <summary>Seeded random points on the tuned lattices, with every kind of spin and both senses.</summary>
internal static class PeriodicCases
{
    public static TheoryData<string> Lattices => [.. Geometry.All.Where(geometry => geometry.IsTuned).Select(one => one.Name)];

    public static Point RandomPoint(Random random, Geometry geometry, Torus size, int components)
    {
        while (true)
        {
            // Half of the cases lie near the transition, where clusters have the most tangled shapes.
            var delta = random.Next(2) == 0
                ? geometry.ParamagnetAngles[components - 2][^1] - 0.06 * random.NextDouble()
                : 0.02 + 0.97 * random.NextDouble();
            var sense = (Sense)random.Next(2);
            var n = random.Next(3) == 0 ? random.Next(40, 70_000) : random.Next(3, 20);
            try
            {
                var model = components == 2 && random.Next(2) == 0
                    ? Model.Clock(n, Math.Max(1, (int)(delta * n)), sense)
                    : Model.Vector(components, delta, sense);
                return new(model.On(geometry), size);
            }
            catch (ModelException)
            {
                // No such model or size: draw again.
            }
        }
    }

    /// <summary>Each kind of spin on a few small tori of all shapes.</summary>
    public static IEnumerable<Point> Small(string lattice, int seed, int repeats)
    {
        var random = new Random(seed);
        var geometry = Geometry.Named(lattice);
        int[] sides = geometry.Dimensions == 3 ? [2, 3, 4, 4, 6] : [2, 3, 5, 6, 6, 12, 18];
        for (var i = 0; i < 4 * repeats; i++)
        {
            int width = Side(), length = random.Next(2) == 0 ? width : Side();
            var size = geometry.Dimensions == 3
                ? new Torus(width, length, random.Next(2) == 0 ? length : Side())
                : new(width, length);
            yield return RandomPoint(random, geometry, size, Math.Max(2, 1 + i % 4));
        }

        int Side() => sides[random.Next(sides.Length)];
    }

    /// <summary>On the periodic kernel, also where the square one could run the point.</summary>
    public static Lattice Stirred(Point point, InstructionSet variant, int rounds = 6)
    {
        var random = RandomStream.Named(point.Key);
        var lattice = Kernel.Periodic.CreateLattice(new(point), variant);
        StartingStates.Fill(lattice, Start.Ideal, ref random);
        for (var round = 0; round < rounds; round++)
        {
            lattice.Reflect(3, ref random);
            lattice.ReflectAimed(1, ref random);
            lattice.Overrelax();
        }
        return lattice;
    }

    public static byte[] Bytes(Lattice lattice)
    {
        byte[] bytes = [.. Enumerable.Range(0, lattice.StoredRows).SelectMany(row => lattice.RowBytes(row).ToArray())];
        GC.KeepAlive(lattice);
        return bytes;
    }
}
