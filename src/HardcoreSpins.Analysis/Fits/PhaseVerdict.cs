namespace HardcoreSpins.Analysis;

/// <summary>
/// Whether a model is critical or paramagnetic. The χ² of a power law cannot say: precise critical data fail it through their
/// corrections to scaling, and noisy paramagnetic data pass. The Kosterlitz-Thouless bound can: where vortices are allowed,
/// a critical phase has η ≤ 1/4 and ξ/L ≥ 0.7507 at large L, and the stiffness only falls as L grows.
/// </summary>
internal static class PhaseVerdict
{
    private const double Sigmas = 3;

    // Below this size, lattice corrections to ξ/L are as large as the margins below.
    private const int SmallestSize = 8;

    // On the critical line ξ/L at finite L lies within this of its limit, so closer data cannot tell the side.
    private const double Margin = 0.01;

    public static Phase Of(Model model, PointResult[] squares)
    {
        if (model.PPrime == 1)
            return Phase.Ordered;

        // A height model has no vortices to unbind, so it stays critical even at η > 1/4.
        if (model.ForbidsDefects)
            return squares.Any(point => point.Bins > 0) ? Phase.Critical : Phase.Unknown;

        // The largest size that can tell decides.
        return squares.Reverse().Where(point => point.Point.Size.Length >= SmallestSize)
            .Select(Judge).FirstOrDefault(phase => phase != Phase.Unknown);
    }

    private static Phase Judge(PointResult point)
    {
        if (point.XiOverL is (var xi, { } error))
        {
            if (xi + Sigmas * error < Universal.XiOverL - Margin)
                return Phase.Paramagnetic;
            if (xi - Sigmas * error > Universal.XiOverL - Margin)
                return Phase.Critical;
        }

        // Deep in the paramagnet ξ drowns in noise, but U is far below its critical value.
        return point.Binder is (var binder, { } binderError) && binder + Sigmas * binderError < Universal.Binder - Margin
            ? Phase.Paramagnetic
            : Phase.Unknown;
    }
}
