using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

/// <summary>Runs that earlier releases wrote. If this fails, mend the code: users' directories cannot be made again.</summary>
public sealed class StoredRunTests : IAsyncDisposable
{
    private readonly Runs _runs = new();

    public ValueTask DisposeAsync() => _runs.DisposeAsync();

    [Fact]
    public async Task A_run_of_format_1_opens_and_goes_on_as_if_it_had_never_stopped()
    {
        var directory = Directory.CreateDirectory(_runs.PathOf("run")).FullName;
        File.Copy(
            Repository.PathOf("tests", "HardcoreSpins.Actors.Tests", "format-1", RunStore.FileName),
            Path.Combine(directory, RunStore.FileName));
        var (stored, made) = (RunStatus.Read(directory), 0);

        var options = _runs.Options() with { InspectBin = (_, _) => Interlocked.Increment(ref made) };
        var extended = await _runs.RunAsync($"{stored.Sweep.Source.Text}\nbins = 40", options);

        Assert.Equal((RunState.Complete, 10 * 6), (stored.State, stored.BinsDone));
        Assert.Equal((RunState.Complete, 10 * 34), (extended.State, made));
        using var store = RunStore.OpenReadOnly(directory);
        foreach (var point in store.Sweep.Points)
        {
            for (var replica = 0; replica < point.Replicas; replica++)
            {
                var fresh = new Chain(new ChainSpec(2021, point.Point, point.Schedule, replica));
                Assert.Equal(40, store.BinCount(point, replica));
                Assert.All(store.ReadBins(point, replica), bin => Assert.Equal(fresh.RunBin().Means, bin.Means));
            }
        }
    }
}
