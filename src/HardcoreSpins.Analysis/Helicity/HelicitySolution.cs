using static HardcoreSpins.Elementary;

namespace HardcoreSpins.Analysis;

/// <summary>A band of the transverse spectrum as a running stiffness x = πβ − 2, without the fitted corrections.</summary>
/// <param name="Scale">1/κ, with κ = 2πn/L.</param>
internal readonly record struct StiffnessDatum(int Size, double Scale, double X, double Error);

/// <summary>
/// One form, fitted to the spectra of one model at all its sizes. The longitudinal and the cross spectrum are constants, and the
/// transverse one is whatever makes x = πβ − 2 follow the flow in l = ln(1/κ). Both x and w at <see cref="Phase"/> are free.
/// </summary>
internal sealed class HelicitySolution
{
    /// <summary>The κ at which x and w are quoted.</summary>
    public const double Phase = 0.2;

    // The parameters are S_L; with vortices X, S_T and w at that κ; and the corrections. All but the first are in hundredths.
    private const int Longitudinal = 0;
    private const int Cross = 1;
    private const int Transverse = 2;
    private const int Fugacity = 3;
    private const double Unit = 0.01;

    private const double Sigmas = 3;

    // A derived quantity is differentiated with steps of this share of each parameter's error.
    private const double GradientStep = 1e-3;

    private readonly Model _model;
    private readonly HelicityForm _form;
    private readonly SizeSpectra[] _sizes;

    // The index of the first parameter of each part's corrections, and last the index after them all.
    private readonly int[] _firstCorrection;

    // Set before the solution is handed out. The fit needs the rest of the solution for its residuals.
    private Regression _fit = null!;

    private HelicitySolution(Model model, HelicityForm form, SizeSpectra[] sizes)
    {
        _model = model;
        _form = form;
        _sizes = sizes;
        List<int> firsts = [HasVortices ? Fugacity + 1 : Longitudinal + 1];
        foreach (var part in sizes[0].Bands.Select(band => band.Part).Distinct())
            firsts.Add(firsts[^1] + form.Corrections(part, 1, 1).Length);
        _firstCorrection = [.. firsts];
    }

    public Quality Quality => new(_fit.Chi2, _fit.Freedom);

    public IEnumerable<int> Sizes => _sizes.Select(size => size.Size);

    public int Bands => _sizes.Sum(size => size.Bands.Length);

    public Estimate X => Derived(XOf);

    public Estimate W => Derived(WOf);

    /// <summary>By how much x exceeds the least with which this w keeps its vortices bound.</summary>
    public Estimate Margin => Derived(MarginOf);

    /// <summary>What each size adds to the variance of the <see cref="Margin"/>.</summary>
    public IEnumerable<Share> MarginShares => Share.Summed(
        _sizes.SelectMany(size => size.Bands.Select(_ => size.Point)), () => _fit.VarianceByRow(Gradient(MarginOf)));

    /// <summary>η = 1/(2πβ) at the end of the flow. With vortices it needs a positive <see cref="Margin"/>.</summary>
    public Estimate Eta => Derived(EtaOf);

    public IEnumerable<StiffnessDatum> Data
    {
        get
        {
            var parameters = _fit.Parameters;
            var perTransverse = Math.PI / Square(parameters[Longitudinal] - Unit * parameters[Cross]);
            return
                from size in _sizes
                from band in size.Bands.Index()
                where band.Item.Part == GradientPart.Transverse
                let scale = size.Size / (Math.Tau * band.Item.Middle)
                let miss = perTransverse * (band.Item.Value - Expected(parameters, size, band.Index))
                select new StiffnessDatum(size.Size, scale, At(scale) - miss, perTransverse * size.Errors[band.Index]);
        }
    }

    private bool HasVortices => !_model.ForbidsDefects;

    private bool FreesShortfall => HasVortices && _form.HasFreeShortfall;

