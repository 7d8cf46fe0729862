namespace HardcoreSpins.Actors;

/// <summary>Copies into this node's store what one peer has and this node lacks.</summary>
/// <param name="mismatch">Told of each chain whose two copies differ.</param>
internal sealed class Follower(ChainStore store, Action<ChainId> mismatch) : IDisposable
{
    private const int ChainsPerRequest = 256;

    private readonly OrderedDictionary<ChainId, ChainState> _wanted = [];
    private (ChainState State, CheckpointWriter Writer)? _transfer;
    private long _request = Random.Shared.NextInt64(long.MaxValue / 2);
    private long _peerVersion;
    private ChainId[] _asked = [];

    /// <summary>The version of the peer's store up to which its changes are known.</summary>
    public long Seen { get; private set; }

    public bool IsWaiting { get; private set; }

    public bool IsCaughtUp => Seen >= _peerVersion && _wanted.Count == 0 && _transfer is null;

    public void PeerIsAt(long version) => _peerVersion = Math.Max(_peerVersion, version);

    public bool IsPulling(ChainId chain) => _transfer?.State.Chain == chain || (IsWaiting && _asked.Contains(chain));

    public bool Wants(ChainId chain) => _wanted.ContainsKey(chain);

    /// <summary>Puts a chain that a worker waits for at the head of the queue.</summary>
    public void Hurry(ChainState state)
    {
        _wanted.Remove(state.Chain, out var known);
        _wanted.Insert(0, state.Chain, known?.IsAheadOf(state) == true ? known : state);
    }

    /// <summary>Stops waiting for a reply, so that the next request asks again.</summary>
    public void TimeOut() => IsWaiting = false;

    /// <param name="canWait">Whether to leave a chain for later, as when another peer is sending it already.</param>
    public ICopyMessage? NextRequest(Func<ChainId, bool> canWait)
    {
        if (IsWaiting)
            return null;
        if (_transfer is { } overtaken && !overtaken.State.IsAheadOf(store[overtaken.State.Chain]))
            Dispose();
        if (_transfer is var (state, writer))
            return Ask([state.Chain], new PullRequest(++_request, [], writer.Parts));

        for (var i = _wanted.Count - 1; i >= 0; i--)
        {
            if (_wanted.GetAt(i) is var (chain, theirs) && !theirs.IsAheadOf(store[chain]))
                _wanted.RemoveAt(i);
        }
        ChainId[] chains = [.. _wanted.Keys.Where(chain => !canWait(chain)).Take(ChainsPerRequest)];
        if (chains.Length > 0)
            return Ask(chains, new PullRequest(++_request, [.. chains.Select(chain => store[chain])], 0));
        return Seen < _peerVersion ? Ask([], new ChangesRequest(++_request, Seen)) : null;
    }

    public void Take(Changes changes)
    {
        if (!Answers(changes.Request))
            return;
        Seen = changes.Until;
        foreach (var state in changes.Chains)
        {
            Check(state.Chain, store.Compare(state));
            if (state.IsAheadOf(store[state.Chain]))
                _wanted[state.Chain] = state;
        }
    }

    public void Take(PullReply reply)
    {
        // A late reply is as good as a timely one; ignoring it would starve a slow link.
        if (Answers(reply.Request) && reply.Deliveries.Length == 0)
            Dispose();
        foreach (var delivery in reply.Deliveries)
        {
            var state = delivery.State;
            foreach (var run in delivery.Runs)
                Check(state.Chain, store.Append(state.Chain, state.Generation, run));
            if (delivery.Parts.Length > 0)
                TakeParts(delivery);
            else if (delivery.Runs.Length == 0)
                _wanted.Remove(state.Chain);
        }
    }

    public void Dispose()
    {
        _transfer?.Writer.Dispose();
        _transfer = null;
    }

    private void TakeParts(Delivery delivery)
    {
        var (state, mark) = (delivery.State, delivery.State.Checkpoint!);
        if (delivery.FirstPart == 0)
        {
            Dispose();
            _transfer = (state, store.CreateCheckpoint());
        }
        if (_transfer is not var (begun, writer) || begun != state)
        {
            Dispose();
            return;
        }
        if (delivery.FirstPart != writer.Parts)
            return;
        foreach (var part in delivery.Parts)
            writer.WritePart(part);
        if (writer.Parts < mark.Parts)
            return;
        Check(state.Chain, store.Keep(state.Chain, state.Generation, mark, writer));
        Dispose();
    }

    private ICopyMessage Ask(ChainId[] chains, ICopyMessage message)
    {
        (_asked, IsWaiting) = (chains, true);
        return message;
    }

    private bool Answers(long answered)
    {
        IsWaiting &= answered != _request;
        return answered == _request;
    }

    private void Check(ChainId chain, Stored outcome)
    {
        if (outcome == Stored.Mismatch)
            mismatch(chain);
    }
}
