using System.Text.Json;
using HardcoreSpins.Actors;
using HardcoreSpins.Reports.Dashboard;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports.Tests;

public sealed class StoredRunViewTests : IDisposable
{
    private const string Key = "xy/inclusion/0.5/8x8";

    private readonly TemporaryDirectory _directory = new();
    private readonly List<string> _warnings = [];
    private readonly Clock _clock = new();
    private readonly StoredRun _run;

    public StoredRunViewTests()
    {
        StoredSweep.CopyRemeasured(_directory.Root);
        _run = new StoredRun(_directory.Root, _warnings.Add, _clock);
    }

    public void Dispose() => _directory.Dispose();

    [Fact]
    public void A_stopped_run_shows_its_bins_and_lattices_and_is_left_as_it_was()
    {
        var data = new DashboardData(_run);
        var file = _directory.PathOf(RunStore.FileName);
        var before = (Convert.ToHexString(File.ReadAllBytes(file)), File.GetLastWriteTimeUtc(file));

        var status = JsonElement.Parse(data.Status());
        var point = JsonElement.Parse(data.Point(Key, "chi_bond"));

        Assert.Equal("stopped", status.GetProperty("state").GetString());
        Assert.Equal(before.Item2, status.GetProperty("saved_at").GetDateTimeOffset().UtcDateTime);
        Assert.Equal(30, point.GetProperty("history").GetProperty("data")[0].GetProperty("y").GetArrayLength());
        Assert.Equal(64, JsonElement.Parse(data.Lattice(Key)).GetProperty("hues").GetBytesFromBase64().Length);
        Assert.Equal([file], Directory.GetFileSystemEntries(_directory.Root));
        Assert.Equal(before, (Convert.ToHexString(File.ReadAllBytes(file)), File.GetLastWriteTimeUtc(file)));
    }

    [Fact]
    public async Task It_reads_again_at_once_when_a_run_begins_or_ends_and_otherwise_after_a_change_and_a_rest()
    {
        var first = _run.Status;
        _clock.Seconds += 60;
        Assert.Same(first, _run.Status);

        using (RunLock.Acquire(_directory.Root))
            await UntilAsync(() => _run.Status.State == RunState.Running);
        await UntilAsync(() => _run.Status.State == RunState.Stopped);

        await StoredSweep.RunAsync(_directory.Root, first.Sweep.Source.Text);
        Assert.Equal(RunState.Stopped, _run.Status.State);
        _clock.Seconds += 60;
        await UntilAsync(() => _run.Status.State == RunState.Complete);
    }

    [Fact]
    public async Task A_store_that_vanishes_is_reported_once_and_not_shown_as_current()
    {
        File.Delete(_directory.PathOf(RunStore.FileName));

        for (var look = 0; look < 2; look++)
        {
            _clock.Seconds += 60;
            await UntilAsync(() => Record.Exception(() => _run.Status) is StoreException);
        }

        Assert.Contains("holds no run", Assert.Single(_warnings));
    }

    private static async Task UntilAsync(Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(Hcspins.Patience);
        while (!condition())
            await Task.Delay(20, patience.Token);
    }

    private sealed class Clock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
