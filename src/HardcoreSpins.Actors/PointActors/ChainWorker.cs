namespace HardcoreSpins.Actors;

/// <summary>
/// Advances one chain on a compute thread and saves it as it goes. Between jobs it keeps the lattice in memory.
/// </summary>
internal sealed class ChainWorker(
    ChainPlan plan, ChainStore store, Timing timing, Action<ChainId, Bin>? inspect = null, LowPriorityRunner? lowPriority = null)
{
    private const long MaxUnsavedBytes = 1 << 20;

    private readonly List<double[]> _unsaved = [];
    private Chain? _chain;
    private int _generation;
    private ulong _savedDigest;
    private long _stepsDone;
    private long _stepsMade;

    public ChainPlan Plan => plan;

    /// <summary>Where the chain stands. Any thread may read this.</summary>
    public long StepsDone => Volatile.Read(ref _stepsDone);

    /// <summary>The steps that this worker has made itself. Any thread may read this.</summary>
    public long StepsMade => Volatile.Read(ref _stepsMade);

    /// <summary>Runs a job, and ends it with a checkpoint. Returns the store's copy of the chain.</summary>
    /// <param name="stop">Ends the job after the step in hand.</param>
    /// <param name="abandon">Ends it within a step. Nothing can be saved there, so it falls back to its last checkpoint.</param>
    public ChainState Advance(Job job, CancellationToken stop, CancellationToken abandon = default)
    {
        if (stop.IsCancellationRequested || store[plan.Id].Bins >= job.UntilBin || Resume(stop) is not { } running)
            return store[plan.Id];
        var deadline = After(job.Seconds);
        var checkpointSeconds = Math.Max(timing.Flush.TotalSeconds, Timing.SecondsPerCheckpoint(plan.Cost));
        var nextCheckpoint = After(checkpointSeconds);
        while (true)
        {
            var until = Math.Min(deadline, After(timing.Flush.TotalSeconds));
            if (!TryCompute(() => Compute(running, job.UntilBin, until, stop, abandon), abandon))
            {
                _unsaved.Clear();
                Unload();
                break;
            }
            var ends = running.NextBin >= job.UntilBin || Environment.TickCount64 >= deadline || stop.IsCancellationRequested;
            if (!SaveBins(running) || IsOvertaken(running))
                break;
            if (ends || Environment.TickCount64 >= nextCheckpoint)
            {
                nextCheckpoint = After(checkpointSeconds);
                if (!SaveCheckpoint(running) || ends)
                    break;
            }
        }
        return store[plan.Id];
    }

    /// <summary>Lets go of the lattice. Call it only between jobs.</summary>
    public void Unload() => _chain = null;

    private static long After(double seconds) => Environment.TickCount64 + (long)(1000 * seconds);

    /// <summary>At the workers' priority. False if the work gave up for that token.</summary>
    private bool TryCompute(Action work, CancellationToken cancel)
    {
        try
        {
            if (lowPriority is null)
                work();
            else
                lowPriority.Run(work);
            return true;
        }
        catch (OperationCanceledException) when (cancel.IsCancellationRequested)
        {
            return false;
        }
    }

    private bool IsOvertaken(Chain running) =>
        store[plan.Id] is var stored && (stored.Generation != _generation || stored.Steps > running.StepsDone);

    /// <summary>Null if it was stopped while it made the chain's start, of which nothing can be saved.</summary>
    private Chain? Resume(CancellationToken stop)
    {
        if (_chain is not null && !IsOvertaken(_chain))
            return _chain;
        Unload();
        _generation = store[plan.Id].Generation;
        using var checkpoint = store.OpenCheckpoint(plan.Id);
        (_generation, _savedDigest) = (checkpoint?.State.Generation ?? _generation, checkpoint?.Mark.Digest ?? 0);
        _chain = checkpoint is null ? Begin(stop) : Load(checkpoint);
        Volatile.Write(ref _stepsDone, _chain?.StepsDone ?? 0);
        return _chain;
    }

    private Chain? Begin(CancellationToken stop)
    {
        Chain? begun = null;
        return TryCompute(() => begun = new Chain(plan.Spec, stop), stop) ? begun : null;
    }

    private Chain Load(CheckpointReader checkpoint)
    {
        try
        {
            return Chain.Load(plan.Spec, checkpoint);
        }
        catch (InvalidDataException unusable)
        {
            // It still counts as a crash, or a chain that writes only such checkpoints would begin again for ever.
            store.Restart(plan.Id);
            throw new InvalidDataException($"{unusable.Message} The chain begins again, and keeps its bins.", unusable);
        }
    }

    private void Compute(Chain running, int untilBin, long until, CancellationToken stop, CancellationToken abandon)
    {
        var lastBin = Math.Min(untilBin, running.NextBin + MaxUnsavedBytes / plan.Cost.BinBytes + 1) - 1;
        // The clock is read about every 100 µs: at the smallest sizes it would cost as much as 2% of each step.
        var stride = (int)Math.Clamp(1e-4 / plan.Cost.SecondsPerStep, 1, 256);
        var full = running.NextBin > lastBin;
        Action? between = stride > 1 ? null : () =>
        {
            lowPriority?.GiveWay(stop);
            abandon.ThrowIfCancellationRequested();
        };
        while (!full)
        {
            for (var step = 0; step < stride && !full; step++)
            {
                if (running.Step(between) is not { } bin)
                    continue;
                inspect?.Invoke(plan.Id, bin);
                _unsaved.Add(bin.Means);
                full = bin.Index >= lastBin;
            }
            Volatile.Write(ref _stepsMade, _stepsMade + running.StepsDone - _stepsDone);
            Volatile.Write(ref _stepsDone, running.StepsDone);
            lowPriority?.GiveWay(stop);
            if (Environment.TickCount64 >= until || stop.IsCancellationRequested)
                return;
        }
    }

    private bool SaveBins(Chain running)
    {
        var run = new BinRun(running.NextBin - _unsaved.Count, _savedDigest, _unsaved);
        _unsaved.Clear();
        _savedDigest = run.DigestAt(run.End);
        return store.Append(plan.Id, _generation, run) == Stored.Accepted;
    }

    private bool SaveCheckpoint(Chain running)
    {
        using var writer = store.CreateCheckpoint();
        running.Save(writer);
        writer.EndPart();
        var mark = new CheckpointMark(running.StepsDone, running.NextBin, _savedDigest, writer.Parts);
        return store.Keep(plan.Id, _generation, mark, writer) == Stored.Accepted;
    }
}
