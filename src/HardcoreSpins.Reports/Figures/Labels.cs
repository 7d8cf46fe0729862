using static System.FormattableString;

namespace HardcoreSpins.Reports;

/// <summary>Short names for a legend. They leave out the lattice and the kind of spin, which a whole figure shares.</summary>
internal static class Labels
{
    public static string Of(Torus size) => $"L = {size.ToString().Replace('x', '×')}";

    public static string Angle(double deltaOverPi) => Invariant($"Δ = {deltaOverPi:0.######}π");

    /// <summary>With its sense only where another model differs in nothing else.</summary>
    public static string Of(Model model, IEnumerable<Model> among)
    {
        var parameters = Parameters(model);
        var needsSense = among.Any(other => other.Sense != model.Sense && Parameters(other) == parameters);
        return needsSense ? $"{parameters}, {model.SenseName}" : parameters;
    }

    public static string Of(Point point, IEnumerable<Point> among) =>
        $"{Of(point.Model, among.Select(other => other.Model))}, {Of(point.Size)}";

    private static string Parameters(Model model) =>
        model.IsClock ? Invariant($"N = {model.N}, p′ = {model.PPrime}") : Angle(model.DeltaOverPi);
}
