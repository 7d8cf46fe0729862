namespace HardcoreSpins.Simulator;

/// <summary>
/// Gigabit links through one switch. As with Akka.Remote, messages between two nodes may be lost but keep their order.
/// </summary>
internal sealed class Network(World world)
{
    private const double BytesPerSecond = 117e6;
    private const double Latency = 0.0003;
    private static readonly double CallPatience = Timing.CallPatience.TotalSeconds;

    private readonly Dictionary<int, double> _lastArrival = [];

    /// <summary>Each drops the packets from some machines to some others.</summary>
    public List<Func<Machine, Machine, bool>> Cuts { get; } = [];

    /// <summary>When the last call or message arrives that a fault has delayed.</summary>
    public double LateUntil { get; private set; }

    /// <summary>When the last unanswered call is given up. Until then its caller makes no other to that address.</summary>
    public double CallsHangUntil { get; private set; }

    /// <summary>Loses all messages of some kind.</summary>
    public Func<IPeerMessage, bool> Loses { get; set; } = _ => false;

    public bool Carries(Machine from, Machine to)
    {
        foreach (var cut in Cuts)
        {
            if (cut(from, to))
                return false;
        }
        return true;
    }

    /// <summary>Whether a question to this machine gets an answer.</summary>
    public bool Connects(Machine from, Machine to) =>
        to.Process is { IsFrozen: false } && Carries(from, to) && Carries(to, from);

    public void Send(NodeProcess sender, Send send)
    {
        var (from, to, life) = (sender.Machine, world[send.To], sender.Life);
        if (life?.Admits(to) != true || !Carries(from, to) || to.Process is not { } receiver || Loses(send.Message))
            return;
        var envelope = new Envelope(from.Name, send.SweepHash, send.Message);
        if (!world.Catalogue.HasFullCheckpoints && world.Chance(0.002))
            envelope = Envelope.FromBytes(envelope.ToBytes());
        if (from.Loss + to.Loss > 0 && world.Chance(from.Loss + to.Loss))
            return;

        var (bytes, checkpointBytes) = Weigh(send.Message);
        var seconds = bytes / BytesPerSecond;
        from.UplinkFreeAt = Math.Max(from.UplinkFreeAt, world.Now) + seconds;
        to.DownlinkFreeAt = Math.Max(to.DownlinkFreeAt, world.Now) + seconds;
        (from.BytesSent, to.BytesReceived) = (from.BytesSent + bytes, to.BytesReceived + bytes);
        to.CheckpointBytesReceived += checkpointBytes;
        var pair = from.Number << 16 | to.Number;
        var arrival = _lastArrival[pair] = Math.Max(
            _lastArrival.GetValueOrDefault(pair), Math.Max(from.UplinkFreeAt, to.DownlinkFreeAt) + Delay(from, to));
        receiver.At(arrival, () =>
        {
            if (receiver.Life?.Hears(life) == true)
                receiver.Receive(envelope);
        });
    }

    /// <summary>What the two handshakes do.</summary>
    public void Call(NodeProcess caller, string address)
    {
        var (from, to, own) = (caller.Machine, world[address], caller.Identity);
        if (!Connects(from, to) || world.Chance(from.Loss + to.Loss))
        {
            var isRefused = to is { Process: null, IsPowered: true } && Carries(from, to) && Carries(to, from);
            if (!isRefused)
                CallsHangUntil = world.Now + CallPatience;
            caller.After(
                isRefused ? Latency : CallPatience, () => caller.Rejoin(new Answered(address, null, Fault: "no answer")));
            return;
        }
        var called = to.Process!;
        world.After(Delay(from, to, trips: 4), () =>
        {
            var theirs = called.Identity;
            var answer = theirs.Greeting with { Refusal = theirs.ObjectionTo(own.Greeting) };
            if (answer.Refusal is null)
                called.After(0, () => called.Rejoin(new Greeted(own.Greeting)));
            caller.After(Delay(from, to), () =>
            {
                var refusal = own.RefusalIn(answer);
                if (refusal is null && answer.IsNewsTo(own.Greeting))
                    caller.Decide(
                        new QueueHeard(address, theirs.Queue!.Except(own.Queue?.Stamps ?? []), answer.QueueHash!.Value));
                caller.Rejoin(new Answered(address, refusal is null ? answer : null, refusal));
            });
        });
    }

    private double Delay(Machine from, Machine to, int trips = 1)
    {
        if (from.Lag + to.Lag == 0)
            return trips * Latency;
        var seconds = trips * (Latency + world.Between(0, from.Lag + to.Lag));
        LateUntil = Math.Max(LateUntil, world.Now + seconds);
        return seconds;
    }

    /// <summary>Roughly its size in MessagePack, with the headers of Akka, TLS and TCP.</summary>
    private (long Bytes, long OfCheckpoints) Weigh(IPeerMessage message)
    {
        const int Header = 250, State = 80, Lease = 50, InventoryLine = 20;
        long parts = 0, bins = 0;
        foreach (var delivery in (message as PullReply)?.Deliveries ?? [])
        {
            parts += delivery.Parts.Length * (long)CheckpointTable.PartBytes;
            foreach (var run in delivery.Runs)
                bins += (long)world.Catalogue.BinWeight * run.Bytes;
        }
        return (Header + parts + bins + message switch
        {
            News news => State * (news.Fresh.Length + news.Other.Length),
            PullRequest request => State * request.Pulls.Length,
            PullReply reply => State * reply.Deliveries.Length,
            NodeReport report => Lease * report.Running.Length + State * report.Parked.Length,
            Grant grant => (State + Lease) * grant.Jobs.Length,
            Inventory inventory => InventoryLine * inventory.Copies.Length,
            Vitals vitals => Lease * (1 + vitals.Running.Length),
            AllVitals all => all.Nodes.Sum(vitals => Lease * (1 + vitals.Running.Length)),
            _ => 0,
        }, parts);
    }
}
