using System.Text.Json;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli.Tests;

/// <summary>Commands on a machine whose locks do not reach the run.</summary>
public sealed class LocalLockReaderTests : SharedFileSystem
{
    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task No_command_harms_or_misjudges_a_live_run(bool isFcntlLocal, bool hasAnotherName)
    {
        var there = hasAnotherName ? InContainer(Elsewhere(isFcntlLocal)) : Elsewhere(isFcntlLocal);
        await ExpectAsync(0, Plainly, "run scan.conf --out other");
        using var run = await StartEndlessAsync(Here);

        Assert.Equal("running", await StateAsync(there));
        Assert.StartsWith("run is whole", (await ExpectAsync(0, there, "verify run")).Output);
        await ExpectAsync(0, there, "backup run --out copy");
        await ExpectAsync(0, there, "report run --out report");
        await ExpectAsync(0, there, "export run --format bins --out bins.csv");
        await ExpectAsync(0, there, "export run --format spins --out spins.h5");
        await ExpectAsync(0, there, "run scan.conf --out run --dry-run");
        string[] writers =
            ["run scan.conf --out run", "merge run --out merged", "merge other --out run", "backup other --out run"];
        foreach (var refused in await Task.WhenAll(writers.Select(line => ExpectAsync(1, there, line))))
            Assert.Matches($"another hcspins process is using run: .* process {run.Id} on ", refused.Errors);

        await ExpectAsync(0, there, "pause run");
        await ExpectAsync(0, there, "stop run");

        Assert.DoesNotContain("damaged", (await run.ExitAsync()).Expect(3).Errors);
        Assert.Equal("stopped", await StateAsync(there));
        await ExpectAsync(0, Plainly, "verify copy");
        await AssertUndisturbedAsync("run");
    }

    [Fact]
    public async Task A_pool_is_served_and_controlled_from_another_machine()
    {
        var there = Elsewhere();
        using var node = Start(Here, "serve", "--out", "pool", "--workers", "1");
        await node.WaitUntilAsync(() => Directory.Exists(Workspace.PathOf("pool", ".pool", ".control")), "the mailbox");

        await ExpectAsync(0, there, "submit scan.conf --pool pool --wait");
        Assert.Contains($"process {node.Id} on ", (await ExpectAsync(1, there, "serve --out pool")).Errors);
        await ExpectAsync(0, there, "status pool");
        await ExpectAsync(0, there, "stop pool");

        await node.ExitAsync();
        await ExpectAsync(0, Plainly, "run scan.conf --out alone");
        Assert.Equal(Workspace.Tables("alone"), Workspace.Tables("pool/scan"));
    }

    [Fact]
    public async Task The_library_and_the_dashboard_read_a_run_on_another_machine_through_many_commits()
    {
        const int Commits = 8;
        var directory = Workspace.PathOf("run");
        using var run = await StartEndlessAsync($"export SLOW_SYNC=1; {Elsewhere()}");
        var port = Hcspins.FreePort();
        using var view = Start(Elsewhere(), "view", "run", "--port", $"{port}");
        await view.WaitForMessageAsync($":{port}");

        var moments = new HashSet<long>();
        var binsBefore = 0;
        await run.WaitUntilAsync(() =>
        {
            using var store = RunStore.OpenReadOnly(directory);
            Assert.True(store.IsRunning);
            var bins = 0;
            foreach (var point in store.Sweep.Points)
            {
                Assert.Equal(store.BinCount(point, 0), store.ReadBins(point, 0).Count());
                Assert.True(store.Chains[point.ChainOf(0)].Steps <= (store.LoadChain(point, 0)?.StepsDone ?? -1));
                bins += store.BinCount(point, 0);
            }
            Assert.True(bins >= binsBefore);
            binsBefore = bins;
            Assert.Empty(RunVerifier.Verify(directory).Damage);
            moments.Add(store.Database.ChangeCounter);
            return moments.Count > Commits;
        }, "several commits");

        using var client = new HttpClient(new HttpClientHandler { UseProxy = false }) { Timeout = Hcspins.Patience };
        var shown = await client.GetStringAsync($"http://127.0.0.1:{port}/api/status", TestContext.Current.CancellationToken);
        Assert.Equal("running", JsonElement.Parse(shown).GetProperty("state").GetString());
        await ExpectAsync(0, Plainly, "stop run");
        (await run.ExitAsync()).Expect(3);
    }

