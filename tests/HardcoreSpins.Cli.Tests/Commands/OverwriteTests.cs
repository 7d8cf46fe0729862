using System.Security.Cryptography;
using System.Text;

namespace HardcoreSpins.Cli.Tests;

/// <summary>A run, a copy of it, a pool, a key, sweep files of many forms, and links to all of these.</summary>
public sealed class FilesToKeep : IAsyncLifetime
{
    // The name is in every export, where it must not pass for settings.
    private const string Sweep = """
        name = "scan, sizes = 4"
        sizes = [4, 6], thermalization = 5, bins = 8, bin-size = 2
        models = [{ delta = 0.5pi, measure = [correlation, clusters, heights, gradients] }]
        """;

    internal Workspace Workspace { get; } = new(Sweep);

    public async ValueTask InitializeAsync()
    {
        Write("scan.txt", Sweep);
        Write("broken", "models = [{ delta = 0.5pi }\nsizes = 8");
        Write("sweep.json", """{"small": 4, "sizes": [8], "models": [{"delta": "0.5pi"}]}""");
        Write("sweep.svg", Sweep);
        Write("notes/results.csv", Sweep);
        Write("odd/run.db", Sweep);
        File.WriteAllText(Workspace.PathOf("wide.txt"), Sweep, Encoding.Unicode);
        (await Workspace.CommandAsync("run", "scan.txt", "--out", "run")).Expect(0);
        (await Workspace.CommandAsync("backup", "run", "--out", "copy")).Expect(0);
        (await Workspace.CommandAsync("key", "secret")).Expect(0);
        File.Copy(Workspace.PathOf("run", "run.db"), Workspace.PathOf("saved.bak"));
        ReleasedWork.Unpack("d5940e0", "pool", Workspace.PathOf("pool"));
        ReleasedWork.Unpack("d5940e0", "search", Workspace.PathOf("search"));
        Directory.CreateDirectory(Workspace.PathOf("run", ".control"));

        Link("to-sweep", "scan.txt");
        Link("to-table", "run/results.csv");
        Link("to-run", "run");
        Link("to-copy", "copy");
        Link("linked/results.csv", "copy/results.csv");
        Link("keyed/report.html", "secret");
        Link("drawn/figures", "run/figures");
        File.Move(Workspace.PathOf("run", "fits.csv"), Workspace.PathOf("moved-fits.csv"));
        Link("run/fits.csv", "moved-fits.csv");
    }

    public ValueTask DisposeAsync()
    {
        Workspace.Dispose();
        return ValueTask.CompletedTask;
    }

    private void Write(string name, string text) => File.WriteAllText(WithDirectory(name), text);

    private void Link(string name, string target) => File.CreateSymbolicLink(WithDirectory(name), Workspace.PathOf(target));

    private string WithDirectory(string name)
    {
        var path = Workspace.PathOf(name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }
}

public class OverwriteTests(FilesToKeep files) : IClassFixture<FilesToKeep>
{
    private const string Export = "export run --format bins --out ";
    private const string Transfer = "transfer --N 3 --p-prime 2 --widths 4 --figure ";

    private readonly Workspace _workspace = files.Workspace;

    [Theory]
    [InlineData(Export + "scan.txt", "is a sweep file")]
    [InlineData(Export + "run/../to-sweep", "is a sweep file")]
    [InlineData(Export + "scan.conf", "is a sweep file")]
    [InlineData(Export + "broken", "is a sweep file")]
    [InlineData(Export + "wide.txt", "is a sweep file")]
    [InlineData("export run --format carlo --out sweep.json", "is a sweep file")]
    [InlineData("export run --format spins --out secret", "is a cluster key")]
    [InlineData(Export + "saved.bak", "is a database")]
    [InlineData(Export + "run/results.csv", "results of the run in")]
    [InlineData(Export + "to-table", "results of the run in")]
    [InlineData(Export + "to-copy/exponents.csv", "results of the run in")]
    [InlineData(Export + "moved-fits.csv", "results of the run in")]
    [InlineData(Export + "run/rounds.csv", "results of the run in")]
    [InlineData(Export + "run/run.lock", "a run's store")]
    [InlineData(Export + "run/run.owner", "a run's store")]
    [InlineData(Export + "run/.control/bins.csv", "the program's own files")]
    [InlineData(Export + "pool/.pool/bins.csv", "the program's own files")]
    [InlineData(Transfer + "sweep.svg", "is a sweep file")]
    [InlineData(Transfer + "run/figures/crossings.svg", "results of the run in")]
    [InlineData("key run/rounds.csv", "results of the run in")]
    [InlineData("key secret", "already exists")]
    [InlineData("report run --out search", "search holds another run")]
    [InlineData("report search --out to-copy", "to-copy holds another run")]
    [InlineData("report run --out linked", "leads to the results of the run in")]
    [InlineData("report copy --out drawn", "leads to the results of the run in")]
    [InlineData("report run --out notes", "is a sweep file")]
    [InlineData("report run --out keyed", "is a cluster key")]
    [InlineData("report run --out run/.control", "the program's own files")]
    [InlineData("backup run --out notes", "is a sweep file")]
    [InlineData("backup run --out odd", "is a sweep file")]
    [InlineData("backup run --out to-run", "needs another directory")]
    [InlineData("backup run --out search", "which a backup would replace")]
    [InlineData("backup run --out pool/.pool", "the program's own files")]
    [InlineData("merge run --out linked", "leads to the results of the run in")]
    [InlineData("merge run --out search", "cannot merge")]
    [InlineData("merge run --out pool", "it holds a pool")]
    [InlineData("run notes/results.csv --out notes", "is a sweep file")]
    [InlineData("run scan.conf --out pool/.pool", "the program's own files")]
    [InlineData("join 127.0.0.1:1 --listen 127.0.0.1:1 --key secret --out keyed", "is a cluster key")]
    public async Task An_output_that_would_replace_somebodys_work_is_refused(string arguments, string cause)
    {
        var before = Contents();

        var refused = (await _workspace.CommandAsync(arguments.Split(' '))).Expect(2);

        Assert.Contains(cause, refused.Errors);
        Assert.Equal("", refused.Output);
        Assert.Equal(before, Contents());
    }

