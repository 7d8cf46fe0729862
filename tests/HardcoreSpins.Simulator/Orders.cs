namespace HardcoreSpins.Simulator;

/// <summary>What users have asked of one process, kept apart from what its decider makes of that.</summary>
internal sealed class Orders(World world, Machine machine)
{
    private const double HandoverSeconds = 10;

    private readonly Dictionary<long, Unanswered> _unanswered = [];
    private TimeSpan? _pausedUntil;
    private bool _isWorkingTime = true;
    private long _last;
    private long _ticks;

    public int Workers { get; private set; } = machine.Workers;

    public bool IsStopping { get; private set; }

    /// <summary>How many jobs the process may run.</summary>
    public int Allowed => _pausedUntil is not null || !_isWorkingTime || IsStopping ? 0 : Workers;

    /// <returns>The order's number.</returns>
    public long Give(IOrder order, TimeSpan now, Action<string?> answered)
    {
        var kind = (order as Control)?.Kind;
        IsStopping |= kind == ControlKind.Stop;
        if (order is Control { Kind: ControlKind.Workers, Workers: var workers })
            Workers = workers;
        if (order is Control { Kind: ControlKind.Pause, For: var length })
            _pausedUntil = now + length ?? TimeSpan.MaxValue;
        if (kind == ControlKind.Resume)
            _pausedUntil = null;

        // Only a stop and a cancellation wait for the neighbours to copy, and only a change of the queue for them to hear.
        var mayHandOver = order is Cancel || kind == ControlKind.Stop;
        var ticks =
            3 + (mayHandOver ? (int)(HandoverSeconds / world.Tick) : 0) + (kind is null ? world.Timing.FirstAnswerTicks : 0);
        _unanswered[++_last] = new Unanswered(order, _ticks + ticks, answered);
        return _last;
    }

    public void Tick(TimeSpan now, bool isWorkingTime)
    {
        _ticks++;
        _isWorkingTime = isWorkingTime;
        if (now >= _pausedUntil)
            _pausedUntil = null;
        foreach (var late in _unanswered.Values.Where(order => _ticks > order.LastTick))
            world.Witness.Fail($"{machine.Name} leaves {late.Order.GetType().Name} unanswered");
    }

    public void Answer(Answer answer, NodeProcess process)
    {
        world.Witness.Require(_unanswered.Remove(answer.Id, out var order), "an order is answered twice");
        var isDone = order!.Order switch
        {
            Control { Kind: ControlKind.Stop } => process.Sweeps.Count == 0,
            Control => process.Running <= Allowed,
            Cancel(var name) => machine.Disk.Queue?.Find(name)?.IsCancelled != true || process.JobsOf(name) == 0,
            Remove(var name) => !machine.Disk.ToDelete.Contains(name),
            _ => true,
        };
        world.Witness.Require(isDone || answer.Refusal is not null, $"{order.Order} is answered before it is done");
        order.Answered(answer.Refusal);
    }

    private sealed record Unanswered(IOrder Order, long LastTick, Action<string?> Answered);
}
