namespace HardcoreSpins;

internal static class ExpectedCluster
{
    public static double Size(Point point) => point.Model.DeltaOverPi > 0.65 && !point.Model.ForbidsDefects ? 10 : 0.3 * point.Size.Sites;
}
