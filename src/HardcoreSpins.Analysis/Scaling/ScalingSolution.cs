using static HardcoreSpins.Elementary;

namespace HardcoreSpins.Analysis;

/// <summary>
/// One form, fitted to ln ξ/L and U of one choice of data. With t = Δ − Δc, the scaling variable is x ∝ t(1 + bt)·L^(1/ν).
/// </summary>
internal sealed class ScalingSolution
{
    // The parameters are Δc, 1/ν and b, then the coefficients of ln ξ/L, then those of U.
    private const int AngleIndex = 0;
    private const int ExponentIndex = 1;
    private const int BendIndex = 2;
    private const int XiIndex = 3;

    // t is in units of π, and the models change in kind over about a tenth of that.
    private const double BendUnit = 10;

    // U changes by about this much for each unit of ln ξ/L, so its coefficients are smaller by as much.
    private const double BinderUnit = 0.2;

    private readonly Term[] _terms;
    private readonly Units _units;

    // For each parameter: see Term.Width.
    private readonly double[] _widths;
    private readonly bool _hasBinder;

    // The powers of L, which a fit would otherwise take millions of times.
    private readonly Dictionary<double, double[]> _decays;

    // Set before the solution is handed out. The fit needs the rest of the solution for its residuals.
    private Regression _fit = null!;

    // Null until it is asked for. It is costly with disorder.
    private Quality? _quality;

    private ScalingSolution(ScalingForm form, ScalingDatum[] data, Units units)
    {
        Form = form;
        Data = data;
        _units = units;
        _terms = form.Terms();
        _hasBinder = form.UsesBinder && data.All(datum => datum.Binder is not null);
        _decays = data.Select(datum => (double)datum.Size).Distinct()
            .ToDictionary(size => size, size => Array.ConvertAll(_terms, term => term.At(1, size)));
        List<double> widths = [double.PositiveInfinity, double.PositiveInfinity, form.WidthFactor];
        widths.AddRange(_terms.Select(term => term.Width));
        if (_hasBinder)
            widths.AddRange(_terms.Select(term => term.Width));
        _widths = [.. widths];
    }

    public ScalingForm Form { get; }

    public ScalingDatum[] Data { get; }

    public Quality Quality => _quality ??= Quality.Of(_fit, _widths);

    public Estimate CriticalAngle => _fit[AngleIndex].Scaled(1 / _units.Slope, _units.Angle);

    /// <summary>What each point adds to the variance of the <see cref="CriticalAngle"/>.</summary>
    public IEnumerable<Share> AngleShares => Share.Summed(
        Data.SelectMany(datum => Enumerable.Repeat(datum.Source.Point, _hasBinder ? 2 : 1)),
        AngleVarianceByRow);

    /// <summary>1/ν.</summary>
    public Estimate ThermalExponent => _fit[ExponentIndex];

    public Estimate Nu => new(1 / ThermalExponent.Value, ThermalExponent.Error / Square(ThermalExponent.Value));

    /// <summary>ln ξ/L at the transition, on an infinite lattice.</summary>
    public Estimate CriticalLogXi => _fit[XiIndex];

    public Estimate CriticalXi => new(Exp(CriticalLogXi.Value), Exp(CriticalLogXi.Value) * CriticalLogXi.Error);

    public Estimate? CriticalBinder => _hasBinder ? _fit[BinderIndex].Scaled(BinderUnit) : null;

    private int BinderIndex => XiIndex + _terms.Length;

    public static bool IsEnough(ScalingDatum[] data) =>
        data.Length >= 6 && data.DistinctBy(datum => datum.DeltaOverPi).Count() >= 3
            && data.GroupBy(datum => datum.Size).Count(size => size.Count() >= 2) >= 2;

    /// <summary>Null where the data do not fix the parameters, or put the transition outside their own angles.</summary>
    public static ScalingSolution? Of(ScalingForm form, ScalingDatum[] data, RoughCrossing start)
    {
        if (!IsEnough(data))
            return null;
        var (units, exponent) = Units.Around(start, data);
        var solution = new ScalingSolution(form, data, units);
        var parameters = new double[solution._widths.Length];
        parameters[ExponentIndex] = exponent;

        // ln ξ/L starts as its value at the crossing plus x.
        parameters[XiIndex] = start.LogXi;
        parameters[XiIndex + 1] = 1;
        if (Regression.Nonlinear(solution.Residuals, parameters) is not { } fit)
            return null;
        solution._fit = fit with { RowCovariance = SampleNoise.Covariance([.. data.SelectMany(solution.NoiseOfResiduals)]) };
        var angle = solution.CriticalAngle.Value;
        var isBetweenAngles = data.Any(datum => datum.DeltaOverPi < angle) && data.Any(datum => datum.DeltaOverPi > angle);
        return solution.ThermalExponent.Value > 0 && isBetweenAngles ? solution : null;
    }

