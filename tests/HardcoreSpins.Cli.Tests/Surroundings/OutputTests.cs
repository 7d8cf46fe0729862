namespace HardcoreSpins.Cli.Tests;

public sealed class OutputTests : SmallSweep
{
    // Descriptor 3 becomes a pipe that is full, and that nobody reads.
    private const string FullPipe = "mkfifo pipe; exec 3<> pipe; dd if=/dev/zero of=pipe bs=4096 oflag=nonblock 2> /dev/null; ";

    [Theory]
    [InlineData($"{Plainly} 2> /dev/full")]
    [InlineData($"{Plainly} 2>&-")]
    [InlineData($"{FullPipe}{Plainly} 2>&3")]
    public async Task Messages_that_nobody_can_read_cost_nothing(string shell)
    {
        Assert.StartsWith("model ", (await RunAsync(shell)).Expect(0).Output);
        AssertHasReport();
    }

    [Fact]
    public async Task A_full_standard_output_costs_no_file_and_fails_only_a_command_that_has_no_other_result()
    {
        const string Full = $"{Plainly} > /dev/full";

        Assert.Contains("warning: cannot write to standard output: No space", (await RunAsync(Full)).Expect(0).Errors);
        AssertHasReport();
        Assert.StartsWith("error: cannot write to standard output", (await CommandAsync(Full, "status", "run")).Expect(1).Errors);
    }

    [Fact]
    public async Task A_reader_that_never_reads_holds_up_neither_the_report_nor_a_signal()
    {
        using var process = Start($"{FullPipe}{Plainly} >&3", "run", "scan.conf", "--out", "run");
        await process.WaitUntilAsync(() => File.Exists(Workspace.PathOf("run", "report.html")), "the report");

        process.Signal("TERM");

        Assert.Contains("nothing is reading standard output", (await process.ExitAsync()).Expect(0).Errors);
    }
}
