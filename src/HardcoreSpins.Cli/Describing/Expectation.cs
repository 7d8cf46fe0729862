namespace HardcoreSpins.Cli;

/// <summary>The phase and η that published results lead one to expect. Nothing here enters a simulation or a fit.</summary>
internal static class Expectation
{
    // The lowest and highest published values of Δc/π.
    private const double SurelyCritical = 0.559;
    private const double SurelyParamagnetic = 0.5651;

    // Beyond this η, vortices unbind wherever they may exist.
    private const double KosterlitzThouless = 0.25;

    public static string Of(Model model) =>
        model is { N: { } n, PPrime: { } pPrime } ? Clock(model, n, pPrime) : XY(model.DeltaOverPi);

    private static string XY(double delta) => delta switch
    {
        <= SurelyCritical => $"critical, η ≈ {Digits(0.79 * Math.Pow(delta, 1.999))} (the paper's fit, η = 0.79 (Δ/π)^1.999)",
        <= SurelyParamagnetic => "near the transition, where η = 1/4 (published values of Δc lie between 0.559π and 0.565π)",
        _ => "paramagnetic, so there is no η (Δ is above Δc ≈ 0.56π)",
    };

    private static string Clock(Model model, double n, int pPrime)
    {
        var eta = 0.784 * Math.Pow(pPrime, 2.002) / (n * n);
        const string Law = "the paper's fit, ηN² = 0.784 p′^2.002";
        return pPrime switch
        {
            1 => "ordered, η = 0: each spin fixes its neighbours",
            _ when !model.ForbidsDefects && eta > KosterlitzThouless => "paramagnetic, so there is no η: the defects are unbound",
            2 => $"critical, η = 3/N² = {Digits(3 / (n * n))} (exact)",
            < 6 => $"critical, η ≈ {Digits(eta)} ({Law}, which is rough below p′ = 6; 'hcspins transfer' is sharper)",
            _ => $"critical, η ≈ {Digits(eta)} ({Law})",
        };
    }

    private static string Digits(double value) => $"{value:g3}";
}
