using System.Globalization;
using System.Text.RegularExpressions;
using HardcoreSpins.Sweeps.Hocon;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

/// <summary>The times of day at which a node may compute: 18:00-08:00, or 12-13,18-8.</summary>
internal sealed partial class Hours((TimeSpan From, TimeSpan To)[] spans)
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    public static Hours Read(Scalar scalar) =>
        new([.. scalar.Text.Split(',').Select(span => ReadSpan(new Scalar(scalar.Place, span)))]);

    public bool Include(TimeSpan timeOfDay) => Array.Exists(spans, span => span.From < span.To
        ? timeOfDay >= span.From && timeOfDay < span.To
        : timeOfDay >= span.From || timeOfDay < span.To);

    private static (TimeSpan From, TimeSpan To) ReadSpan(Scalar scalar)
    {
        var text = Numbers.Tidy(scalar);
        if (Pattern().Match(text) is not { Success: true } match)
        {
            throw scalar.Place.Error($"{Place.Quote(text)} is not a span of hours: write one on the 24-hour clock, such as "
                + "18:00-08:00, or several with commas between them");
        }
        TimeSpan Time(string name)
        {
            var written = match.Groups[name].Value;
            int[] parts = [.. written.Split(':').Select(part => int.Parse(part, CultureInfo.InvariantCulture)), 0];
            return new TimeSpan(parts[0], parts[1], 0) is var time && parts[1] < 60 && time <= Day
                ? time
                : throw scalar.Place.Error($"{Place.Quote(written)} is not a time of day: those go from 00:00 to 24:00");
        }
        var (from, to) = (Time("from"), Time("to"));
        return from == to || from - to == Day
            ? throw scalar.Place.Error($"{Place.Quote(text)} ends when it begins: for the whole day, write 00:00-24:00")
            : (from, to);
    }

    [GeneratedRegex(@"^(?<from>[0-9]{1,2}(?::[0-9]{2})?) *- *(?<to>[0-9]{1,2}(?::[0-9]{2})?)\z")]
    private static partial Regex Pattern();
}
