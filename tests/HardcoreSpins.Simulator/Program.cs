using System.Diagnostics;
using System.Globalization;
using HardcoreSpins.Simulator;

var numbers =
    args.Skip(1).Select(text => int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : -1).ToArray();
var clock = Stopwatch.StartNew();
try
{
    switch (numbers.Contains(-1) ? null : args.FirstOrDefault(), numbers)
    {
        case ("faults", [var faults, ..]):
            Console.WriteLine(Campaign.Run(faults, numbers.ElementAtOrDefault(1), numbers is [_, _, var most] ? most : 200));
            break;
        case ("failures", [var first, var last, var mostNodes]):
            return Campaign.ListFailures(first, last, mostNodes, Console.Out) == 0 ? 0 : 1;
        case ("replay", [var seed, var mostNodes]):
            using (var trace = new StreamWriter(Console.OpenStandardOutput()))
                Episode.Run(seed, mostNodes, trace);
            break;
        case ("scale", [var nodes, var workers, var side, var minutes]):
            var (busy, sent, received, checkpoints) = Scaling.Measure(nodes, workers, side, 60 * minutes);
            Console.WriteLine($"{busy:P1} of the workers' time is useful. The busiest link sends {sent / 1e6:0.0} MB/s and "
                + $"receives {received / 1e6:0.0} MB/s. The average node receives {checkpoints / 1e6:0.0} MB/s of checkpoints.");
            break;
        default:
            Console.Error.WriteLine(
                "usage: faults COUNT [AFTER-SEED [MOST-NODES]] | failures FIRST-SEED LAST-SEED MOST-NODES\n"
                + "     | replay SEED MOST-NODES | scale NODES WORKERS L MINUTES");
            return 2;
    }
}
catch (SimulationException failure)
{
    Console.Error.WriteLine(
        $"FAILED: {failure.Message}\n{(failure.InnerException is SimulationException ? "" : failure.InnerException)}");
    return 1;
}
Console.Error.WriteLine($"{clock.Elapsed.TotalSeconds:0} s, of which {Environment.CpuUsage.TotalTime.TotalSeconds:0} s CPU");
return 0;
