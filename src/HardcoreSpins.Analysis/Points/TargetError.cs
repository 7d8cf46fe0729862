namespace HardcoreSpins.Analysis;

/// <summary>The error at which an observable is known well enough.</summary>
/// <param name="Observable">One of <see cref="Observables.MeasuredAt"/>.</param>
/// <param name="IsRelative">Whether <paramref name="Error"/> is a fraction of the value: 0.1% is 0.001.</param>
public sealed record TargetError(string Observable, double Error, bool IsRelative)
{
    public bool IsMetBy(Estimate estimate) => estimate.Error <= (IsRelative ? Error * Math.Abs(estimate.Value) : Error);
}
