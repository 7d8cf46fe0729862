namespace HardcoreSpins.Cli;

/// <summary>What <c>describe</c> says of a model, a labelled line at a time.</summary>
internal static class ModelDescription
{
    public static IEnumerable<(string Label, string Text)> Of(Model model) =>
    [
        .. model is { N: { } n, PPrime: { } pPrime } ? Clock(model, n, pPrime) : XY(model),
        ("Sides", model.Sense == Sense.Exclusion ? "even only" : "any"),
        ("Expected", Expectation.Of(model)),
        ("Sweep file", model.IsClock
            ? $"{{ N = {model.N}, p-prime = {model.PPrime}, sense = {model.SenseName} }}"
            : $"{{ delta = {model.DeltaOverPi:0.############}pi, sense = {model.SenseName} }}"),
    ];

    private static IEnumerable<(string, string)> XY(Model model)
    {
        var (inclusion, delta) = (model.Sense == Sense.Inclusion, model.DeltaOverPi);
        yield return ("Model", $"XY {model.SenseName}");
        yield return ("Δ", Angle(delta));
        yield return ("Neighbours", inclusion ? $"enclose less than {Pi(delta)}" : $"enclose at least π − Δ = {Pi(1 - delta)}");
        yield return ("Equivalent",
            $"XY {(inclusion ? "exclusion" : "inclusion")} at the same Δ, by turning one sublattice through π");
        yield return ("Family", "the limit of large N at p′/N = Δ/π");
        yield return ("Defects", model.ForbidsDefects ? "forbidden (Δ ≤ π/2), so there is a height field" : "allowed (Δ > π/2)");
    }

    private static IEnumerable<(string, string)> Clock(Model model, int n, int pPrime)
    {
        var inclusion = model.Sense == Sense.Inclusion;
        var (pIn, pEx, critical) = ((pPrime + 1) / 2, (n - pPrime + 1) / 2, 2 * (pPrime - 1));
        yield return ("Model", $"Z_{n} clock {model.SenseName}");
        yield return ("(N, p, p′)",
            inclusion ? $"({n}, {pIn}, {pPrime}), with p = p_in" : $"({n}, {pEx}, {pPrime}), with p = p_ex");
        yield return ("Δ = πp′/N", Angle(model.DeltaOverPi));
        yield return ("Neighbours",
            inclusion ? $"are less than {pIn} apart on the clock" : $"are at least {pEx} apart on the clock");
        yield return ("Equivalent", n % 2 == 1
            ? "none in the other sense, because N is odd"
            : (inclusion ? $"exclusion with p_ex = {pEx}" : $"inclusion with p_in = {pIn}")
                + ", by turning one sublattice through π");
        if (inclusion ? pIn == 1 : pEx == 1)
            yield return ("Also called",
                $"the {n}-state Potts {(inclusion ? "ferromagnet" : "antiferromagnet")} at zero temperature");
        yield return ("Family", model.ForbidsDefects
            ? $"p′ = {pPrime}, whose members (N > {critical}) share their entropy and ηN²"
            : $"none: the p′ = {pPrime} family needs N > {critical}");
        yield return ("Defects", model.ForbidsDefects
            ? $"forbidden (N > 2(p′ − 1) = {critical}), so there is a height field"
            : $"allowed (N ≤ 2(p′ − 1) = {critical})");
    }

    private static string Angle(double overPi) => $"{Pi(overPi)} = {overPi * Math.PI:0.######} rad = {overPi * 180:0.####}°";

    private static string Pi(double overPi) => $"{overPi:0.######}π";
}
