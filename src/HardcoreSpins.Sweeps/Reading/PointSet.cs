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

    // Repeats count too, since the limits bound the work of reading.
    private int _listingCount;
    private long _chainCount;

    public void Add(SweepPoint point, Place entry)
    {
        _listingCount++;
        _chainCount += point.Replicas;
        if (_listingCount > SweepLimits.Points)
            throw entry.Error($"with this model the sweep lists more than {SweepLimits.Points:N0} points");
        if (_chainCount > SweepLimits.Chains)
            throw entry.Error($"with this model the sweep has more than {SweepLimits.Chains:N0} chains (points times replicas)");
        if (!_listings.TryGetValue(point.Point, out var listings))
        {
            listings = [];
            _listings[point.Point] = listings;
        }
        listings.Add(new Placed<SweepPoint>(point with { Schedule = _schedules.Of(point.Schedule) }, entry));
    }

    /// <summary>That of the first entry that lists the point.</summary>
    public Place PlaceOf(Point point) => _listings[point][0].Place;

    public List<SweepPoint> Sorted() => [.. _listings.OrderBy(pair => pair.Key, Point.Order).Select(pair => Choose(pair.Value))];

    /// <summary>Of all listings of one point, the one that includes the others.</summary>
    private SweepPoint Choose(List<Placed<SweepPoint>> all)
    {
        if (all is [var only])
            return only.Value;
        var (largest, place) =
            all.MaxBy(listing => (listing.Value.Bins, listing.Value.Replicas, listing.Value.Schedule.Measure));
        foreach (var (other, otherPlace) in all.Where(listing => listing.Value != largest))
        {
            var differences = Settings(largest).Zip(Settings(other)).Where(pair => pair.First != pair.Second).ToList();
            var here = string.Join(" and ", differences.Select(pair => pair.First));
            var there = string.Join(" and ", differences.Select(pair => pair.Second));
            var twice = $"{largest.Point} is listed twice, with {here} here but {there} {otherPlace.Mention}";
            if (!Includes(largest, other))
                throw place.Error($"{twice}: a point has one row of results, so list it once or use two sweeps");
            warnings.Add(place, $"{twice}; the larger request counts");
        }
        return largest;
    }

    private static bool Includes(SweepPoint more, SweepPoint less)
    {
        var hasSameChains = more.Schedule == less.Schedule with { Measure = more.Schedule.Measure };
        var asksNoLess =
            more.Bins >= less.Bins && more.Replicas >= less.Replicas && more.Schedule.Measure.HasFlag(less.Schedule.Measure);
        return hasSameChains && asksNoLess && more.TargetErrors.SequenceEqual(less.TargetErrors);
    }

    private static string[] Settings(SweepPoint point) =>
    [
        $"thermalization = {point.Schedule.Thermalization}",
        $"bins = {point.Bins}",
        $"bin-size = {point.Schedule.BinSize}",
        $"replicas = {point.Replicas}",
        $"update = {Values.Name(point.Schedule.Update)}",
        $"start = {Values.Name(point.Schedule.Start)}",
        $"measure = [{MeasureNames.Join(point.Schedule.Measure, ", ")}]",
        point.Schedule.MovesPerStep is { } moves ? $"moves-per-step = {moves}" : "no moves-per-step",
        TargetReader.Spell(point.TargetErrors),
    ];
}
