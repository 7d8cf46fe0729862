using System.Runtime.InteropServices;

namespace HardcoreSpins.Cli;

/// <summary>
/// The signals with which users, logouts and batch systems end a process. One that was ignored at the start, as by nohup,
/// stays ignored.
/// </summary>
internal static class Signals
{
    private const PosixSignal CpuLimit = (PosixSignal)24;
    private const PosixSignal FileSizeLimit = (PosixSignal)25;
    private static readonly TimeSpan LongestTidying = TimeSpan.FromSeconds(5);
    private static readonly List<PosixSignalRegistration> Registrations = [];

    /// <summary>Raised before a signal ends the process, to remove half-written files.</summary>
    public static event Action? Ending;

    /// <summary>Set by a command that can stop cleanly. If it answers false, the signal ends the process.</summary>
    public static Func<PosixSignal, bool>? Taker { get; set; }

    // USR1 and USR2 have no name in .NET. On macOS it uses the first for itself.
    private static PosixSignal[] Numbered =>
        OperatingSystem.IsLinux() ? [(PosixSignal)10, (PosixSignal)12, CpuLimit]
        : OperatingSystem.IsMacOS() ? [(PosixSignal)31, CpuLimit]
        : [];

    public static void Listen()
    {
        PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, .. Numbered];
        Registrations.AddRange(signals.Select(signal => PosixSignalRegistration.Create(signal, Handle)));
        // The write that passed the limit then fails, like one to a full disk.
        if (!OperatingSystem.IsWindows())
            Registrations.Add(PosixSignalRegistration.Create(FileSizeLimit, context => context.Cancel = true));
    }

    private static void Handle(PosixSignalContext context)
    {
        context.Cancel = Taker?.Invoke(context.Signal) == true;
        // On another thread, because the disk may be what hangs.
        if (!context.Cancel && Ending is { } tidy)
            Task.WaitAny([Task.Factory.StartNew(tidy, TaskCreationOptions.LongRunning)], LongestTidying);
    }
}
