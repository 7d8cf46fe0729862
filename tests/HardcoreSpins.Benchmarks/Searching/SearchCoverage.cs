using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Benchmarks;

/// <summary>Repeats a search with many seeds, and counts how often its stated error covers a known Δc.</summary>
internal static class SearchCoverage
{
    public static void Print(string file, string[] overrides, double known, int firstSeed, int lastSeed)
    {
        var sweep = SweepFile.Read(file, overrides);
        List<(double Miss, double Statistical, double Total)> found = [];

        // The same points and lengths with other random numbers, which had no say in choosing them.
        List<double> controls = [];
        Console.WriteLine("seed  Δc/π          statistical  total     miss/total  rounds  CPU s  outcome");
        for (var seed = firstSeed; seed <= lastSeed; seed++)
        {
            var chains = new ChainsInMemory(seed);
            var start = CpuTime.Own;
            var search = chains.Finish(sweep.Searches.Single(), firstSeed == lastSeed ? PrintNews : null);
            var row = chains.TransitionOf(search, sweep.Fit);
            var (value, statistical) = row.DeltaOverPi ?? new(double.NaN, double.NaN);
            var total = double.Hypot(statistical!.Value, row.SystematicError ?? 0);
            found.Add((value - known, statistical.Value, total));
            if (new ChainsInMemory(-seed).TransitionOf(search, sweep.Fit).DeltaOverPi is { } control)
                controls.Add(control.Value - known);
            Console.WriteLine($"{seed,4}  {value,-12:0.0000000}  {statistical,-11:0.000000}  {total:0.000000}  "
                + $"{(value - known) / total,10:0.00}  {search.Trail.Rounds.Count,6}  {CpuTime.Own - start,5:0.0}  "
                + $"{search.Trail.Ending!.Outcome} {row.Bias}");
        }

        // A seed without an estimate counts as not covered.
        foreach (var (errors, claimed) in new[] { (1, 68.3), (2, 95.4), (3, 99.7) })
        {
            var covered = found.Count(one => Math.Abs(one.Miss) <= errors * one.Total);
            var byNoise = found.Count(one => Math.Abs(one.Miss) <= errors * one.Statistical);
            Console.WriteLine($"Within {errors} (claimed {claimed}%): {covered} of {found.Count}; statistical alone {byNoise}");
        }
        Console.WriteLine($"Mean miss {MeanOf([.. found.Select(one => one.Miss)])}");
        Console.WriteLine($"Mean miss of {controls.Count} controls {MeanOf(controls)}");
        Console.WriteLine($"Mean stated error {found.Average(one => one.Total):0.000000}, CPU time {CpuTime.Own:0} s");
    }

    private static string MeanOf(List<double> misses)
    {
        var mean = misses.Average();
        var scatter = Math.Sqrt(misses.Sum(miss => (miss - mean) * (miss - mean)) / (misses.Count - 1));
        return $"{mean:0.000000} ± {scatter / Math.Sqrt(misses.Count):0.000000} (scatter {scatter:0.000000})";
    }

    private static void PrintNews(SearchTrail trail) => Console.WriteLine(trail.News);
}
