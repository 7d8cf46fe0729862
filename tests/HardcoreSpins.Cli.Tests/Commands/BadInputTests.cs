namespace HardcoreSpins.Cli.Tests;

public sealed class BadInputTests : IDisposable
{
    private readonly Workspace _workspace = new("sizes = [8]\nmodels = [{ delta = 0.5pi }]\n");

    [Theory]
    [InlineData("rnu", "did you mean 'hcspins run'?")]
    [InlineData("run", "See 'hcspins run --help'")]
    [InlineData("run missing.conf", "missing.conf: there is no such file")]
    [InlineData("run @scan.conf", "@scan.conf: there is no such file")]
    [InlineData("run .", "is a directory")]
    [InlineData("run scan.conf --wokers 2", "did you mean '--workers'?")]
    [InlineData("run scan.conf --workers two", "--workers: workers must be a whole number")]
    [InlineData("run scan.conf --workers 0", "0 workers")]
    [InlineData("run scan.conf --time-limit 12", "is not a length of time")]
    [InlineData("run scan.conf --set binz=3", "--set binz=3: unknown key 'binz'")]
    [InlineData("run scan.conf --set \u001b[2J=1", @"\u001b")]
    [InlineData("run scan.conf --out scan.conf", "cannot use 'scan.conf' as a run directory")]
    [InlineData("run scan.conf --dashboard http", "is not PORT or HOST:PORT")]
    [InlineData("status nowhere", "holds no run")]
    [InlineData("describe", "give --delta")]
    [InlineData("describe --delta 0.56", "0.56rad")]
    [InlineData("describe --N 4 --p-prime 2", "an even N needs an odd p'")]
    public async Task Bad_input_exits_with_2_says_why_and_leaves_nothing_behind(string arguments, string cause)
    {
        var finished = (await _workspace.CommandAsync(arguments.Split(' '))).Expect(2);

        Assert.StartsWith("error: ", finished.Errors);
        Assert.Contains(cause, finished.Errors);
        Assert.DoesNotMatch(@"Exception|\n +at |\e", finished.Errors);
        Assert.Equal("", finished.Output);
        Assert.Equal([_workspace.PathOf("scan.conf")], Directory.GetFileSystemEntries(_workspace.Root));
    }

    [Fact]
    public async Task A_damaged_store_is_a_failure_and_exits_with_1()
    {
        File.WriteAllText(_workspace.PathOf("run.db"), new string('x', 5000));

        var finished = (await _workspace.RunAsync("--out", ".")).Expect(1);

        Assert.Matches(@"^error: .*run\.db is damaged[^\n]*\n$", finished.Errors);
    }

    public void Dispose() => _workspace.Dispose();
}
