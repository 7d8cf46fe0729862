using System.Runtime.InteropServices;

namespace HardcoreSpins.Cli;

/// <summary>
/// Turns the <see cref="Signals"/> into a request to stop cleanly. A second Ctrl-C ends the process at once.
/// Dispose it only when the command has saved its work.
/// </summary>
internal sealed class StopSignals : IDisposable
{
    private const long Never = 0;

    // Wrappers such as `timeout` and `dotnet run` pass on a signal that the whole process group got, so it arrives twice.
    private const long EchoMilliseconds = 1000;

    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource _saved = new();
    private long _firstSignalAt = Never;

    public StopSignals() => Signals.TryStopCleanly = signal => TryStopCleanly(signal, OperatingSystem.IsWindows());

    public CancellationToken Token => _stop.Token;

    public void Dispose()
    {
        Signals.TryStopCleanly = null;
        _saved.TrySetResult();
    }

    /// <summary>Asks the command to stop. False if the signal should end the process instead.</summary>
    public bool TryStopCleanly(PosixSignal signal, bool isWindows)
    {
        var now = Environment.TickCount64;
        var firstSignalAt = Interlocked.CompareExchange(ref _firstSignalAt, now, Never);
        _stop.Cancel();

        // On Windows these stand for a closed console and a shutdown. It ends the process as soon as this handler returns,
        // whatever the answer, and after about five seconds at the latest.
        if (isWindows && signal is PosixSignal.SIGHUP or PosixSignal.SIGTERM)
            _saved.Task.Wait();

        var isRepeated = firstSignalAt != Never && now - firstSignalAt >= EchoMilliseconds;
        var isSecondCtrlC = isRepeated && signal == PosixSignal.SIGINT;
        return !isSecondCtrlC;
    }
}
