namespace HardcoreSpins.Benchmarks;

/// <summary>What an optional measurement adds to a default step. Two chains, with and without it, take turns.</summary>
internal static class MeasurementPrice
{
    private const int Rounds = 20, WarmUpSteps = 100;
    private const double SecondsPerTurn = 0.02;

    public static void Print(string name, Point[] points)
    {
        var measure = MeasureNames.Named(name) ?? throw new ArgumentException($"There is no measurement {name}.");
        Console.WriteLine($"| Point | Step, µs | With {name}, µs | Added | Forecast with it, µs |");
        foreach (var point in points)
        {
            var schedule = Schedule.For(point) with { Thermalization = WarmUpSteps / 2, BinSize = int.MaxValue };
            var plain = new Chain(new(1, point, schedule));
            var measuring = new Chain(new(1, point, schedule with { Measure = measure }));
            SecondsPerStep(plain, WarmUpSteps);
            SecondsPerStep(measuring, WarmUpSteps);

            var steps = (int)Math.Ceiling(SecondsPerTurn / SecondsPerStep(measuring, WarmUpSteps / 10));
            var without = 0.0;
            var with = 0.0;
            for (var round = 0; round < Rounds; round++)
            {
                without += SecondsPerStep(plain, steps) / Rounds;
                with += SecondsPerStep(measuring, steps) / Rounds;
            }
            var forecast = ChainCost.Of(point, measuring.Spec.Schedule).SecondsPerStep;
            var added = with / without - 1;
            Console.WriteLine($"| {point} | {1e6 * without:0.0} | {1e6 * with:0.0} | {added:0%} | {1e6 * forecast:0.0} |");
        }
    }

    private static double SecondsPerStep(Chain chain, int steps) => CpuTime.Of(() =>
    {
        for (var step = 0; step < steps; step++)
            chain.Step();
    }) / steps;
}
