using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>An actor that reports what it throws. Restarting it, as Akka would, could not mend a full disk or a bug.</summary>
internal abstract class GuardedActor(Action<Exception> fail) : ReceiveActor
{
    public override void AroundPreStart() => Guard(base.AroundPreStart);

    protected override bool AroundReceive(Receive receive, object message)
    {
        Guard(() => base.AroundReceive(receive, message));
        return true;
    }

    protected virtual void Fail(Exception cause) => fail(cause);

    protected void Guard(Action action)
    {
        try
        {
            action();
        }
        catch (Exception thrown)
        {
            Fail(thrown);
        }
    }
}