    [Fact]
    public async Task A_commit_that_overlaps_a_snapshot_is_noticed_and_the_reading_begins_again_on_a_copy()
    {
        using var run = await StartEndlessAsync(Elsewhere());
        var binsOfEachAttempt = new List<long>();

        var binsRead = RunStore.ReadSnapshot(Workspace.PathOf("run"), damaged: null, snapshot =>
        {
            binsOfEachAttempt.Add(snapshot.Chains.All.Sum(chain => (long)chain.Bins));
            SpinWait.SpinUntil(() => Workspace.StoredBins("run") > binsOfEachAttempt[^1], Hcspins.Patience);
            foreach (var point in snapshot.Sweep.Points)
                Assert.Equal(snapshot.Chains[point.ChainOf(0)].Steps, snapshot.LoadChain(point, 0)?.StepsDone ?? -1);
            return snapshot.Sweep.Points.Sum(point => snapshot.ReadBins(point, 0).Count());
        });

        Assert.Equal(binsOfEachAttempt[^1], binsRead);
        Assert.True(Workspace.StoredBins("run") > binsRead);
    }

    [Fact]
    public async Task A_frozen_reader_keeps_its_moment_though_the_writer_goes_on()
    {
        const string Query = "SELECT count(*) FROM bins";
        using var run = await StartEndlessAsync(Elsewhere());
        using var reader = new Database(Workspace.PathOf("run", "run.db"), writable: false);
        reader.Freeze();
        var rows = reader.ReadNumber(Query);

        await MoreBinsAsync(run);

        Assert.Equal(rows, reader.ReadNumber(Query));
        reader.Thaw();
        Assert.True(reader.ReadNumber(Query) > rows);
    }

    [Fact]
    public async Task A_run_that_was_killed_in_a_commit_is_read_as_it_was_before_and_no_file_changes()
    {
        using (var run = await StartEndlessAsync(Here))
        {
            File.Create(Workspace.PathOf("kill-in-commit")).Dispose();
            await run.ExitAsync();
        }
        Assert.True(HotJournal.IsBeside(Workspace.PathOf("run", "run.db")));
        var files = StoreFiles();

        Assert.Equal("stopped", await StateAsync(Plainly));
        Assert.Equal("stopped", await StateAsync(Elsewhere()));
        await ExpectAsync(0, Plainly, "verify run");
        await ExpectAsync(0, Plainly, "backup run --out copy");
        await ExpectAsync(0, Plainly, "merge run --out merged");
        Assert.Equal(files, StoreFiles());

        // SQLite's own rollback is the reference.
        RunStore.OpenWritable(Workspace.PathOf("run")).Dispose();
        Assert.False(HotJournal.IsBeside(Workspace.PathOf("run", "run.db")));
        Assert.Equal(Rows("run"), Rows("copy"));
        await AssertUndisturbedAsync("run");

        List<string> Rows(string directory)
        {
            using var database = new Database(Workspace.PathOf(directory, "run.db"), writable: false);
            return database.Read(
                "SELECT hex(data) FROM chains UNION SELECT hex(data) FROM bins UNION SELECT hex(data) FROM checkpoints "
                + "UNION SELECT hex(data) FROM notes", row => row.GetString(0));
        }
    }

    [Fact]
    public async Task A_checkpoint_that_was_replaced_is_not_taken_for_damage()
    {
        await ExpectAsync(0, Plainly, "run scan.conf --out run");
        using var earlier = RunStore.OpenReadOnly(Workspace.PathOf("run"));
        var point = earlier.Sweep.Points[0];
        var steps = earlier.LoadUnlessReplaced(point, 0).StepsDone;

        await ExpectAsync(0, Plainly, "run scan.conf --out run --set bins=50");

        Assert.True(Assert.Throws<StoreException>(() => earlier.LoadUnlessReplaced(point, 0)).IsOverlap);
        Assert.True(earlier.LoadChain(point, 0).StepsDone > steps);
    }

    [Fact]
    public async Task A_run_that_was_killed_in_a_commit_is_read_on_a_read_only_disk()
    {
        var readOnly = InContainer(Plainly)
            .Replace("hostname far;", "mount --bind run run && mount -o remount,bind,ro run &&", StringComparison.Ordinal);
        using (var run = await StartEndlessAsync(Here))
        {
            File.Create(Workspace.PathOf("kill-in-commit")).Dispose();
            await run.ExitAsync();
        }

        Assert.Equal("stopped", await StateAsync(readOnly));
        await ExpectAsync(0, readOnly, "verify run");
    }

    [Fact]
    public async Task The_journal_of_a_runs_very_first_commit_is_left_alone()
    {
        Directory.CreateDirectory(Workspace.PathOf("run"));
        File.Create(Workspace.PathOf("run", "run.db")).Dispose();
        File.WriteAllBytes(Workspace.PathOf("run", "run.db-journal"), new byte[512]);
        var files = StoreFiles();

        Assert.Contains("holds no run", (await ExpectAsync(2, Elsewhere(), "status run")).Errors);

        Assert.Equal(files, StoreFiles());
    }
}
