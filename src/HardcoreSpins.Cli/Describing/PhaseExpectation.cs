namespace HardcoreSpins.Cli;

/// <summary>What theory says of a model's phase before any simulation. No fit reads it.</summary>
internal static class PhaseExpectation
{
    private const string Ordering = "ordered below a critical angle and paramagnetic above it";
    private const string UnknownClock = "not known for clock spins on this lattice";

    public static string Of(Model model)
    {
        var geometry = model.Geometry;
        var mayFallApart = !geometry.IsConnected || geometry.HasDisorder;
        return model switch
        {
            { DeltaOverPi: 1 } => "paramagnetic: nothing is forbidden, so the spins are independent",
            { IsFrustrated: true } => "not known. The moves may not reach all configurations, which the flag not_ergodic reports",
            { PPrime: 1 } when mayFallApart => "ordered within each piece of the lattice: each spin fixes its neighbours",
            { PPrime: 1 } => "ordered: each spin fixes its neighbours",
            _ when geometry.FixedSize is not null => "no sharp transition, since one graph has one size",
            _ when geometry.RandomDegree is { } degree => OnRandomGraph(model, degree),
            _ when geometry.Dimensions == 1 => OnLine(model),
            _ when !geometry.IsConnected => "not known, since the lattice falls apart: each piece is a lattice of its own",
            { IsClock: true } => OfClock(model),
            _ when geometry.IsDiluted && (geometry.Dimensions == 3 || model.IsXY) =>
                $"paramagnetic if dilution leaves no piece that spans the lattice. Otherwise {OfContinuous(model)}",
            _ => OfContinuous(model),
        };
    }

    private static string OfContinuous(Model model) => model switch
    {
        { Geometry.Dimensions: 3 } => $"{Ordering}; a sweep finds that angle, ν and η",
        { IsVector: true, Geometry.IsDiluted: true } => "paramagnetic at every angle, like soft spins",
        { IsVector: true } =>
            "paramagnetic at every angle, like soft spins. ξ grows exponentially as Δ falls, so small lattices look critical",
        { ForbidsDefects: true } => "critical, since there are no vortices",
        _ => "critical up to a Kosterlitz-Thouless transition at η = 1/4, or until vortices first fit if η is already "
            + "above 1/4 there; then paramagnetic. A sweep finds that angle",
    };

    private static string OfClock(Model model) => (model.Geometry == Geometry.Dice, model.N, model.PPrime) switch
    {
        (true, 3, 2) => "ordered (Kotecký, Salas and Sokal, arXiv:0802.2270)",
        (true, 4, 3) => "paramagnetic (Kotecký, Salas and Sokal, arXiv:0802.2270)",
        _ => UnknownClock,
    };

    private static string OnLine(Model model)
    {
        const string Paramagnetic = "paramagnetic at every angle, as always in one dimension";
        var isPlainChain = model.Geometry == Geometry.Chain || model.Geometry == Geometry.Chain.WithOpen(Axes.X);
        if (!model.IsXY || !isPlainChain)
            return Paramagnetic;
        var sign = model.Sense == Sense.Exclusion ? "−" : "";
        return $"{Paramagnetic}. On a long chain ⟨s₀·s_r⟩ = ({sign}sin Δ/Δ)^r";
    }

    /// <summary>
    /// A large random graph is a tree near each site, so order sets in where the correlations outgrow its branching.
    /// </summary>
    private static string OnRandomGraph(Model model, int degree)
    {
        var branches = (degree - 1) * (1 - model.Geometry.SiteDilution) * (1 - model.Geometry.BondDilution);
        if (branches <= 1)
            return "paramagnetic at every angle: the graph branches too little to carry order";
        if (!model.IsXY)
            return model.IsClock ? UnknownClock : Ordering;
        return $"ordered below Δc = {BetheAngle(branches):0.0000}π, "
            + $"where {branches:0.####} sin Δ/Δ = 1, and paramagnetic above it";
    }

    /// <summary>The Δ/π at which sin Δ/Δ, which falls from 1 to 0, is one over the branches.</summary>
    private static double BetheAngle(double branches)
    {
        const double Precision = 1e-9;
        var low = 0.0;
        var high = 1.0;
        while (high - low > Precision)
        {
            var middle = (low + high) / 2;
            if (branches * double.SinPi(middle) > Math.PI * middle)
                low = middle;
            else
                high = middle;
        }
        return low;
    }
}
