using System.Text.RegularExpressions;
using static System.FormattableString;

namespace HardcoreSpins.Sweeps;

/// <summary>
/// Recognises a sweep that a newer program has stored or sent. Its record has passed a checksum, so what this program does not
/// understand in it is no damage.
/// </summary>
internal static partial class NewerProgram
{
    /// <summary>Checks all of a record but its text, which is costly to read.</summary>
    /// <exception cref="BadInputException">The record needs a newer program.</exception>
    public static void RefuseIfNeededFor(SweepRecord record)
    {
        var reason = UnknownVersion(record) ?? record.Schedules.Select(UnknownSetting).FirstOrDefault(one => one is not null);
        if (reason is not null)
            throw NeededFor(record, reason);
    }

    public static BadInputException NeededFor(SweepRecord record, string reason, Exception? cause = null) =>
        new($"the sweep '{record.Name}' needs a newer hcspins than this one ({Product.Version}): {reason}", cause);

    private static string? UnknownVersion(SweepRecord record)
    {
        if (record.KernelVersion > Chain.KernelVersion)
            return Invariant($"it has kernel version {record.KernelVersion}, and this program has {Chain.KernelVersion}");
        var newest = Rulebook.Known.Newest;
        return UnknownVersion("the search rules", record.Rules.Search, newest.Search)
            ?? UnknownVersion("the default step", record.Rules.Step, newest.Step);
    }

    private static string? UnknownVersion(string rules, int version, int newest) => version >= 1 && version <= newest
        ? null
        : Invariant($"it has version {version} of {rules}, and this program knows those up to {newest}");

    private static string? UnknownSetting(ScheduleRecord schedule)
    {
        if (schedule.LatticeName is { } lattice && !IsKnownLattice(lattice))
            return Unknown("lattice");
        if (!Enum.IsDefined(schedule.Update))
            return Unknown("update");
        if (!Enum.IsDefined(schedule.Start))
            return Unknown("start");
        return MeasurementList.Everything.HasFlag(schedule.Measure) ? null : Unknown("measurement");

        string Unknown(string setting) => $"its point {schedule.PointKey} has an unknown {setting}";
    }

    private static bool IsKnownLattice(string key) => LatticeKey().Match(key) is { Success: true } parts
        && (!parts.Groups["name"].Success || Geometry.Names.Contains(parts.Groups["name"].Value));

    /// <summary>The form of <see cref="Geometry.Key"/>.</summary>
    [GeneratedRegex(@"^((cell|graph|random-regular)-[0-9a-f-]+|(?<name>[a-z-]+))(~(shells|open|site|bond)-[0-9xyz.]+)*$")]
    private static partial Regex LatticeKey();
}
