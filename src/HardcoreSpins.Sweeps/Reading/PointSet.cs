using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>
/// Collects points, each once. Scans often overlap, so a point may be listed again: with the same settings, or asking
/// for more of the same chains, whose bins include the others. Any other difference is refused.
/// </summary>
internal sealed class PointSet(WarningList warnings)
{
    private readonly Dictionary<Point, List<Placed<SweepPoint>>> _listings = [];
    private readonly SharedValues<Schedule> _schedules = new();
    private int _listed;
    private long _chains;

    public void Add(SweepPoint point, Place entry)
    {
        if (++_listed > SweepLimits.Points)
            throw entry.Error($"with this model the sweep lists more than {SweepLimits.Points:N0} points");
        if ((_chains += point.Replicas) > SweepLimits.Chains)
            throw entry.Error($"with this model the sweep has more than {SweepLimits.Chains:N0} chains (points times replicas)");
        if (!_listings.TryGetValue(point.Point, out var all))
            _listings[point.Point] = all = [];
        all.Add(new Placed<SweepPoint>(point with { Schedule = _schedules.Of(point.Schedule) }, entry));
    }

    public List<SweepPoint> Sorted() => [.. _listings.OrderBy(pair => pair.Key, Point.Order).Select(pair => Choose(pair.Value))];

    private SweepPoint Choose(List<Placed<SweepPoint>> all)
    {
        if (all is [var only])
            return only.Value;
        var (most, place) = all.MaxBy(listing => (listing.Value.Bins, listing.Value.Replicas, listing.Value.Schedule.Measure));
        foreach (var (other, otherPlace) in all.Where(listing => listing.Value != most))
        {
            var differences = Settings(most).Zip(Settings(other)).Where(pair => pair.First != pair.Second).ToList();
            var twice =
                $"{most.Point} is listed twice, with {string.Join(" and ", differences.Select(pair => pair.First))} here but "
                + $"{string.Join(" and ", differences.Select(pair => pair.Second))} {otherPlace.Mention}";
            if (!Includes(most, other))
                throw place.Error($"{twice}: a point has one row of results, so list it once or use two sweeps");
            warnings.Add(place, $"{twice}; the larger request counts");
        }
        return most;
    }

    private static bool Includes(SweepPoint more, SweepPoint less) =>
        more.Bins >= less.Bins && more.Replicas >= less.Replicas && more.Schedule.Measure.HasFlag(less.Schedule.Measure)
        && more.Schedule == less.Schedule with { Measure = more.Schedule.Measure }
        && more.TargetErrors.SequenceEqual(less.TargetErrors);

    private static string[] Settings(SweepPoint point) =>
    [
        $"thermalization = {point.Schedule.Thermalization}",
        $"bins = {point.Bins}",
        $"bin-size = {point.Schedule.BinSize}",
        $"replicas = {point.Replicas}",
        $"update = {Values.Name(point.Schedule.Update)}",
        $"start = {Values.Name(point.Schedule.Start)}",
        $"measure = [{Values.Name(point.Schedule.Measure)}]",
        point.Schedule.MovesPerStep is { } moves ? $"moves-per-step = {moves}" : "no moves-per-step",
        TargetReader.Spell(point.TargetErrors),
    ];
}
