using HardcoreSpins.Reports;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

/// <summary>
/// Says when the disk does not answer, and ends the process if it should stop and cannot. That is as safe as a power cut.
/// </summary>
internal static class DiskWatch
{
    // Counted in glances, a second apart. The clock would also count the time that the machine slept.
    private const int Unremarkable = 5;
    private const int Reminder = 600;
    private const int Grace = 15;

    private static volatile Patience? _attendant;

    public static void Start()
    {
        WrittenFiles.Watch(path => new DiskCall(path));
        new Thread(Watch) { IsBackground = true, Name = "disk watch" }.Start();
    }

    /// <summary>For a command that takes the signals itself, which would otherwise end the wait.</summary>
    public static void Attend(Patience patience) => _attendant = patience;

    private static void Watch()
    {
        var (seen, glancesSinceStop) = (new Dictionary<(DiskCall Call, int Progress), int>(), 0);
        string? awaited = null;
        while (true)
        {
            Thread.Sleep(1000);
            var patience = _attendant ?? Patience.Default;
            seen = DiskCall.Open.Select(call => (call, call.Progress)).ToDictionary(now => now, seen.GetValueOrDefault);
            var (path, seconds) =
                seen.Select(open => (open.Key.Call.Path, open.Value)).DefaultIfEmpty().MaxBy(open => open.Value);
            foreach (var open in seen.Keys)
                seen[open]++;
            glancesSinceStop += patience.Stop.IsCancellationRequested ? 1 : 0;

            if (Math.Min(seconds, glancesSinceStop) >= Grace)
                GiveUp(path);
            if (seconds % Reminder == Unremarkable)
            {
                patience.Tell($"waiting for the disk that holds {path}, which has not answered for {Units.Time(seconds)}");
                awaited = path;
            }
            if (seconds < Unremarkable && awaited is not null)
            {
                patience.Tell($"the disk that holds {awaited} answers again");
                awaited = null;
            }
        }
    }

    private static void GiveUp(string path)
    {
        Messages.Error($"gave up waiting: the disk that holds {path} does not answer. "
            + "When it is back, run the same command again: it goes on from what was saved before");
        Environment.Exit(ExitCode.Stopped);
    }
}
