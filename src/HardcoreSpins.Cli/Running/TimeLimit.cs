using System.Globalization;
using System.Text.RegularExpressions;
using HardcoreSpins.Sweeps.Hocon;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

/// <summary>Reads a length of time: 2d12h, 90m, 1.5h, or 1-12 and 1-12:00:00 as batch systems write it.</summary>
internal static partial class TimeLimit
{
    private const string Whole = "[0-9]{1,9}";
    private const string Number = $@"{Whole}(?:\.{Whole})?";
    private static readonly TimeSpan Longest = TimeSpan.FromDays(3650);

    public static TimeSpan Read(Scalar scalar)
    {
        var text = Numbers.Tidy(scalar);
        var match = Pattern().Match(text);
        if (match.Groups["unclear"].Success)
        {
            var first = text.Split(':')[0];
            throw scalar.Place.Error($"{Place.Quote(text)} is not a length of time without a guess between hours and SLURM's "
                + $"minutes: give a unit, as in {first}h or {first}m, or all three parts, as in 12:00:00");
        }
        var hours = Part(match, "d") * TimeSpan.HoursPerDay + Part(match, "h");
        var minutes = hours * TimeSpan.MinutesPerHour + Part(match, "m");
        var seconds = minutes * TimeSpan.SecondsPerMinute + Part(match, "s");
        if (seconds > Longest.TotalSeconds)
            throw scalar.Place.Error($"a time limit may be {Longest.Days} days at most");
        // Text that does not match has no parts, and so ends here too.
        if (seconds <= 0)
        {
            throw scalar.Place.Error(
                $"{Place.Quote(scalar.Text)} is not a length of time: write one such as 2d12h, 90m, 30s or 12:00:00");
        }
        return TimeSpan.FromSeconds(seconds);
    }

    private static double Part(Match match, string unit) =>
        match.Groups[unit].Success ? double.Parse(match.Groups[unit].Value, CultureInfo.InvariantCulture) : 0;

    // Four forms: with units (2d12h), days first (2-12:00), all three parts of a clock (60:00:00), and the unclear 12 or 12:00.
    [GeneratedRegex($$"""
        ^(?: (?:(?<d>{{Number}})\ *d(?:ays?)?\ *)? (?:(?<h>{{Number}})\ *h(?:ours?)?\ *)?
             (?:(?<m>{{Number}})\ *m(?:in(?:utes?)?)?\ *)? (?:(?<s>{{Number}})\ *s(?:ec(?:onds?)?)?)?
           | (?<d>{{Whole}})-(?<h>{{Whole}}) (?::(?<m>{{Whole}}) (?::(?<s>{{Whole}}))?)?
           | (?<h>{{Whole}}):(?<m>{{Whole}}):(?<s>{{Whole}})
           | (?<unclear>{{Whole}} (?::{{Whole}})?)
        )\z
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Pattern();
}
