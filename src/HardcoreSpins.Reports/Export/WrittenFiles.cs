using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>What the command line needs to know of the way in which tables, figures and exports reach the disk.</summary>
internal static class WrittenFiles
{
    /// <inheritdoc cref="AtomicFile.TargetOf"/>
    public static string TargetOf(string path) => AtomicFile.TargetOf(path);

    /// <inheritdoc cref="AtomicFile.DiscardDrafts"/>
    public static void DiscardDrafts() => AtomicFile.DiscardDrafts();

    /// <inheritdoc cref="AtomicFile.Watch"/>
    public static void Watch(Func<string, IDisposable> call) => AtomicFile.Watch = call;
}
