using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

/// <summary>Says once that a running sweep's file has changed, since a run does not follow its file.</summary>
internal static class SweepFileWatch
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    public static async Task WatchAsync(SweepSource source, SweepRun run, Action<string> say)
    {
        // When the file had been written, as of the last reading.
        DateTime? lastWriteTime = null;
        // A changed text that has been read once. It is reported only if the next reading finds it again, which leaves time for
        // an editor to finish saving, and for an 'apply' that is under way.
        string? unconfirmedText = null;
        while (await Task.WhenAny(run.Completion, Task.Delay(Interval)) != run.Completion)
        {
            var file = new FileInfo(source.FileName);
            // A pipe has no length, and reading it again would wait for ever.
            if (!file.Exists || file.Length == 0)
                continue;
            if (file.LastWriteTimeUtc == lastWriteTime && unconfirmedText is null)
                continue;

            var text = SweepFile.TryReadText(source.FileName);
            var isChanged = text is not null && text != source.Text && text != run.Status.Sweep.Source.Text;
            if (isChanged && text == unconfirmedText)
            {
                var settings = string.Concat(source.Overrides.Select(setting => $" --set {ShellQuoted(setting)}"));
                say($"{source.FileName} has changed, but the run goes on with the sweep that it has. To edit that, use: "
                    + $"hcspins apply {ShellQuoted(run.Store.Directory)} {ShellQuoted(source.FileName)}{settings}");
                return;
            }
            lastWriteTime = file.LastWriteTimeUtc;
            unconfirmedText = isChanged ? text : null;
        }
    }

    private static string ShellQuoted(string word) =>
        word.All(NeedsNoQuotes) ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private static bool NeedsNoQuotes(char letter) =>
        char.IsLetterOrDigit(letter) || "=+-_.,:/".Contains(letter) || letter == Path.DirectorySeparatorChar;
}
