using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

/// <summary>What <c>submit --wait</c> does: watches a pool's status until the sweep has come to an end there.</summary>
/// <param name="name">As the queue spells it.</param>
internal sealed class SweepWait(string pool, string name, Sweep submitted)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    /// <summary>The last edition that was found to be this sweep, or an edit of it.</summary>
    private ulong? _ownEdition;

    /// <summary>Returns when the sweep is complete.</summary>
    /// <exception cref="IOException">It has failed, or was cancelled, removed or replaced.</exception>
    /// <exception cref="OperationCanceledException">The node or this command was stopped.</exception>
    public async Task UntilCompleteAsync()
    {
        using var signals = new StopSignals();
        while (!IsComplete())
        {
            await Task.Delay(Pause, signals.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (signals.Token.IsCancellationRequested)
                throw new OperationCanceledException($"stopped waiting. {name} stays in the queue");
        }
        Messages.Progress($"Complete. The tables, figures and report.html are in {PoolDirectory.OfSweep(pool, name)}");
    }

    private bool IsComplete()
    {
        var status = PoolDirectory.ReadStatus(pool, DirectoryNames.For(name));
        if (status.Sweeps is not [var sweep])
            throw new IOException($"{name} was removed");
        if (PipedDisplay.IsWanted)
        {
            var bins = $"{sweep.BinsDone:N0} of {Units.Count(sweep.BinsTotal, "bin")}";
            PipedDisplay.Report((double)sweep.BinsDone / Math.Max(1, sweep.BinsTotal), $"{Values.Name(sweep.State)}, {bins}");
        }
        if (sweep.EditionHash != _ownEdition)
            _ownEdition = ReadOwnEdition();
        // The status and the queue are saved one after the other.
        if (sweep.EditionHash != _ownEdition && status.IsServed)
            return false;
        return sweep.State switch
        {
            SweepState.Complete => true,
            SweepState.Failed => throw new IOException($"{name} failed: {sweep.Reason}"),
            SweepState.Cancelled => throw new IOException($"{name} was cancelled"),
            _ when !status.IsServed =>
                throw new OperationCanceledException($"the node in {pool} has stopped. {name} stays in the queue"),
            _ => false,
        };
    }

    private ulong ReadOwnEdition()
    {
        var queued = PoolDirectory.ReadEntry(pool, name)?.Record ?? throw new IOException($"{name} was removed");
        if (!SubmissionCheck.ShareAPoint(queued.ToSweep(), submitted))
        {
            throw new IOException(
                $"{name} was replaced by another sweep of that name, from {queued.FileName}. Submit it again under another name");
        }
        return queued.Edition().Hash;
    }
}
