using System.Runtime.InteropServices;

namespace HardcoreSpins.Cli;

/// <summary>
/// The signals with which users, logouts and batch systems end a process. One that was ignored at the start, as by nohup,
/// stays ignored.
/// </summary>
internal static class Signals
{
    // These have no name in .NET: SIGUSR1, SIGUSR2, SIGXCPU and SIGXFSZ. On macOS it uses the first for itself.
    private const PosixSignal LinuxUser1 = (PosixSignal)10;
    private const PosixSignal LinuxUser2 = (PosixSignal)12;
    private const PosixSignal MacUser2 = (PosixSignal)31;
    private const PosixSignal CpuLimit = (PosixSignal)24;
    private const PosixSignal FileSizeLimit = (PosixSignal)25;

    private static readonly TimeSpan LongestTidying = TimeSpan.FromSeconds(5);

    // Kept, because a registration ends when it is collected.
    private static readonly List<PosixSignalRegistration> Registrations = [];

    /// <summary>Raised before a signal ends the process, to remove half-written files.</summary>
    public static event Action? Ending;

    /// <summary>Set by a command that can stop cleanly. If it answers false, the signal ends the process.</summary>
    public static Func<PosixSignal, bool>? TryStopCleanly { get; set; }

    public static void Listen()
    {
        List<PosixSignal> signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];
        if (OperatingSystem.IsLinux())
            signals.AddRange(LinuxUser1, LinuxUser2, CpuLimit);
        if (OperatingSystem.IsMacOS())
            signals.AddRange(MacUser2, CpuLimit);
        foreach (var signal in signals)
            Registrations.Add(PosixSignalRegistration.Create(signal, Handle));

        // With this signal ignored, the write that passed the limit fails, like one to a full disk.
        if (!OperatingSystem.IsWindows())
            Registrations.Add(PosixSignalRegistration.Create(FileSizeLimit, context => context.Cancel = true));
    }

    private static void Handle(PosixSignalContext context)
    {
        var stopsCleanly = TryStopCleanly?.Invoke(context.Signal) ?? false;
        context.Cancel = stopsCleanly;
        if (stopsCleanly || Ending is not { } tidy)
            return;
        // On another thread, because the disk may be what hangs.
        var tidying = Task.Factory.StartNew(tidy, TaskCreationOptions.LongRunning);
        Task.WaitAny([tidying], LongestTidying);
    }
}
