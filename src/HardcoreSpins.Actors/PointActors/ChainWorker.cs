namespace HardcoreSpins.Actors;

/// <summary>
/// Advances one chain on a compute thread and saves it as it goes. Between jobs it keeps the lattice in memory.
/// A job alternates between computing for a moment and giving the new bins to the store. Now and then, and at its end, it also
/// saves a checkpoint, from which any node can go on.
/// </summary>
/// <param name="inspect">Lets tests see, or spoil, each new bin.</param>
/// <param name="lowPriority">Where the steps are made, or null to make them on the calling thread.</param>
internal sealed class ChainWorker(
    ChainPlan plan, ChainStore store, Timing timing, Action<ChainId, Bin>? inspect = null, LowPriorityRunner? lowPriority = null)
{
    private const long MaxUnsavedBytes = 1 << 20;

    // Reading the clock after every step would cost as much as 2% at the smallest sizes. So steps are made in short batches.
    private const double SecondsPerBatch = 1e-4;
    private const int MaxStepsPerBatch = 256;

    // The bins that the store does not have yet. They end just before the chain's next bin, and there are none between jobs.
    private readonly List<double[]> _unsavedBins = [];

    // Null before the first job, and whenever the next job must begin from the store's checkpoint.
    private Chain? _chain;

    // The store's generation of the chain when it was loaded. A restart of the chain raises that, and outdates this copy.
    private int _generation;

    // The digest of all bins before the unsaved ones. By it the store checks that new bins continue those that it has.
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
        var isWanted = !stop.IsCancellationRequested && store[plan.Id].Bins < job.UntilBin;
        var chain = isWanted ? Resume(stop) : null;
        if (chain is not null)
            RunJob(chain, job, stop, abandon);
        return store[plan.Id];
    }

    /// <summary>Lets go of the lattice. Call it only between jobs.</summary>
    public void Unload() => _chain = null;

    /// <summary>In the milliseconds of <see cref="Environment.TickCount64"/>, as are all times here.</summary>
    private static long TimeAfter(double seconds) => Environment.TickCount64 + (long)(1000 * seconds);

    private static bool HasCome(long time) => Environment.TickCount64 >= time;

    private void RunJob(Chain chain, Job job, CancellationToken stop, CancellationToken abandon)
    {
        var endOfJob = TimeAfter(job.Seconds);
        var checkpointSeconds = Math.Max(timing.Flush.TotalSeconds, Timing.SecondsPerCheckpoint(plan.Cost));
        var nextCheckpoint = TimeAfter(checkpointSeconds);
        while (true)
        {
            var nextSave = Math.Min(endOfJob, TimeAfter(timing.Flush.TotalSeconds));
            if (!TryCompute(() => MakeSteps(chain, job.UntilBin, nextSave, stop, abandon), abandon))
            {
                // The lattice is in the middle of a step, and of no further use.
                _unsavedBins.Clear();
                Unload();
                return;
            }
            var isJobOver = chain.NextBin >= job.UntilBin || HasCome(endOfJob) || stop.IsCancellationRequested;

            var areBinsAccepted = SaveBins(chain);
            if (!areBinsAccepted || IsOvertaken(chain))
                return;

            if (isJobOver || HasCome(nextCheckpoint))
            {
                nextCheckpoint = TimeAfter(checkpointSeconds);
                var isCheckpointAccepted = SaveCheckpoint(chain);
                if (isJobOver || !isCheckpointAccepted)
                    return;
            }
        }
    }

    /// <summary>Does the work at the workers' priority. False if it gave up because that token was cancelled.</summary>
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

    /// <summary>Whether the chain was restarted meanwhile, or the store has got a later checkpoint from another node.</summary>
    private bool IsOvertaken(Chain chain)
    {
        var stored = store[plan.Id];
        return stored.Generation != _generation || stored.Steps > chain.StepsDone;
    }

    /// <summary>The chain from memory, or else from its checkpoint, or else from its first step.</summary>
    /// <returns>Null if it was stopped while it made the chain's start, of which nothing can be saved.</returns>
    private Chain? Resume(CancellationToken stop)
    {
        if (_chain is not null && !IsOvertaken(_chain))
            return _chain;
        // First, so that there are never two lattices in memory.
        Unload();
        _generation = store[plan.Id].Generation;
        using var checkpoint = store.OpenCheckpoint(plan.Id);
        if (checkpoint is null)
        {
            _savedDigest = 0;
            _chain = Begin(stop);
        }
        else
        {
            _generation = checkpoint.State.Generation;
            _savedDigest = checkpoint.Mark.Digest;
            _chain = Load(checkpoint);
        }
        Volatile.Write(ref _stepsDone, _chain?.StepsDone ?? 0);
        return _chain;
    }

    private Chain? Begin(CancellationToken stop)
    {
        Chain? begun = null;
        var isBegun = TryCompute(() => begun = new Chain(plan.Spec, stop), stop);
        return isBegun ? begun : null;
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

    /// <summary>Steps until the job has its bins, the unsaved ones fill their buffer, it is time to save, or a stop.</summary>
    private void MakeSteps(Chain chain, int untilBin, long nextSave, CancellationToken stop, CancellationToken abandon)
    {
        var binsThatFit = MaxUnsavedBytes / plan.Cost.BinBytes + 1;
        var lastBin = Math.Min(untilBin, chain.NextBin + binsThatFit) - 1;
        var stepsPerBatch = (int)Math.Clamp(SecondsPerBatch / plan.Cost.SecondsPerStep, 1, MaxStepsPerBatch);

        void BetweenPartsOfStep()
        {
            lowPriority?.GiveWay(stop);
            abandon.ThrowIfCancellationRequested();
        }

        // Only a step that is too long for a batch is worth interrupting.
        Action? betweenParts = stepsPerBatch == 1 ? BetweenPartsOfStep : null;
        var hasLastBin = chain.NextBin > lastBin;
        while (!hasLastBin)
        {
            for (var step = 0; step < stepsPerBatch && !hasLastBin; step++)
            {
                var finishedBin = chain.Step(betweenParts);
                if (finishedBin is null)
                    continue;
                inspect?.Invoke(plan.Id, finishedBin);
                _unsavedBins.Add(finishedBin.Means);
                hasLastBin = finishedBin.Index >= lastBin;
            }
            PublishProgress(chain);
            lowPriority?.GiveWay(stop);
            if (HasCome(nextSave) || stop.IsCancellationRequested)
                return;
        }
    }

    private void PublishProgress(Chain chain)
    {
        var newSteps = chain.StepsDone - _stepsDone;
        Volatile.Write(ref _stepsMade, _stepsMade + newSteps);
        Volatile.Write(ref _stepsDone, chain.StepsDone);
    }

    /// <summary>False if the store does not accept them.</summary>
    private bool SaveBins(Chain chain)
    {
        var bins = new BinRun(chain.NextBin - _unsavedBins.Count, _savedDigest, _unsavedBins);
        _unsavedBins.Clear();
        _savedDigest = bins.DigestAt(bins.End);
        return store.Append(plan.Id, _generation, bins) == Stored.Accepted;
    }

    /// <summary>False if the store does not accept it.</summary>
    private bool SaveCheckpoint(Chain chain)
    {
        using var writer = store.CreateCheckpoint();
        chain.Save(writer);
        writer.EndPart();
        var mark = new CheckpointMark(chain.StepsDone, chain.NextBin, _savedDigest, writer.Parts);
        return store.Keep(plan.Id, _generation, mark, writer) == Stored.Accepted;
    }
}
