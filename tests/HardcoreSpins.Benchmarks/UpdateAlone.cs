namespace HardcoreSpins.Benchmarks;

/// <summary>The reflect update without measurement, against the baseline, over sizes and angles.</summary>
internal static class UpdateAlone
{
    private static readonly double[] Angles = [0.05, 0.3, 0.56, 0.62, 0.66, 0.8];

    public static void PrintGrid(int[] sides)
    {
        Console.WriteLine($"| L | {string.Join(" | ", Angles.Select(delta => $"{delta}π"))} |");
        foreach (var side in sides)
        {
            var cells = Angles.Select(delta => Cell(new(Model.XY(delta), Torus.Square(side))));
            Console.WriteLine($"| {side} | {string.Join(" | ", cells)} |");
        }
    }

    private static string Cell(Point point)
    {
        var random = RandomStream.Named("benchmark");
        var lattice = Lattice.Create(point, Start.Ideal, ref random);
        var moves = (int)Math.Clamp(50_000 / ExpectedCluster.Size(point), 1, 1000);
        lattice.Reflect(Math.Max(moves, 8), ref random);
        var (baseline, ours) = Baseline.Beside(point, point.Size.Length > 256 ? 4 : 1, () => lattice.Reflect(moves, ref random));
        return $"{baseline / ours:0.0#}× ({ours:0.0#} ns)";
    }
}
