namespace HardcoreSpins.Actors;

/// <summary>Carries out users' requests: on this node, and on others over the keyed connection.</summary>
/// <param name="order">Returns when this node has done it, with null, or with why it refuses.</param>
internal sealed class RequestHandler(
    NodeSettings node, IHome home, Link? link, Func<IOrder, Task<string?>> order, Func<bool> isWorkingTime)
{
    public async Task<UserReply> AnswerAsync(IUserRequest request) => request switch
    {
        ControlRequest control => await ControlAsync(control),
        SweepRequest sweep => await SubmitAsync(sweep),
        CancelRequest(var name) => await OrderAsync(new Cancel(name), $"{name} is cancelled. Its data stay where they are"),
        ForgetRequest when link is null => throw new BadInputException("this process has no --listen, so it knows no other node"),
        ForgetRequest(var address) => await ForgetAsync(address),
        _ => throw new ArgumentOutOfRangeException(nameof(request)),
    };

    private async Task<UserReply> OrderAsync(IOrder asked, params string[] done) =>
        await order(asked) is { } refusal ? throw new BadInputException(refusal) : new UserReply(done, []);

    /// <summary>An unknown address is retired too, since another node may have it from its own command line.</summary>
    private Task<UserReply> ForgetAsync(string address)
    {
        var known = HomeActor.PeersOf(home);
        string[] doubt = known.Contains(address)
            ? []
            : [$"warning: this node has never heard of {address}. It knows: {string.Join(", ", known.DefaultIfEmpty("none"))}"];
        return OrderAsync(new Retire(address), [.. doubt, $"{address} is retired: no node will dial it again"]);
    }

    private async Task<UserReply> ControlAsync(ControlRequest request)
    {
        var control = request.Control;
        if (control is { Kind: ControlKind.Workers, Workers: 0 } && link is null)
            throw new BadInputException("a single machine needs a worker at least: use 'pause' to free all its cores");
        var island = link?.Handshake.Identity.Greeting.Island;
        string[] members = [.. (island?.Addresses ?? []).Append(node.Name).Distinct().Order(StringComparer.Ordinal)];
        if (request.Node is { } named && !members.Contains(named))
            throw new BadInputException($"{named} is not one of the nodes that are up: {string.Join(", ", members)}");

        // This node obeys all the same, since its peers may be gone for good.
        string[] missed = request.IsForAll && link is not null && island is null && HomeActor.PeersOf(home) is not []
            ? [$"no other node was reached, since {node.Name} was still looking for them: give the command on one that is up"]
            : [];
        var targets = request.IsForAll ? members : [request.Node ?? node.Name];
        var faults =
            await Task.WhenAll(targets.Select(target => target == node.Name ? order(control) : SendAsync(target, control)));
        string Done(string target) => control.Kind switch
        {
            ControlKind.Stop => "has saved and stopped",
            ControlKind.Pause => "is paused",
            ControlKind.Resume when target == node.Name && !isWorkingTime() => "is resumed, but waits for its --hours to begin",
            ControlKind.Resume => "is resumed",
            _ => control.Workers == 1 ? "has 1 worker" : $"has {control.Workers} workers",
        };
        return new UserReply(
            [.. targets.Where((_, i) => faults[i] is null)
                .Select(target => $"{(link is null ? "the process" : target)} {Done(target)}")],
            [.. targets.Zip(faults).Where(one => one.Second is not null)
                .Select(one => $"{one.First} was not reached: {one.Second}"), .. missed]);
    }

    private async Task<string?> SendAsync(string target, Control control)
    {
        try
        {
            await link!.Handshake.OrderAsync(NodeAddress.Parse(target), control, CancellationToken.None);
            return null;
        }
        catch (Exception fault) when (Connection.IsFault(fault))
        {
            return Connection.Describe(fault);
        }
    }

    private async Task<UserReply> SubmitAsync(SweepRequest request)
    {
        var sweep = SweepFile.Parse(new SweepSource(request.FileName, request.Text, request.Overrides));
        var (record, old, changes) = home.Check(sweep);
        if (old is null && request.IsEdit)
            throw new BadInputException(
                node.IsPool ? $"the pool has no sweep '{sweep.Name}': use 'submit'" : "this node has no sweep yet");
        if (old?.IsCancelled == true && request.IsEdit)
            throw new BadInputException($"{sweep.Name} is cancelled: 'submit' puts it back in the queue");
        if (!node.IsPool && link is not null && (old!.Record.Name, old.Record.Seed) != (record.Name, record.Seed))
            throw new BadInputException($"the nodes know each other by the name '{old.Record.Name}' and the seed "
                + $"{old.Record.Seed}, so these cannot change");
        var done = old?.IsCancelled != false ? "is queued"
            : old.Record == record && request.Priority is null ? "is unchanged"
            : "is edited";
        return await OrderAsync(
            new Submit(record, request.Priority, DateTimeOffset.UtcNow.ToUnixTimeMilliseconds(), sweep.TotalBins),
            [.. changes is null ? [] : (string[])[(changes.Shrinks ? "warning: " : "") + changes], $"{sweep.Name} {done}"]);
    }
}
