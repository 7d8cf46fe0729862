using HardcoreSpins.Analysis;

namespace HardcoreSpins.Cli;

/// <summary>What theory says of a model's phase before any simulation. No fit reads it.</summary>
internal static class PhaseExpectation
{
    public static string Of(Model model)
    {
        var system = SpinSystem.Of(model);
        return model switch
        {
            _ when model.DeltaOverPi == 1 => "paramagnetic: nothing is forbidden, so the spins are independent",
            { IsFrustrated: true } => "not known. The moves may not reach all configurations, which the flag not_ergodic reports",
            { PPrime: 1 } => "ordered: each spin fixes its neighbours",
            { IsClock: true } => "not known for clock spins on this lattice",
            _ when system.HasOrderingTransition =>
                "ordered below a critical angle and paramagnetic above it; a sweep finds that angle, ν and η",
            { IsVector: true } =>
                "paramagnetic at every angle, like soft spins. ξ grows exponentially as Δ falls, so small lattices look critical",
            { ForbidsDefects: true } => "critical, since there are no vortices",
            _ => "critical up to a Kosterlitz-Thouless transition at η = 1/4, or until vortices first fit if η is already "
                + "above 1/4 there; then paramagnetic. A sweep finds that angle",
        };
    }
}
