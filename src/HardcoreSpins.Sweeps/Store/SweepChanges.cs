using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Sweeps;

/// <summary>How a sweep differs from the one that a run has stored, in words.</summary>
/// <param name="Shrinks">Whether stored bins may leave the results.</param>
internal sealed record SweepChanges(IReadOnlyList<string> Differences, bool Shrinks, IReadOnlyList<string> LostOverrides)
{
    private const int MostListed = 3;

    /// <summary>For each point that is computed again with more measurements, the bins that it has to repeat.</summary>
    public IReadOnlyList<long> Repeated { get; private init; } = [];

    /// <summary>Null if the store has no sweep, or one that means the same.</summary>
    public static SweepChanges? Of(RunStore store, Sweep asked)
    {
        try
        {
            if (store.Record is null || Between(store.Asked, asked) is not { } changes)
                return null;
            var repeated = store.Scheduled(asked).Listed.Select(point => StandIns.BinsToRepeat(store.Chains, point));
            string[] moves = [.. store.Asked.Searches.SelectMany(old => MovedAngles(old, SearchIn(asked, old), store.Chains))];
            return changes with
            {
                Differences = [.. changes.Differences, .. moves],
                Shrinks = changes.Shrinks || moves.Length > 0,
                Repeated = [.. repeated.Where(bins => bins > 0)],
            };
        }
        catch (BadInputException)
        {
            // A stored text that this release refuses must not keep its correction from running.
            return null;
        }
    }

    /// <summary>Null if the two mean the same.</summary>
    public static SweepChanges? Between(Sweep stored, Sweep asked)
    {
        List<(SweepPoint Old, SweepPoint Now)> kept =
            [.. stored.Listed.Join(asked.Listed, old => old.Point, now => now.Point, (old, now) => (old, now))];
        var removed = OnlyIn(stored, asked);
        var added = OnlyIn(asked, stored);
        List<string> differences =
        [
            .. Setting("name", stored.Name, asked.Name),
            .. Setting("seed", stored.Seed, asked.Seed),
            .. Abridged(LatticeChanges(stored, asked)),
            .. Points(removed, "removed"),
            .. Points(added, "added"),
            .. PointSetting("bins", kept, point => point.Bins),
            .. PointSetting("replicas", kept, point => point.Replicas),
            .. PointSetting("target-error", kept, point => Spelled(point.TargetErrors)),
            .. PointSetting("measure", kept, point => Spelled(point.Schedule.Measure)),
        ];
        foreach (var search in stored.Searches.Concat(asked.Searches).DistinctBy(search => search.Goal.System))
            differences.AddRange(SearchChanges(search, SearchIn(stored, search), SearchIn(asked, search)));
        if (stored.Fit != asked.Fit)
            differences.Add("the fit settings change");
        if (differences.Count == 0)
            return null;

        var pointsShrink = removed.Count > 0 || kept.Exists(pair => AsksForLess(pair.Old, pair.Now));
        var searchesShrink = stored.Searches.Any(old => SearchIn(asked, old) is not { } now || AsksForLess(old, now));
        var keysStillSet = asked.Source.Overrides.Select(KeyOf).ToHashSet();
        string[] lostOverrides = [.. stored.Source.Overrides.Where(setting => !keysStillSet.Contains(KeyOf(setting)))];
        return new(differences, pointsShrink || searchesShrink, lostOverrides);
    }

    public override string ToString()
    {
        List<string> sentences = [$"this sweep differs from the stored one: {string.Join("; ", Differences)}"];
        if (LostOverrides.Count > 0)
            sentences.Add($"The stored one was run with --set {string.Join(" --set ", LostOverrides)}");
        if (Shrinks)
            sentences.Add("Bins that are no longer asked for leave the results, but stay in the store");
        if (Repeated.Count > 0)
        {
            var work = $"{Counted(Repeated.Sum(), "bin")} of {Counted(Repeated.Count, "point")}";
            sentences.Add($"{work} will be computed again with the new measurements");
            sentences.Add("The old results stay until the new ones overtake them");
        }
        return string.Join(". ", sentences);
    }

    /// <summary>An edited table gives points that look just like the old ones, and a new name gives no new points.</summary>
    private static List<string> LatticeChanges(Sweep stored, Sweep asked)
    {
        var before = LatticesOf(stored);
        var after = LatticesOf(asked);
        var edited = before.Join(after, old => old.Name, now => now.Name, (old, now) => (Old: old, Now: now))
            .Where(pair => pair.Old != pair.Now)
            .Select(pair => $"the lattice {pair.Now} has changed, so its points begin anew");
        var renamed = before.Join(after, old => old, now => now, (old, now) => Setting("a lattice's name", old.Name, now.Name));
        return [.. edited, .. renamed.SelectMany(change => change)];

        static List<Geometry> LatticesOf(Sweep sweep) => [.. sweep.Points.Select(point => point.Point.Model.Geometry).Distinct()];
    }

    /// <summary>
    /// How one setting changes at the points that both sweeps have. Points with the same change are told together.
    /// </summary>
    private static IEnumerable<string> PointSetting(
        string name, List<(SweepPoint Old, SweepPoint Now)> kept, Func<SweepPoint, object> value)
    {
        List<string> changes = [];
        foreach (var alike in kept.GroupBy(pair => (Old: value(pair.Old), Now: value(pair.Now))))
        {
            var where = alike.Count() switch
            {
                var count when count == kept.Count => "",
                1 => $" at {alike.First().Now.Point}",
                var count => $" at {count} points",
            };
            changes.AddRange(Setting(name, alike.Key.Old, alike.Key.Now).Select(change => change + where));
        }
        return Abridged(changes);
    }

