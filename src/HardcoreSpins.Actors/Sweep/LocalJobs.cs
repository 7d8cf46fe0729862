namespace HardcoreSpins.Actors;

/// <summary>This node's jobs in one sweep, and its requests for more: the worker's part of scheduling.</summary>
/// <param name="crashes">By chain. They outlast a closing of the sweep.</param>
internal sealed class LocalJobs(
    string self, Backlog backlog, Copier copier, Dictionary<ChainId, CrashCount> crashes, long request, SweepOutbox outbox)
{
    public const int MaxCrashes = 3;

    private readonly Dictionary<ChainId, Assignment> _jobs = [];
    private readonly List<Assignment> _fetching = [];
    private readonly List<ChainState> _parked = [];
    private Capacity _capacity;

    public int Busy => _jobs.Count;

    public long BusyBytes { get; private set; }

    /// <summary>The sweep has no work for the free workers, so a later one may have them.</summary>
    public bool HasNoWorkToGive { get; private set; }

    /// <summary>Whether the supervisor should hear from this node at once.</summary>
    public bool HasNews { get; set; }

    public IEnumerable<(ChainId Chain, long Steps)> Running => _jobs.Select(job => (job.Key, job.Value.Steps));

    public bool IsComputing(ChainId chain) => _jobs.GetValueOrDefault(chain)?.IsStarted == true;

    public void Offer(Capacity capacity)
    {
        HasNoWorkToGive &= capacity.Free <= _capacity.Free;
        HasNews |= (capacity.Workers, capacity.Free) != (_capacity.Workers, _capacity.Free);
        _capacity = capacity;
    }

    public NodeReport Report(bool lacksBins) => new(
        _capacity, request, [.. _jobs.Keys], [.. _parked],
        [.. crashes.Where(chain => chain.Value.Count >= MaxCrashes).Select(chain => new Crash(chain.Key, chain.Value.Reason))],
        lacksBins);

    public void Take(Grant grant)
    {
        if (grant.Request != request)
            return;
        HasNoWorkToGive = grant.Jobs.Length == 0;
        if (!HasNoWorkToGive)
            Start(grant.Jobs);
    }

    /// <summary>Goes on with the chains that have just ended, while the supervisor does not answer.</summary>
    public void CarryOn()
    {
        var own = _parked.Select(state => backlog.Find(state.Chain)).OfType<ChainProgress>().Where(chain => chain.NeedsWork);
        if (_capacity.Free > 0 && own.Any())
            Start([.. own.Select(chain => JobSize.For(chain, self, secondsPerWorker: 40))]);
    }

    /// <summary>Starts the jobs whose chains have arrived, or cannot be had.</summary>
    public void StartFetched()
    {
        for (var i = 0; i < _fetching.Count; i++)
        {
            if (_fetching[i] is var assignment && copier.UrgencyOf(assignment.Job.Chain) == Urgency.Fetch)
                continue;
            _fetching.RemoveAt(i--);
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

    public void Note(Worked worked) => _jobs[worked.Chain].Steps = Math.Max(_jobs[worked.Chain].Job.From.Steps, worked.StepsDone);

    public void Park(ChainState state)
    {
        End(state.Chain);
        _parked.RemoveAll(old => old.Chain == state.Chain);
        _parked.Add(state);
    }

    public void Count(JobCrashed crashed)
    {
        outbox.Do(new Say(Severity.Warning, $"{_jobs[crashed.Chain].Plan} crashed: {crashed.Reason}"));
        var count = crashes.GetValueOrDefault(crashed.Chain).Count + 1;
        crashes[crashed.Chain] = new(count, $"{crashed.Kind} {MaxCrashes} times: {crashed.Reason}");
        End(crashed.Chain);
    }

    private void Start(Job[] jobs)
    {
        (request, HasNews, HasNoWorkToGive) = (request + 1, true, false);
        _parked.Clear();
        foreach (var job in jobs.DistinctBy(job => job.Chain).Where(job => !_jobs.ContainsKey(job.Chain)).Take(_capacity.Free))
        {
            if (backlog.Find(job.Chain) is not { } chain)
                continue;
            _fetching.Add(_jobs[job.Chain] = new Assignment(chain.Plan, job) { Steps = Math.Max(0, job.From.Steps) });
            (BusyBytes, _capacity) = (BusyBytes + chain.Plan.Cost.MemoryBytes, _capacity with { Free = _capacity.Free - 1 });
            if (job.Holder != self && job.From.ResumesLaterThan(chain.Stored))
                copier.Fetch(job);
        }
    }

    private void End(ChainId chain)
    {
        _jobs.Remove(chain, out var ended);
        _fetching.Remove(ended!);
        (BusyBytes, HasNews) = (BusyBytes - ended!.Plan.Cost.MemoryBytes, true);
    }

    private sealed record Assignment(ChainPlan Plan, Job Job)
    {
        public long Steps { get; set; }

        public bool IsStarted { get; set; }

        public bool IsInterrupted { get; set; }
    }
}

internal readonly record struct CrashCount(int Count, string Reason);
