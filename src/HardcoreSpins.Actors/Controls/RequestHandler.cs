namespace HardcoreSpins.Actors;

/// <summary>Carries out users' requests: on this node, and on others over the keyed connection.</summary>
/// <param name="order">Returns when this node has done it, with null, or with why it refuses.</param>
internal sealed class RequestHandler(
    NodeSettings node, IHome home, Link? link, Func<IOrder, Task<string?>> order, Func<bool> isWorkingTime)
{
    private readonly SubmissionCheck _submissionCheck = new(home, isInCluster: link is not null);

    private static long WallClock => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    /// <exception cref="BadInputException">The request is refused, and nothing was changed.</exception>
    public Task<UserReply> AnswerAsync(IUserRequest request) => request switch
    {
        ControlRequest control => ControlAsync(control),
        SweepRequest sweep => SubmitAsync(sweep),
        CancelRequest(var name) => OrderAsync(new Cancel(name), $"{name} is cancelled. Its data stay where they are"),
        RemoveRequest(var name) => RemoveAsync(name),
        PriorityRequest(var name, var priority) =>
            OrderAsync(new SetPriority(name, priority, WallClock), $"{name} has priority {priority}"),
        ForgetRequest(var address) => ForgetAsync(address),
        _ => throw new ArgumentOutOfRangeException(nameof(request)),
    };

    private async Task<UserReply> OrderAsync(IOrder asked, params string[] done) =>
        await order(asked) is { } refusal ? throw new BadInputException(refusal) : new UserReply(done, []);

    private async Task<UserReply> RemoveAsync(string name)
    {
        var done = $"{name} is removed. Every node deletes its data as soon as it hears of that";
        var reply = await OrderAsync(new Remove(name), done);
        return (home as PoolHome)?.FailureToDelete(name) is { } failure ? new UserReply([], [failure]) : reply;
    }

    private async Task<UserReply> SubmitAsync(SweepRequest request)
    {
        const int Attempts = 3;
        for (var attempt = 1; ; attempt++)
        {
            var (submit, done) = _submissionCheck.Check(request, WallClock);
            var refusal = await order(submit);
            if (refusal is null)
                return new UserReply(done, []);
            // Another submission came between the check and the order. The next check holds this one against it.
            if (refusal != QueueKeeper.EditedMeanwhile || attempt == Attempts)
                throw new BadInputException(refusal);
        }
    }

    /// <summary>An unknown address is retired too, since another node may have it from its own command line.</summary>
    private Task<UserReply> ForgetAsync(string address)
    {
        if (link is null)
            throw new BadInputException("this process has no --listen, so it knows no other node");
        var retired = $"{address} is retired: no node will dial it again";
        var known = home.Peers;
        if (known.Contains(address))
            return OrderAsync(new Retire(address), retired);
        var list = string.Join(", ", known.DefaultIfEmpty("none"));
        return OrderAsync(new Retire(address), $"warning: this node has never heard of {address}. It knows: {list}", retired);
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
        var missesPeers = request.IsForAll && link is not null && island is null && home.Peers.Length > 0;

        var targets = request.IsForAll ? members : [request.Node ?? node.Name];
        var faults =
            await Task.WhenAll(targets.Select(target => target == node.Name ? order(control) : SendAsync(target, control)));
        var done = new List<string>();
        var failures = new List<string>();
        foreach (var (target, fault) in targets.Zip(faults))
        {
            if (fault is null)
                done.Add($"{(link is null ? "the process" : target)} {EffectOf(control, target)}");
            else
                failures.Add($"{target} was not reached: {fault}");
        }
        if (missesPeers)
        {
            failures.Add(
                $"no other node was reached, since {node.Name} was still looking for them: give the command on one that is up");
        }
        return new UserReply([.. done], [.. failures]);
    }

    private string EffectOf(Control control, string target) => control.Kind switch
    {
        ControlKind.Stop => "has saved and stopped",
        ControlKind.Pause => "is paused",
        ControlKind.Resume when target == node.Name && !isWorkingTime() => "is resumed, but waits for its --hours to begin",
        ControlKind.Resume => "is resumed",
        _ => control.Workers == 1 ? "has 1 worker" : $"has {control.Workers} workers",
    };

    /// <summary>Returns when the other node has obeyed, with null, or with why it was not reached.</summary>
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
}
