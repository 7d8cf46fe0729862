namespace HardcoreSpins;

/// <summary>
/// Whether the moves reach all of a point's configurations. They provably do for every model but a frustrated one. There, a point
/// is doubted outright where the moves are known or likely to fail, and otherwise tested against a rival start.
/// </summary>
internal static class Ergodicity
{
    /// <summary>Whether no length of run would show that the results are right.</summary>
    public static bool IsDoubted(Model model)
    {
        if (!model.IsFrustrated || IsProven(model))
            return false;

        // Without a known pattern, nothing says which other start could show up a class that the moves miss.
        if (!model.HasThreeSublattices)
            return true;

        // Below π/2 no triangle of XY spins can unwind, and patterns of chiralities are left to moves that miss some of them.
        var hasLockedPatterns = model.IsXY && model.DeltaOverPi <= 0.5 && model.Geometry.Colourings.Count > 1;
        return model.IsClock || hasLockedPatterns;
    }

    /// <summary>
    /// A start that the moves may find hard to reach from the usual one, and that may matter: another ordered pattern, and on a
    /// strip a twist of one turn along it. A disordered start may itself be the trap, so any order is its rival. Null where there
    /// is nothing to test.
    /// </summary>
    public static OrderedState? RivalOf(Point point, Start start)
    {
        var model = point.Model;
        var size = point.Size;
        if (!model.IsFrustrated || IsProven(model) || IsDoubted(model))
            return null;

        // On a torus that is nearly square, a twist that stiff spins cannot shed is too improbable to count.
        var longer = Math.Max(size.Width, size.Length);
        var isStrip = longer > 2 * Math.Min(size.Width, size.Length);
        var hasRoomForTwist = 2.0 / longer < model.RoomOverPi - 1e-6;
        var colourings = model.Geometry.Colourings;
        if (isStrip && hasRoomForTwist)
            return new(colourings[^1], TurnsPerCell: size.Width > size.Length ? (1.0 / longer, 0) : (0, 1.0 / longer));
        if (colourings.Count > 1 || start == Start.Disordered)
            return new(colourings[^1]);
        return null;
    }

    // If z + 1 spins together cannot forbid every state, the z neighbours of any spin can step aside to let it take any state.
    // A neighbour forbids at most the share 1 − Δ/π of all states, and single-spin steps are among the reflect moves.
    private static bool IsProven(Model model) => model.IsClock
        ? (model.Geometry.MostNeighbours + 1) * (model.N - model.PPrime) < model.N
        : (model.Geometry.MostNeighbours + 1) * (1 - model.DeltaOverPi) < 1;
}