    /// <summary>Null with under two sizes, or where the data do not fix a flow that the form can describe.</summary>
    public static HelicitySolution? Of(Model model, PointResult[] points, HelicityForm form)
    {
        var least = form.SizeFactor * points.Min(point => point.Point.Size.Length);
        SizeSpectra[] sizes =
        [
            .. points.Where(point => point.Point.Size.Length >= least).Select(point => SizeSpectra.Of(point, form))
                .OfType<SizeSpectra>(),
        ];
        if (sizes.Length < 2)
            return null;
        var solution = new HelicitySolution(model, form, sizes);
        if (Regression.Nonlinear(solution.Residuals, solution.Guess()) is not { } fit)
            return null;
        solution._fit = fit with { Inflation = sizes.Average(size => size.Inflation) };
        if (!solution.HasVortices)
            return solution;
        var isTabulated = solution.X.Value is > TorusShortfall.Softest and < TorusShortfall.Stiffest;
        var isFlowResolved = solution.W.Value > Sigmas * solution.W.Error;
        return isTabulated && isFlowResolved ? solution : null;
    }

    /// <summary>The fitted x at a scale 1/κ.</summary>
    public double At(double scale) => Flow(_fit.Parameters, 1 / scale).X;

    private double[] Guess()
    {
        var guess = new double[_firstCorrection[^1] + (FreesShortfall ? 1 : 0)];
        guess[Longitudinal] = Nearest(GradientPart.Longitudinal);
        if (HasVortices)
        {
            guess[Transverse] = Nearest(GradientPart.Transverse) / Unit;
            guess[Fugacity] = guess[Transverse] / 2;
        }
        return guess;

        double Nearest(GradientPart part) => _sizes[^1].Bands.Where(band => band.Part == part)
            .MinBy(band => Math.Abs(Math.Tau * band.Middle / _sizes[^1].Size - Phase)).Value;
    }

    private double[] Residuals(double[] parameters) =>
    [
        .. _sizes.SelectMany(size =>
            size.CovarianceRoot.Solve([.. size.Bands.Select((band, i) => Expected(parameters, size, i) - band.Value)])),
    ];

    private double Expected(double[] parameters, SizeSpectra size, int index)
    {
        var band = size.Bands[index];
        var expected = band.Part switch
        {
            GradientPart.Longitudinal => parameters[Longitudinal],
            GradientPart.Cross => Unit * parameters[Cross],
            _ => TransverseOf(parameters, band, size.Size),
        };
        return expected + Unit * Dot(size.Corrections[index], parameters.AsSpan(_firstCorrection[(int)band.Part]));
    }

    private double TransverseOf(double[] parameters, Band band, int size)
    {
        var strength = FreesShortfall ? 1 + parameters[^1] : 1;
        var sum = 0.0;
        for (var n = band.First; n <= band.Last; n++)
        {
            // The missing pairs are of all sizes from this wave's to the torus's, so x is taken halfway.
            var (x, w) = Flow(parameters, Math.Tau * n / size);
            sum += x + strength * w * TorusShortfall.Of(_model.Geometry, n, x - w * Log(n) / 2);
        }
        var helicity = (2 + sum / (band.Last - band.First + 1)) / Math.PI;
        return parameters[Longitudinal] - helicity * Square(parameters[Longitudinal] - Unit * parameters[Cross]);
    }

    private (double X, double W) Flow(double[] parameters, double phase) =>
        _form.Flow.Run(XOf(parameters), WOf(parameters), Log(Phase / phase));

    private double XOf(double[] parameters)
    {
        var helicity = HasVortices
            ? GradientObservables.Helicity(parameters[Longitudinal], Unit * parameters[Transverse], Unit * parameters[Cross])
            : 1 / parameters[Longitudinal];
        return Math.PI * helicity - 2;
    }

    private double EtaOf(double[] parameters)
    {
        var finalX = HasVortices ? _form.Flow.Limit(XOf(parameters), WOf(parameters)) : XOf(parameters);
        return 0.5 / (2 + finalX);
    }

    private double WOf(double[] parameters) => HasVortices ? Unit * parameters[Fugacity] : 0;

    private double MarginOf(double[] parameters) => XOf(parameters) - _form.Flow.CriticalStiffness(WOf(parameters));

    private Estimate Derived(Func<double[], double> quantity) => new(quantity(_fit.Parameters), _fit.ErrorOf(Gradient(quantity)));

    private double[] Gradient(Func<double[], double> quantity)
    {
        var value = quantity(_fit.Parameters);
        var gradient = new double[_fit.Parameters.Length];
        for (var k = 0; k < gradient.Length; k++)
        {
            var step = GradientStep * _fit[k].Error!.Value;
            double[] shifted = [.. _fit.Parameters];
            shifted[k] += step;
            gradient[k] = (quantity(shifted) - value) / step;
        }
        return gradient;
    }
}
