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
        var proved = new ConcurrentBag<ScheduleRecord>();
        var refuted = new ConcurrentBag<Point>();
        var chainsByName = store.Chains.All.GroupBy(state => state.Chain.Point)
            .Select(chains => (Point: PointOf(chains.First().Chain), Chains: chains));
        Parallel.ForEach(chainsByName, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, (named, loop) =>
        {
            var (point, chains) = named;
            if (point is null)
                return;
            var (replica, stored) = chains.Select(state => (state.Chain.Replica, Bin: FirstBin(store, state)))
                .FirstOrDefault(first => first.Bin is not null);
            if (stored is null)
                return;
            var found = Candidates(point, stored.Width)
                .FirstOrDefault(schedule => BeginsWith(new ChainSpec(sweep.Seed, point.Point, schedule, replica), stored));
            if (found is not null)
            {
                proved.Add(ScheduleRecord.Of(point with { Schedule = found }) with { Point = chains.Key });
                return;
            }
            refuted.Add(point.Point);
            loop.Stop();
        });
        if (refuted.TryPeek(out var differing))
        {
            throw new BadInputException(
                $"{store.Directory} was not made with {sweep.Source.FileName}: the first bin of {differing} comes out "
                + "differently. Give the seed and the settings that the run had, with every --set");
        }
        return [.. proved];

        SweepPoint? PointOf(ChainId chain) => ChainNames.IsSought(chain.Point)
            ? sweep.SoughtPointOf(chain)
            : listed.GetValueOrDefault(ChainNames.KeyOf(chain.Point));
    }

    private static bool BeginsWith(ChainSpec spec, BinRun stored)
    {
        var computed = new BinRun(first: 0, digestBefore: 0, [new Chain(spec).RunBin().Means]);
        return computed.DigestAt(1) == stored.DigestAt(1);
    }

    /// <summary>
    /// The point may once have measured other things. So these are its schedule with each value of <c>measure</c> whose bins
    /// have this many slots, beginning with the present value.
    /// </summary>
    private static IEnumerable<Schedule> Candidates(SweepPoint point, int slots)
    {
        var combinations = (int)MeasurementList.Everything + 1;
        return Enumerable.Range(0, combinations)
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
