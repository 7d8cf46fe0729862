using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>
/// The words and symbols that the page shows for the columns and fits, written for <see cref="Notation"/>. An optional
/// measurement gives the headings of its own columns.
/// </summary>
internal static class Headings
{
    private const string FitQuality = "_chi2_per_dof";

    private static readonly Dictionary<string, string> Known = new()
    {
        ["N"] = "States N",
        ["p_prime"] = "Open states p′",
        ["delta_over_pi"] = "Angle Δ/π",
        ["L"] = "Length L",
        ["W"] = "Width W",
        ["H"] = "Height H",
        ["tau_chi"] = "Autocorrelation time τ_(χ)",
        ["rare"] = "Rare events in",
        ["name"] = "Fit",
        ["systematic_err"] = "Systematic error",
        ["chi2_per_dof"] = "χ²/dof",
        ["points"] = "Data fitted",
        ["bias"] = "Known bias",
        ["delta_c_over_pi"] = "Δc/π",
        ["aimed_moves_per_step"] = "Aimed moves a step",
        ["moves_per_step"] = "Moves a step",
        ["sweeps_per_step"] = "Overrelaxation passes a step",
        ["thermalization"] = "Thermalization steps",
        ["bin_size"] = "Steps a bin",
        ["measure"] = "Also measured",
        [Observables.Chi] = "Susceptibility χ",
        [Observables.Binder] = "Binder cumulant U",
        [Observables.XiOverL] = "Correlation length ξ/L",
        [Observables.ClusterSize] = "Mean cluster size",
        [Observables.ChiralityBinder] = "Binder cumulant of the chirality",
        [Exponents.Eta] = "η",
        [Exponents.EtaPrime] = "η′",
        [Exponents.BondExponent] = "Bond exponent a",
        [Exponents.FractalDimension] = "Fractal dimension d_F",
        [Exponents.ClusterExponent] = "Cluster exponent τ",
        [Exponents.EtaLock] = "η of locking",
        [Exponents.EtaHelicity] = "η from helicity",
        [SweepFits.Nu] = "ν",
    };

    private static readonly Dictionary<string, string> Fits = new()
    {
        [SweepFits.EtaPrefactor] = "Prefactor of η(Δ/π)",
        [SweepFits.EtaPower] = "Power of η(Δ/π)",
        [SweepFits.DeltaC] = "Δc/π from η = 1/4",
        [SweepFits.DeltaCEta] = "Δc/π where η passes 1/4",
        [SweepFits.DeltaCXi] = "Δc/π from ξ/L",
        [SweepFits.DeltaCBinder] = "Δc/π from U",
        [SweepFits.DeltaCFlow] = "Δc/π from the flow of ξ/L",
        [SweepFits.DeltaCHelicity] = "Δc/π from the helicity modulus",
        [SweepFits.DeltaCScaling] = "Δc/π from finite-size scaling",
        [SweepFits.FamilyPrefactor] = "Prefactor of ηN²(p′)",
        [SweepFits.FamilyPower] = "Power of ηN²(p′)",
        [SweepFits.CriticalXiOverL] = "ξ/L at the transition",
        [SweepFits.CriticalBinder] = "U at the transition",
    };

    public static string Of(string column)
    {
        if ((Known.GetValueOrDefault(column) ?? MeasurementList.ColumnNamed(column)?.Heading) is { } heading)
            return heading;
        if (column.EndsWith(FitQuality, StringComparison.Ordinal))
            return $"{Of(column[..^FitQuality.Length])}: χ²/dof";

        // A name that is plain words needs no entry.
        return char.ToUpperInvariant(column[0]) + column[1..].Replace('_', ' ');
    }

    public static string OfFitNamed(string name) => Fits.GetValueOrDefault(name) ?? Of(name);
}
