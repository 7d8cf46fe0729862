namespace HardcoreSpins.Actors;

/// <summary>
/// Spaces out the copies of large chains. A worker checkpoints every few seconds, and sending each of those to every node
/// would make nearly all of a cluster's traffic. Bins wait with their checkpoint: without it they save no work.
/// </summary>
internal sealed class CopyPace(Timing timing)
{
    private readonly Dictionary<ChainId, TimeSpan> _resting = [];

    public bool IsResting(ChainId chain) => _resting.ContainsKey(chain);

    public void Copied(Delivery delivery)
    {
        if (delivery is { Parts.Length: > 0, State.Checkpoint.Parts: > 1 })
            _resting[delivery.State.Chain] = timing.LargeCopy;
    }

    public void Tick()
    {
        foreach (var chain in _resting.Keys.ToList())
        {
            if ((_resting[chain] -= timing.Tick) <= TimeSpan.Zero)
                _resting.Remove(chain);
        }
    }
}
