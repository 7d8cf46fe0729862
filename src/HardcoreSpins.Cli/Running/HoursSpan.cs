using System.Globalization;
using System.Text.RegularExpressions;
using HardcoreSpins.Sweeps.Hocon;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

/// <summary>One part of <see cref="Hours"/>, between commas: days, times, or days and times.</summary>
/// <param name="Text">As it was written.</param>
/// <param name="Days">The days on which the span begins, or null for every day.</param>
/// <param name="Times">Null for the whole day.</param>
internal sealed partial record HoursSpan(string Text, IReadOnlyList<DayOfWeek>? Days, HoursSpan.TimesOfDay? Times)
{
    private const int DaysPerWeek = 7;
    private const int ShortNameLength = 3;
    private const string Time = "[0-9]{1,2}(?::[0-9]{2})?";

    private static readonly TimeSpan WholeDay = TimeSpan.FromDays(1);

    public static HoursSpan Read(Scalar scalar)
    {
        var text = Numbers.Tidy(scalar);
        var match = Pattern().Match(text);
        if (!match.Success)
        {
            throw scalar.Place.Error($"{Place.Quote(text)} is not a span of hours: write one on the 24-hour clock, such as "
                + "18:00-08:00, Mon-Fri@18:00-08:00 or Sat-Sun, or several with commas between them");
        }
        var days = match.Groups["firstDay"].Success ? ReadDays(match, scalar.Place) : null;
        var times = match.Groups["from"].Success ? ReadTimes(match, scalar.Place) : null;
        return new HoursSpan(text, days, times);
    }

    /// <summary>It holds its start, and not its end. If it passes midnight, it belongs to the day on which it begins.</summary>
    public bool Includes(DateTime localTime)
    {
        var today = localTime.DayOfWeek;
        var time = localTime.TimeOfDay;
        if (Times is null)
            return BeginsOn(today);
        if (Times.From < Times.To)
            return BeginsOn(today) && time >= Times.From && time < Times.To;

        var hasBegunToday = BeginsOn(today) && time >= Times.From;
        var lastsFromYesterday = BeginsOn(DaysAfter(today, -1)) && time < Times.To;
        return hasBegunToday || lastsFromYesterday;
    }

    private bool BeginsOn(DayOfWeek day) => Days is null || Days.Contains(day);

    private static DayOfWeek DaysAfter(DayOfWeek day, int days) => (DayOfWeek)(((int)day + days + DaysPerWeek) % DaysPerWeek);

    /// <summary>A range may pass the end of the week, as Fri-Mon does.</summary>
    private static List<DayOfWeek> ReadDays(Match match, Place place)
    {
        var first = ReadDay(match.Groups["firstDay"].Value, place);
        var last = match.Groups["lastDay"].Success ? ReadDay(match.Groups["lastDay"].Value, place) : first;
        List<DayOfWeek> days = [first];
        while (days[^1] != last)
            days.Add(DaysAfter(days[^1], 1));
        return days;
    }

    private static DayOfWeek ReadDay(string written, Place place)
    {
        foreach (var day in Enum.GetValues<DayOfWeek>())
        {
            var name = day.ToString();
            if (written.Length >= ShortNameLength && name.StartsWith(written, StringComparison.OrdinalIgnoreCase))
                return day;
        }
        throw place.Error($"{Place.Quote(written)} is not a day of the week: those are Mon, Tue, Wed, Thu, Fri, Sat and Sun");
    }

    private static TimesOfDay ReadTimes(Match match, Place place)
    {
        var from = ReadTime(match.Groups["from"].Value, place);
        var to = ReadTime(match.Groups["to"].Value, place);
        if (from == to || from - to == WholeDay)
            throw place.Error($"{Place.Quote(match.Value)} ends when it begins: for the whole day, write 00:00-24:00");
        return new TimesOfDay(from, to);
    }

    private static TimeSpan ReadTime(string written, Place place)
    {
        var parts = written.Split(':');
        var hours = int.Parse(parts[0], CultureInfo.InvariantCulture);
        var minutes = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        var time = new TimeSpan(hours, minutes, seconds: 0);
        if (minutes >= TimeSpan.MinutesPerHour || time > WholeDay)
            throw place.Error($"{Place.Quote(written)} is not a time of day: those go from 00:00 to 24:00");
        return time;
    }

    // Days are followed by the end, or by a space or an @ and then the times.
    [GeneratedRegex($$"""
        ^(?=.)
        (?: (?<firstDay>\p{L}+) (?:\ *-\ *(?<lastDay>\p{L}+))? (?: \z | (?:\ *@\ *|\ +)(?=[0-9]) ) )?
        (?: (?<from>{{Time}}) \ *-\ * (?<to>{{Time}}) )?
        \z
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Pattern();

    /// <summary>They differ. If <paramref name="To"/> is the earlier, it is on the next day.</summary>
    internal sealed record TimesOfDay(TimeSpan From, TimeSpan To)
    {
        public override string ToString() => $"{Format(From)}-{Format(To)}";

        private static string Format(TimeSpan time) =>
            FormattableString.Invariant($"{(int)time.TotalHours:00}:{time.Minutes:00}");
    }
}
