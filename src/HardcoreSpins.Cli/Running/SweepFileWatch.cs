using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

/// <summary>Says once that a running sweep's file has changed, since a run does not follow its file.</summary>
internal static class SweepFileWatch
{
    private static readonly TimeSpan Glance = TimeSpan.FromSeconds(2);

    public static async Task WatchAsync(SweepSource source, SweepRun run, Action<string> say)
    {
        var (seen, suspect) = ((DateTime?)null, (string?)null);
        while (await Task.WhenAny(run.Completion, Task.Delay(Glance)) != run.Completion)
        {
            // A pipe has no length, and reading it again would wait for ever.
            if (new FileInfo(source.FileName) is not { Exists: true, Length: > 0 } file
                || (file.LastWriteTimeUtc == seen && suspect is null))
                continue;
            var text = TextOf(source);
            var isChanged = text is not null && text != source.Text && text != run.Status.Sweep.Source.Text;
            // The second look leaves time for an editor to finish saving, and for an 'apply' that is under way.
            if (isChanged && text == suspect)
            {
                var settings = string.Concat(source.Overrides.Select(one => $" --set {Quoted(one)}"));
                say($"{source.FileName} has changed, but the run goes on with the sweep that it has. To edit that, use: "
                    + $"hcspins apply {Quoted(run.Store.Directory)} {Quoted(source.FileName)}{settings}");
                return;
            }
            (seen, suspect) = (file.LastWriteTimeUtc, isChanged ? text : null);
        }
    }

    /// <summary>So that the command can be pasted into a shell.</summary>
    private static string Quoted(string word) =>
        word.All(letter => char.IsLetterOrDigit(letter) || "=+-_.,:/".Contains(letter) || letter == Path.DirectorySeparatorChar)
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private static string? TextOf(SweepSource source)
    {
        try
        {
            return SweepFile.ReadText(source.FileName);
        }
        catch (BadInputException)
        {
            return null;
        }
    }
}
