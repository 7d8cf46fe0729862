namespace HardcoreSpins.Actors;

internal enum Urgency
{
    /// <summary>A worker waits for it.</summary>
    Fetch,

    /// <summary>This node is its backup, or judges its target errors.</summary>
    Prompt,

    /// <summary>It only makes this node's copy of the run more complete.</summary>
    Relay,
}

/// <summary>A chain to copy, until the store holds at least the target.</summary>
internal sealed record Want(Source Source, ChainState Target, Urgency Urgency, bool WithCheckpoint);

/// <summary>A peer's store, as the node that copies from it sees it. It has one request open at a time.</summary>
internal sealed class Source(string name)
{
    private const int ChainsPerRequest = 256;

    private readonly LinkedList<Want>[] _queues = [[], [], []];
    private int _waitedTicks;
    private int _patience;

    public string Name => name;

    /// <summary>Its last news that followed on from the one before.</summary>
    public News? News { get; set; }

    public bool IsNeighbour => News?.IsWhole == true;

    /// <summary>How many of its copies are among the <see cref="Offers"/>.</summary>
    public int Offered { get; set; }

    public int QuietTicks { get; set; }

    public PullRequest? Asked { get; private set; }

    /// <summary>The request that goes on where the last reply was cut off.</summary>
    public PullRequest? Sequel { get; set; }

    /// <summary>Its replies that the store has yet to take.</summary>
    public int Unkept { get; set; }

    public bool IsSilent => Asked is not null && _waitedTicks > Timing.SilenceTicks;

    public IEnumerable<Want> Wants => _queues.SelectMany(queue => queue);

    public int Load => _queues[0].Count + _queues[1].Count + _queues[2].Count;

    public LinkedListNode<Want> Enqueue(Want want) => _queues[(int)want.Urgency].AddLast(want);

    /// <summary>The request to send now, if any. A sequel need not wait for the store, so that both sides work at once.</summary>
    public PullRequest? Ask(Holdings holdings, long number)
    {
        if (Asked is not null || Unkept > (Sequel is null ? 0 : 1) || (Sequel is null && Load == 0))
            return null;
        Asked = Sequel is null
            ? new(number,
                [.. Wants.Take(ChainsPerRequest).Select(want => new Pull(holdings[want.Target.Chain], want.WithCheckpoint))], 0)
            : Sequel with { Request = number };
        (Sequel, _waitedTicks, _patience) = (null, 0, Timing.SilenceTicks);
        return Asked;
    }

    public void Answered() => Asked = null;

    /// <summary>Whether to ask again. The wait doubles, or repeats would choke a link that is merely slow.</summary>
    public bool IsOverdueAfterTick(Timing timing)
    {
        if (Asked is null || ++_waitedTicks <= _patience)
            return false;
        _patience += Math.Min(_patience, timing.TimeoutTicks);
        return true;
    }
}
