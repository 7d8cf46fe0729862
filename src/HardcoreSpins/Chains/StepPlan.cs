namespace HardcoreSpins;

/// <summary>
/// The work between two measurements. The counts are fixed: a count that depended on the clusters would bias averages.
/// </summary>
/// <param name="Moves">The paper's reflect moves, about axes from all directions. Only their clusters are measured.</param>
/// <param name="Sweeps">Overrelaxation sweeps, spread evenly between the moves.</param>
/// <param name="ClusterEstimators">Whether χ and F come from the clusters instead of the magnetisation.</param>
/// <param name="AimedMoves">Further moves, about axes near their first spin: see <see cref="Lattice.ReflectAimed"/>.</param>
public sealed record StepPlan(int Moves, int Sweeps = 0, bool ClusterEstimators = false, int AimedMoves = 0)
{
    /// <summary>
    /// Whether XY spins on the square lattice are measured in single precision, which is twice as fast. One measurement is
    /// then off by up to 2·10⁻⁶ of the value for aligned spins, but their mean is not. The spins move as they would without it.
    /// </summary>
    public bool SinglePrecision { get; init; }

    /// <summary>The default step of an update, which depends on the model and the size alone.</summary>
    /// <param name="moves">Replaces the default number of moves.</param>
    public static StepPlan For(Point point, Update update, int? moves = null)
    {
        var plan = update == Update.Hybrid ? HybridTuning.For(point) : new(PapersMoves(point.Sites));
        return plan with { Moves = moves ?? plan.Moves, SinglePrecision = SuitsSinglePrecision(point) };
    }

    // The neighbour correlation scatters by about (Δ/π)²/√V. Single precision adds 10⁻⁶ to that, which must not widen its error.
    private static bool SuitsSinglePrecision(Point point)
    {
        var delta = point.Model.DeltaOverPi;
        var scattersEnough = delta >= 0.02 && delta * delta >= 5e-6 * Math.Sqrt(point.Sites);
        return scattersEnough && Kernel.For(point).CanMeasureInSinglePrecision(point.Model);
    }

    // round(8·√(L/8)), with L = √V for any shape and lattice.
    private static int PapersMoves(int sites) => (int)Math.Round(Math.Sqrt(8 * Math.Sqrt(sites)));
}
