using System.Globalization;

namespace HardcoreSpins.Actors;

/// <summary>The cores to which <c>taskset</c>, a cpuset or a batch system confines a thread, on Linux.</summary>
internal static class AllowedCores
{
    private const string Label = "Cpus_allowed_list:";

    /// <summary>They can change at any time. The set is empty if the system does not tell.</summary>
    public static HashSet<int> OfThisThread()
    {
        var line = File.ReadLines("/proc/thread-self/status")
            .FirstOrDefault(line => line.StartsWith(Label, StringComparison.Ordinal));
        return line is null ? [] : Parse(line[Label.Length..]);
    }

    /// <param name="list">As in "0-3,8".</param>
    public static HashSet<int> Parse(string list)
    {
        var cores = new HashSet<int>();
        foreach (var range in list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            var ends = range.Split('-');
            var first = int.Parse(ends[0], CultureInfo.InvariantCulture);
            var last = int.Parse(ends[^1], CultureInfo.InvariantCulture);
            for (var core = first; core <= last; core++)
                cores.Add(core);
        }
        return cores;
    }
}
