using System.Text.Json;

namespace HardcoreSpins.Cli.Tests;

/// <summary>A directory with a sweep file in it, in which the program is run as a user would.</summary>
internal sealed class Workspace : IDisposable
{
    /// <summary>More bins than any test waits for.</summary>
    public const string Endless = "bins=1e8";

    private readonly TemporaryDirectory _directory = new();

    public Workspace(string sweep) => _directory.Write("scan.conf", sweep);

    public string Root => _directory.Root;

    public string PathOf(params string[] parts) => _directory.PathOf(parts);

    public Hcspins Start(params string[] options) => Hcspins.Start(["run", "scan.conf", .. options], environment: null, Root);

    public Task<Finished> RunAsync(params string[] options) => CommandAsync(["run", "scan.conf", .. options]);

    public Task<Finished> CommandAsync(params string[] arguments) => Hcspins.RunAsync(arguments, environment: null, Root);

    public async Task<JsonElement> StatusAsync(string run) =>
        JsonElement.Parse((await CommandAsync("status", run, "--json")).Expect(0).Output);

    public long StoredBins(string run) => Sweeps.RunStore.Exists(PathOf(run)) ? Actors.RunStatus.Read(PathOf(run)).BinsDone : 0;

    /// <summary>The tables that must not depend on how a run went.</summary>
    public string Tables(string run) =>
        string.Concat(Directory.GetFiles(PathOf(run), "*.csv").Order(StringComparer.Ordinal).Select(File.ReadAllText));

    public void Dispose() => _directory.Dispose();
}
