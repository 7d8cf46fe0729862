namespace HardcoreSpins.Analysis;

/// <summary>What one point gives to finite-size scaling. ξ/L and χ are held as their logarithms.</summary>
/// <param name="LogXi">Without a ξ/L, U on its <see cref="BinderScale"/> stands in, and is not fitted again.</param>
internal sealed record ScalingDatum(PointResult Source, Measured LogXi, Measured? Binder, Measured? LogChi)
{
    // The error of a noisier ξ/L is no longer that of a straight line, in its logarithm.
    private const double Noisiest = 0.1;

    public double DeltaOverPi => Source.Point.Model.DeltaOverPi;

    public int Size => Source.Point.Size.Length;

    public static ScalingDatum? Of(PointResult point)
    {
        var model = point.Point.Model;
        var hasWaves = SpinSystem.Of(model).HasWaves;
        var binder = Plain(Observables.Binder);
        var stretchedBinder = binder is { } plainBinder ? new BinderScale(model.Components).Stretched(plainBinder) : null;
        return (hasWaves ? Logarithm(Observables.XiOverL) : stretchedBinder) is { Error: < Noisiest } xi
            ? new ScalingDatum(point, xi, hasWaves ? binder : null, Logarithm(Observables.Chi))
            : null;

        Measured? Plain(string name) => point[name] is (var value, > 0 and var error)
            ? new Measured(value, error, point.CorrelationsWithXi.GetValueOrDefault(name))
            {
                Noise = point.SampleNoises.GetValueOrDefault(name),
            }
            : null;

        Measured? Logarithm(string name) => Plain(name) is { Value: > 0 } plain
            ? plain with { Value = Elementary.Log(plain.Value), Error = plain.Error / plain.Value }
            : null;
    }
}

/// <param name="Correlation">Of its noise with that of the same point's ξ/L.</param>
internal readonly record struct Measured(double Value, double Error, double Correlation)
{
    /// <summary>Null without disorder.</summary>
    public SampleNoise? Noise { get; init; }
}
