using System.Globalization;

namespace HardcoreSpins.Actors;

/// <summary>The seconds for which one core has run threads, on Linux.</summary>
/// <param name="Ordinary">Threads of ordinary priority, and the kernel.</param>
/// <param name="Nice">Threads of a lowered priority.</param>
internal readonly record struct CoreTimes(double Ordinary, double Nice)
{
    private const string CorePrefix = "cpu";
    private const double TicksPerSecond = 100;

    /// <summary>Each core's times since the machine started, by the core's number.</summary>
    /// <param name="lines">Those of /proc/stat: first the sum, "cpu USER NICE SYSTEM …", then "cpu0 …" and so on.</param>
    /// <exception cref="FormatException">They are not like that.</exception>
    public static Dictionary<int, CoreTimes> Parse(IEnumerable<string> lines)
    {
        var cores = new Dictionary<int, CoreTimes>();
        foreach (var line in lines.TakeWhile(line => line.StartsWith(CorePrefix, StringComparison.Ordinal)).Skip(1))
        {
            if (line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is not [var name, var user, var nice, var system, ..])
                throw new FormatException("/proc/stat has a core without times");
            var core = int.Parse(name[CorePrefix.Length..], CultureInfo.InvariantCulture);
            cores[core] = new CoreTimes(Ordinary: Seconds(user) + Seconds(system), Nice: Seconds(nice));
        }
        return cores.Count > 0 ? cores : throw new FormatException("/proc/stat has no times");
    }

    public CoreTimes Since(CoreTimes earlier) => new(Ordinary - earlier.Ordinary, Nice - earlier.Nice);

    private static double Seconds(string ticks) => double.Parse(ticks, CultureInfo.InvariantCulture) / TicksPerSecond;
}
