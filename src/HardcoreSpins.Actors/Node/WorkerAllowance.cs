namespace HardcoreSpins.Actors;

/// <summary>How many workers this node may use now, after its hours and all that users have asked.</summary>
internal sealed class WorkerAllowance(int workers, Action<ICommand> emit)
{
    private TimeSpan? _pausedUntil;
    private bool _isWorkingTime = true;

    public int Workers { get; private set; } = workers;

    public bool IsStopping { get; set; }

    public bool IsPaused => _pausedUntil is not null || !_isWorkingTime;

    public int Allowed => IsStopping || IsPaused ? 0 : Workers;

    public void Obey(Control control, TimeSpan now)
    {
        var (wasPaused, workers) = (_pausedUntil is not null, Workers);
        IsStopping |= control.Kind == ControlKind.Stop;
        Workers = control.Kind == ControlKind.Workers ? control.Workers : Workers;
        _pausedUntil = control.Kind switch
        {
            ControlKind.Pause => now + control.For ?? TimeSpan.MaxValue,
            ControlKind.Resume => null,
            _ => _pausedUntil,
        };
        if (wasPaused != _pausedUntil is not null)
            emit(new Say(Severity.Notice, wasPaused ? "the pause is over" : "paused on request"));
        if (workers != Workers)
            emit(new Say(Severity.Notice, $"workers go from {workers} to {Workers} on request"));
    }

    public void Tick(bool isWorkingTime, TimeSpan now)
    {
        if (now >= _pausedUntil)
            Obey(new Control(ControlKind.Resume), now);
        if (_isWorkingTime != isWorkingTime)
            emit(new Say(Severity.Notice, isWorkingTime ? "its hours have begun" : "paused until its hours begin"));
        _isWorkingTime = isWorkingTime;
    }
}
