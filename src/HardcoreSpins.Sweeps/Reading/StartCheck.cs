using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>
/// A frustrated model without a known pattern has to search for its start, and may find none. This tries the likeliest to
/// fail where that is cheap, so that the user hears of it with the model's line and before any work.
/// </summary>
internal static class StartCheck
{
    // For all attempts together. The chains of any other point find out for themselves.
    private const int MostSites = 4096;

    public static void Run(long seed, IEnumerable<SweepPoint> points, Func<Point, Place> placeOf)
    {
        var narrowest = points
            .Where(point => point.Point.Model is { IsFrustrated: true, HasThreeSublattices: false })
            .GroupBy(point => (point.Point.Model.Geometry, point.Point.Model.Components, point.Point.Model.IsClock))
            .Select(alike => alike.MinBy(point => (point.Point.Model.DeltaOverPi, point.Point.Sites))!);
        long sites = 0;
        foreach (var point in narrowest.OrderBy(point => point.Point.Sites))
        {
            sites += point.Point.Sites;
            if (sites > MostSites)
                return;
            OpenSslLibrary.Require();
            var withoutMeasurements = point.Schedule with { Measure = Measure.None };
            Values.At(placeOf(point.Point), () => new Chain(new ChainSpec(seed, point.Point, withoutMeasurements)));
        }
    }
}
