using static HardcoreSpins.Elementary;

namespace HardcoreSpins.Analysis;

/// <summary>
/// A model's phase. The χ² of a power law cannot say: precise critical data fail it through their corrections to scaling, and
/// noisy paramagnetic data pass. ξ/L can: it falls with L in a paramagnet, grows under long-range order, and in a critical phase
/// with vortices stays above its value at the Kosterlitz-Thouless transition. Those values of ξ/L hold only on a torus of a known
/// shape. On any other the <see cref="Growth"/> of χ decides, with wider margins.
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

    // No critical phase of continuous spins has an η above the first, and no height model one above the second.
    private const double SoftestEta = 0.35;
    private const double SoftestClockEta = 1;

    // The growth of χ tells a phase once it has gone this share of the way from its value at the transition to that phase's.
    private const double TellingShare = 0.5;

    // Locked spins have a ξ/L that grows at least as √L, and critical ones a constant. This power of L lies between.
    private const double LockedGrowth = 0.25;

    // In a smaller graph nearly all sites are a few bonds apart.
    private const int SmallestGraph = 32;

    /// <param name="squares">The points with equal sides, by size.</param>
    public static Phase Of(Model model, PointResult[] squares)
    {
        // Frustrated spins may order in a pattern that the observables do not see.
        if (model.IsFrustrated)
            return Phase.Unknown;
        var geometry = model.Geometry;
        if (model.PPrime == 1 && geometry.IsConnected && !geometry.HasDisorder)
            return Phase.Ordered;

        var system = SpinSystem.Of(model);
        var hasBins = squares.Any(point => point.Bins > 0);
        if (system.IsOneDimensional)
            return hasBins ? Phase.Paramagnetic : Phase.Unknown;
        if (system.WhyNoFit is not null)
            return Phase.Unknown;
        if (model.IsClock && system != SpinSystem.SquareXY)
            return OfClock(system, squares);
        if (!system.HasVortexTransition)
            return ByGrowth(system, squares);

        // A height model has no vortices to unbind, so it stays critical even at η > 1/4.
        if (model.ForbidsDefects)
            return hasBins ? Phase.Critical : Phase.Unknown;
        return system.HasUniversalValues ? ByUniversalValues(system, squares) : ByEta(squares);
    }

    /// <summary>The phase of XY spins in the plane that can have vortices, by η alone. It serves for any shape.</summary>
    public static Phase ByEta(PointResult[] squares) =>
        ByPower(UsableSizes(squares), paramagneticBelow: 2 - SoftestEta, above: 2 - Universal.Eta, Phase.Critical);

    /// <summary>Whether η is so small that no larger size could make XY spins in the plane paramagnetic.</summary>
    public static bool HasBoundVortices(PointResult[] squares) => Growth.ToLargest(UsableSizes(squares)).Take(1)
        .Any(growth => Side(growth.Power, 2 - EtaCrossing.LeastEta(growth.SmallSize)) > 0);

    /// <summary>Whether a critical model is so stiff that no larger size could overturn the verdict.</summary>
    public static bool IsSurelyCritical(ModelResult result)
    {
        if (result.Phase != Phase.Critical)
            return false;
        if (result.Model.ForbidsDefects)
            return true;

        // Close to the percolation threshold ξ/L is long on either side of it.
        return SpinSystem.Of(result.Model).HasUniversalValues && !result.Model.Geometry.IsDiluted
            ? result.Points.Any(IsStifferThanAnyTransition)
            : HasBoundVortices([.. result.Points.Where(point => point.Point.Size.IsSquare)]);
    }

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

    // Few states can lock into order, or pass through further phases. Only on the square lattice is it known when.
    private static Phase OfClock(SpinSystem system, PointResult[] squares)
    {
        var geometry = system.Geometry;
        var sizes = UsableSizes(squares);
        var isShortRanged = geometry.Shape != TorusShape.Other && sizes.Any(IsShortRanged);
        if (isShortRanged)
            return Phase.Paramagnetic;
        if (geometry.IsTuned)
            return Phase.Unknown;
        if (system.HasOrderingTransition)
            return ByOrderingPower(system, sizes);

        // Missing sites add a constant to F, which makes ξ/L grow with L in a critical phase too.
        if (!geometry.IsDiluted && IsLocked(sizes))
            return Phase.Ordered;
        return ByPower(sizes, paramagneticBelow: 2 - SoftestClockEta, above: 2, Phase.Unknown);
    }

    /// <summary>Whether ξ/L is long, and grows as a power of L between the two largest sizes.</summary>
    private static bool IsLocked(PointResult[] sizes) =>
        ModelFits.Data(sizes, Observables.XiOverL).ToArray() is [var large, var small, ..]
        && Side(new Estimate(large.Y, large.Error), LongRange) > 0
        && Side(LogRatio(small, large), LockedGrowth * Log(large.X / small.X)) > 0;

    private static Phase ByUniversalValues(SpinSystem system, PointResult[] squares)
    {
        var sizes = UsableSizes(squares);
        var phase = Largest(sizes, ByStiffness);
        if (phase == Phase.Critical && sizes.Any(IsTooSoft))
            return Phase.Unknown;

        // Without faces it is not known whether vortices fit, and dilution lowers ξ/L at small sizes. So it must also fall.
        var isInDoubt = phase == Phase.Paramagnetic && system.Geometry.Faces.Count == 0;
        return isInDoubt ? ByGrowth(system, squares) : phase;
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
        [.. squares.Where(point => point.IsSampled && IsLargeEnough(point.Point)).Reverse()];

    private static bool IsLargeEnough(Point point) =>
        point.Size.Length >= (point.Model.Geometry.IsGraph ? SmallestGraph : SmallestSize);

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
        var geometry = system.Geometry;
        var byOneSize = geometry.Shape == TorusShape.Other ? Phase.Unknown : Largest(sizes, ByRange);
        if (byOneSize != Phase.Unknown)
            return byOneSize;

        // The small drift of ξ/L that is allowed below is known only for a whole lattice in a cube.
        if (canOrder && (geometry.Shape == TorusShape.Other || geometry.IsDiluted))
            return ByOrderingPower(system, sizes);
        if (!system.HasWaves)
            return ByPower(sizes, paramagneticBelow: 2 - SoftestEta, above: 2, Phase.Unknown);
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
            var growth = LogRatio(small, large);
            var drift = canOrder ? Drift : PlaneDrift / (small.X * small.X);
            if (Side(growth, -drift) < 0)
                return Phase.Paramagnetic;
            return canOrder && Side(growth, drift) > 0 ? Phase.Ordered : Phase.Unknown;
        }
    }

    private static Estimate LogRatio(Datum small, Datum large) =>
        new(Log(large.Y / small.Y), Hypot(large.Error / large.Y, small.Error / small.Y));

    private static Phase ByOrderingPower(SpinSystem system, PointResult[] sizes)
    {
        var critical = Growth.AtTransition(system);
        var ordered = Lerp(critical, Growth.WhenOrdered(system), TellingShare);
        return ByPower(sizes, paramagneticBelow: Lerp(critical, 0, TellingShare), above: ordered, Phase.Ordered);
    }

    /// <summary>By the power of L with which χ grows. The first pair of sizes that can tell decides.</summary>
    /// <param name="phaseAbove">The phase where it exceeds <paramref name="above"/>.</param>
    private static Phase ByPower(PointResult[] sizes, double paramagneticBelow, double above, Phase phaseAbove)
    {
        return Growth.ToLargest(sizes).Select(growth => PhaseOf(growth.Power)).FirstOrDefault(phase => phase != Phase.Unknown);

        Phase PhaseOf(Estimate power)
        {
            if (Side(power, paramagneticBelow) < 0)
                return Phase.Paramagnetic;
            return Side(power, above) > 0 ? phaseAbove : Phase.Unknown;
        }
    }

    private static bool IsShortRanged(PointResult point)
    {
        // U runs from that of a Gaussian magnetisation up to 2/3, and a transition lies in the upper half.
        var gaussian = new BinderScale(point.Point.Model.Components).Gaussian;
        return Side(point.XiOverL, ShortRange) < 0 || Side(point.Binder, (2 * gaussian + 2.0 / 3) / 3) < 0;
    }

    /// <summary>1 where an estimate is clearly above a value, −1 where it is clearly below, and else 0.</summary>
    private static int Side(Estimate? estimate, double value) =>
        estimate is (var mean, { } error) && Math.Abs(mean - value) > Sigmas * error ? Math.Sign(mean - value) : 0;
}
