namespace HardcoreSpins.Cli.Tests;

/// <summary>A sweep that takes a moment, and ways to start it in unkind surroundings.</summary>
public abstract class SmallSweep : IDisposable
{
    /// <summary>Starts the program with nothing changed.</summary>
    protected const string Plainly = "exec \"$@\"";

    protected SmallSweep() => Assert.SkipUnless(OperatingSystem.IsLinux(), "These surroundings are made with Linux's tools.");

    internal Workspace Workspace { get; } = new("""
        sizes = [8, 12], models = [{ N = 3, p-prime = 2 }], thermalization = 200, bins = 40, bin-size = 200, fit.min-size = 8
        """);

    public void Dispose()
    {
        Workspace.Dispose();
        GC.SuppressFinalize(this);
    }

    internal Hcspins Start(string shell, params string[] arguments) =>
        Hcspins.Start(arguments, environment: null, Workspace.Root, shell);

    internal async Task<Finished> CommandAsync(string shell, params string[] arguments)
    {
        using var process = Start(shell, arguments);
        return await process.ExitAsync();
    }

    internal Task<Finished> RunAsync(string shell = Plainly) => CommandAsync(shell, "run", "scan.conf", "--out", "run");

    /// <summary>Starts a run that does not end by itself, and waits for its first bins.</summary>
    internal async Task<Hcspins> StartEndlessAsync(string shell = Plainly)
    {
        var process = Start(shell, "run", "scan.conf", "--out", "run", "--workers", "1", "--set", Workspace.Endless);
        try
        {
            await MoreBinsAsync(process);
            return process;
        }
        catch
        {
            process.Dispose();
            throw;
        }
    }

    internal Task MoreBinsAsync(Hcspins process)
    {
        var before = Workspace.StoredBins("run");
        return process.WaitUntilAsync(() => Workspace.StoredBins("run") > before, "more bins");
    }

    internal void AssertHasReport() => Assert.True(File.Exists(Workspace.PathOf("run", "report.html")));
}
