using MathNet.Numerics.Distributions;

namespace HardcoreSpins.Analysis;

/// <summary>The χ² of a fit's data alone, and their degrees of freedom.</summary>
internal readonly record struct Quality(double Chi2, double Freedom)
{
    public double? Chi2PerDof => Freedom >= 1 ? Chi2 / Freedom : null;

    /// <summary>Whether right data would fit this badly less than once in two hundred times.</summary>
    public bool IsPoor => Freedom >= 1 && ChiSquared.CDF(Freedom, Math.Max(0, Chi2)) > 0.995;

    /// <summary>Of a fit that has, after its data, a row 0 ± width for each parameter. An infinite width holds nothing.</summary>
    public static Quality Of(LinearFit fit, IReadOnlyList<double> widths) => new(
        fit.Chi2 - widths.Select((width, k) => Math.Pow(fit.Parameters[k] / width, 2)).Sum(),
        // A parameter takes a degree of freedom only as far as the data, and not its width, fix it.
        fit.Freedom - widths.Select((width, k) => 1 - fit.Covariance[k, k] / (width * width)).Sum());
}
