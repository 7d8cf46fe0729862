namespace HardcoreSpins.Actors;

/// <summary>Greets the known nodes outside this island, again and again, and fetches any newer sweep that they hold.</summary>
internal sealed class Prober(PeerBook book, Doorman doorman, Identity identity, EventLog events)
{
    public async Task RunAsync(CancellationToken closing)
    {
        var probes = new List<Task>();
        while (true)
        {
            // Not one after another: a machine that is switched off takes long to not answer.
            probes.AddRange(book.TakeDue().Select(address => Task.Run(() => ProbeAsync(address, closing), closing)));
            await Task.Delay(ClusterLink.Poll, closing);
            foreach (var ended in probes.FindAll(probe => probe.IsCompleted))
            {
                probes.Remove(ended);
                await ended;
            }
        }
    }

    private async Task ProbeAsync(NodeAddress address, CancellationToken closing)
    {
        try
        {
            var (connection, answer) = await doorman.CallAsync(address, Purpose.Probe, closing);
            connection.Dispose();
            if (identity.IsNews(answer.Edition))
                identity.Offer(await doorman.FetchSweepAsync(address, closing), answer.Address);
            book.Probed(address, answer, refusal: null);
        }
        catch (RefusalException refusal)
        {
            var message = $"cannot work with {address}: {refusal.Message}";
            book.Probed(address, answer: null, message);
            // A node that has never been admitted ends with this message instead.
            if (book.WasAdmitted || book.SeedRefusal != message)
                events.AddSparingly(Severity.Warning, message);
        }
        catch (Exception fault) when (Connection.IsFault(fault))
        {
            book.Probed(address, answer: null, refusal: null);
            if (identity.Record is null && !closing.IsCancellationRequested)
                events.AddSparingly(Severity.Notice,
                    $"waiting for {address}: {(fault is OperationCanceledException ? "no answer" : fault.Message)}");
        }
    }
}
