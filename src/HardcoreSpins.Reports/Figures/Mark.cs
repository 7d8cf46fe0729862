using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>One datum of a series, with the error of its y.</summary>
/// <param name="Note">Shown on hover.</param>
internal readonly record struct Mark(double X, double Y, double Error = 0, string? Note = null)
{
    public static Mark Of(Datum datum) => new(datum.X, datum.Y, datum.Error);

    /// <summary>One mark, or none where there is no estimate.</summary>
    public static IEnumerable<Mark> IfEstimated(double x, Estimate? y, string? note = null) =>
        y is { } estimate ? [new Mark(x, estimate.Value, estimate.Error ?? 0, note)] : [];

    /// <summary>Moved along a log axis by <see cref="Selection.SidewaysShift"/>.</summary>
    public Mark ShiftedBy(double factor) => this with { X = X * factor };

    /// <summary>Its distance from a fitted value, for <see cref="Panel.Residuals"/>.</summary>
    public Mark ResidualFrom(double fitted) => new(X, Panel.ResidualScale * (Y - fitted), Panel.ResidualScale * Error);

    /// <summary>ln(data/fit), for <see cref="Panel.Residuals"/>.</summary>
    public Mark LogResidualFrom(double fitted) =>
        new(X, Panel.ResidualScale * Math.Log(Y / fitted), Panel.ResidualScale * Error / Y);
}
