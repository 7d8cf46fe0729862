namespace HardcoreSpins.Actors;

/// <summary>The store's side of copying: it reads what peers ask for, and writes what they deliver.</summary>
internal sealed class StoreTransfers(ChainStore store, int replyBytes)
{
    // Held open between requests: a newer checkpoint must not pull it away from a slow peer.
    private readonly Dictionary<string, CheckpointReader> _outgoing = [];
    private readonly Dictionary<string, (ChainState State, CheckpointWriter Writer)> _incoming = [];
    private int _room;

    public PullReply Answer(string peer, PullRequest request)
    {
        _room = replyBytes;
        if (request.NextPart > 0)
        {
            var continues = request.NextPart < _outgoing.GetValueOrDefault(peer)?.Mark.Parts;
            return new PullReply(request.Request, continues ? [NextParts(peer, [], request.NextPart)] : []);
        }
        var deliveries = new List<Delivery>();
        foreach (var pull in request.Pulls.TakeWhile(_ => _room > 0))
            deliveries.Add(WhatFollows(peer, pull));
        return new PullReply(request.Request, [.. deliveries]);
    }

    /// <summary>Returns the chains whose two copies differed.</summary>
    public List<ChainId> Keep(string peer, PullReply reply)
    {
        var differing = new List<ChainId>();
        foreach (var delivery in reply.Deliveries)
        {
            var state = delivery.State;
            List<Stored> outcomes = delivery is { Runs: [], Parts: [] }
                ? [store.Compare(state)]
                : [.. delivery.Runs.Select(run => store.Append(state.Chain, state.Generation, run)), TakeParts(peer, delivery)];
            if (outcomes.Contains(Stored.Mismatch))
                differing.Add(state.Chain);
        }
        return differing;
    }

    public void EndTransfers(string peer)
    {
        EndOutgoing(peer);
        EndIncoming(peer);
    }

    public void EndTransfers() => _outgoing.Keys.Union(_incoming.Keys).ToList().ForEach(EndTransfers);

    private Delivery WhatFollows(string peer, Pull pull)
    {
        EndOutgoing(peer);
        var checkpoint = pull.WithCheckpoint ? store.OpenCheckpoint(pull.Held.Chain) : null;
        if (checkpoint is not null)
            _outgoing[peer] = checkpoint;
        var state = checkpoint?.State ?? store[pull.Held.Chain];
        var held = pull.Held.Generation < state.Generation ? ChainState.Empty(state.Chain, state.Generation) : pull.Held;

        var (runs, next) = (new List<BinRun>(), held.Bins);
        while (_room > 0 && next < state.Bins
            && store.Read(held.Chain, held.Generation, next)?.Take(state.Bins - next) is { } run)
        {
            runs.Add(run);
            (next, _room) = (run.End, _room - run.Bytes);
        }
        if (held.Generation == state.Generation && state.Steps > held.Steps && next >= checkpoint?.Mark.NextBin)
            return NextParts(peer, [.. runs], 0);
        EndOutgoing(peer);
        return new Delivery(state, [.. runs], 0, []);
    }

    private Delivery NextParts(string peer, BinRun[] runs, int first)
    {
        var (checkpoint, parts) = (_outgoing[peer], new List<byte[]>());
        do
        {
            parts.Add(checkpoint.ReadPart(first + parts.Count));
            _room -= parts[^1].Length;
        }
        while (_room > 0 && first + parts.Count < checkpoint.Mark.Parts);

        if (first + parts.Count == checkpoint.Mark.Parts)
            EndOutgoing(peer);
        return new Delivery(checkpoint.State, runs, first, [.. parts]);
    }

    private Stored TakeParts(string peer, Delivery delivery)
    {
        if (delivery is { FirstPart: 0, Parts.Length: > 0 })
        {
            EndIncoming(peer);
            _incoming[peer] = (delivery.State, store.CreateCheckpoint());
        }
        if (delivery.Parts.Length == 0 || !_incoming.TryGetValue(peer, out var transfer)
            || (transfer.State, transfer.Writer.Parts) != (delivery.State, delivery.FirstPart))
            return Stored.Ignored;
        var (state, writer) = transfer;
        Array.ForEach(delivery.Parts, writer.WritePart);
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
