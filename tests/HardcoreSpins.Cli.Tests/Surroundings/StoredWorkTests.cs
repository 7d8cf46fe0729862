using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli.Tests;

public sealed class StoredWorkTests : SmallSweep
{
    [Fact]
    public async Task A_backup_of_a_run_that_is_going_is_whole_and_goes_on_to_the_same_results()
    {
        using (await StartEndlessAsync())
            Assert.Contains("verified copy", (await Workspace.CommandAsync("backup", "run", "--out", "copy")).Expect(0).Output);

        Assert.InRange(Workspace.StoredBins("copy"), 1, Workspace.StoredBins("run"));
        Assert.StartsWith("copy is whole", (await Workspace.CommandAsync("verify", "copy")).Expect(0).Output);
        Assert.Matches("warning: .*bins goes from 100000000 to 40.* --set bins=1e8",
            (await Workspace.RunAsync("--out", "copy")).Expect(0).Errors);
        (await Workspace.RunAsync("--out", "fresh")).Expect(0);
        Assert.Equal(Workspace.Tables("fresh"), Workspace.Tables("copy"));
    }

    [Fact]
    public async Task A_lost_sweep_is_found_by_verify_and_rescued_with_its_file()
    {
        (await Workspace.RunAsync("--out", "run", "--set", "seed=5")).Expect(0);
        using (var database = new Database(Workspace.PathOf("run", "run.db"), writable: true))
        {
            database.Write("UPDATE notes SET data = x'00' WHERE name = 'sweep'");
            database.Commit();
        }

        Assert.Equal("run/run.db: its record of the sweep fails its checksum\n",
            (await Workspace.CommandAsync("verify", "run")).Expect(1).Output);
        (await Workspace.CommandAsync("merge", "run", "--out", "rescued", "--sweep", "scan.conf", "--set", "seed=5")).Expect(0);

        Assert.Equal(Workspace.Tables("run"), Workspace.Tables("rescued"));
    }

    [Fact]
    public async Task Tables_without_the_first_bins_say_so_and_a_plain_report_brings_back_the_runs_own()
    {
        (await RunAsync()).Expect(0);
        var own = Workspace.Tables("run");

        var report = (await Workspace.CommandAsync("report", "run", "--drop-bins", "7")).Expect(0);

        Assert.Contains("replaced by those with --drop-bins 7", report.Errors);
        Assert.All(Directory.GetFiles(Workspace.PathOf("run"), "*.csv"), table => Assert.Equal(
            ["dropped_bins", "7"], File.ReadLines(table).Select(row => row.Split(',')[^1]).Distinct()));
        (await Workspace.CommandAsync("report", "run")).Expect(0);
        Assert.Equal(own, Workspace.Tables("run"));
    }

    [Fact]
    public async Task What_cannot_or_must_not_be_written_is_answered_with_advice()
    {
        (await RunAsync()).Expect(0);
        // Permissions would not stop root, as whom tests often run. A directory in the file's place does.
        File.Delete(Workspace.PathOf("run", "results.csv"));
        Directory.CreateDirectory(Workspace.PathOf("run", "results.csv"));
        File.CreateSymbolicLink(Workspace.PathOf("link"), "run/run.db");

        Assert.Matches("cannot write in run: .* Use --out", (await Workspace.CommandAsync("report", "run")).Expect(1).Errors);
        Assert.Contains("must not be overwritten", (await ExportAsync(Plainly, "link")).Expect(2).Errors);
        Assert.Contains("is a pipe", (await ExportAsync($"mkfifo pipe; {Plainly}", "pipe")).Expect(2).Errors);

        Task<Finished> ExportAsync(string shell, string file) =>
            CommandAsync(shell, "export", "run", "--format", "bins", "--out", file);
    }
}
