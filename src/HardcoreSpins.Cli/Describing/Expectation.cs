using HardcoreSpins.Analysis;

namespace HardcoreSpins.Cli;

/// <summary>The phase and η that earlier results lead one to expect. Nothing here enters a simulation or a fit.</summary>
internal static class Expectation
{
    // Three combined errors on either side of the square lattice's Δc/π, from docs/critical-angle.md.
    private const double SurelyCritical = 0.5559;
    private const double SurelyParamagnetic = 0.5562;
    private const string Transition = "Δc = 0.55604(5)π";

    // The clock models with vortices that were measured on either side of it: (20, 11) and (16, 9).
    private const double LastCriticalClock = 0.55;
    private const double FirstParamagneticClock = 0.5625;

    // Below this Δ/π, a paramagnet's ξ is longer than any lattice that can be simulated.
    private const double VisiblyParamagnetic = 0.58;

    public static string Of(Model model)
    {
        if (SpinSystem.Of(model) != SpinSystem.SquareXY)
            return PhaseExpectation.Of(model);
        return model is { N: { } n, PPrime: { } pPrime } ? Clock(model, n, pPrime) : XY(model.DeltaOverPi);
    }

    private static string XY(double delta) => delta switch
    {
        <= SurelyCritical =>
            $"critical, η ≈ {ThreeDigits(0.79 * Math.Pow(delta, 1.999))} (the paper's fit, η = 0.79 (Δ/π)^1.999)",
        <= SurelyParamagnetic => $"near the transition, where η = 1/4 ({Transition})",
        _ => $"paramagnetic, so there is no η (Δ is above {Transition}){LooksCritical(delta)}",
    };

    private static string Clock(Model model, double n, int pPrime)
    {
        var eta = 0.784 * Math.Pow(pPrime, 2.002) / (n * n);
        const string Law = "the paper's fit, ηN² = 0.784 p′^2.002";
        return pPrime switch
        {
            1 => "ordered, η = 0: each spin fixes its neighbours",
            _ when !model.ForbidsDefects && model.DeltaOverPi >= FirstParamagneticClock =>
                $"paramagnetic, so there is no η: the vortices are unbound{LooksCritical(model.DeltaOverPi)}",
            _ when !model.ForbidsDefects && model.DeltaOverPi > LastCriticalClock =>
                $"near the transition, where η = 1/4 (XY spins have {Transition})",
            2 => $"critical, η = 3/N² = {ThreeDigits(3 / (n * n))} (exact)",
            < 6 =>
                $"critical, η ≈ {ThreeDigits(eta)} ({Law}, which is rough below p′ = 6; 'hcspins transfer' is sharper)",
            _ => $"critical, η ≈ {ThreeDigits(eta)} ({Law})",
        };
    }

    private static string LooksCritical(double delta) =>
        delta < VisiblyParamagnetic ? ". But ξ is so long that any lattice within reach has a slope near 1/4" : "";

    private static string ThreeDigits(double value) => $"{value:g3}";
}
