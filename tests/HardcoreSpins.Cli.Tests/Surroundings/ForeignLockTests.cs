using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli.Tests;

public sealed class ForeignLockTests : SmallSweep
{
    private static readonly string Holder = $"(process {Environment.ProcessId}) has kept run/run.db locked";

    [Fact]
    public async Task A_reader_that_never_lets_go_is_named_and_freezes_neither_the_run_nor_status_nor_a_signal()
    {
        using var process = await StartEndlessAsync();
        using (var reader = new Database(Workspace.PathOf("run", "run.db"), writable: false))
        {
            reader.Freeze();
            await process.WaitForMessageAsync(Holder);
            var table = Workspace.Tables("run");
            await process.WaitUntilAsync(() => Workspace.Tables("run") != table, "further results");

            process.Signal("TERM");

            Assert.Equal("scan", (await Workspace.StatusAsync("run")).GetProperty("name").GetString());
            Assert.Contains("gave up waiting", (await process.ExitAsync()).Expect(3).Errors);
        }
        (await Workspace.CommandAsync("verify", "run")).Expect(0);
    }

    [Fact]
    public async Task A_command_that_has_to_wait_says_for_whom_and_goes_on_afterwards()
    {
        (await RunAsync()).Expect(0);
        using var writer = new Database(Workspace.PathOf("run", "run.db"), writable: true);
        writer.Configure("BEGIN EXCLUSIVE");

        using var status = Start(Plainly, "status", "run");
        await status.WaitForMessageAsync(Holder);
        writer.Dispose();

        Assert.StartsWith("scan: complete", (await status.ExitAsync()).Expect(0).Output);
    }

    [Fact]
    public async Task Status_says_when_a_run_has_not_saved_for_long()
    {
        (await RunAsync()).Expect(0);
        using var running = RunLock.Acquire(Workspace.PathOf("run"));
        using var reader = new Database(Workspace.PathOf("run", "run.db"), writable: false);
        File.SetLastWriteTimeUtc(Workspace.PathOf("run", "run.db"), DateTime.UtcNow.AddHours(-1));
        reader.Freeze();

        Assert.Matches($@"has saved nothing since then.* being read by .*\(process {Environment.ProcessId}\)",
            (await Workspace.CommandAsync("status", "run")).Expect(0).Output);
    }
}
