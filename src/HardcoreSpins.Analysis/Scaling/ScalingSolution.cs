using static HardcoreSpins.Analysis.Elementary;

namespace HardcoreSpins.Analysis;

/// <summary>
/// One form, fitted to ln ξ/L and U of one choice of data. With t = Δ − Δc, the scaling variable is x ∝ t(1 + bt)·L^(1/ν).
/// </summary>
internal sealed class ScalingSolution
{
    // The parameters are Δc, 1/ν and b, then the coefficients of ln ξ/L, then those of U.
    private const int Shared = 3;

    // t is in units of π, and the models change in kind over about a tenth of that.
    private const double BendUnit = 10;

    // U changes by about this much for each unit of ln ξ/L, so its coefficients are smaller by as much.
    private const double BinderUnit = 0.2;

    private readonly Term[] _terms;
    private readonly Frame _frame;
    private readonly double[] _widths;
    private readonly bool _hasBinder;

    // The powers of L, which a fit would otherwise take millions of times.
    private readonly Dictionary<double, double[]> _decays;
    private Regression _fit = null!;

    private ScalingSolution(ScalingForm form, ScalingDatum[] data, Frame frame)
    {
        (Form, Data, _frame, _terms) = (form, data, frame, form.Terms());
        _hasBinder = form.UsesBinder && data.All(datum => datum.Binder is not null);
        _decays = data.Select(datum => (double)datum.Size).Distinct()
            .ToDictionary(size => size, size => Array.ConvertAll(_terms, term => term.At(1, size)));
        var own = _terms.Select(term => term.Width);
        _widths = [double.PositiveInfinity, double.PositiveInfinity, form.Latitude, .. own, .. _hasBinder ? own : []];
    }

    public ScalingForm Form { get; }

    public ScalingDatum[] Data { get; }

    public Quality Quality => Quality.Of(_fit, _widths);

    public Estimate CriticalAngle => _fit[0].Scaled(1 / _frame.Slope, _frame.Angle);

    /// <summary>What each point adds to the variance of the <see cref="CriticalAngle"/>.</summary>
    public IEnumerable<Share> AngleShares => Share.Summed(
        Data.SelectMany(datum => Enumerable.Repeat(datum.Source.Point, _hasBinder ? 2 : 1)),
        () => _fit.VarianceByRow([.. _fit.Along(0).Select(unit => unit / _frame.Slope)]));

    /// <summary>1/ν.</summary>
    public Estimate ThermalExponent => _fit[1];

    public Estimate Nu => new(1 / _fit[1].Value, _fit[1].Error / (_fit[1].Value * _fit[1].Value));

    /// <summary>ln ξ/L at the transition, on an infinite lattice.</summary>
    public Estimate CriticalLogXi => _fit[Shared];

    public Estimate CriticalXi => new(Exp(CriticalLogXi.Value), Exp(CriticalLogXi.Value) * CriticalLogXi.Error);

    public Estimate? CriticalBinder => _hasBinder ? _fit[Shared + _terms.Length].Scaled(BinderUnit) : null;

    public static bool IsEnough(ScalingDatum[] data) =>
        data.Length >= 6 && data.DistinctBy(datum => datum.DeltaOverPi).Count() >= 3
            && data.GroupBy(datum => datum.Size).Count(size => size.Count() >= 2) >= 2;

    /// <summary>Null where the data do not fix the parameters, or put the transition outside their own angles.</summary>
    public static ScalingSolution? Of(ScalingForm form, ScalingDatum[] data, RoughCrossing start)
    {
        if (!IsEnough(data))
            return null;
        var (frame, exponent) = Frame.Around(start, data);
        var solution = new ScalingSolution(form, data, frame);
        var parameters = new double[solution._widths.Length];
        (parameters[1], parameters[Shared], parameters[Shared + 1]) = (exponent, start.LogXi, 1);
        if (Regression.Nonlinear(solution.Residuals, parameters) is not { } fit)
            return null;
        solution._fit = fit;
        var angle = solution.CriticalAngle.Value;
        return fit[1].Value > 0 && data.Any(d => d.DeltaOverPi < angle) && data.Any(d => d.DeltaOverPi > angle) ? solution : null;
    }

    /// <summary>The fitted ξ/L at one of the data's sizes.</summary>
    public double Xi(double deltaOverPi, int size) => Exp(Curve(Shared, deltaOverPi, size));

    /// <summary>The same for U; NaN where it was not fitted.</summary>
    public double Binder(double deltaOverPi, int size) =>
        _hasBinder ? BinderUnit * Curve(Shared + _terms.Length, deltaOverPi, size) : double.NaN;

    private double Curve(int first, double deltaOverPi, int size)
    {
        var parameters = _fit.Parameters;
        return Sum(parameters.AsSpan(first), X(parameters, deltaOverPi, size), _decays[size]);
    }

    private double X(double[] parameters, double deltaOverPi, int size)
    {
        var t = deltaOverPi - _frame.Angle - parameters[0] / _frame.Slope;
        return _frame.Slope * t * (1 + BendUnit * parameters[2] * t) * Pow(size / _frame.Size, parameters[1]);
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
            var (x, factors) = (X(parameters, datum.DeltaOverPi, datum.Size), _decays[datum.Size]);
            var ofXi = (Sum(parameters.AsSpan(Shared), x, factors) - datum.LogXi.Value) / datum.LogXi.Error;
            residuals.Add(ofXi);
            if (!_hasBinder)
                continue;

            // Only the part of U's noise that it does not share with ξ/L is new.
            var (binder, error, rho) = datum.Binder!.Value;
            var ofBinder = (BinderUnit * Sum(parameters.AsSpan(Shared + _terms.Length), x, factors) - binder) / error;
            residuals.Add((ofBinder - rho * ofXi) / Math.Sqrt(1 - rho * rho));
        }
        residuals.AddRange(_widths.Select((width, k) => parameters[k] / width));
        return [.. residuals];
    }

    /// <summary>The origin and the units that make the parameters of order 1.</summary>
    /// <param name="Slope">Of ln ξ/L against Δ/π, at the size in the middle of the data.</param>
    private readonly record struct Frame(double Angle, double Size, double Slope)
    {
        /// <summary>With the 1/ν at which the data lie closest to one straight line.</summary>
        public static (Frame Frame, double Exponent) Around(RoughCrossing start, ScalingDatum[] data)
        {
            var size = Exp(data.Average(datum => Log(datum.Size)));
            return Enumerable.Range(5, 31).Select(tenths => Line(tenths / 10.0)).MaxBy(line => line.Explained).Start;

            ((Frame, double) Start, double Explained) Line(double exponent)
            {
                double[] x = [.. data.Select(d => (d.DeltaOverPi - start.DeltaOverPi) * Pow(d.Size / size, exponent))];
                var moment = data.Zip(x, (datum, at) => at * (datum.LogXi.Value - start.LogXi)).Sum();
                var slope = moment / x.Sum(at => at * at);
                return ((new Frame(start.DeltaOverPi, size, slope), exponent), slope * moment);
            }
        }
    }
}
