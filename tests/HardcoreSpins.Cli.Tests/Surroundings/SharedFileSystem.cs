using System.Diagnostics;
using System.Security.Cryptography;
using System.Text.Json;

namespace HardcoreSpins.Cli.Tests;

/// <summary>Ways to start the program as if on a cluster whose file locks stay on each machine.</summary>
public abstract class SharedFileSystem : SmallSweep
{
    private const string Unshare = "unshare --user --map-root-user --uts --pid --fork --mount-proc --kill-child";

    /// <summary>The machine that has the real locks, with a slow disk.</summary>
    protected string Here => $"{Preloaded.Export("local_locks", Workspace)} SLOW_SYNC=1; {Plainly}";

    /// <summary>A process whose locks reach no other. It has this machine's name, and sees its processes.</summary>
    protected string Elsewhere(bool isFcntlLocal = true) =>
        $"{Preloaded.Export("local_locks", Workspace)}{(isFcntlLocal ? " LOCAL_FCNTL=1" : "")}; {Plainly}";

    /// <summary>Gives a process the host name "far" and process ids of its own. Where it cannot, the test is skipped.</summary>
    protected static string InContainer(string shell)
    {
        using var trial = Process.Start("sh", ["-c", $"{Unshare} hostname far 2>/dev/null"]);
        trial.WaitForExit();
        Assert.SkipUnless(trial.ExitCode == 0, "This machine lets no user make namespaces.");
        return shell.Replace(Plainly, $"exec {Unshare} sh -c 'hostname far; exec \"$@\"' sh \"$@\"", StringComparison.Ordinal);
    }

    internal async Task<Finished> ExpectAsync(int exitCode, string shell, string commandLine) =>
        (await CommandAsync(shell, commandLine.Split(' '))).Expect(exitCode);

    internal async Task<JsonElement> StatusAsync(string shell, string directory = "run") =>
        JsonElement.Parse((await ExpectAsync(0, shell, $"status {directory} --json")).Output);

    internal async Task<string?> StateAsync(string shell, string directory = "run") =>
        (await StatusAsync(shell, directory)).GetProperty("state").GetString();

    /// <summary>The name, time and contents of each file of the store.</summary>
    internal string[] StoreFiles(string pattern = "run.*") =>
    [
        .. from file in Directory.GetFiles(Workspace.PathOf("run"), pattern).Order(StringComparer.Ordinal)
           select $"{file} {File.GetLastWriteTimeUtc(file):O} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file)))}",
    ];

    /// <summary>Checks that a stopped store is whole, and that all its bins are those of a run that nobody disturbed.</summary>
    internal async Task AssertUndisturbedAsync(string directory)
    {
        await ExpectAsync(0, Plainly, $"verify {directory}");
        int bins;
        using (var store = Sweeps.RunStore.OpenReadOnly(Workspace.PathOf(directory)))
            bins = store.Chains.All.Max(chain => chain.Bins);
        var fresh = $"fresh-{Guid.NewGuid():N}";
        await ExpectAsync(0, Plainly, $"run scan.conf --out {directory} --set bins={bins}");
        await ExpectAsync(0, Plainly, $"run scan.conf --out {fresh} --set bins={bins}");
        Assert.Equal(Workspace.Tables(fresh), Workspace.Tables(directory));
    }
}
