using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>Keeps this node's store a full copy: it follows every colleague's store, and supplies every colleague.</summary>
internal sealed class ReplicatorActor : TickingActor
{
    private const int PatienceTicks = 4;

    private readonly Session _session;
    private readonly Dictionary<string, Peer> _peers = [];
    private readonly List<(Fetch Fetch, IActorRef Point)> _fetches = [];
    private readonly CopyPace _pace;
    private IActorRef? _leaver;

    public ReplicatorActor(Session session) : base(session.Timing.Tick)
    {
        (_session, _pace) = (session, new CopyPace(session.Timing));
        Handle<Colleagues>(Regroup);
        Handle<Restarted>(restarted => Renew(restarted.Node));
        Handle<From>(Hear);
        Handle<Fetch>(Hurry);
        Handle<AwaitCopies>(_ => _leaver = Sender);
        Handle<Tick>(_ => Age());
    }

    private ChainStore Store => _session.Store.Chains;

    protected override void PostStop()
    {
        foreach (var peer in _peers.Values)
            peer.Dispose();
    }

    private void Handle<T>(Action<T> handle) => Receive<T>(message =>
    {
        handle(message);
        Advance();
    });

    private void Regroup(Colleagues now)
    {
        foreach (var name in _peers.Keys.Except(now.Nodes).ToList())
        {
            _peers[name].Dispose();
            _peers.Remove(name);
        }
        foreach (var name in now.Nodes.Where(name => name != _session.Name && !_peers.ContainsKey(name)))
            _peers[name] = NewPeer(name);
    }

    private void Renew(string name)
    {
        if (!_peers.TryGetValue(name, out var old))
            return;
        old.Dispose();
        _peers[name] = NewPeer(name);
    }

    private Peer NewPeer(string name) => new(new Supplier(Store), new Follower(Store, chain =>
        _session.Events.Add(Severity.Error, $"the bins of {chain} on {_session.Name} differ from those on {name}")));

    private void Hear(From from)
    {
        if (!_peers.TryGetValue(from.Node, out var peer))
            return;
        peer.SilentTicks = 0;
        switch (from.Message)
        {
            case NodeReport report:
                peer.Follower.PeerIsAt(report.StoreVersion);
                peer.Running = [.. report.Running.Select(lease => lease.Chain)];
                peer.AwaitsReceipt = peer.IsLeaving = report.IsLeaving;
                break;
            case ChangesRequest request:
                _session.Send(from.Node, peer.Supplier.Answer(request));
                break;
            case PullRequest request:
                _session.Send(from.Node, peer.Supplier.Answer(request));
                break;
            case Changes changes:
                peer.Follower.Take(changes);
                break;
            case PullReply reply when reply.Deliveries.All(FitsTheSweep):
                peer.Follower.Take(reply);
                Array.ForEach(reply.Deliveries, _pace.Copied);
                break;
            case CaughtUp receipt:
                peer.HasCopied = Math.Max(peer.HasCopied, receipt.Version);
                break;
            default:
                _session.Events.AddSparingly(Severity.Warning, $"refused malformed bins from {from.Node}");
                break;
        }
    }

    private bool FitsTheSweep(Delivery delivery) =>
        !_session.Chains.TryGetValue(delivery.State.Chain, out var plan)
        || delivery.Runs.All(run => run.Means.All(means => sizeof(double) * means.Length == plan.Cost.BinBytes));

    private void Hurry(Fetch fetch)
    {
        _peers.GetValueOrDefault(fetch.Holder)?.Follower.Hurry(fetch.State);
        _fetches.Add((fetch, Sender));
    }

    private void Age()
    {
        _pace.Tick();
        foreach (var peer in _peers.Values)
        {
            peer.SilentTicks++;
            if (++peer.WaitedTicks > PatienceTicks)
                peer.Follower.TimeOut();
        }
    }

    private void Advance()
    {
        foreach (var (name, peer) in _peers)
        {
            if (peer.Follower.NextRequest(CanWait) is { } request)
            {
                _session.Send(name, request);
                peer.WaitedTicks = 0;
            }
            if (peer.AwaitsReceipt && peer.Follower.IsCaughtUp)
            {
                _session.Send(name, new CaughtUp(peer.Follower.Seen));
                peer.AwaitsReceipt = false;
            }
        }
        foreach (var ended in _fetches.Where(waiting => !IsUnderWay(waiting.Fetch.State)).ToList())
        {
            ended.Point.Tell(new Done());
            _fetches.Remove(ended);
        }
        if (_leaver is not null && _peers.Values.All(peer => peer.IsLevelWith(Store.Version)))
        {
            _leaver.Tell(new Done());
            _leaver = null;
        }
    }

    private bool CanWait(ChainId chain) =>
        _peers.Values.Any(peer => peer.IsSending(chain)) || (_pace.IsResting(chain) && !IsUrgent(chain));

    // Target errors are judged by the supervisor's copy, and all work beyond the stopping bin is wasted.
    private bool IsUrgent(ChainId chain) =>
        _leaver is not null
        || _session.Chains.GetValueOrDefault(chain)?.Point.TargetErrors.Count > 0
        || _fetches.Exists(waiting => waiting.Fetch.State.Chain == chain)
        || !_peers.Values.Any(peer => !peer.IsSilent && peer.Running?.Contains(chain) == true);

    /// <summary>A worker does not wait for a silent node: it starts from the copy that it has.</summary>
    private bool IsUnderWay(ChainState state) =>
        state.IsAheadOf(Store[state.Chain]) && _peers.Values.Any(peer => !peer.IsSilent && peer.Follower.Wants(state.Chain));

    private sealed record Peer(Supplier Supplier, Follower Follower) : IDisposable
    {
        /// <summary>Null until it has reported.</summary>
        public HashSet<ChainId>? Running { get; set; }

        public bool IsLeaving { get; set; }

        /// <summary>It is leaving, and wants to hear that its data is safe here.</summary>
        public bool AwaitsReceipt { get; set; }

        /// <summary>The version of this node's store that it is known to hold.</summary>
        public long HasCopied { get; set; }

        public int WaitedTicks { get; set; }

        public int SilentTicks { get; set; }

        public bool IsSilent => SilentTicks > KnownNode.SilenceTicks;

        // A leaving peer that has fallen silent will send no receipt: it is gone, and its farewell was lost.
        public bool IsLevelWith(long version) =>
            Running is not null && Follower.IsCaughtUp && (HasCopied >= version || (IsLeaving && IsSilent));

        public bool IsSending(ChainId chain) => !IsSilent && WaitedTicks <= PatienceTicks && Follower.IsPulling(chain);

        public void Dispose()
        {
            Supplier.Dispose();
            Follower.Dispose();
        }
    }
}
