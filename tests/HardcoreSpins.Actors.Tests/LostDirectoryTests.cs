using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Actors.Tests;

public sealed class LostDirectoryTests : IAsyncDisposable
{
    private readonly Runs _runs = new();

    public ValueTask DisposeAsync() => _runs.DisposeAsync();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_run_whose_store_is_deleted_or_replaced_ends_and_does_not_call_its_work_safe(bool isReplaced)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not delete an open file.");
        var run = await _runs.StartAsync($"{Runs.Small}\nbins = 1e7, bin-size = 200", _runs.Options(workers: 1));
        await Runs.UntilAsync(() => RunStatus.Read(_runs.PathOf("run")).BinsDone > 0);

        var file = Path.Combine(_runs.PathOf("run"), RunStore.FileName);
        File.Delete(file);
        if (isReplaced)
            File.Create(file).Dispose();

        var failure = await Assert.ThrowsAsync<StoreException>(() => Runs.EndOf(run));
        Assert.Contains("was deleted, moved or replaced", failure.Message);
        Assert.DoesNotContain("safe", failure.Message);
    }
}
