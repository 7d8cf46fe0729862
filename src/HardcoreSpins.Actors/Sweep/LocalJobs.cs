namespace HardcoreSpins.Actors;

/// <summary>This node's jobs in one sweep, and its requests for more: the worker's part of scheduling.</summary>
/// <remarks>A job that is granted first waits for its chain's checkpoint to be fetched, then runs, and then ends.</remarks>
/// <param name="crashes">By chain. They outlast a closing of the sweep.</param>
/// <param name="firstRequest">A number that no earlier opening of the sweep has used.</param>
internal sealed class LocalJobs(
    string self, Backlog backlog, Copier copier, Dictionary<ChainId, CrashCount> crashes, long firstRequest, SweepOutbox outbox)
{
    public const int MaxCrashes = 3;

    // Without a supervisor nobody knows how much work is left. This makes jobs of ten seconds.
    private const double UnsupervisedSecondsPerWorker = 40;

    private readonly Dictionary<ChainId, Assignment> _jobs = [];

    /// <summary>Those of the jobs that have not started yet.</summary>
    private readonly List<Assignment> _fetching = [];

    /// <summary>Where the jobs that have ended since the last grant left their chains.</summary>
    private readonly List<ChainState> _parked = [];

    /// <summary>The number of the open request. It rises whenever jobs are taken.</summary>
    private long _request = firstRequest;

    /// <summary>What the node last offered this sweep, less the workers that have been given jobs since.</summary>
    private Capacity _capacity;

    public int Busy => _jobs.Count;

    /// <summary>The memory that the jobs' lattices take.</summary>
    public long BusyBytes { get; private set; }

    /// <summary>The supervisor had no job for the workers that are free, so a later sweep may have them.</summary>
    public bool HasNoWorkToGive { get; private set; }

    /// <summary>Whether the supervisor should hear from this node at once.</summary>
    public bool MustReport { get; set; }

    public IEnumerable<(ChainId Chain, long Steps)> Running => _jobs.Select(job => (job.Key, job.Value.Steps));

    public bool IsComputing(ChainId chain) => _jobs.GetValueOrDefault(chain)?.IsStarted == true;

    public void Offer(Capacity capacity)
    {
        // The supervisor has not been asked about the further workers.
        if (capacity.Free > _capacity.Free)
            HasNoWorkToGive = false;
        MustReport |= capacity.Workers != _capacity.Workers || capacity.Free != _capacity.Free;
        _capacity = capacity;
    }

    public NodeReport Report(bool lacksBins)
    {
        var givenUp = crashes
            .Where(chain => chain.Value.Count >= MaxCrashes)
            .Select(chain => new Crash(chain.Key, chain.Value.Reason));
        return new NodeReport(_capacity, _request, [.. _jobs.Keys], [.. _parked], [.. givenUp], lacksBins);
    }

    public void Take(Grant grant)
    {
        // A supervisor repeats its grant until it hears that it was taken. A late repeat would start a chain that has
        // ended here since, and that another node may be running by now.
        if (grant.Request != _request)
            return;
        HasNoWorkToGive = grant.Jobs.Length == 0;
        if (grant.Jobs.Length > 0)
            Accept(grant.Jobs);
    }

    /// <summary>Goes on with the chains that have just ended, while the supervisor does not answer.</summary>
    public void CarryOn()
    {
        if (_capacity.Free == 0)
            return;
        Job[] jobs =
        [
            .. _parked.Select(state => backlog.Find(state.Chain))
                .OfType<ChainProgress>()
                .Where(chain => chain.NeedsWork)
                .Select(chain => JobSize.For(chain, self, UnsupervisedSecondsPerWorker)),
        ];
        if (jobs.Length > 0)
            Accept(jobs);
    }

    /// <summary>Starts the jobs whose checkpoints have arrived, or cannot be had.</summary>
    public void StartFetched()
    {
        if (_fetching.Count == 0)
            return;
        foreach (var assignment in _fetching.FindAll(waiting => copier.UrgencyOf(waiting.Job.Chain) != Urgency.Fetch))
        {
            _fetching.Remove(assignment);
            assignment.IsStarted = true;
            outbox.Do(new StartJob(assignment.Plan, assignment.Job));
        }
    }

    /// <summary>Ends jobs early, each with a checkpoint, until only so many are left.</summary>
    public void Interrupt(int keeping)
    {
        if (_jobs.Count <= keeping)
            return;
        foreach (var assignment in _jobs.Values.Where(job => !job.IsInterrupted).Skip(keeping).ToList())
        {
            assignment.IsInterrupted = true;
            if (assignment.IsStarted)
                outbox.Do(new StopJob(assignment.Job.Chain));
            else
                End(assignment.Job.Chain);
        }
    }

    public void Note(Worked worked)
    {
        var assignment = _jobs[worked.Chain];
        assignment.Steps = Math.Max(assignment.Job.From.Steps, worked.StepsDone);
    }

    /// <summary>A job has ended, and has left its chain in this state.</summary>
    public void Park(ChainState state)
    {
        End(state.Chain);
        _parked.RemoveAll(old => old.Chain == state.Chain);
        _parked.Add(state);
    }

    public void Count(JobCrashed crashed)
    {
        if (crashed.IsRefusal)
        {
            // The user hears of it when the supervisor gives the chain up.
            crashes[crashed.Chain] = new CrashCount(MaxCrashes, $"{crashed.Kind}: {crashed.Reason}");
        }
        else
        {
            outbox.Do(new Say(Severity.Warning, $"{_jobs[crashed.Chain].Plan} crashed: {crashed.Reason}"));
            var count = crashes.GetValueOrDefault(crashed.Chain).Count + 1;
            crashes[crashed.Chain] = new CrashCount(count, $"{crashed.Kind} {MaxCrashes} times: {crashed.Reason}");
        }
        End(crashed.Chain);
    }

    private void Accept(Job[] jobs)
    {
        _request++;
        MustReport = true;
        HasNoWorkToGive = false;
        _parked.Clear();
        // Workers may have gone to another sweep since this one asked.
        var taken = jobs.DistinctBy(job => job.Chain).Where(job => !_jobs.ContainsKey(job.Chain)).Take(_capacity.Free);
        foreach (var job in taken)
        {
            if (backlog.Find(job.Chain) is not { } chain)
                continue;
            var assignment = new Assignment(chain.Plan, job) { Steps = Math.Max(0, job.From.Steps) };
            _jobs[job.Chain] = assignment;
            _fetching.Add(assignment);
            BusyBytes += chain.Plan.Cost.MemoryBytes;
            _capacity = _capacity with { Free = _capacity.Free - 1 };
            if (job.Holder != self && job.From.ResumesLaterThan(chain.Stored))
                copier.Fetch(job);
        }
    }

    private void End(ChainId chain)
    {
        var ended = _jobs[chain];
        _jobs.Remove(chain);
        _fetching.Remove(ended);
        BusyBytes -= ended.Plan.Cost.MemoryBytes;
        MustReport = true;
    }

    private sealed class Assignment(ChainPlan plan, Job job)
    {
        public ChainPlan Plan => plan;

        public Job Job => job;

        /// <summary>How far the chain has come, for the status.</summary>
        public long Steps { get; set; }

        public bool IsStarted { get; set; }

        public bool IsInterrupted { get; set; }
    }
}

/// <summary>How often a chain has crashed on this node, and what to tell the user if it is given up.</summary>
internal readonly record struct CrashCount(int Count, string Reason);
