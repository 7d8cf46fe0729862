using System.Diagnostics;
using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>
/// Turns messages into the events of the <see cref="Rejoiner"/>, and its commands into calls and changes of life.
/// </summary>
internal sealed class LinkActor : TickingActor
{
    private readonly Link _link;
    private readonly EventLog _events;
    private readonly IActorRef _keeper;
    private readonly Action<IEvent> _tellNode;

    /// <param name="keeper">The <see cref="HomeActor"/>.</param>
    public LinkActor(Rejoiner rejoiner, Timing timing, Link link, EventLog events, IActorRef keeper, Action<IEvent> tellNode)
        : base(timing.Tick, cause => tellNode(new Abort(cause)))
    {
        (_link, _events, _keeper, _tellNode) = (link, events, keeper, tellNode);
        var (clock, self, versions) = (Stopwatch.StartNew(), Self, new HashSet<string> { Product.Version });
        link.Handshake.Greeted = greeting => self.Tell(new Greeted(greeting), ActorRefs.NoSender);
        link.Listen();
        Receive<Akka.Actor.Status.Failure>(failure => Fail(failure.Cause));
        Receive<IEvent>(happened =>
        {
            if (happened is Viewed viewed)
                link.Admit(viewed.View);
            if (((happened as Greeted)?.Greeting ?? (happened as Answered)?.Greeting) is { } peer && versions.Add(peer.Version))
                keeper.Tell(new VersionMet(peer.Version));
            Array.ForEach(rejoiner.Decide(happened, clock.Elapsed), Execute);
            if (happened is Leave)
                Sender.Tell(happened);
        });
    }

    private void Execute(ICommand command)
    {
        var self = Self;
        switch (command)
        {
            case Send send:
                _link.Send(send);
                break;
            case Call(var address):
                Task.Run(() => CallAsync(address)).PipeTo(self);
                break;
            case StartLife(var life):
                _link.ChangeLifeAsync(life, Route).PipeTo(self, success: () => new Started(life));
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

        void Route(IEvent happened)
        {
            if (happened is Envelope { Message: not IIslandMessage })
                _tellNode(happened);
            else
                self.Tell(happened, ActorRefs.NoSender);
        }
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
            return new Answered(address, null, Refusal: refusal.Message);
        }
        catch (Exception fault) when (Connection.IsFault(fault))
        {
            return new Answered(address, null, Fault: Connection.Describe(fault));
        }
    }
}
