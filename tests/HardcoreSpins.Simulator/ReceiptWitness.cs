namespace HardcoreSpins.Simulator;

/// <summary>
/// A node leaves on the strength of its neighbours' receipts. So whoever gives one must hold all that was announced up to that
/// version, also in news that never arrived.
/// </summary>
internal sealed class ReceiptWitness(World world)
{
    private readonly Dictionary<(string From, string To, ulong Edition), Unconfirmed> _announced = [];

    public void Sending(NodeProcess sender, Send send)
    {
        if (send.Message is not News news)
            return;
        var name = sender.Machine.Name;
        if (news.IsWhole)
            NoteAnnounced((name, send.To, send.SweepHash), news);
        if (news.Receipt != 0 && _announced.TryGetValue((send.To, name, send.SweepHash), out var unconfirmed))
            CheckReceipt(sender, send, news.Receipt, unconfirmed);
    }

    private static bool Covers(ChainState held, ChainState announced)
    {
        if (held.Generation != announced.Generation)
            return held.Generation > announced.Generation;
        return held.Bins > announced.Bins || (held.Bins == announced.Bins && held.Digest == announced.Digest);
    }

    private void NoteAnnounced((string, string, ulong) link, News news)
    {
        if (_announced.GetValueOrDefault(link)?.Session != news.Session)
            _announced[link] = new Unconfirmed(news.Session, []);
        foreach (var state in news.Fresh.Concat(news.Other))
            _announced[link].States.TryAdd(state.Chain, (news.Until, state));
    }

    private void CheckReceipt(NodeProcess sender, Send send, long receipt, Unconfirmed unconfirmed)
    {
        // Sessions are random and far apart, so this receipt is for another opening.
        if (receipt < unconfirmed.Session || receipt - unconfirmed.Session > int.MaxValue)
            return;
        var entry = sender.Machine.Disk.Queue?.Entries.FirstOrDefault(entry => entry.Edition.Hash == send.SweepHash);
        if (entry is null || sender.Sweeps.GetValueOrDefault(entry.Name) is not { Tables.HasFailed: false } sweep)
            return;
        foreach (var (chain, (version, state)) in unconfirmed.States)
        {
            if (version > receipt)
                continue;
            if (!Covers(sweep.Store[chain], state))
                world.Witness.Fail($"{sender.Machine.Name} gives {send.To} a receipt without holding its bins of {chain}");
            unconfirmed.States.Remove(chain);
        }
    }

    /// <param name="States">For each chain, the first state that was announced since its last receipt.</param>
    private sealed record Unconfirmed(long Session, Dictionary<ChainId, (long Version, ChainState State)> States);
}
