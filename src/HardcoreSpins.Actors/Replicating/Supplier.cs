namespace HardcoreSpins.Actors;

/// <summary>Answers one peer's requests for data from this node's store.</summary>
internal sealed class Supplier(ChainStore store) : IDisposable
{
    /// <summary>A reply ends soon after this size, so that a heartbeat behind it does not wait long.</summary>
    public const int ReplyBytes = 512 << 10;

    private const int ChangesPerReply = 4096;

    // Held open between requests: a newer checkpoint must not pull it away from a slow peer.
    private CheckpointReader? _unfinished;
    private int _room;

    public Changes Answer(ChangesRequest request)
    {
        var version = store.Version;
        var page = store.ChangedSince(request.Since).Take(ChangesPerReply).ToList();
        return new Changes(
            request.Request, page.Count > 0 ? page[^1].Version : version, [.. page.Select(change => change.State)]);
    }

    public PullReply Answer(PullRequest request)
    {
        _room = ReplyBytes;
        if (request.NextPart > 0)
        {
            var continues = _unfinished is not null && request.NextPart < _unfinished.Mark.Parts;
            return new PullReply(request.Request, continues ? [NextParts([], request.NextPart)] : []);
        }

        var deliveries = new List<Delivery>();
        foreach (var held in request.Held.TakeWhile(_ => _room > 0))
            deliveries.Add(WhatFollows(held));
        return new PullReply(request.Request, [.. deliveries]);
    }

    public void Dispose()
    {
        _unfinished?.Dispose();
        _unfinished = null;
    }

    private Delivery WhatFollows(ChainState held)
    {
        Dispose();
        _unfinished = store.OpenCheckpoint(held.Chain);
        var state = _unfinished?.State ?? store[held.Chain];
        if (held.Generation < state.Generation)
            held = ChainState.Empty(held.Chain, state.Generation);

        var (runs, next) = (new List<BinRun>(), held.Bins);
        while (_room > 0 && next < state.Bins && store.Read(held.Chain, held.Generation, next)?.Take(state.Bins - next) is { } run)
        {
            runs.Add(run);
            (next, _room) = (run.End, _room - run.Bytes);
        }
        if (held.Generation == state.Generation && state.Steps > held.Steps && next >= state.Checkpoint?.NextBin
            && _unfinished is not null)
            return NextParts([.. runs], 0);
        Dispose();
        return new Delivery(state, [.. runs], 0, []);
    }

    private Delivery NextParts(BinRun[] runs, int first)
    {
        var (checkpoint, parts) = (_unfinished!, new List<byte[]>());
        do
        {
            parts.Add(checkpoint.ReadPart(first + parts.Count));
            _room -= parts[^1].Length;
        }
        while (_room > 0 && first + parts.Count < checkpoint.Mark.Parts);

        if (first + parts.Count == checkpoint.Mark.Parts)
            Dispose();
        return new Delivery(checkpoint.State, runs, first, [.. parts]);
    }
}
