namespace HardcoreSpins.Cli.Tests;

public sealed class FaultyDiskTests : SmallSweep
{
    [Theory]
    [InlineData(37)]
    [InlineData(38)]
    public async Task A_file_system_without_locks_is_named(int error)
    {
        (await RunAsync()).Expect(0);
        var shell = $"export LOCK_ERRNO={error}; {OnFaultyDisk()}";

        Assert.Contains("does not support file locks", (await RunAsync(shell)).Expect(1).Errors);
        Assert.Contains("does not support file locks", (await CommandAsync(shell, "status", "run")).Expect(1).Errors);
    }

    [Fact]
    public async Task A_hung_disk_is_named_and_a_signal_still_ends_the_run()
    {
        using var process = await StartEndlessAsync(OnFaultyDisk());
        File.Create(Workspace.PathOf("hang")).Dispose();

        process.Signal("TERM");

        Assert.Matches(
            "(?s)waiting for the disk that holds run/.*gave up waiting: the disk", (await process.ExitAsync()).Expect(3).Errors);
        (await Workspace.CommandAsync("verify", "run")).Expect(0);
    }

    [Fact]
    public async Task An_export_that_is_ended_leaves_no_draft_and_that_of_a_killed_one_goes_with_the_next()
    {
        string[] export = ["export", "run", "--format", "bins", "--out", "bins.csv"];
        (await RunAsync()).Expect(0);
        File.Create(Workspace.PathOf("hang")).Dispose();
        var shell = OnFaultyDisk();

        foreach (var (signal, drafts) in (ValueTuple<string, int>[])[("TERM", 0), ("KILL", 1)])
        {
            using var process = Start(shell, export);
            await process.WaitUntilAsync(() => Drafts() == 1, "the draft");
            process.Signal(signal);
            await process.ExitAsync();
            Assert.Equal(drafts, Drafts());
        }
        (await Workspace.CommandAsync(export)).Expect(0);

        Assert.Equal(0, Drafts());

        int Drafts() => Directory.GetFiles(Workspace.Root, "*.tmp").Length;
    }

    private string OnFaultyDisk() => $"{Preloaded.Export("faulty_disk", Workspace)}; {Plainly}";
}
