using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Cli;

/// <summary>The times of the week at which a node may compute: 18:00-08:00, or Mon-Fri 18-8,Sat-Sun.</summary>
internal sealed class Hours(IReadOnlyList<HoursSpan> spans)
{
    public static Hours Read(Scalar scalar)
    {
        var spans = scalar.Text.Split(',').Select(text => HoursSpan.Read(new Scalar(scalar.Place, text))).ToList();
        foreach (var (span, next) in spans.Zip(spans.Skip(1)))
            RefuseDoubt(span, next, scalar.Place);
        return new Hours(spans);
    }

    public bool Include(DateTime localTime) => spans.Any(span => span.Includes(localTime));

    /// <summary>
    /// Each span stands alone. Where a user may have meant two to share their days or times, a guess could take the machine from
    /// its owner.
    /// </summary>
    private static void RefuseDoubt(HoursSpan span, HoursSpan next, Place place)
    {
        var both = Place.Quote($"{span.Text},{next.Text}");
        var isOneWholeDay = span is { Days.Count: 1, Times: null };
        if (isOneWholeDay && next is { Days: not null, Times: not null })
        {
            throw place.Error($"{both} leaves open whether the times are also for {span.Text}: give it times of its own, as in "
                + $"{span.Text}@{next.Times}, or {span.Text}@00:00-24:00 for the whole day");
        }
        if (span is { Days: not null, Times: not null } && next.Days is null)
        {
            throw place.Error($"{both} leaves open on which days {next.Text} holds: give it days of its own, as in "
                + $"Mon-Fri@{next.Times}, or Mon-Sun@{next.Times} for every day");
        }
    }
}
