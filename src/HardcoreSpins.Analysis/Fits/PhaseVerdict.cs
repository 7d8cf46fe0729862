using static HardcoreSpins.Elementary;

namespace HardcoreSpins.Analysis;

/// <summary>
/// A model's phase. The χ² of a power law cannot say: precise critical data fail it through their corrections to scaling, and
/// noisy paramagnetic data pass. ξ/L can: it falls with L in a paramagnet, grows under long-range order, and in a critical phase
/// with vortices stays above its value at the Kosterlitz-Thouless transition.
/// </summary>
internal static class PhaseVerdict
{
    private const double Sigmas = 3;

    // Below this size, lattice corrections to ξ/L are as large as the margins below.
    public const int SmallestSize = 8;

    // On the critical line ξ/L at finite L lies within this of its limit, so closer data cannot tell the side.
    private const double Margin = 0.01;

    // From this size on, the Gaussian field on the same lattice has all that matters of those corrections.
    private const int GaussianSize = 64;

    // Every transition of these spins has its ξ/L well between these.
    private const double ShortRange = 0.35;
    private const double LongRange = 1;

    // In three dimensions, corrections to scaling move ln ξ/L at the transition by less than this between two sizes.
    private const double Drift = 0.05;

    // In the plane, the lattice alone moves it by less than this over L².
    private const double PlaneDrift = 2;

    /// <param name="squares">The points with equal sides, by size.</param>
    public static Phase Of(Model model, PointResult[] squares)
    {
        // Frustrated spins may order in a pattern that the observables do not see.
        if (model.IsFrustrated)
            return Phase.Unknown;
        if (model.PPrime == 1)
            return Phase.Ordered;

        var system = SpinSystem.Of(model);
        var sizes = UsableSizes(squares);
        // Few states can lock into order, or pass through further phases. Only on the square lattice is it known when.
        if (model.IsClock && system != SpinSystem.SquareXY)
            return Largest(sizes, point => IsShortRanged(point) ? Phase.Paramagnetic : Phase.Unknown);
        if (!system.HasVortexTransition)
            return ByGrowth(system, squares);

        // A height model has no vortices to unbind, so it stays critical even at η > 1/4.
        if (model.ForbidsDefects)
            return squares.Any(point => point.Bins > 0) ? Phase.Critical : Phase.Unknown;
        var phase = Largest(sizes, ByStiffness);
        return phase == Phase.Critical && sizes.Any(IsTooSoft) ? Phase.Unknown : phase;
    }

    /// <summary>Whether a critical model is so stiff that no larger size could overturn the verdict.</summary>
    public static bool IsSurelyCritical(ModelResult result) =>
        result.Phase == Phase.Critical && (result.Model.ForbidsDefects || result.Points.Any(IsStifferThanAnyTransition));

    /// <summary>A sound fit of the transition decides where a model's own sizes leave doubt.</summary>
    public static ModelResult Beside(Transition transition, ModelResult result)
    {
        if (transition is not { DeltaOverPi: { } critical, SystematicError: { } systematic, Bias: "" })
            return result;
        var isInDoubt = result is { Phase: Phase.Unknown } or { Phase: Phase.Critical, IsPhaseSure: false };
        if (!isInDoubt || result.Model.IsClock || !result.Points.Any(point => point.IsSampled))
            return result;
        var below = transition.System.HasVortexTransition ? Phase.Critical : Phase.Ordered;
        return Side(critical.Widened(systematic), result.Model.DeltaOverPi) switch
        {
            > 0 => result with { Phase = below, IsPhaseSure = true },
            < 0 => result with { Phase = Phase.Paramagnetic },
            _ => result with { Phase = Phase.Unknown },
        };
    }

    private static bool IsStifferThanAnyTransition(PointResult point)
    {
        var size = point.Point.Size;
        if (!point.IsSampled || !size.IsSquare || size.Length < SmallestSize)
            return false;
        return Side(point.XiOverL, Universal.XiOverLOn(point.Point.Model.Geometry) + Universal.MostExcess(size.Length)) > 0;
    }

    /// <summary>The points that can tell of a phase, the largest first.</summary>
    private static PointResult[] UsableSizes(PointResult[] squares) =>
        [.. squares.Where(point => point.IsSampled && point.Point.Size.Length >= SmallestSize).Reverse()];

    // The largest size that can tell decides.
    private static Phase Largest(PointResult[] sizes, Func<PointResult, Phase> judge) =>
        sizes.Select(judge).FirstOrDefault(phase => phase != Phase.Unknown);

    private static Phase ByStiffness(PointResult point)
    {
        var geometry = point.Point.Model.Geometry;
        return Side(point.XiOverL, Universal.XiOverLOn(geometry) - Margin) switch
        {
            > 0 => Phase.Critical,
            < 0 => Phase.Paramagnetic,
            // Deep in the paramagnet ξ drowns in noise, but U is far below its critical value.
            _ => Side(point.Binder, Universal.BinderOn(geometry) - Margin) < 0 ? Phase.Paramagnetic : Phase.Unknown,
        };
    }

    /// <summary>Whether ξ/L is clearly below the least of a critical phase, with and without the lattice's correction.</summary>
    private static bool IsTooSoft(PointResult point)
    {
        var size = point.Point.Size.Length;
        var geometry = point.Point.Model.Geometry;
        return size >= GaussianSize
            && Side(point.XiOverL, Universal.XiOverLOn(geometry)) < 0
            && Side(point.XiOverL, GaussianTheory.XiOverL(geometry, Universal.Stiffness, size)) < 0;
    }

    /// <summary>For a system without a critical phase. In the plane it has no ordered one either.</summary>
    public static Phase ByGrowth(SpinSystem system, PointResult[] squares)
    {
        var canOrder = system.HasOrderingTransition;
        var sizes = UsableSizes(squares);
        var byOneSize = Largest(sizes, ByRange);
        if (byOneSize != Phase.Unknown)
            return byOneSize;
        Datum[] xi = [.. ModelFits.Data(sizes, Observables.XiOverL)];
        return xi.Skip(1).Select(small => ByTwoSizes(small, large: xi[0])).FirstOrDefault(phase => phase != Phase.Unknown);

        Phase ByRange(PointResult point)
        {
            if (IsShortRanged(point))
                return Phase.Paramagnetic;
            return canOrder && Side(point.XiOverL, LongRange) > 0 ? Phase.Ordered : Phase.Unknown;
        }

        Phase ByTwoSizes(Datum small, Datum large)
        {
            var growth = new Estimate(Log(large.Y / small.Y), Hypot(large.Error / large.Y, small.Error / small.Y));
            var drift = canOrder ? Drift : PlaneDrift / (small.X * small.X);
            if (Side(growth, -drift) < 0)
                return Phase.Paramagnetic;
            return canOrder && Side(growth, drift) > 0 ? Phase.Ordered : Phase.Unknown;
        }
    }

    private static bool IsShortRanged(PointResult point)
    {
        // U runs from that of a Gaussian magnetisation up to 2/3, and a transition lies in the upper half.
        var components = point.Point.Model.Components;
        var gaussian = 1 - (components + 2) / (3.0 * components);
        return Side(point.XiOverL, ShortRange) < 0 || Side(point.Binder, (2 * gaussian + 2.0 / 3) / 3) < 0;
    }

    /// <summary>1 where an estimate is clearly above a value, −1 where it is clearly below, and else 0.</summary>
    private static int Side(Estimate? estimate, double value) =>
        estimate is (var mean, { } error) && Math.Abs(mean - value) > Sigmas * error ? Math.Sign(mean - value) : 0;
}
