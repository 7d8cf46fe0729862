using Akka.Actor;

namespace HardcoreSpins.Actors;

/// <summary>An actor that gets a <see cref="Tick"/> at once and then at intervals.</summary>
internal abstract class TickingActor(TimeSpan interval, Action<Exception> fail) : GuardedActor(fail), IWithTimers
{
    /// <summary>Akka sets this before the actor starts.</summary>
    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        Self.Tell(Tick.Instance);
        Timers.StartPeriodicTimer(nameof(Tick), Tick.Instance, interval);
    }
}
