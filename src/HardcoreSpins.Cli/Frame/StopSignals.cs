using System.Runtime.InteropServices;

namespace HardcoreSpins.Cli;

/// <summary>Turns Ctrl-C and SIGTERM into a request to stop cleanly. A second Ctrl-C ends the process at once.</summary>
internal sealed class StopSignals : IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly PosixSignalRegistration[] registrations;
    private long firstSignalAt;

    public StopSignals() =>
        registrations =
            [
                PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
                PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)
            ];

    public CancellationToken Token => stop.Token;

    public void Dispose()
    {
        foreach (var registration in registrations)
            registration.Dispose();
    }

    private void Handle(PosixSignalContext context)
    {
        // Wrappers such as `timeout` and `dotnet run` pass on a signal that the whole process group got, so it arrives twice.
        var now = Environment.TickCount64;
        var first = Interlocked.CompareExchange(ref firstSignalAt, now, 0);
        context.Cancel = first == 0 || now - first < 1000 || context.Signal == PosixSignal.SIGTERM;
        stop.Cancel();
    }
}
