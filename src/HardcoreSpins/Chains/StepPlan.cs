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
    /// <summary>The default step of an update, which depends on the model and the size alone.</summary>
    /// <param name="moves">Replaces the default number of moves.</param>
    public static StepPlan For(Point point, Update update, int? moves = null)
    {
        var plan = update == Update.Hybrid ? HybridTuning.For(point) : new(PapersMoves(point.Sites));
        return plan with { Moves = moves ?? plan.Moves };
    }

    // round(8·√(L/8)), with L = √V for any shape and lattice.
    private static int PapersMoves(int sites) => (int)Math.Round(Math.Sqrt(8 * Math.Sqrt(sites)));
}
