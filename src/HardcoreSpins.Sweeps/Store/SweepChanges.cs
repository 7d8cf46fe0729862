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
            string[] moves = [.. store.Asked.Searches.SelectMany(old => Moves(old, SearchIn(asked, old), store.Chains))];
            return changes with
            {
                Differences = [.. changes.Differences, .. moves],
                Shrinks = changes.Shrinks || moves is not [],
                Repeated = [.. repeated.Where(bins => bins > 0)],
            };
        }
        catch (BadInputException)
        {
            // A stored text that this release refuses must not keep its correction from running.
            return null;
        }
    }

    public static SweepChanges? Between(Sweep stored, Sweep asked)
    {
        var kept =
            stored.Listed.Join(asked.Listed, old => old.Point, now => now.Point, (old, now) => (Old: old, Now: now)).ToList();
        var (removed, added) = (OnlyIn(stored, asked), OnlyIn(asked, stored));
        string[] differences =
        [
            .. Setting("name", stored.Name, asked.Name),
            .. Setting("seed", stored.Seed, asked.Seed),
            .. Points(removed, "removed"),
            .. Points(added, "added"),
            .. OfPoints("bins", point => point.Bins),
            .. OfPoints("replicas", point => point.Replicas),
            .. OfPoints("target-error", point => Spelled(point.TargetErrors)),
            .. OfPoints("measure", point => Spelled(point.Schedule.Measure)),
            .. stored.Searches.Concat(asked.Searches).DistinctBy(search => search.Goal.System).SelectMany(OfSearch),
            .. stored.Fit == asked.Fit ? [] : (string[])["the fit settings change"],
        ];
        var shrinks = removed.Count > 0 || kept.Exists(pair => IsLess(pair.Old, pair.Now))
            || stored.Searches.Any(old => SearchIn(asked, old) is not { } now || IsLesser(old, now));
        return differences is [] ? null : new(differences, shrinks, [.. stored.Source.Overrides.Where(IsLost)]);

        bool IsLost(string setting) => asked.Source.Overrides.All(other => KeyOf(other) != KeyOf(setting));

        IEnumerable<string> OfSearch(SweepSearch search) => (SearchIn(stored, search), SearchIn(asked, search)) switch
        {
            (null, _) => [$"{search} is added"],
            (_, null) => [$"{search} is removed"],
            var (old, now) => Settings(old).Zip(Settings(now))
                .SelectMany(pair => Setting($"{pair.First.Name} of {search}", pair.First.Value, pair.Second.Value))
                .Concat(old.Settings.Measure == now.Settings.Measure ? [] : [$"{search} computes its points again for that"]),
        };

        IEnumerable<string> OfPoints(string name, Func<SweepPoint, object> value) => Listed(
        [
            .. from pair in kept
               group pair by (Old: value(pair.Old), Now: value(pair.Now)) into alike
               from change in Setting(name, alike.Key.Old, alike.Key.Now)
               let count = alike.Count()
               select change + (count == kept.Count ? "" : count == 1 ? $" at {alike.First().Now.Point}" : $" at {count} points"),
        ]);

        // A target that is new, or looser, may stop the point sooner; and so may the loss of one of several.
        static bool IsLess(SweepPoint old, SweepPoint now) => now.Bins < old.Bins || now.Replicas < old.Replicas
            || !now.Schedule.Measure.HasFlag(old.Schedule.Measure)
            || (now.TargetErrors.Count > 0 && (old.TargetErrors.Count == 0 || !old.TargetErrors.All(target =>
                now.TargetErrors.Any(other => other with { Error = target.Error } == target && other.Error <= target.Error))));
    }

    public override string ToString() => $"this sweep differs from the stored one: {string.Join("; ", Differences)}"
        + (LostOverrides is [] ? "" : $". The stored one was run with --set {string.Join(" --set ", LostOverrides)}")
        + (Shrinks ? ". Bins that are no longer asked for leave the results, but stay in the store" : "")
        + (Repeated is [] ? "" : $". {Counted(Repeated.Sum(), "bin")} of {Counted(Repeated.Count, "point")} will be computed "
            + "again with the new measurements. The old results stay until the new ones overtake them");

    /// <summary>A search keeps clear of the listed angles, so adding or removing one may move an angle that has bins.</summary>
    private static IEnumerable<string> Moves(SweepSearch old, SweepSearch? now, ChainStore chains)
    {
        if (now is null || old.Goal.Taken.ToHashSet().SetEquals(now.Goal.Taken))
            return [];
        var used = chains.All.Select(state => old.PointOf(state.Chain)?.Point.Model.DeltaOverPi).ToHashSet();
        return Listed(
        [
            .. old.Goal.Taken.Union(now.Goal.Taken).Order().Select(angle => (Old: Free(old, angle), Now: Free(now, angle)))
                .Where(move => move.Old != move.Now && used.Contains(move.Old)).Distinct()
                .Select(move => FormattableString.Invariant(
                    $"{old} moves its angle {move.Old}pi to {move.Now}pi for that, and computes those points again")),
        ]);

        static double Free(SweepSearch search, double angle) =>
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

    private static bool IsLesser(SweepSearch old, SweepSearch now) =>
        now.Goal.Error > old.Goal.Error || now.Goal.Ceiling < old.Goal.Ceiling || old.Goal.Sizes.Except(now.Goal.Sizes).Any()
        || now.Goal.From > old.Goal.From || now.Goal.To < old.Goal.To || now.Goal.Replicas < old.Goal.Replicas
        || (now.Goal.Sense, now.Settings.Measure) != (old.Goal.Sense, old.Settings.Measure);

    private static string Counted(long count, string noun) =>
        FormattableString.Invariant($"{count:n0} {noun}{(count == 1 ? "" : "s")}");

    private static string KeyOf(string setting) => setting.Split('=', ':', '{')[0].Trim();

    private static List<Point> OnlyIn(Sweep one, Sweep other) =>
        [.. one.Listed.Select(point => point.Point).Except(other.Listed.Select(point => point.Point))];

    private static string[] Setting(string name, object old, object now) =>
        old.Equals(now) ? [] : [FormattableString.Invariant($"{name} goes from {old} to {now}")];

    private static string[] Points(List<Point> points, string change) => points.Count == 0 ? [] :
    [
        $"{(points.Count == 1 ? "1 point is" : $"{points.Count} points are")} {change} "
            + $"({string.Join(", ", Listed([.. points.Select(point => point.ToString())]))})",
    ];

    private static IEnumerable<string> Listed(List<string> items) =>
        items.Count <= MostListed ? items : items.Take(MostListed).Append($"and {items.Count - MostListed} more");

    private static string Spelled(Measure measure) => measure == Measure.None ? "[]" : $"[{Values.Name(measure)}]";

    private static string Spelled(IReadOnlyList<TargetError> targets) => targets.Count == 0 ? "none" : string.Join(
        " and ", targets.Select(target => FormattableString.Invariant(
            $"{target.Observable} = {(target.IsRelative ? 100 : 1) * target.Error:g6}{(target.IsRelative ? "%" : "")}")));
}
