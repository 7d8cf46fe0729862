using System.Text.Json;
using System.Text.RegularExpressions;

namespace HardcoreSpins.Reports.Tests;

public sealed partial class ExportTests : IDisposable
{
    private readonly TemporaryDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public void Pandas_and_h5py_find_the_same_values_and_errors_in_every_format(int droppedBins)
    {
        var run = SmallRun.Analysis("Δ <sweep>", droppedBins);
        Assert.Contains($"{SmallRun.Sweep.Points.Count} points agree", CompareFormats(run));
    }

    [Fact]
    public void Every_format_tells_lattices_and_spins_apart()
    {
        var sweep = Sweeps.SweepFile.Parse(SmallRun.Text + """

            models += { delta = 0.3pi, sizes = 8, lattice = [honeycomb, cubic], components = [2, 3], measure = correlation }
            models += { delta = 0.6pi, sizes = 6, lattice = kagome, sense = exclusion, start = disordered, measure = clusters }
            """);
        var run = new RunAnalysis(new Provenance(sweep with { Name = "Δ <sweep>" }), SmallRun.Bins);
        Assert.Contains($"{SmallRun.Sweep.Points.Count + 5} points agree", CompareFormats(run));
    }

    [Fact]
    public void The_report_and_the_exports_name_the_versions_that_worked_on_the_run_and_the_tables_do_not()
    {
        var provenance = new Provenance(SmallRun.Sweep) { RunVersions = ["1.1.7+abc", "1.1.9+def"] };

        new RunAnalysis(provenance, SmallRun.Bins).WriteAll(_directory);

        Assert.Contains("worked on the run: 1.1.7+abc, 1.1.9+def", File.ReadAllText(_directory.PathOf("report.html")));
        Assert.Contains("1.1.7+abc 1.1.9+def", File.ReadAllText(_directory.PathOf("run.h5")));
        var carlo = JsonElement.Parse(File.ReadAllText(_directory.PathOf("results.json")));
        Assert.Equal("1.1.7+abc 1.1.9+def", carlo[0].GetProperty("parameters").GetProperty("run_versions").GetString());
        string[][] rows = [.. File.ReadLines(_directory.PathOf("bins.csv")).Select(row => row.Split(','))];
        Assert.Equal(["run_versions", "flags", "site_dilution", "bond_dilution", "sample"], rows[0][^5..]);
        Assert.Equal(["run_versions", "1.1.7+abc 1.1.9+def"], rows.Select(row => row[^5]).Distinct());
        Assert.DoesNotContain("1.1.", File.ReadAllText(_directory.PathOf("results.csv")));
    }

    [Fact]
    public void The_manuals_python_example_runs()
    {
        var run = SmallRun.Analysis();
        run.WriteAll(_directory);
        var example = PythonBlock().Match(File.ReadAllText(Repository.PathOf("docs", "results.md"))).Groups[1].Value;
        var printed = Python.Run(_directory.Write("example.py", example), _directory.Root);

        // It finds the first point's χ in the table, in the HDF5 file's bins and in Carlo's file.
        Assert.Equal(3, Regex.Count(printed, Regex.Escape($"chi = {run.Results.Points[0].Chi!.Value.Value:F4}")));
    }

    private string CompareFormats(RunAnalysis run)
    {
        run.WriteAll(_directory);
        Exports.Write(_directory.PathOf("slots.csv"), ExportFormat.Slots, run);
        var script = Repository.PathOf("tests", "HardcoreSpins.Reports.Tests", "Export", "compare_formats.py");
        return Python.Run(script, _directory.Root);
    }

    [GeneratedRegex("```python\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex PythonBlock();
}
