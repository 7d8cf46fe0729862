using System.Runtime.InteropServices;

namespace HardcoreSpins.Cli;

/// <summary>Turns the <see cref="Signals"/> into a request to stop cleanly. A second Ctrl-C ends the process at once.</summary>
internal sealed class StopSignals : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private long _firstSignalAt;

    public StopSignals() => Signals.Taker = Take;

    public CancellationToken Token => _stop.Token;

    public void Dispose() => Signals.Taker = null;

    private bool Take(PosixSignal signal)
    {
        // Wrappers such as `timeout` and `dotnet run` pass on a signal that the whole process group got, so it arrives twice.
        var now = Environment.TickCount64;
        var first = Interlocked.CompareExchange(ref _firstSignalAt, now, 0);
        _stop.Cancel();
        return first == 0 || now - first < 1000 || signal != PosixSignal.SIGINT;
    }
}
