namespace HardcoreSpins.Reports;

/// <summary>The sentences that the captions of cells and of graphs share.</summary>
internal static class SceneCaptions
{
    public const string Sublattices = "The colours are the two sublattices.";

    public static string Missing(Geometry geometry) =>
        geometry.SiteDilution > 0 ? "Hollow sites and dotted bonds are missing." : "Dotted bonds are missing.";
}
