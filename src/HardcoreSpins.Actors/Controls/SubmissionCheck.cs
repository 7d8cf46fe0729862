using System.Text.Json;

namespace HardcoreSpins.Actors;

/// <summary>Turns a user's sweep file into an order, if it may be queued or may edit the sweep that the node has.</summary>
internal sealed class SubmissionCheck(IHome home, bool isInCluster)
{
    /// <summary>
    /// Whether one sweep can be an edit of the other. If not, they are different work that happens to have one name.
    /// </summary>
    public static bool ShareAPoint(Sweep one, Sweep other)
    {
        var sharesListed = one.Listed.Select(point => point.Point).Intersect(other.Listed.Select(point => point.Point)).Any();
        var sharesSearch = one.Searches.Select(search => search.Goal.System)
            .Intersect(other.Searches.Select(search => search.Goal.System)).Any();
        return one.Seed == other.Seed && (sharesListed || sharesSearch);
    }

    /// <summary>The same file under another name.</summary>
    public static SweepSource Renamed(SweepSource source, string name) =>
        source with { Overrides = [.. source.Overrides, $"name={JsonSerializer.Serialize(name)}"] };

    /// <returns>The order, and what to tell the user once it is done.</returns>
    /// <exception cref="BadInputException">The sweep is bad, or must not take the place of the one that is there.</exception>
    public (Submit Order, string[] Done) Check(SweepRequest request, long wallClock)
    {
        var sweep = Read(request);
        var (record, old, changes) = home.Check(sweep);
        if (home is PoolHome)
            CheckInPool(request, sweep, old);
        else
            CheckInPlainRun(record, old);

        var submit = new Submit(record, request.Priority, wallClock, sweep.TotalBins) { CheckedAgainst = old?.Edition };
        var effect = old switch
        {
            null or { IsCancelled: true } => "is queued",
            _ when old.Record == record && request.Priority is null => "is unchanged",
            _ => "is edited",
        };
        var done = $"{sweep.Name} {effect}";
        return (submit, changes is null ? [done] : [(changes.Shrinks ? "warning: " : "") + changes, done]);
    }

    private static void CheckInPool(SweepRequest request, Sweep sweep, QueueEntry? old)
    {
        if (request.IsEdit && old is null)
            throw new BadInputException($"the pool has no sweep '{sweep.Name}': use 'submit'");
        if (request.IsEdit && old!.IsCancelled)
            throw new BadInputException($"{sweep.Name} is cancelled: 'submit' puts it back in the queue");
        if (old is null || request.IsForced || ShareAPoint(old.Record.ToSweep(), sweep))
            return;
        var difference = old.Record.Seed == sweep.Seed
            ? "has no point in common with this one"
            : $"has the seed {old.Record.Seed}, where this one has {sweep.Seed}";
        throw new BadInputException(
            $"the pool has another sweep '{sweep.Name}', from {old.Record.FileName}, which {difference}. "
            + "Give yours another name with --set name=NAME, or replace that one with --force");
    }

    private void CheckInPlainRun(SweepRecord record, QueueEntry? old)
    {
        if (old is null)
            throw new BadInputException(QueueKeeper.NoSweepYet);
        if (isInCluster && (old.Record.Name != record.Name || old.Record.Seed != record.Seed))
        {
            throw new BadInputException($"the nodes know each other by the name '{old.Record.Name}' and the seed "
                + $"{old.Record.Seed}, so these cannot change");
        }
    }

    /// <summary>A name whose accents are only encoded in another way takes the spelling that the queue has.</summary>
    private Sweep Read(SweepRequest request)
    {
        var sweep = SweepFile.Parse(request.ToSource());
        var queued = (home as PoolHome)?.Queue.Entries.Select(entry => entry.Name) ?? [];
        return SweepNames.FindAmong(queued, sweep.Name) is { } name && name != sweep.Name
            ? SweepFile.Parse(Renamed(sweep.Source, name))
            : sweep;
    }
}
