using System.Collections.Concurrent;

namespace HardcoreSpins.Sweeps;

/// <summary>
/// Shows that a store which has lost its record of the sweep was made with a given one. A bin depends on the seed and on
/// every setting of its point, so computing the first one again tells.
/// </summary>
internal static class SweepProof
{
    /// <summary>
    /// The schedules of the chains that are proved, by their names in the store. The others are not in the sweep, or have no
    /// readable first bin.
    /// </summary>
    /// <exception cref="BadInputException">The sweep gives other bins.</exception>
    public static ScheduleRecord[] ProvedSchedules(RunStore store, Sweep sweep)
    {
        var listed = sweep.Listed.ToDictionary(point => point.Point.Key);
        var named =
            from chains in store.Chains.All.GroupBy(state => state.Chain.Point)
            let point = ChainNames.IsSought(chains.Key)
                ? sweep.SoughtPointOf(chains.First().Chain)
                : listed.GetValueOrDefault(ChainNames.KeyOf(chains.Key))
            where point is not null
            select (Point: point, Chains: chains);
        var (proved, refuted) = (new ConcurrentBag<ScheduleRecord>(), new ConcurrentBag<Point>());
        Parallel.ForEach(named, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, (one, loop) =>
        {
            var (point, chains) = one;
            var (replica, stored) = chains.Select(state => (state.Chain.Replica, Bin: FirstBin(store, state)))
                .FirstOrDefault(first => first.Bin is not null);
            if (stored is null)
                return;
            if (Candidates(point, stored.Width).FirstOrDefault(GivesStoredBin) is { } found)
            {
                proved.Add(ScheduleRecord.Of(point with { Schedule = found }) with { Point = chains.Key });
                return;
            }
            refuted.Add(point.Point);
            loop.Stop();

            bool GivesStoredBin(Schedule schedule) => stored.DigestAt(1)
                == new BinRun(0, 0, [new Chain(new(sweep.Seed, point.Point, schedule, replica)).RunBin().Means]).DigestAt(1);
        });
        return refuted.TryPeek(out var differing)
            ? throw new BadInputException(
                $"{store.Directory} was not made with {sweep.Source.FileName}: the first bin of {differing} comes out "
                + "differently. Give the seed and the settings that the run had, with every --set")
            : [.. proved];
    }

    /// <summary>The point may once have measured other things, so this is its schedule with all that give bins as long.</summary>
    private static IEnumerable<Schedule> Candidates(SweepPoint point, int slots)
    {
        return Enumerable.Range(0, 2 * (int)Enum.GetValues<Measure>().Max())
            .Select(flags => point.Schedule with { Measure = point.Schedule.Measure ^ (Measure)flags })
            .Where(Fits);

        bool Fits(Schedule schedule)
        {
            try
            {
                return BinLayout.For(point.Point, schedule).Length == slots;
            }
            catch (ModelException)
            {
                // A measurement has no meaning for this model.
                return false;
            }
        }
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
