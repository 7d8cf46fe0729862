using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

/// <summary>Standard output. A failure is kept for the end, so that it cannot cost the files of a command.</summary>
internal sealed class ResultStream : OneWayStream
{
    private static readonly TimeSpan WaitAfterStop = TimeSpan.FromSeconds(5);

    private readonly Stream _target = StandardStream.Output();
    private volatile string? _failure;

    private ResultStream()
    {
    }

    public static ResultStream Instance { get; } = new();

    /// <summary>Why some of the output is missing, or null.</summary>
    public string? Failure => _failure;

    public override bool CanWrite => true;

    /// <summary>
    /// Prints what is also in files, so that its loss is worth only a warning. After a stop, a reader is not waited for.
    /// </summary>
    public async Task PrintCopyAsync(Action print, CancellationToken stop)
    {
        var printing = Task.Run(print, CancellationToken.None);
        await Task.WhenAny(printing, Task.Delay(Timeout.Infinite, stop));
        await Task.WhenAny(printing, Task.Delay(WaitAfterStop, CancellationToken.None));
        if (printing.IsCompleted)
            await printing;
        else
            _failure = "nothing is reading standard output";

        // The failure is taken away, so that it does not also fail the command.
        var cause = Interlocked.Exchange(ref _failure, null);
        if (cause is not null)
            Messages.Warning($"{cause}. The same results are in the tables");
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            // Output with a gap in it would be worse than output that ends early.
            if (_failure is null)
                _target.Write(buffer);
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
        {
            _failure = refused.Message;
        }
    }

    protected override void Release() => _target.Dispose();
}
