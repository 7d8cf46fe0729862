using System.Diagnostics;
using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>
/// Turns messages into the events of the <see cref="Rejoiner"/>, and its commands into calls and changes of life.
/// </summary>
internal sealed class LinkActor : TickingActor
{
    private readonly Rejoiner _rejoiner;
    private readonly Link _link;
    private readonly EventLog _events;
    private readonly IActorRef _keeper;
    private readonly Action<IEvent> _tellNode;
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly HashSet<string> _versionsMet = [Product.Version];

    // Akka's Self may be read only while a message is handled, and other threads need it.
    private readonly IActorRef _self;

    /// <param name="keeper">The <see cref="HomeActor"/>.</param>
    public LinkActor(Rejoiner rejoiner, Timing timing, Link link, EventLog events, IActorRef keeper, Action<IEvent> tellNode)
        : base(timing.Tick, cause => tellNode(new Abort(cause)))
    {
        _rejoiner = rejoiner;
        _link = link;
        _events = events;
        _keeper = keeper;
        _tellNode = tellNode;
        _self = Self;
        link.Handshake.Greeted = greeting => _self.Tell(new Greeted(greeting), ActorRefs.NoSender);
        link.Listen();
        Receive<Akka.Actor.Status.Failure>(failure => Fail(failure.Cause));
        Receive<IEvent>(Handle);
    }

    private void Handle(IEvent happened)
    {
        switch (happened)
        {
            case Viewed viewed:
                _link.Admit(viewed.View);
                break;
            case Greeted greeted:
                RecordVersion(greeted.Greeting);
                break;
            case Answered { Greeting: { } greeting }:
                RecordVersion(greeting);
                break;
        }
        foreach (var command in _rejoiner.Decide(happened, _clock.Elapsed))
            Execute(command);
        // The node waits for this answer, so that its farewells are sent before it closes the port.
        if (happened is Leave)
            Sender.Tell(happened);
    }

    private void RecordVersion(Greeting peer)
    {
        if (_versionsMet.Add(peer.Version))
            _keeper.Tell(new VersionMet(peer.Version));
    }

    private void Execute(ICommand command)
    {
        switch (command)
        {
            case Send send:
                _link.Send(send);
                break;
            case Call(var address):
                Task.Run(() => CallAsync(address)).PipeTo(_self);
                break;
            case StartLife(var life):
                _link.ChangeLifeAsync(life, Route).PipeTo(_self, success: () => new Started(life));
                break;
            case Join(var address):
                _link.Membership?.Join(address);
                break;
            case Down down:
                _link.Membership?.Down(down);
                break;
            case Introduce(var identity):
                _link.Handshake.Identity = identity;
                break;
            case Remember:
                _keeper.Tell(command);
                break;
            case Say say:
                _events.Add(say);
                break;
            case Pass(var passed):
                _tellNode(passed);
                break;
        }
    }

    /// <summary>Hands on what comes from the cluster's actor system. It runs on that system's threads.</summary>
    private void Route(IEvent happened)
    {
        if (happened is Envelope { Message: not IIslandMessage })
            _tellNode(happened);
        else
            _self.Tell(happened, ActorRefs.NoSender);
    }

    private async Task<Answered> CallAsync(string address)
    {
        try
        {
            var (answer, queue) = await _link.Handshake.ProbeAsync(NodeAddress.Parse(address), _link.Closing);
            if (queue is not null)
                _tellNode(new QueueHeard(answer.Address, queue, answer.QueueHash!.Value));
            return new Answered(address, answer);
        }
        catch (RefusalException refusal)
        {
            return new Answered(address, Greeting: null, Refusal: refusal.Message);
        }
        catch (Exception fault) when (Connection.IsFault(fault))
        {
            return new Answered(address, Greeting: null, Fault: Connection.Describe(fault));
        }
    }
}
