using System.Globalization;
using System.Net;

namespace HardcoreSpins.Sweeps;

/// <summary>Tells a process from all others, on any machine and at any time. Only Linux gives every part.</summary>
/// <param name="BootId">Differs for each start of each machine. The containers of a machine share it.</param>
/// <param name="PidNamespace">Within which <paramref name="Id"/> counts. A container has its own.</param>
/// <param name="Started">In the kernel's ticks since the boot. It tells apart two processes that had the same id.</param>
internal sealed record ProcessIdentity(string Host, string BootId, string PidNamespace, int Id, string Started)
{
    // In /proc/PID/stat, counted from the first field after the program's name.
    private const int StateField = 0;
    private const int StartTimeField = 19;

    // A container may have been given the /proc of its host, in which the ids mean other processes.
    private static readonly bool ProcShowsOwnNamespace =
        LinkInProc("self") == Environment.ProcessId.ToString(CultureInfo.InvariantCulture);

    public static ProcessIdentity Current { get; } = new(
        Dns.GetHostName(), TextInProc("sys/kernel/random/boot_id").Trim(), LinkInProc("self/ns/pid"), Environment.ProcessId,
        StatusOf("self").ElementAtOrDefault(StartTimeField) ?? "");

    /// <summary>When this machine was started, by its present clock. Null if that is unknown.</summary>
    public static DateTime? BootTime =>
        double.TryParse(TextInProc("uptime").Split(' ')[0], CultureInfo.InvariantCulture, out var seconds)
            ? DateTime.UtcNow.AddSeconds(-seconds)
            : null;

    /// <summary>Whether it was started on this machine since the last boot, so that both see the same locks.</summary>
    public bool SharesKernel => BootId == Current.BootId && (BootId != "" || Host == Current.Host);

    /// <summary>Whether it still exists, or null if that cannot be seen from here.</summary>
    public bool? IsAlive()
    {
        var isVisible = SharesKernel && ProcShowsOwnNamespace && PidNamespace != "" && PidNamespace == Current.PidNamespace;
        if (!isVisible)
            return null;
        if (!Posix.ProcessExists(Id))
            return false;
        var status = StatusOf(Id.ToString(CultureInfo.InvariantCulture));
        // Some machines hide the processes of other users.
        if (status.Length <= StartTimeField)
            return null;
        var isZombie = status[StateField] is "Z" or "X";
        return !isZombie && status[StartTimeField] == Started;
    }

    public override string ToString() => $"process {Id} on {Host}";

    private static string[] StatusOf(string process)
    {
        // The program's name is in brackets, and may itself hold spaces and brackets.
        var line = TextInProc($"{process}/stat");
        return line[(line.LastIndexOf(')') + 1)..].Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    private static string TextInProc(string name) =>
        OperatingSystem.IsLinux() ? FileErrors.OrElse(() => File.ReadAllText($"/proc/{name}"), "") : "";

    private static string LinkInProc(string name) =>
        OperatingSystem.IsLinux() ? FileErrors.OrElse(() => new FileInfo($"/proc/{name}").LinkTarget, null) ?? "" : "";
}
