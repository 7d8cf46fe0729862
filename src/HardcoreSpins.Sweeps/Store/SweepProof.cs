using System.Collections.Concurrent;

namespace HardcoreSpins.Sweeps;

/// <summary>
/// Shows that a store which has lost its record of the sweep was made with a given one. A bin depends on the seed and on
/// every setting of its point, so computing the first one again tells.
/// </summary>
internal static class SweepProof
{
    /// <summary>The keys of the points that are proved. The others are not in the sweep, or have no readable first bin.</summary>
    /// <exception cref="BadInputException">The sweep gives other bins.</exception>
    public static HashSet<string> ProvedPoints(RunStore store, Sweep sweep)
    {
        var chains = store.Chains.All.ToLookup(state => state.Chain.Point);
        var (proved, refuted) = (new ConcurrentBag<string>(), new ConcurrentBag<Point>());
        Parallel.ForEach(sweep.Points, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, (point, loop) =>
        {
            var (replica, stored) = chains[point.Point.Key].Select(state => (state.Chain.Replica, Bin: FirstBin(store, state)))
                .FirstOrDefault(first => first.Bin is not null);
            if (stored is null)
                return;
            var again = new Chain(new ChainSpec(sweep.Seed, point.Point, point.Schedule, replica)).RunBin();
            if (new BinRun(0, 0, [again.Means]).DigestAt(1) == stored.DigestAt(1))
            {
                proved.Add(point.Point.Key);
                return;
            }
            refuted.Add(point.Point);
            loop.Stop();
        });
        return refuted.TryPeek(out var differing)
            ? throw new BadInputException(
                $"{store.Directory} was not made with {sweep.Source.FileName}: the first bin of {differing} comes out "
                + "differently. Give the seed and the settings that the run had, with every --set")
            : [.. proved];
    }

    private static BinRun? FirstBin(RunStore store, ChainState state)
    {
        try
        {
            return store.Chains.Read(state.Chain, state.Generation, 0);
        }
        catch (StoreException failure) when (failure.IsDamage)
        {
            return null;
        }
    }
}