    /// <summary>The fitted ξ/L at one of the data's sizes.</summary>
    public double Xi(double deltaOverPi, int size) => Exp(Curve(XiIndex, deltaOverPi, size));

    /// <summary>The same for U; NaN where it was not fitted.</summary>
    public double Binder(double deltaOverPi, int size) =>
        _hasBinder ? BinderUnit * Curve(BinderIndex, deltaOverPi, size) : double.NaN;

    private double[] AngleVarianceByRow()
    {
        var variances = _fit.VarianceByRow([.. _fit.Along(AngleIndex).Select(unit => unit / _units.Slope)]);
        if (_fit.RowCovariance is null)
            return variances;

        // The angles of one size share their samples, so they can lower the error only together.
        int[] sizes = [.. Data.SelectMany(datum => Enumerable.Repeat(datum.Size, _hasBinder ? 2 : 1))];
        var bySize = sizes.Zip(variances).ToLookup(row => row.First, row => row.Second);
        return Array.ConvertAll(sizes, size => Math.Max(0, bySize[size].Average()));
    }

    /// <summary>How the samples of disorder pull one datum's <see cref="Residuals"/>.</summary>
    private SampleNoise?[] NoiseOfResiduals(ScalingDatum datum)
    {
        if (!_hasBinder)
            return [datum.LogXi.Noise];
        var binder = datum.Binder!.Value;
        var unshared = Math.Sqrt(1 - Square(binder.Correlation));
        var ofXi = datum.LogXi.Noise;
        return [ofXi, SampleNoise.Sum(1 / unshared, binder.Noise, -binder.Correlation / unshared, ofXi)];
    }

    private double Curve(int first, double deltaOverPi, int size)
    {
        var parameters = _fit.Parameters;
        return Sum(parameters.AsSpan(first), X(parameters, deltaOverPi, size), _decays[size]);
    }

    private double X(double[] parameters, double deltaOverPi, int size)
    {
        var t = deltaOverPi - _units.Angle - parameters[AngleIndex] / _units.Slope;
        return _units.Slope * t * (1 + BendUnit * parameters[BendIndex] * t) * Pow(size / _units.Size, parameters[ExponentIndex]);
    }

    private double Sum(ReadOnlySpan<double> coefficients, double x, double[] factors)
    {
        var sum = 0.0;
        for (var k = 0; k < _terms.Length; k++)
        {
            var term = coefficients[k] * factors[k];
            for (var power = 0; power < _terms[k].Power; power++)
                term *= x;
            sum += term;
        }
        return sum;
    }

    private double[] Residuals(double[] parameters)
    {
        List<double> residuals = new(2 * Data.Length + _widths.Length);
        foreach (var datum in Data)
        {
            var x = X(parameters, datum.DeltaOverPi, datum.Size);
            var factors = _decays[datum.Size];
            var ofXi = (Sum(parameters.AsSpan(XiIndex), x, factors) - datum.LogXi.Value) / datum.LogXi.Error;
            residuals.Add(ofXi);
            if (!_hasBinder)
                continue;

            // Only the part of U's noise that it does not share with ξ/L is new.
            var (binder, error, rho) = datum.Binder!.Value;
            var ofBinder = (BinderUnit * Sum(parameters.AsSpan(BinderIndex), x, factors) - binder) / error;
            residuals.Add((ofBinder - rho * ofXi) / Math.Sqrt(1 - rho * rho));
        }
        residuals.AddRange(_widths.Select((width, k) => parameters[k] / width));
        return [.. residuals];
    }

    /// <summary>The origin and the units that make the parameters of order 1.</summary>
    /// <param name="Slope">Of ln ξ/L against Δ/π, at the size in the middle of the data.</param>
    private readonly record struct Units(double Angle, double Size, double Slope)
    {
        /// <summary>With the 1/ν at which the data lie closest to one straight line.</summary>
        public static (Units Units, double Exponent) Around(RoughCrossing start, ScalingDatum[] data)
        {
            var size = Exp(data.Average(datum => Log(datum.Size)));

            // From 0.5 to 3.5.
            var exponents = Enumerable.Range(5, 31).Select(tenths => tenths / 10.0);
            return exponents.Select(Line).MaxBy(line => line.Explained).Start;

            ((Units, double) Start, double Explained) Line(double exponent)
            {
                double[] x = [.. data.Select(d => (d.DeltaOverPi - start.DeltaOverPi) * Pow(d.Size / size, exponent))];
                var moment = data.Zip(x, (datum, at) => at * (datum.LogXi.Value - start.LogXi)).Sum();
                var slope = moment / x.Sum(at => at * at);
                return ((new Units(start.DeltaOverPi, size, slope), exponent), slope * moment);
            }
        }
    }
}
