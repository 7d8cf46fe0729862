using HardcoreSpins.Reports;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

/// <summary>
/// Says when the disk does not answer, and ends the process if it should stop and cannot. That is as safe as a power cut.
/// It looks at the open calls once a second, and counts its looks as seconds. The clock would also count the time that the
/// machine slept.
/// </summary>
internal sealed class DiskWatch
{
    private const int SecondsBeforeWarning = 5;
    private const int SecondsBetweenWarnings = 600;
    private const int SecondsBeforeGivingUp = 15;

    private static volatile Patience? _commandsPatience;

    // For each call that was open at the last look, the seconds for which it had made no progress.
    private Dictionary<(DiskCall Call, int Progress), int> _stalledSeconds = [];

    // 0 until the command is asked to stop.
    private int _secondsSinceStop;

    // The file of the last warning, until the user has heard that its disk answers again.
    private string? _reportedPath;

    public static void Start()
    {
        WrittenFiles.Watch(path => new DiskCall(path));
        new Thread(new DiskWatch().Watch) { IsBackground = true, Name = "disk watch" }.Start();
    }

    /// <summary>For a command that takes the signals itself, which would otherwise end the wait.</summary>
    public static void Attend(Patience patience) => _commandsPatience = patience;

    private static void GiveUp(string path)
    {
        Messages.Error($"gave up waiting: the disk that holds {path} does not answer. "
            + "When it is back, run the same command again: it goes on from what was saved before");
        Environment.Exit(ExitCode.Stopped);
    }

    private void Watch()
    {
        while (true)
        {
            Thread.Sleep(TimeSpan.FromSeconds(1));
            Look(_commandsPatience ?? Patience.Default);
        }
    }

    private void Look(Patience patience)
    {
        if (patience.Stop.IsCancellationRequested)
            _secondsSinceStop++;
        var (path, seconds) = FindLongestStall();

        if (seconds >= SecondsBeforeGivingUp && _secondsSinceStop >= SecondsBeforeGivingUp)
            GiveUp(path);
        if (seconds % SecondsBetweenWarnings == SecondsBeforeWarning)
        {
            patience.Tell($"waiting for the disk that holds {path}, which has not answered for {Units.Time(seconds)}");
            _reportedPath = path;
        }
        if (seconds < SecondsBeforeWarning && _reportedPath is not null)
        {
            patience.Tell($"the disk that holds {_reportedPath} answers again");
            _reportedPath = null;
        }
    }

    /// <returns>0 seconds if every call has made progress since the last look.</returns>
    private (string Path, int Seconds) FindLongestStall()
    {
        var stalledSeconds = new Dictionary<(DiskCall Call, int Progress), int>();
        var longest = (Path: "", Seconds: 0);
        foreach (var call in DiskCall.Open)
        {
            var key = (call, call.Progress);
            var seconds = _stalledSeconds.TryGetValue(key, out var before) ? before + 1 : 0;
            stalledSeconds[key] = seconds;
            if (seconds > longest.Seconds)
                longest = (call.Path, seconds);
        }
        _stalledSeconds = stalledSeconds;
        return longest;
    }
}
