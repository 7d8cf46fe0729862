using MathNet.Numerics.LinearAlgebra;

namespace HardcoreSpins.Analysis;

/// <summary>The running stiffness x = πβ − 2 that one point's ξ/L gives.</summary>
internal readonly record struct FlowDatum(double DeltaOverPi, int Size, double X, double Error)
{
    public static FlowDatum? Of(PointResult result) =>
        result.XiOverL is { Error: > 0 } xi
        && GaussianTheory.Stiffness(result.Point.Model.Geometry, xi, result.Point.Size.Length) is (var beta, { } error)
            ? new FlowDatum(result.Point.Model.DeltaOverPi, result.Point.Size.Length, Math.PI * beta - 2, Math.PI * error)
            : null;
}

/// <summary>One form of the flow, fitted to one choice of data.</summary>
internal sealed record FlowSolution(FlowModel Model, FlowDatum[] Data, LinearFit Fit)
{
    // The data measure w ∝ x², so this asks for a flow of two standard errors.
    private const double Resolved = 4;

    public Estimate CriticalAngle => FlowModel.CriticalAngle(Fit);

    public static bool IsEnough(FlowDatum[] data) =>
        data.Length >= 9 && data.DistinctBy(datum => datum.DeltaOverPi).Count() >= 3
            && data.DistinctBy(datum => datum.Size).Count() >= 3;

    /// <summary>Null where the data do not resolve a flow, or put the transition far from their own angles.</summary>
    public static FlowSolution? Of(FlowModel model, FlowDatum[] data, IList<double> start)
    {
        if (!IsEnough(data))
            return null;
        var fit =
            NonlinearFit.Of(Residuals, Vector<double>.Build.Dense(model.ParameterCount, k => k < start.Count ? start[k] : 0));
        if (fit is null || FlowModel.CriticalStiffness(fit) is var stiffness && stiffness.Value < Resolved * stiffness.Error)
            return null;
        var (low, high) = (data.Min(datum => datum.DeltaOverPi), data.Max(datum => datum.DeltaOverPi));
        var isNear = Math.Abs(FlowModel.CriticalAngle(fit).Value - (low + high) / 2) <= high - low;
        return isNear ? new FlowSolution(model, data, fit) : null;

        Vector<double> Residuals(Vector<double> parameters)
        {
            var values = parameters.ToArray();
            return Vector<double>.Build.Dense(Array.ConvertAll(data, d =>
                (model.At(values, d.DeltaOverPi, d.Size) - d.X) / d.Error));
        }
    }

    public double At(double deltaOverPi, double size) => Model.At(Fit.Parameters, deltaOverPi, size);
}
