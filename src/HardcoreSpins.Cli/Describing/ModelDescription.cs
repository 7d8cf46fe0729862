using HardcoreSpins.Analysis;

namespace HardcoreSpins.Cli;

/// <summary>What <c>describe</c> says of a model, a labelled line at a time.</summary>
internal static class ModelDescription
{
    public static IEnumerable<(string Label, string Text)> Of(Model model) =>
    [
        .. model is { N: { } n, PPrime: { } pPrime } ? Clock(model, n, pPrime) : Continuous(model),
        ("Lattice", Lattice(model.Geometry)),
        ("Sides", Sides(model)),
        ("Expected", Expectation.Of(model)),
        ("Sweep file", $"{{ {string.Join(", ", Keys(model))} }}"),
    ];

    private static IEnumerable<(string, string)> Continuous(Model model)
    {
        var (inclusion, delta, system) = (model.Sense == Sense.Inclusion, model.DeltaOverPi, SpinSystem.Of(model));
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
        var (inclusion, half) = (model.Sense == Sense.Inclusion, model.Geometry.LongestFace / 2.0);
        var (pIn, pEx, critical) = ((pPrime + 1) / 2, (n - pPrime + 1) / 2, half * (pPrime - 1));
        yield return ("Model", $"Z_{n} clock {model.SenseName}");
        yield return ("(N, p, p′)",
            inclusion ? $"({n}, {pIn}, {pPrime}), with p = p_in" : $"({n}, {pEx}, {pPrime}), with p = p_ex");
        yield return ("Δ = πp′/N", Angle(model.DeltaOverPi));
        yield return ("Neighbours",
            inclusion ? $"are less than {pIn} apart on the clock" : $"are at least {pEx} apart on the clock");
        yield return ("Equivalent", n % 2 == 1
            ? "none in the other sense, because N is odd"
            : Equivalent(model, inclusion ? $"exclusion with p_ex = {pEx}" : $"inclusion with p_in = {pIn}"));
        if (inclusion ? pIn == 1 : pEx == 1)
            yield return ("Also called",
                $"the {n}-state Potts {(inclusion ? "ferromagnet" : "antiferromagnet")} at zero temperature");
        if (SpinSystem.Of(model) == SpinSystem.SquareXY)
        {
            yield return ("Family", model.ForbidsDefects
                ? $"p′ = {pPrime}, whose members (N > {critical}) share their entropy and ηN²"
                : $"none: the p′ = {pPrime} family needs N > {critical}");
        }
        yield return ("Vortices", Vortices(model, $"N > {half}(p′ − 1) = {critical}", $"N ≤ {half}(p′ − 1) = {critical}"));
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

    // A point knows which sides close the ordered pattern.
    private static string Sides(Model model)
    {
        return Fits(5) ? "any" : Fits(2) ? "even only" : "multiples of 3 only";

        bool Fits(int side)
        {
            try
            {
                return new Point(model, model.Geometry.TorusOf(side)).Sites > 0;
            }
            catch (ModelException)
            {
                return false;
            }
        }
    }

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
