using static System.FormattableString;

namespace HardcoreSpins.Reports;

/// <summary>Short names for a legend. They leave out the lattice and the kind of spin, which a whole figure shares.</summary>
internal static class Labels
{
    public static string Size(Point point) => $"{SizeSymbol(point.Model.Geometry)} = {point.Size.ToString().Replace('x', '×')}";

    /// <summary>A graph has no length, and its size counts sites.</summary>
    public static string SizeSymbol(Geometry geometry) => geometry.IsGraph ? "V" : "L";

    /// <summary>Clock models that may have vortices. Without faces, nothing tells them from those that may not.</summary>
    public static string WithVortices(string label, Geometry geometry) =>
        geometry.Faces.Count > 0 ? $"{label}, with vortices" : label;

    public static string Angle(double deltaOverPi) => Invariant($"Δ = {deltaOverPi:0.######}π");

    /// <summary>With its sense only where another model differs in nothing else.</summary>
    public static string Of(Model model, IEnumerable<Model> among)
    {
        var parameters = Parameters(model);
        var needsSense = among.Any(other => other.Sense != model.Sense && Parameters(other) == parameters);
        return needsSense ? $"{parameters}, {model.SenseName}" : parameters;
    }

    public static string Of(Point point, IEnumerable<Point> among) =>
        $"{Of(point.Model, among.Select(other => other.Model))}, {Size(point)}";

    private static string Parameters(Model model) =>
        model.IsClock ? Invariant($"N = {model.N}, p′ = {model.PPrime}") : Angle(model.DeltaOverPi);
}
