namespace HardcoreSpins;

/// <summary>What a kernel needs for one point, for forecasts. Times are nanoseconds on a recent x86 core.</summary>
/// <param name="SpinBytes">Of one spin in a checkpoint.</param>
/// <param name="MemoryBytes">Of one lattice, with its tables and scratch space.</param>
/// <param name="PerPocketSite">The time for each spin of a cluster that is found site by site.</param>
/// <param name="PerFloodedSite">The time for each spin of a large cluster, which is found on bits.</param>
/// <param name="PerSweptSite">The time for each site of an overrelaxation sweep.</param>
/// <param name="PerMeasuredSite">The time for each site of a measurement.</param>
internal readonly record struct KernelCosts(
    long SpinBytes, long MemoryBytes, double PerPocketSite, double PerFloodedSite, double PerSweptSite, double PerMeasuredSite);
