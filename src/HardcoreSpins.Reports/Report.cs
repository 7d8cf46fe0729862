using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>What a report shows, of one run or of several pooled.</summary>
internal sealed record Report(SweepResults Results, Provenance Provenance, bool IsComplete);
