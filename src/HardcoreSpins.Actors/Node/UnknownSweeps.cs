namespace HardcoreSpins.Actors;

/// <summary>
/// Holds for a moment the messages about sweeps that a pool's node does not know. A peer that has just been given a sweep speaks
/// of it before the queue has come here. Told that this node is absent, it would supervise the sweep itself, as would others.
/// </summary>
internal sealed class UnknownSweeps
{
    // Less than the silence after which a node is passed over anyway.
    private const int PatienceTicks = 2;
    private const int MostHeld = 1024;

    private readonly List<(Envelope Envelope, long HeardAt)> _held = [];
    private long _ticks;

    /// <summary>False if too many are waiting already.</summary>
    public bool TryHold(Envelope envelope)
    {
        if (_held.Count == MostHeld)
            return false;
        _held.Add((envelope, _ticks));
        return true;
    }

    /// <summary>Gives up the messages whose sweeps the node has heard of since.</summary>
    public List<Envelope> TakeKnown(Func<ulong, bool> isKnown) => Take(held => isKnown(held.Envelope.SweepHash));

    /// <summary>Gives up the messages that have waited in vain.</summary>
    public List<Envelope> Tick()
    {
        _ticks++;
        return Take(held => _ticks - held.HeardAt >= PatienceTicks);
    }

    private List<Envelope> Take(Predicate<(Envelope Envelope, long HeardAt)> isDue)
    {
        var due = _held.FindAll(isDue).ConvertAll(held => held.Envelope);
        _held.RemoveAll(isDue);
        return due;
    }
}