    private static List<string> SearchChanges(SweepSearch search, SweepSearch? old, SweepSearch? now)
    {
        if (old is null)
            return [$"{search} is added"];
        if (now is null)
            return [$"{search} is removed"];

        List<string> changes = [];
        foreach (var (before, after) in Settings(old).Zip(Settings(now)))
            changes.AddRange(Setting($"{before.Name} of {search}", before.Value, after.Value));
        if (old.Settings.Measure != now.Settings.Measure)
            changes.Add($"{search} computes its points again for that");
        return changes;
    }

    /// <summary>A search keeps clear of the listed angles, so adding or removing one may move an angle that has bins.</summary>
    private static IEnumerable<string> MovedAngles(SweepSearch old, SweepSearch? now, ChainStore chains)
    {
        if (now is null || old.Goal.Taken.ToHashSet().SetEquals(now.Goal.Taken))
            return [];
        var used = chains.All.Select(state => old.PointOf(state.Chain)?.Point.Model.DeltaOverPi).ToHashSet();
        var moves = old.Goal.Taken.Union(now.Goal.Taken).Order()
            .Select(angle => (Old: AngleUsedFor(old, angle), Now: AngleUsedFor(now, angle)))
            .Where(move => move.Old != move.Now && used.Contains(move.Old))
            .Distinct();
        return Abridged([.. moves.Select(Told)]);

        string Told((double Old, double Now) move) => FormattableString.Invariant(
            $"{old} moves its angle {move.Old}pi to {move.Now}pi for that, and computes those points again");

        static double AngleUsedFor(SweepSearch search, double angle) =>
            search.Goal.PointAt(angle, search.Goal.Sizes[0]).Model.DeltaOverPi;
    }

    private static SweepSearch? SearchIn(Sweep sweep, SweepSearch like) =>
        sweep.Searches.FirstOrDefault(search => search.Goal.System == like.Goal.System);

    private static (string Name, object Value)[] Settings(SweepSearch search) =>
    [
        ("sense", Values.Name(search.Goal.Sense)),
        ("the range", FormattableString.Invariant($"[{search.Goal.From}pi, {search.Goal.To}pi]")),
        ("the error", FormattableString.Invariant($"{search.Goal.Error:0.############}pi")),
        ("sizes", $"[{string.Join(", ", search.Goal.Sizes)}]"),
        ("bins", search.Goal.Ceiling / search.Goal.Replicas),
        ("replicas", search.Goal.Replicas),
        ("measure", Spelled(search.Settings.Measure)),
    ];

    private static bool AsksForLess(SweepPoint old, SweepPoint now)
    {
        var dropsMeasurement = !now.Schedule.Measure.HasFlag(old.Schedule.Measure);
        return now.Bins < old.Bins || now.Replicas < old.Replicas || dropsMeasurement
            || MayStopSooner(old.TargetErrors, now.TargetErrors);
    }

    // A target that is new, or looser, may stop the point sooner; and so may the loss of one of several.
    private static bool MayStopSooner(IReadOnlyList<TargetError> old, IReadOnlyList<TargetError> now)
    {
        if (now.Count == 0)
            return false;
        return old.Count == 0 || !old.All(IsKept);

        bool IsKept(TargetError target) => now.Any(other =>
            other.Observable == target.Observable && other.IsRelative == target.IsRelative && other.Error <= target.Error);
    }

    private static bool AsksForLess(SweepSearch old, SweepSearch now)
    {
        var stopsSooner = now.Goal.Error > old.Goal.Error || now.Goal.Ceiling < old.Goal.Ceiling;
        var dropsChains = old.Goal.Sizes.Except(now.Goal.Sizes).Any() || now.Goal.Replicas < old.Goal.Replicas;
        var narrowsRange = now.Goal.From > old.Goal.From || now.Goal.To < old.Goal.To;
        var needsOtherChains = now.Goal.Sense != old.Goal.Sense || now.Settings.Measure != old.Settings.Measure;
        return stopsSooner || dropsChains || narrowsRange || needsOtherChains;
    }

    private static string Counted(long count, string noun) =>
        FormattableString.Invariant($"{count:n0} {noun}{(count == 1 ? "" : "s")}");

    private static string KeyOf(string setting) => setting.Split('=', ':', '{')[0].Trim();

    private static List<Point> OnlyIn(Sweep one, Sweep other) =>
        [.. one.Listed.Select(point => point.Point).Except(other.Listed.Select(point => point.Point))];

    private static string[] Setting(string name, object old, object now) =>
        old.Equals(now) ? [] : [FormattableString.Invariant($"{name} goes from {old} to {now}")];

    private static string[] Points(List<Point> points, string change)
    {
        if (points.Count == 0)
            return [];
        var subject = points.Count == 1 ? "1 point is" : $"{points.Count} points are";
        var names = Abridged([.. points.Select(point => point.ToString())]);
        return [$"{subject} {change} ({string.Join(", ", names)})"];
    }

    private static IEnumerable<string> Abridged(List<string> items) =>
        items.Count <= MostListed ? items : items.Take(MostListed).Append($"and {items.Count - MostListed} more");

    private static string Spelled(Measure measure) => $"[{string.Join(", ", MeasureNames.Of(measure))}]";

    private static string Spelled(IReadOnlyList<TargetError> targets) =>
        targets.Count == 0 ? "none" : string.Join(" and ", targets.Select(Spelled));

    private static string Spelled(TargetError target) => target.IsRelative
        ? FormattableString.Invariant($"{target.Observable} = {100 * target.Error:g6}%")
        : FormattableString.Invariant($"{target.Observable} = {target.Error:g6}");
}
