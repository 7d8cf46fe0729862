namespace HardcoreSpins.Actors;

/// <summary>
/// Whether other nodes have a sweep on turn. They say so again and again, so the demand ends when they fall silent.
/// </summary>
internal sealed class PeerDemand(Timing timing)
{
    private int _ticksLeft;

    /// <summary>Until a supervisor next tells all members. It is 0 at first, so that they hear at once.</summary>
    private int _ticksUntilSpreading;

    public bool IsHeard => _ticksLeft > 0;

    /// <summary>Returns whether the message shows a demand.</summary>
    public bool Hear(IPeerMessage message)
    {
        if (message is not (InDemand or NodeReport { LacksBins: true } or News { AsksForWork: true }))
            return false;
        _ticksLeft = timing.TimeoutTicks;
        return true;
    }

    public void Tick()
    {
        _ticksLeft = Math.Max(0, _ticksLeft - 1);
        _ticksUntilSpreading = Math.Max(0, _ticksUntilSpreading - 1);
    }

    /// <summary>True once in each period of rest, which is shorter than a demand lasts.</summary>
    public bool IsTimeToSpread(int members)
    {
        if (_ticksUntilSpreading > 0)
            return false;
        _ticksUntilSpreading = timing.RestTicks(members);
        return true;
    }
}
