using HardcoreSpins.Analysis;
using HardcoreSpins.Reports;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Cli;

/// <summary>What <c>describe</c> says of a model on a named lattice, a labelled line at a time.</summary>
internal static class ModelDescription
{
    public static IEnumerable<(string Label, string Text)> Of(Model model) =>
    [
        .. model is { N: { } n, PPrime: { } pPrime } ? Clock(model, n, pPrime) : Continuous(model),
        ("Vortices", Vortices(model)),
        ("Lattice", Lattice(model.Geometry)),
        ("Sides", AllowedSides(model)),
        ("Expected", Expectation.Of(model)),
        ("Sweep file", $"{{ {string.Join(", ", Keys(model))} }}"),
    ];

    /// <summary>This holds on any lattice, named or not.</summary>
    public static string Vortices(Model model) => model switch
    {
        { IsVector: true, IsFrustrated: true } =>
            $"none in the spins, whose loops can unwind with {model.Components} components. Their pattern may have its own",
        { IsVector: true } => $"none: a loop of spins with {model.Components} components can unwind",
        { HasThreeSublattices: true } => "in the 120° order, which also has walls between its chiralities",
        { IsFrustrated: true } => "not defined, since no ordered pattern is known",
        { Geometry.Faces.Count: 0 } => $"not counted: {LatticeFacts.WhyNoFaces(model.Geometry)}",
        { ForbidsDefects: true, Geometry.Dimensions: 2 } => $"forbidden ({VortexBound(model)}), so there is a height field",
        { ForbidsDefects: true } => $"forbidden ({VortexBound(model)})",

        // In a user's cell, a shorter loop round the longest face may still forbid them.
        _ when Geometry.Named(model.Geometry.Key) is null => $"not ruled out ({VortexBound(model)})",
        _ => $"allowed ({VortexBound(model)})",
    };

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
    }

    private static IEnumerable<(string, string)> Clock(Model model, int n, int pPrime)
    {
        var inclusion = model.Sense == Sense.Inclusion;
        var pIn = (pPrime + 1) / 2;
        var pEx = (n - pPrime + 1) / 2;
        var vortexLimit = VortexLimit(model);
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
    }

    private static string Equivalent(Model model, string twin)
    {
        if (model.Geometry.IsBipartite)
            return $"{twin}, by turning one sublattice through π";
        var loops = model.Geometry.Faces.Any(face => face.Count == 3) ? "triangles" : "odd loops";
        return $"none in the other sense, because {loops} frustrate exclusion";
    }

    /// <summary>The largest N at which the steps round one face can add up to a whole turn, which is a vortex.</summary>
    private static double VortexLimit(Model model) => model.Geometry.LongestFace / 2.0 * (model.PPrime!.Value - 1);

    /// <summary>The inequality that forbids vortices, or its opposite.</summary>
    private static string VortexBound(Model model)
    {
        var face = model.Geometry.LongestFace;
        if (model.IsClock)
            return $"N {(model.ForbidsDefects ? '>' : '≤')} {face / 2.0}(p′ − 1) = {VortexLimit(model)}";
        var onset = face % 2 == 0 ? $"π/{face / 2}" : $"2π/{face}";
        return $"Δ {(model.ForbidsDefects ? '≤' : '>')} {onset}";
    }

    private static string Lattice(Geometry geometry) =>
        $"{geometry}, with {LatticeFacts.Range(geometry.FewestNeighbours, geometry.MostNeighbours)} neighbours a site "
        + $"and {Units.Count(geometry.Basis.Count, "site")} a cell";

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
