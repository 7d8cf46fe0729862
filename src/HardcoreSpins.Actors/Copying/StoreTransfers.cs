namespace HardcoreSpins.Actors;

/// <summary>
/// The store's side of copying: it reads what peers ask for, and writes what they deliver. A checkpoint travels in parts, over
/// as many replies as it needs. For each peer, at most one is on its way in each direction.
/// </summary>
/// <param name="replyBytes">A reply ends with the run of bins or the part that reaches this size.</param>
internal sealed class StoreTransfers(ChainStore store, int replyBytes)
{
    // By peer. A reader stays open between requests, so that a slow peer can finish a checkpoint that has been replaced since.
    private readonly Dictionary<string, CheckpointReader> _outgoing = [];

    // By peer: the parts that have come so far, and the copy that they belong to.
    private readonly Dictionary<string, (ChainState State, CheckpointWriter Writer)> _incoming = [];

    // Of the reply that is being put together.
    private int _bytesLeft;

    public PullReply Answer(string peer, PullRequest request)
    {
        _bytesLeft = replyBytes;
        var deliveries = new List<Delivery>();
        if (request.NextPart == 0)
        {
            foreach (var pull in request.Pulls)
            {
                if (_bytesLeft <= 0)
                    break;
                deliveries.Add(ReadWhatIsLacking(peer, pull));
            }
        }
        else if (_outgoing.TryGetValue(peer, out var checkpoint) && request.NextPart < checkpoint.Mark.Parts)
        {
            deliveries.Add(ReadParts(peer, runs: [], request.NextPart));
        }
        return new PullReply(request.Request, [.. deliveries]);
    }

    /// <summary>Writes a reply to the store, and returns the chains whose two copies differed.</summary>
    public List<ChainId> Keep(string peer, PullReply reply)
    {
        var differing = new List<ChainId>();
        foreach (var delivery in reply.Deliveries)
        {
            if (Write(peer, delivery).Contains(Stored.Mismatch))
                differing.Add(delivery.State.Chain);
        }
        return differing;
    }

    public void EndTransfers(string peer)
    {
        EndOutgoing(peer);
        EndIncoming(peer);
    }

    public void EndTransfers()
    {
        foreach (var peer in _outgoing.Keys.Union(_incoming.Keys).ToList())
            EndTransfers(peer);
    }

    /// <summary>The bins that the peer lacks and then the checkpoint, as far as they fit the reply.</summary>
    private Delivery ReadWhatIsLacking(string peer, Pull pull)
    {
        EndOutgoing(peer);
        var checkpoint = pull.WithCheckpoint ? store.OpenCheckpoint(pull.Held.Chain) : null;
        if (checkpoint is not null)
            _outgoing[peer] = checkpoint;
        var own = checkpoint?.State ?? store[pull.Held.Chain];
        // What the peer holds of an earlier generation is void.
        var theirs = pull.Held.Generation < own.Generation ? ChainState.Empty(own.Chain, own.Generation) : pull.Held;

        var runs = new List<BinRun>();
        var nextBin = theirs.Bins;
        while (_bytesLeft > 0 && nextBin < own.Bins)
        {
            if (store.Read(theirs.Chain, theirs.Generation, nextBin)?.Take(own.Bins - nextBin) is not { } run)
                break;
            runs.Add(run);
            nextBin = run.End;
            _bytesLeft -= run.Bytes;
        }

        // A store takes a checkpoint only after all the bins before it.
        var lacksCheckpoint = theirs.Generation == own.Generation && own.Steps > theirs.Steps;
        if (checkpoint is not null && lacksCheckpoint && nextBin >= checkpoint.Mark.NextBin)
            return ReadParts(peer, [.. runs], firstPart: 0);
        EndOutgoing(peer);
        return new Delivery(own, [.. runs], FirstPart: 0, Parts: []);
    }

    /// <summary>At least one part of the checkpoint that is open for this peer.</summary>
    private Delivery ReadParts(string peer, BinRun[] runs, int firstPart)
    {
        var checkpoint = _outgoing[peer];
        var parts = new List<byte[]>();
        var nextPart = firstPart;
        do
        {
            var part = checkpoint.ReadPart(nextPart);
            parts.Add(part);
            nextPart++;
            _bytesLeft -= part.Length;
        }
        while (_bytesLeft > 0 && nextPart < checkpoint.Mark.Parts);

        if (nextPart == checkpoint.Mark.Parts)
            EndOutgoing(peer);
        return new Delivery(checkpoint.State, runs, firstPart, [.. parts]);
    }

    private List<Stored> Write(string peer, Delivery delivery)
    {
        var state = delivery.State;
        // The peer had nothing to add, but its digest may still show that the two copies differ.
        if (delivery is { Runs: [], Parts: [] })
            return [store.Compare(state)];

        var outcomes = new List<Stored>();
        foreach (var run in delivery.Runs)
            outcomes.Add(store.Append(state.Chain, state.Generation, run));
        if (delivery.Parts.Length > 0)
            outcomes.Add(WriteParts(peer, delivery));
        return outcomes;
    }

    private Stored WriteParts(string peer, Delivery delivery)
    {
        if (delivery.FirstPart == 0)
        {
            EndIncoming(peer);
            _incoming[peer] = (delivery.State, store.CreateCheckpoint());
        }
        if (!_incoming.TryGetValue(peer, out var transfer))
            return Stored.Ignored;
        var (state, writer) = transfer;
        var followsOn = delivery.State == state && delivery.FirstPart == writer.Parts;
        if (!followsOn)
            return Stored.Ignored;

        foreach (var part in delivery.Parts)
            writer.WritePart(part);
        if (writer.Parts < state.Checkpoint!.Parts)
            return Stored.Accepted;
        var outcome = store.Keep(state.Chain, state.Generation, state.Checkpoint, writer);
        EndIncoming(peer);
        return outcome;
    }

    private void EndOutgoing(string peer)
    {
        if (_outgoing.Remove(peer, out var checkpoint))
            checkpoint.Dispose();
    }

    private void EndIncoming(string peer)
    {
        if (_incoming.Remove(peer, out var transfer))
            transfer.Writer.Dispose();
    }
}
