using static HardcoreSpins.Elementary;

namespace HardcoreSpins.Analysis;

/// <summary>The χ² of a fit's data alone, and their degrees of freedom.</summary>
internal readonly record struct Quality(double Chi2, double Freedom)
{
    // A Gaussian exceeds its mean by this many standard deviations once in two hundred times.
    private const double Sigmas = 2.5758;

    // An expected χ² below this is the rounding of a fit that passes through every datum.
    private const double NoFreedom = 1e-9;

    public double? Chi2PerDof => Freedom >= 1 ? Chi2 / Freedom : null;

    /// <summary>Whether right data would fit this badly less than once in two hundred times.</summary>
    public bool IsPoor
    {
        get
        {
            // By Wilson and Hilferty, the cube root of χ²/dof is Gaussian, with this variance and a mean as much below 1.
            var variance = 2 / (9 * Freedom);
            return Freedom >= 1 && Chi2 > Freedom * Pow(1 - variance + Sigmas * Math.Sqrt(variance), 3);
        }
    }

    /// <summary>Of a fit that has, after its data, a row 0 ± width for each parameter. An infinite width holds nothing.</summary>
    public static Quality Of(Regression fit, IReadOnlyList<double> widths)
    {
        var chi2 = fit.Chi2 - widths.Select((width, k) => Square(fit.Parameters[k] / width)).Sum();
        if (fit.RowCovariance is { } covariance)
            return OfCorrelated(chi2, fit.CovarianceOfMisses(covariance.Length));

        // A parameter takes a degree of freedom only as far as the data, and not its width, fix it.
        return new(chi2, fit.Freedom - widths.Select((width, k) => 1 - Square(fit[k].Error!.Value / width)).Sum());
    }

    // Satterthwaite's rule: the squares of correlated misses add up about as a multiple of fewer independent ones does.
    private static Quality OfCorrelated(double chi2, double[][] covariance)
    {
        var mean = covariance.Select((row, i) => row[i]).Sum();
        if (mean < NoFreedom)
            return new(0, 0);
        var multiple = covariance.Sum(row => Dot(row, row)) / mean;
        return new(chi2 / multiple, mean / multiple);
    }
}