    [Fact]
    public async Task A_runs_report_may_be_written_into_its_backup()
    {
        (await _workspace.CommandAsync("backup", "run", "--out", "spare")).Expect(0);

        (await _workspace.CommandAsync("report", "run", "--out", "spare")).Expect(0);

        Assert.True(File.Exists(_workspace.PathOf("spare", "report.html")));
    }

    /// <summary>Fails if runs learn to write a file that <see cref="RunFiles"/> does not know.</summary>
    [Fact]
    public async Task Every_file_that_a_run_or_a_search_writes_is_protected()
    {
        using var fresh = new Workspace(File.ReadAllText(_workspace.PathOf("scan.conf")));
        (await fresh.RunAsync("--out", "run")).Expect(0);
        (await fresh.CommandAsync("report", ReleasedWork.Unpack("d5940e0", "search", fresh.PathOf("search")))).Expect(0);

        var written = Directory.GetFiles(fresh.Root, "*", SearchOption.AllDirectories);

        Assert.Contains(fresh.PathOf("search", "rounds.csv"), written);
        Assert.Contains(fresh.PathOf("run", "gradients.csv"), written);
        Assert.All(written, file => Assert.Throws<Sweeps.BadInputException>(() => OutputFile.Checked(file, "--out")));
    }

    [Fact]
    public async Task A_sweep_file_that_leaves_all_to_the_command_line_is_known_by_its_run()
    {
        const string Text = "# See the job script.\n";
        using var bare = new Workspace(Text);
        (await bare.RunAsync("--out", "run", "--set", "sizes=4", "--set", "models={delta=0.5pi}", "--set", "bins=2")).Expect(0);

        (await bare.CommandAsync((Export + "scan.conf").Split(' '))).Expect(2);

        Assert.Equal(Text, File.ReadAllText(bare.PathOf("scan.conf")));
    }

    [Theory]
    [InlineData(Export, "run/bins.csv")]
    [InlineData(Export, "results.csv")]
    [InlineData("export run --format carlo --out ", "run/results.json")]
    [InlineData("export run --format hdf5 --out ", "run/run.h5")]
    [InlineData(Transfer, "run/figures/transfer.svg")]
    [InlineData(Transfer, "transfer.pdf")]
    public async Task An_empty_file_and_then_an_earlier_output_are_replaced(string command, string file)
    {
        var path = _workspace.PathOf(file);
        File.WriteAllText(path, "");
        (await _workspace.CommandAsync((command + file).Split(' '))).Expect(0);
        var length = new FileInfo(path).Length;
        File.AppendAllText(path, "\n");

        (await _workspace.CommandAsync((command + file).Split(' '))).Expect(0);

        Assert.NotEqual(0, length);
        Assert.Equal(length, new FileInfo(path).Length);
    }

    [Theory]
    [InlineData("to-run")]
    [InlineData("run/again")]
    public async Task A_report_replaces_its_own_runs_tables_or_an_earlier_report(string directory)
    {
        (await _workspace.CommandAsync("report", "run", "--out", directory, "--drop-bins", "1")).Expect(0);
        Assert.Contains("dropped_bins", ResultsIn(directory));

        (await _workspace.CommandAsync("report", "run", "--out", directory)).Expect(0);

        Assert.Equal(ResultsIn("copy"), ResultsIn(directory));
    }

    private string ResultsIn(string directory) => File.ReadAllText(_workspace.PathOf(directory, "results.csv"));

    /// <summary>Every file with its hash. A lock says nothing about the work, and a refused backup has taken one.</summary>
    private string[] Contents() =>
    [
        .. Directory.GetFiles(_workspace.Root, "*", SearchOption.AllDirectories)
            .Where(file => Path.GetFileName(file) is not ("run.lock" or "run.owner"))
            .Order(StringComparer.Ordinal)
            .Select(file => $"{file} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file)))}"),
    ];
}
