using System.Runtime.InteropServices;

namespace HardcoreSpins.Cli.Tests;

public sealed class SignalTests : SmallSweep
{
    [Theory]
    [InlineData("HUP")]
    [InlineData("USR1")]
    [InlineData("USR2")]
    [InlineData("XCPU")]
    public async Task The_signals_of_logouts_and_batch_systems_save_the_run(string signal)
    {
        // The tests themselves may run under nohup.
        using var process = await StartEndlessAsync("exec env --default-signal \"$@\"");

        process.Signal(signal);

        var errors = (await process.ExitAsync()).Expect(3).Errors;
        Assert.Matches($"Stopped on request after .*, with {Workspace.StoredBins("run"):N0} of", errors);
        AssertHasReport();
    }

    [Fact]
    public async Task Under_nohup_a_hangup_changes_nothing()
    {
        using var process = await StartEndlessAsync("exec nohup \"$@\"");

        process.Signal("HUP");
        await MoreBinsAsync(process);
        await MoreBinsAsync(process);

        Assert.DoesNotContain("stopping", process.Errors);
        Assert.False(process.HasExited);
    }

    [Theory]
    [InlineData(PosixSignal.SIGHUP, true)]
    [InlineData(PosixSignal.SIGTERM, true)]
    [InlineData(PosixSignal.SIGINT, false)]
    public void On_Windows_a_handler_whose_return_ends_the_process_waits_for_the_last_save(PosixSignal signal, bool waits)
    {
        var signals = new StopSignals();
        var handler = new Thread(() => signals.TryStopCleanly(signal, isWindows: true)) { IsBackground = true };
        handler.Start();
        Assert.True(signals.Token.WaitHandle.WaitOne(Hcspins.Patience));

        // A slow machine can only make a handler seem to wait, and then the test passes.
        var hasReturned = handler.Join(waits ? TimeSpan.FromMilliseconds(200) : Hcspins.Patience);
        signals.Dispose();

        Assert.Equal(waits, !hasReturned);
        Assert.True(handler.Join(Hcspins.Patience));
    }
}
