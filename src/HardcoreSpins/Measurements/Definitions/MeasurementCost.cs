namespace HardcoreSpins;

/// <summary>
/// What a measurement needs beyond one quick pass over the spins, to within a factor of about two. It serves to plan the work and
/// for <c>--dry-run</c>, and never reaches a result.
/// </summary>
/// <param name="NanosecondsPerSite">In each step.</param>
/// <param name="BytesPerSite">Of memory, while the chain runs.</param>
internal readonly record struct MeasurementCost(double NanosecondsPerSite, long BytesPerSite = 0)
{
    /// <summary>No more than the standard observables take, which is about a nanosecond a site.</summary>
    public static MeasurementCost OnePass => default;

    /// <summary>What an <see cref="IStatefulMeasurement"/> adds to a checkpoint.</summary>
    public long StateBytesPerSite { get; init; }
}
