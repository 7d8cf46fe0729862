namespace HardcoreSpins.Tests.Kernels;

/// <summary>Seeded random models and lattices for the property tests.</summary>
internal static class KernelCases
{
    // Each limit of a spin format, from both sides, and for odd N also as the 2N of exclusion.
    private static readonly int[] EdgesOfN =
        [2, 3, 4, 5, 16, 63, 64, 65, 127, 128, 129, 255, 256, 257, 16383, 16385, 32767, 32768, 32769, 65535, 65536, 65537,
            1 << 20];

    /// <summary>Every variant of the kernel that this processor can run.</summary>
    public static InstructionSet[] Variants { get; } =
        [.. Enum.GetValues<InstructionSet>().Where(set => set <= LatticeFactory.Best)];

    public static Point RandomPoint(Random random, int width, int length)
    {
        var size = new Torus(width, length);
        var sense = size.IsBipartite && random.Next(2) == 0 ? Sense.Exclusion : Sense.Inclusion;

        // Half of the cases lie near the transition, where clusters have the most tangled shapes.
        var delta =
            random.Next(8) switch { 0 => 1, < 4 => 0.001 + 0.999 * random.NextDouble(), _ => 0.5 + 0.15 * random.NextDouble() };
        if (random.Next(4) == 0)
            return new(Model.XY(delta, sense), size);

        var n = random.Next(2) == 0 ? EdgesOfN[random.Next(EdgesOfN.Length)] : random.Next(2, 40);
        var smallest = sense == Sense.Exclusion && n % 2 == 1 ? 2 : 1;
        return new(Model.Clock(n, smallest + 2 * (int)(delta * (n - smallest) / 2), sense), size);
    }

    public static Lattice Ideal(Point point, InstructionSet variant, string name)
    {
        var random = RandomStream.Named(name);
        var lattice = LatticeFactory.Create(point, variant);
        StartingStates.Fill(lattice, Start.Ideal, ref random);
        return lattice;
    }

    /// <summary>A lattice far enough from its ideal state to hold spins of all directions.</summary>
    public static Lattice Stirred(Point point, InstructionSet variant, string name)
    {
        var lattice = Ideal(point, variant, name);
        var random = RandomStream.Named(name + " stirring");
        for (var round = 0; round < 12; round++)
        {
            lattice.Reflect(3, ref random);
            lattice.ReflectAimed(1, ref random);
            lattice.Overrelax();
        }
        return lattice;
    }

    /// <summary>Every side from 2 to 140 as a square, as a width and as a length.</summary>
    public static IEnumerable<Point> EverySide(int seed)
    {
        var random = new Random(seed);
        for (var side = 2; side <= 140; side++)
        {
            yield return RandomPoint(random, side, side);
            for (var repeat = 0; repeat < 3; repeat++)
                yield return RandomPoint(random, side, random.Next(2, 20));
            yield return RandomPoint(random, random.Next(2, 20), side);
        }
    }
}
