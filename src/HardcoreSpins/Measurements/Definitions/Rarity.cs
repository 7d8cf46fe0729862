namespace HardcoreSpins;

/// <summary>How a column may come to rest on a few events. If it does, its error is doubtful and the point is flagged.</summary>
internal enum Rarity
{
    /// <summary>Every step tells about as much as any other.</summary>
    Never,

    /// <summary>It depends on a random mirror, and near either end of the range of Δ few mirrors cut the lattice.</summary>
    Mirrors,

    /// <summary>It counts defects. Having seen none is exact only if the model forbids them.</summary>
    Defects,

    /// <summary>It counts events, and is taken to be 0 if there were none.</summary>
    Events,

    /// <summary>It is a probability, so either outcome may be the rare one.</summary>
    Outcomes,

    /// <summary>Close to Δ = π, its noise comes from the few sites at which two neighbours forbid the same directions.</summary>
    Overlaps,
}
