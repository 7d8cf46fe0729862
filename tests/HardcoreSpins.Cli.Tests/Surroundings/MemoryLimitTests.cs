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
    public async Task More_workers_than_the_limit_has_room_for_are_answered_with_the_limit()
    {
        var run = await CommandAsync($"ulimit -v 2000000; {Plainly}", "run", "scan.conf", "--workers", "4000");

        Assert.Contains("ulimit -v", run.Expect(1).Errors);
        Assert.DoesNotContain("   at ", run.Errors);
    }
}
