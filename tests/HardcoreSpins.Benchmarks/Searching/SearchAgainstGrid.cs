using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Benchmarks;

/// <summary>The CPU time of a search, against that of an even grid with its sizes, schedule and measurements.</summary>
internal static class SearchAgainstGrid
{
    private const int Angles = 20;

    /// <param name="factor">The grid is given up once it has taken this many times as long as the search.</param>
    public static void Print(string file, string[] overrides, double low, double high, double factor)
    {
        var sweep = SweepFile.Read(file, overrides);
        var search = sweep.Searches.Single();
        var chains = new ChainsInMemory(sweep.Seed);
        var seconds = CpuTime.Of(() => search = chains.Finish(search));
        Console.WriteLine($"Search: {Describe(chains.TransitionOf(search, sweep.Fit))} in {seconds:0.0} s. {search.Trail.State}");

        // The grid's fits may use the small sizes that the search's does, and are not charged to it.
        var goal = search.Goal;
        var settings = sweep.Fit with { MinSize = SearchStrategy.For(search.Goal)!.Ladder[0] };
        var grid = new ChainsInMemory(sweep.Seed);
        var spent = 0.0;
        Point[] points =
        [
            .. from index in Enumerable.Range(0, Angles)
               from size in goal.Sizes
               select goal.ExactlyAt(double.Lerp(low, high, index / (Angles - 1.0)), size),
        ];
        for (var bins = 16; spent < factor * seconds; bins += bins / 2)
        {
            PointResult[] results = [];
            spent += CpuTime.Of(
                () => results = [.. points.Select(point => grid.ResultOf(search.PointFor(point, new(bins, goal.Replicas))))]);
            var row = SweepResults.From(results, settings).Transitions.Single();
            Console.WriteLine($"Grid, {bins} bins: {Describe(row)} in {spent:0.0} s, {spent / seconds:0.0} times the search's");
            if (row.DeltaOverPi?.Widened(row.SystematicError).Error <= goal.Error)
            {
                Console.WriteLine($"The grid meets the error. The search took {seconds / spent:0.00} of its time.");
                return;
            }
        }
        Console.WriteLine($"The grid has not met the error. The search takes less than {seconds / spent:0.00} of its time.");
    }

    private static string Describe(Transition row) => row.DeltaOverPi is null
        ? "no estimate"
        : $"{row.AngleText} by {row.Method}{(row.Bias == "" ? "" : $" ({row.Bias})")}";
}
