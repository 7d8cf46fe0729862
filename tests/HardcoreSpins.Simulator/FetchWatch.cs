namespace HardcoreSpins.Simulator;

/// <summary>A worker may wait for a checkpoint that is on its way, but not for a node that has fallen silent.</summary>
internal sealed class FetchWatch(World world, Machine machine)
{
    private const int MostSilentTicks = Timing.SilenceTicks + 3;

    private readonly Dictionary<(ulong Sweep, ChainId Chain), string> _holders = [];
    private readonly Dictionary<string, long> _lastHeardAt = [];
    private Dictionary<(ulong Sweep, ChainId Chain), long> _waitingSince = [];
    private long _ticks;

    public void Hear(Envelope envelope)
    {
        _lastHeardAt[envelope.From] = _ticks;
        foreach (var job in (envelope.Message as Grant)?.Jobs ?? [])
        {
            if (!_waitingSince.ContainsKey((envelope.SweepHash, job.Chain)))
                _holders[(envelope.SweepHash, job.Chain)] = job.Holder;
        }
    }

    /// <param name="waiting">The jobs that the node has taken, and has not started.</param>
    public void Tick(IEnumerable<(ulong Sweep, ChainId Chain)> waiting)
    {
        _ticks++;
        _waitingSince = waiting.ToDictionary(job => job, job => _waitingSince.GetValueOrDefault(job, _ticks));
        foreach (var (job, holder) in _holders.ToList())
        {
            if (!_waitingSince.TryGetValue(job, out var since))
                _holders.Remove(job);
            else if (_ticks - Math.Max(since, _lastHeardAt.GetValueOrDefault(holder)) > MostSilentTicks)
                world.Witness.Fail($"a worker of {machine.Name} waits for {holder}, which has fallen silent");
        }
    }
}
