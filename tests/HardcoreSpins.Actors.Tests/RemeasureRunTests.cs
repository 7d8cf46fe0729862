namespace HardcoreSpins.Actors.Tests;

/// <summary>Runs whose <c>measure</c> changes after they have begun.</summary>
public sealed class RemeasureRunTests : IAsyncDisposable
{
    private const string Plain = $"{Runs.Small}\nbins = 300, target-error {{ chi = 2% }}";
    private const string Measured = $"{Plain}\nmeasure = [bonds, clusters]";

    private readonly Runs _runs = new();

    public ValueTask DisposeAsync() => _runs.DisposeAsync();

    [Fact]
    public async Task The_tables_keep_the_old_results_and_end_as_those_of_a_fresh_run()
    {
        await _runs.RunAsync(Plain);

        await using (var idle = await _runs.StartAsync(Measured, _runs.Node("run", workers: 0)))
            await Runs.UntilAsync(() => idle.Status.Results is not null);
        _runs.AssertTablesAreThoseOf(Plain);
        Assert.True(_runs.Heard("of 6 points will be computed again"));
        Assert.Equal(RunState.Stopped, RunStatus.Read(_runs.PathOf("run")).State);

        await _runs.RunAsync(Measured);
        _runs.AssertTablesAreThoseOf(Measured);

        var (fewer, made) = ($"{Plain}\nmeasure = [clusters]", 0);
        await _runs.RunAsync(fewer, _runs.Options() with { InspectBin = (_, _) => Interlocked.Increment(ref made) });
        _runs.AssertTablesAreThoseOf(fewer);
        Assert.Equal(0, made);
    }

    [Fact]
    public async Task A_node_that_began_with_the_edited_file_works_with_one_that_has_the_older_bins()
    {
        await _runs.RunAsync(Plain, _runs.Options("a"));
        await _runs.RunAsync($"{Measured}\nbins = 10", _runs.Options("b"));
        var first = _runs.Node("a", workers: 0);

        SweepRun[] nodes =
            [await _runs.StartAsync(Measured, first), await _runs.StartAsync(null, _runs.Node("b", workers: 1, first))];
        var ends = await Task.WhenAll(nodes.Select(Runs.EndOf));

        Assert.All(ends, end => Assert.Equal((RunState.Complete, 0), (end.State, end.Mismatches)));
        _runs.AssertTablesAreThoseOf(Measured, "a", "b");
    }
}
