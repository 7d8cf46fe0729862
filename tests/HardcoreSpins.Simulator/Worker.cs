namespace HardcoreSpins.Simulator;

/// <summary>One job. It saves as a <see cref="ChainWorker"/> does, but only lets the time of its steps pass.</summary>
internal sealed class Worker
{
    private const double DiskBytesPerSecond = 200e6;

    private readonly World _world;
    private readonly NodeProcess _process;
    private readonly OpenSweep _sweep;
    private readonly ChainPlan _plan;
    private readonly Job _job;
    private readonly TrueChain _truth;
    private readonly double _stepSeconds;
    private int _generation;
    private int _fault;
    private ulong _digest;
    private long _steps;
    private double _sliceBegan;
    private double _nextCheckpoint;
    private double _readAt;
    private int _slice;
    private bool _isStopped;

    public Worker(World world, NodeProcess process, OpenSweep sweep, StartJob start)
    {
        (_world, _process, _sweep, _plan, _job) = (world, process, sweep, start.Plan, start.Job);
        (_truth, _stepSeconds) = (world.Catalogue[sweep.Name, _plan.Id], _plan.Cost.SecondsPerStep / process.Machine.Speed);
        (BeganAt, _readAt, _nextCheckpoint) = (world.Now, world.Now, world.Now + CheckpointSeconds);
        WillCrash = world.Crashes(process.Machine, sweep.Name);
        process.After(0.0002, () => Guarded(Resume));
    }

    public double BeganAt { get; }

    public long MemoryBytes => _plan.Cost.MemoryBytes;

    /// <summary>Makes the job end with an exception.</summary>
    public bool WillCrash { get; set; }

    private ChainStore Store => _sweep.Store;

    private double Deadline => BeganAt + _job.Seconds;

    private double CheckpointSeconds => Math.Max(_world.Timing.Flush.TotalSeconds, Timing.SecondsPerCheckpoint(_plan.Cost));

    private double DiskSeconds => _plan.Cost.CheckpointBytes / DiskBytesPerSecond;

    public Worked Read()
    {
        var seconds = _world.Now - _readAt;
        _readAt = _world.Now;
        return new Worked(_plan.Id, _steps, (long)(seconds / _stepSeconds), seconds);
    }

    public void Stop()
    {
        _isStopped = true;
        if (_slice > 0)
            Schedule(
                0, Math.Clamp((long)((_world.Now - _sliceBegan) / _stepSeconds), 0, _plan.StepsUntil(_job.UntilBin) - _steps));
    }

    private void Resume()
    {
        if (_isStopped || Store[_plan.Id].Bins >= _job.UntilBin)
        {
            End(new JobEnded(_plan.Id));
            return;
        }
        _generation = Store[_plan.Id].Generation;
        using var checkpoint = Store.OpenCheckpoint(_plan.Id);
        if (checkpoint is { Mark: var mark })
        {
            var fault =
                Checkpoints.FaultIn(_world, [.. Enumerable.Range(0, mark.Parts).Select(checkpoint.ReadPart)], _truth, mark);
            _world.Witness.Require(fault is not null, "a worker was given a damaged checkpoint");
            (_steps, _digest, _fault) = (mark.Steps, mark.Digest, fault!.Value);
        }
        _world.Witness.JobResumes(_process.Machine, _sweep.Name, _job, Store[_plan.Id]);
        Compute(after: DiskSeconds);
    }

    private void Compute(double after)
    {
        _sliceBegan = _world.Now + after;
        var seconds = Math.Min(_world.Timing.Flush.TotalSeconds, Deadline - _sliceBegan);
        var steps = Math.Clamp((long)Math.Ceiling(seconds / _stepSeconds), 1, _plan.StepsUntil(_job.UntilBin) - _steps);
        Schedule(after + steps * _stepSeconds, steps);
    }

    private void Schedule(double seconds, long steps)
    {
        var slice = ++_slice;
        _process.After(seconds, () =>
        {
            if (slice == _slice)
                Guarded(() => Save(steps));
        });
    }

    private void Save(long steps)
    {
        if (WillCrash)
        {
            End(new JobCrashed(_plan.Id, ChainFailure.Crashed, "cosmic ray"));
            return;
        }
        // A chain whose copies differ three times is given up.
        if (_process.Machine.IsFaulty && _fault == 0 && _generation < Supervisor.MaxMismatches - 1 && _world.Chance(0.3))
        {
            _fault = _world.Random.Next(1, int.MaxValue);
            _truth.Spoilt.Add(_generation);
        }
        var first = _plan.BinsAfter(_steps);
        _steps += steps;
        _process.Machine.UsefulSeconds += Math.Clamp(_steps - _truth.FurthestStep, 0, steps) * _stepSeconds;
        _truth.FurthestStep = Math.Max(_truth.FurthestStep, _steps);

        var next = _plan.BinsAfter(_steps);
        var run =
            new BinRun(first, _digest, [.. Enumerable.Range(first, next - first).Select(index => _truth.Bin(index, _fault))]);
        _digest = run.DigestAt(next);
        var goesOn = Store.Append(_plan.Id, _generation, run) == Stored.Accepted && Store[_plan.Id].Steps <= _steps;
        var ends = next >= _job.UntilBin || _world.Now >= Deadline || _isStopped;
        var saves = goesOn && (ends || _world.Now >= _nextCheckpoint);
        if (goesOn && (!saves || SaveCheckpoint(next)) && !ends)
            Compute(after: saves ? DiskSeconds : 0);
        else
            End(new JobEnded(_plan.Id));
    }

    private bool SaveCheckpoint(int nextBin)
    {
        _nextCheckpoint = _world.Now + CheckpointSeconds;
        using var writer = Store.CreateCheckpoint();
        while (writer.Parts < Checkpoints.PartsOf(_plan))
            writer.WritePart(Checkpoints.Part(_world, _truth, _steps, writer.Parts, _fault));
        return Store.Keep(_plan.Id, _generation, new(_steps, nextBin, _digest, writer.Parts), writer) == Stored.Accepted;
    }

    private void Guarded(Action action)
    {
        try
        {
            action();
        }
        catch (StoreException failure) when (!failure.IsDamage)
        {
            _sweep.Tell(new Broke(failure));
            End(new JobEnded(_plan.Id));
        }
    }

    private void End(IEvent ending)
    {
        _slice = int.MinValue;
        _sweep.Jobs.Remove(_plan.Id);
        _sweep.Tell(Read());
        _sweep.Tell(ending);
    }
}
