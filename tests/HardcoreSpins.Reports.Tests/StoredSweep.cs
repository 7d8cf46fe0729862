using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports.Tests;

internal static class StoredSweep
{
    /// <summary>Runs a sweep to its end in a directory.</summary>
    public static async Task RunAsync(string directory, string text)
    {
        await using var run = await SweepRun.StartAsync(SweepFile.Parse(text), new RunOptions(directory) { Workers = 1 });
        Assert.Equal(RunState.Complete, (await run.Completion).State);
    }

    /// <summary>A stopped run of four points, with 30 bins that measure bonds, and 12 that measure clusters too.</summary>
    public static void CopyRemeasured(string directory) => File.Copy(
        Repository.PathOf("tests", "HardcoreSpins.Sweeps.Tests", "format-2", RunStore.FileName),
        Path.Combine(directory, RunStore.FileName));
}
