namespace HardcoreSpins;

/// <summary>How a chain moves its spins.</summary>
public enum Update
{
    /// <summary>Reflect moves mixed with overrelaxation sweeps: the cheapest way to an error bar.</summary>
    Hybrid,

    /// <summary>The paper's algorithm and step.</summary>
    Reflect,
}

/// <summary>The configuration from which a chain begins.</summary>
public enum Start
{
    /// <summary>Random spins from a range so narrow that any two may be neighbours.</summary>
    Ideal,

    /// <summary>
    /// Random spins, relaxed until they keep the constraint. If that fails, the chain begins in an ideal state.
    /// </summary>
    Disordered,

    /// <summary>Perfect order.</summary>
    Aligned,
}

/// <summary>
/// What is measured besides the standard observables, as one bit for each measurement. A measurement needs no member here:
/// <see cref="MeasureNames.Named"/> gives the bit of any.
/// </summary>
[Flags]
public enum Measure
{
    None = 0,
    Correlation = 1,
    Clusters = 2,
    Bonds = 4,
    Heights = 8,
    Vortices = 16,
    Gradients = 32,
    Percolation = 64,
}

/// <summary>Everything besides the seed and the point that decides what a chain's bins hold.</summary>
/// <param name="Step">
/// What one step does. A run stores it, so that retuning <see cref="StepPlan.For"/> cannot change that run.
/// </param>
public sealed record Schedule(Update Update, StepPlan Step)
{
    /// <summary>The user's own number of moves a step, or null where <see cref="Step"/> holds the default.</summary>
    public int? MovesPerStep { get; init; }

    /// <summary>Steps before the first measurement.</summary>
    public long Thermalization { get; init; } = 10_000;

    /// <summary>Steps a bin. Each ends with a measurement.</summary>
    public int BinSize { get; init; } = 100;

    public Start Start { get; init; } = Start.Ideal;

    public Measure Measure { get; init; } = Measure.None;

    /// <summary>The default schedule of a point; change the rest with a <c>with</c> expression.</summary>
    public static Schedule For(Point point, Update update = Update.Hybrid, int? movesPerStep = null) =>
        new(update, StepPlan.For(point, update, movesPerStep)) { MovesPerStep = movesPerStep };

    internal void Validate()
    {
        if (Thermalization < 0 || BinSize < 1 || Step.Moves < 1 || Step.Sweeps < 0 || Step.AimedMoves < 0)
            throw new ModelException("a schedule needs at least one move a step and one step a bin, and no negative count");
    }
}
