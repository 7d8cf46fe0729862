using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

public sealed class RestartTests : IAsyncDisposable
{
    private const string Begun = $"{Runs.Small}\nbins = 30";
    private static readonly ChainId Faulty = new("clock/exclusion/5/2/6x6", 1);

    private readonly Runs _runs = new();

    public ValueTask DisposeAsync() => _runs.DisposeAsync();

    [Fact]
    public async Task A_chain_whose_checkpoint_cannot_be_loaded_begins_again_by_itself()
    {
        await BeginWithUnloadableCheckpointAsync("run");
        Assert.Contains("cannot be loaded", Assert.Single(RunVerifier.Verify(_runs.PathOf("run")).Damage));

        var status = await _runs.RunAsync(Runs.Small);

        Assert.Equal((RunState.Complete, 0), (status.State, status.Mismatches));
        Assert.Contains("begins again", Assert.Single(_runs.Events, heard => heard.Severity != Severity.Notice).Text);
        _runs.AssertTablesAreThoseOf(Runs.Small);
    }

    [Fact]
    public async Task Another_copy_does_not_bring_such_a_checkpoint_back()
    {
        await BeginWithUnloadableCheckpointAsync("run");
        RunMerge.Merge([_runs.PathOf("run")], _runs.PathOf("copy"));
        using (var store = RunStore.OpenWritable(_runs.PathOf("run")))
        {
            store.Chains.Restart(Faulty);
            store.Commit();
        }

        RunMerge.Merge([_runs.PathOf("copy")], _runs.PathOf("run"));
        RunMerge.Merge([_runs.PathOf("run")], _runs.PathOf("copy"));

        Assert.All(["run", "copy"], name =>
        {
            using var store = RunStore.OpenReadOnly(_runs.PathOf(name));
            var state = store.Chains[Faulty];
            Assert.Equal((30, null, 0), (state.Bins, state.Checkpoint, state.Mismatches));
        });
    }

    [Fact]
    public async Task A_chain_that_always_crashes_after_its_checkpoint_begins_again_on_request()
    {
        await _runs.RunAsync(Begun);
        var isFresh = false;
        var options = _runs.Options() with
        {
            InspectBin = (chain, bin) => Assert.True(chain != Faulty || (isFresh |= bin.Index == 0), "spoilt lattice"),
        };
        Assert.Single((await _runs.RunAsync(Runs.Small, options)).Failures);

        var status = await _runs.RunAsync(Runs.Small, options with { RestartFailed = true });

        Assert.Equal((RunState.Complete, 0), (status.State, status.Mismatches));
        _runs.AssertTablesAreThoseOf(Runs.Small);
    }

    // Its checksums are right, as if memory had failed before it was written.
    private async Task BeginWithUnloadableCheckpointAsync(string name)
    {
        await _runs.RunAsync(Begun, _runs.Options(name));
        using var store = RunStore.OpenWritable(_runs.PathOf(name));
        using var writer = store.Chains.CreateCheckpoint();
        writer.WritePart(new byte[100]);
        var mark = store.Chains[Faulty].Checkpoint!;
        store.Chains.Keep(Faulty, 0, mark with { Steps = mark.Steps + 1 }, writer);
        store.Commit();
    }
}
