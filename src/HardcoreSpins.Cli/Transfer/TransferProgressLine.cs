using System.Diagnostics;
using HardcoreSpins.Transfer;

namespace HardcoreSpins.Cli;

/// <summary>
/// Progress on standard error: one line that is rewritten on a terminal, and a line every few seconds in a log.
/// </summary>
internal sealed class TransferProgressLine : IProgress<TransferProgress>, IDisposable
{
    private const double TerminalPauseSeconds = 0.2;
    private const double LogPauseSeconds = 3;

    private readonly bool _isTerminal = !Console.IsErrorRedirected;
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Lock _gate = new();
    private TimeSpan _shownAt;

    /// <summary>The length of the line on the terminal, which the next one must cover. It is 0 in a log.</summary>
    private int _shownLength;

    public void Report(TransferProgress value)
    {
        lock (_gate)
        {
            if ((_clock.Elapsed - _shownAt).TotalSeconds < (_isTerminal ? TerminalPauseSeconds : LogPauseSeconds))
                return;
            _shownAt = _clock.Elapsed;
            var line = $"W = {value.Width}: {value.Task}, {100 * value.Fraction:0}% ({_shownAt.TotalSeconds:0} s)";
            if (_isTerminal)
                Rewrite(line);
            else
                Messages.Progress(line);
        }
    }

    public void Dispose()
    {
        if (_shownLength > 0)
            Rewrite("");
    }

    private void Rewrite(string line)
    {
        Console.Error.Write($"\r{line.PadRight(_shownLength)}\r");
        _shownLength = line.Length;
    }
}
