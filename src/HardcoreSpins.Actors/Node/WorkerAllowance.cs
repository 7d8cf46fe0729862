namespace HardcoreSpins.Actors;

/// <summary>How many workers this node may use now, after its hours and all that users have asked.</summary>
internal sealed class WorkerAllowance(int workers, Action<ICommand> emit)
{
    /// <summary>Null unless a user has paused the node. A pause without an end has the largest time there is.</summary>
    private TimeSpan? _pausedUntil;

    private bool _isWorkingTime = true;

    /// <summary>As the user has set them, whether or not they may work now.</summary>
    public int Workers { get; private set; } = workers;

    /// <summary>The node closes its sweeps and exits. Nothing takes that back.</summary>
    public bool IsStopping { get; set; }

    public bool IsPaused => _pausedUntil is not null || !_isWorkingTime;

    public int Allowed => IsStopping || IsPaused ? 0 : Workers;

    public void Obey(Control control, TimeSpan now)
    {
        switch (control.Kind)
        {
            case ControlKind.Stop:
                IsStopping = true;
                break;
            case ControlKind.Pause:
                if (_pausedUntil is null)
                    emit(new Say(Severity.Notice, "paused on request"));
                _pausedUntil = control.For is { } length ? now + length : TimeSpan.MaxValue;
                break;
            case ControlKind.Resume:
                Resume();
                break;
            case ControlKind.Workers when control.Workers != Workers:
                emit(new Say(Severity.Notice, $"workers go from {Workers} to {control.Workers} on request"));
                Workers = control.Workers;
                break;
        }
    }

    public void Tick(bool isWorkingTime, TimeSpan now)
    {
        if (now >= _pausedUntil)
            Resume();
        if (_isWorkingTime != isWorkingTime)
            emit(new Say(Severity.Notice, isWorkingTime ? "its hours have begun" : "paused until its hours begin"));
        _isWorkingTime = isWorkingTime;
    }

    private void Resume()
    {
        if (_pausedUntil is not null)
            emit(new Say(Severity.Notice, "the pause is over"));
        _pausedUntil = null;
    }
}
