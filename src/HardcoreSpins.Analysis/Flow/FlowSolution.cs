namespace HardcoreSpins.Analysis;

/// <summary>The running stiffness x = πβ − 2 that one point's ξ/L gives.</summary>
internal readonly record struct FlowDatum(double DeltaOverPi, int Size, double X, double Error)
{
    public static FlowDatum? Of(PointResult result)
    {
        if (result.XiOverL is not { Error: > 0 } xi)
            return null;
        var model = result.Point.Model;
        var size = result.Point.Size.Length;
        return GaussianTheory.Stiffness(model.Geometry, xi, size) is (var beta, { } error)
            ? new FlowDatum(model.DeltaOverPi, size, Math.PI * beta - 2, Math.PI * error)
            : null;
    }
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
    /// <param name="start">The first parameters. Any further ones start at 0.</param>
    public static FlowSolution? Of(FlowModel model, FlowDatum[] data, double[] start)
    {
        if (!IsEnough(data))
            return null;
        double[] padded = [.. Enumerable.Range(0, model.ParameterCount).Select(k => start.ElementAtOrDefault(k))];
        if (LinearFit.Nonlinear(Residuals, padded) is not { } fit)
            return null;
        var stiffness = FlowModel.CriticalStiffness(fit);
        if (stiffness.Value < Resolved * stiffness.Error)
            return null;
        var low = data.Min(datum => datum.DeltaOverPi);
        var high = data.Max(datum => datum.DeltaOverPi);
        var isNear = Math.Abs(FlowModel.CriticalAngle(fit).Value - (low + high) / 2) <= high - low;
        return isNear ? new FlowSolution(model, data, fit) : null;

        double[] Residuals(double[] parameters) =>
            Array.ConvertAll(data, datum => (model.At(parameters, datum.DeltaOverPi, datum.Size) - datum.X) / datum.Error);
    }

    public double At(double deltaOverPi, double size) => Model.At(Fit.Parameters, deltaOverPi, size);
}
