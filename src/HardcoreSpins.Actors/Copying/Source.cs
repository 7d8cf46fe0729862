namespace HardcoreSpins.Actors;

/// <summary>Why a chain is copied, the most urgent reason first.</summary>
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

/// <summary>
/// A peer's store, as the node that copies from it sees it. It has one request open at a time.
/// <code>
///   idle ──NextRequest──► request open ──too long without a reply──► silent
///     ▲                        │                                        │ the request is repeated, ever less often
///     └──────CloseRequest──────┴────────────────────────────────────────┘
/// </code>
/// </summary>
internal sealed class Source(string name)
{
    private const int ChainsPerRequest = 256;

    // One queue for each Urgency. A want stays in its queue while it is being asked for, until the Copier drops it.
    private readonly LinkedList<Want>[] _queues = [[], [], []];

    // Both count from the first sending of the open request, and mean nothing without one.
    private int _waitedTicks;
    private int _repeatAfterTicks;

    public string Name => name;

    /// <summary>Its last news that followed on from the one before without a gap. The lists of chains are left out.</summary>
    public News? News { get; set; }

    /// <summary>Whether it takes this node for a neighbour, and so announces its whole store.</summary>
    public bool IsNeighbour => News?.IsWhole == true;

    /// <summary>How many of its copies are among the <see cref="Offers"/>, which keep this count.</summary>
    public int OfferCount { get; set; }

    /// <summary>Since its last news, report or reply.</summary>
    public int QuietTicks { get; set; }

    /// <summary>The request that has been sent and not answered. Only a reply with its number is taken.</summary>
    public PullRequest? OpenRequest { get; private set; }

    /// <summary>The request that goes on where the last reply was cut off. It is sent next, and gets its number then.</summary>
    public PullRequest? Continuation { get; set; }

    /// <summary>Its replies that have been handed to the store, and that the store has yet to write.</summary>
    public int UnwrittenReplies { get; set; }

    /// <summary>It has left the open request unanswered for too long. No new want is queued for it until it answers.</summary>
    public bool IsSilent => OpenRequest is not null && _waitedTicks > Timing.SilenceTicks;

    /// <summary>The most urgent first, and then in the order in which they came.</summary>
    public IEnumerable<Want> Wants => _queues.SelectMany(queue => queue);

    public int WantCount => _queues[0].Count + _queues[1].Count + _queues[2].Count;

    public LinkedListNode<Want> Enqueue(Want want) => _queues[(int)want.Urgency].AddLast(want);

    /// <summary>Opens the request to send now, or returns null if there is none.</summary>
    public PullRequest? NextRequest(Holdings holdings, long number)
    {
        if (OpenRequest is not null)
            return null;
        if (Continuation is not null)
        {
            // It may run one reply ahead of the store, so that both nodes work at once.
            if (UnwrittenReplies > 1)
                return null;
            OpenRequest = Continuation with { Request = number };
            Continuation = null;
        }
        else
        {
            // It says what the store holds, so it waits until the store has written all that came before.
            if (UnwrittenReplies > 0 || WantCount == 0)
                return null;
            var pulls = Wants.Take(ChainsPerRequest).Select(want => new Pull(holdings[want.Target.Chain], want.WithCheckpoint));
            OpenRequest = new PullRequest(number, [.. pulls], NextPart: 0);
        }
        _waitedTicks = 0;
        _repeatAfterTicks = Timing.SilenceTicks;
        return OpenRequest;
    }

    public void CloseRequest() => OpenRequest = null;

    /// <summary>Counts a tick, and returns the open request if it should be sent again.</summary>
    public PullRequest? Tick(Timing timing)
    {
        QuietTicks++;
        if (OpenRequest is null)
            return null;
        _waitedTicks++;
        if (_waitedTicks <= _repeatAfterTicks)
            return null;
        // The wait doubles, up to a timeout, or repeats would choke a link that is merely slow.
        _repeatAfterTicks += Math.Min(_repeatAfterTicks, timing.TimeoutTicks);
        return OpenRequest;
    }
}
