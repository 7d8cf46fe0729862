namespace HardcoreSpins.Cli.Tests;

public sealed class MemoryLimitTests : SmallSweep
{
    [Theory]
    [InlineData(4_000_000)]
    [InlineData(2_000_000)]
    public async Task A_run_works_under_a_limit_on_virtual_memory(int kilobytes)
    {
        var shell = $"ulimit -v {kilobytes}; {Plainly}";

        (await CommandAsync(shell, "run", "scan.conf", "--out", "run", "--workers", "16")).Expect(0);

        AssertHasReport();
    }

    [Fact]
    public async Task A_lattice_too_large_for_the_memory_is_named_by_a_dry_run_and_given_up_by_a_run()
    {
        const string Shell = $"export DOTNET_GCHeapHardLimit=0x10000000; {Plainly}";
        string[] run = ["run", "scan.conf", "--set", "models=[{ delta = 0.5pi, lattice = cubic, components = 4, sizes = 256 }]"];
        const string Reason = @"L=256.* needs 6[\d.]+ MB of memory, and 201[\d.]* MB are available";

        Assert.Empty((await CommandAsync(Shell, "run", "scan.conf", "--dry-run")).Expect(0).Errors);
        Assert.Matches($"warning: .*1 point: .*{Reason}", (await CommandAsync(Shell, [.. run, "--dry-run"])).Expect(0).Errors);
        Assert.Matches(Reason, (await CommandAsync(Shell, run)).Expect(1).Errors);
    }

    [Fact]
    public void A_thread_that_cannot_start_may_lack_a_file_descriptor() =>
        // .NET reports that as a lack of memory. No limit brings it about on every machine.
        Assert.Contains("ulimit -n", LimitDiagnosis.Behind(new InsufficientMemoryException()));

    [Fact]
    public async Task More_workers_than_the_limit_has_room_for_are_answered_with_the_limit()
    {
        var run = await CommandAsync($"ulimit -v 2000000; {Plainly}", "run", "scan.conf", "--workers", "4000");

        Assert.Contains("ulimit -v", run.Expect(1).Errors);
        Assert.DoesNotContain("   at ", run.Errors);
    }

    [Fact]
    public async Task A_nice_worker_needs_room_for_two_threads()
    {
        var run = await CommandAsync($"ulimit -v 2000000; {Plainly}", "run", "scan.conf", "--workers", "195", "--nice", "19");

        Assert.Contains("no room for 195 workers, but only for 97", run.Expect(1).Errors);
    }

    [Fact]
    public async Task Workers_that_are_added_later_cannot_pass_the_limit()
    {
        using var process = Start(
            $"ulimit -v 2000000; {Plainly}", "run", "scan.conf", "--out", "run", "--workers", "1", "--nice", "1",
            "--set", Workspace.Endless, "--set", "replicas=200");
        await MoreBinsAsync(process);

        (await Workspace.CommandAsync("workers", "run", "400")).Expect(0);
        await process.WaitForMessageAsync("(ulimit -v) has room for only 97 workers");
        await MoreBinsAsync(process);
        process.Signal("TERM");

        Assert.DoesNotContain("crashed", (await process.ExitAsync()).Expect(3).Errors);
    }

    [Fact]
    public async Task The_youngest_generation_stays_small_beside_a_large_cache()
    {
        // The variable stands in for a processor with so large a cache that .NET would choose 256 MB.
        var hook = typeof(StartupHook).Assembly.Location;
        var shell = $"export DOTNET_GCgen0size=10000000 DOTNET_STARTUP_HOOKS='{hook}'; {Plainly}";

        var printed = (await CommandAsync(shell, "--version")).Expect(0).Output;

        Assert.StartsWith($"GCGen0MaxBudget={16 << 20}\n", printed);
    }
}
