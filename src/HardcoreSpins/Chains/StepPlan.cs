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
    public static StepPlan For(Point point, Update update, int? moves = null) => DefaultStep.Newest(point, update, moves);
}
