using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

/// <summary>What <c>describe</c> says of a model, a labelled line at a time.</summary>
internal static class ModelDescription
{
    public static IEnumerable<(string Label, string Text)> Of(Model model) =>
    [
        .. model is { N: { } n, PPrime: { } pPrime } ? Clock(model, n, pPrime) : Continuous(model),
        ("Lattice", Lattice(model.Geometry)),
        ("Sides", AllowedSides(model)),
        ("Expected", Expectation.Of(model)),
        ("Sweep file", $"{{ {string.Join(", ", Keys(model))} }}"),
    ];

    private static IEnumerable<(string, string)> Continuous(Model model)
    {
        var inclusion = model.Sense == Sense.Inclusion;
        var delta = model.DeltaOverPi;
        var system = SpinSystem.Of(model);
        var spins = model.IsVector ? $", unit vectors of {model.Components} components" : "";
        yield return ("Model", $"{system.SpinsName} {model.SenseName}{spins}");
        yield return ("Δ", Angle(delta));
        yield return ("Neighbours", inclusion ? $"enclose less than {Pi(delta)}" : $"enclose at least π − Δ = {Pi(1 - delta)}");
        yield return ("Equivalent",
            Equivalent(model, $"{system.SpinsName} {(inclusion ? "exclusion" : "inclusion")} at the same Δ"));
        if (model.IsXY)
            yield return ("Family", "the limit of large N at p′/N = Δ/π");
        var face = model.Geometry.LongestFace;
        var onset = face % 2 == 0 ? $"π/{face / 2}" : $"2π/{face}";
        yield return ("Vortices", Vortices(model, $"Δ ≤ {onset}", $"Δ > {onset}"));
    }

    private static IEnumerable<(string, string)> Clock(Model model, int n, int pPrime)
    {
        var inclusion = model.Sense == Sense.Inclusion;
        var pIn = (pPrime + 1) / 2;
        var pEx = (n - pPrime + 1) / 2;
        var halfFace = model.Geometry.LongestFace / 2.0;
        // The largest N at which the steps round one face can add up to a whole turn, which is a vortex.
        var vortexLimit = halfFace * (pPrime - 1);
        yield return ("Model", $"Z_{n} clock {model.SenseName}");
        yield return ("(N, p, p′)",
            inclusion ? $"({n}, {pIn}, {pPrime}), with p = p_in" : $"({n}, {pEx}, {pPrime}), with p = p_ex");
        yield return ("Δ = πp′/N", Angle(model.DeltaOverPi));
        yield return ("Neighbours",
            inclusion ? $"are less than {pIn} apart on the clock" : $"are at least {pEx} apart on the clock");
        var twin = inclusion ? $"exclusion with p_ex = {pEx}" : $"inclusion with p_in = {pIn}";
        yield return ("Equivalent", n % 2 == 1 ? "none in the other sense, because N is odd" : Equivalent(model, twin));
        var p = inclusion ? pIn : pEx;
        if (p == 1)
        {
            var order = inclusion ? "ferromagnet" : "antiferromagnet";
            yield return ("Also called", $"the {n}-state Potts {order} at zero temperature");
        }
        if (SpinSystem.Of(model) == SpinSystem.SquareXY)
        {
            yield return ("Family", model.ForbidsDefects
                ? $"p′ = {pPrime}, whose members (N > {vortexLimit}) share their entropy and ηN²"
                : $"none: the p′ = {pPrime} family needs N > {vortexLimit}");
        }
        var bound = $"{halfFace}(p′ − 1) = {vortexLimit}";
        yield return ("Vortices", Vortices(model, $"N > {bound}", $"N ≤ {bound}"));
    }

    private static string Equivalent(Model model, string twin) => model.Geometry.IsBipartite
        ? $"{twin}, by turning one sublattice through π"
        : "none in the other sense, because triangles frustrate exclusion";

    private static string Vortices(Model model, string forbidding, string allowing) => model switch
    {
        { IsVector: true } => $"none: a loop of spins with {model.Components} components can unwind",
        { IsFrustrated: true } => "in the 120° order, which also has walls between its chiralities",
        { ForbidsDefects: true } => $"forbidden ({forbidding}), so there is a height field",
        _ => $"allowed ({allowing})",
    };

    private static string Lattice(Geometry geometry) =>
        $"{geometry}, with {geometry.Neighbours} neighbours a site and {Units.Count(geometry.Basis.Count, "site")} a cell";

    private static string AllowedSides(Model model) => Sides.PeriodFor(model) switch
    {
        1 => "any",
        2 => "even only",
        var period => $"multiples of {period} only",
    };

    private static IEnumerable<string> Keys(Model model)
    {
        if (model.Geometry != Geometry.Square)
            yield return $"lattice = {model.Geometry}";
        if (model.IsVector)
            yield return $"components = {model.Components}";
        yield return model.IsClock ? $"N = {model.N}, p-prime = {model.PPrime}" : $"delta = {model.DeltaOverPi:0.############}pi";
        yield return $"sense = {model.SenseName}";
    }

    private static string Angle(double overPi) => $"{Pi(overPi)} = {overPi * Math.PI:0.######} rad = {overPi * 180:0.####}°";

    private static string Pi(double overPi) => $"{overPi:0.######}π";
}
