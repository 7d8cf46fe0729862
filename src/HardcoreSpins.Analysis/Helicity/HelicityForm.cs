namespace HardcoreSpins.Analysis;

/// <summary>What is fitted to one model's spectra, and to which of them.</summary>
internal sealed record HelicityForm
{
    /// <summary>Each is named by what it changes. The largest shift of each kind enters the systematic error.</summary>
    public static IReadOnlyList<(string Kind, string Name, HelicityForm Form)> Variations { get; } =
    [
        ("waves", "waves up to a phase of 0.8 a row", new() { MostPhase = 0.8 }),
        ("sizes", "without sizes below twice the smallest", new() { SizeFactor = 2 }),
        ("torus", "without the longest wave", new() { FirstWave = 2 }),
        ("torus", "torus correction of free strength", new() { HasFreeShortfall = true }),
        ("corrections", "further corrections in k^2 ln^2 k", new() { HasSquaredLogarithm = true }),
        ("corrections", "longitudinal correction in k^2 ln k", new() { HasLongitudinalLogarithm = true }),
        // The third order is unknown, and smaller than the second by about x.
        ("flow", "second order of the flow a fifth stronger", new() { Flow = new(1.2 * VortexFlow.Universal.SecondOrder) }),
    ];

    /// <summary>The largest 2πn/L at the middle of a band.</summary>
    public double MostPhase { get; init; } = 1.2;

    public int FirstWave { get; init; } = 1;

    /// <summary>The smallest size used, over the smallest there is.</summary>
    public double SizeFactor { get; init; } = 1;

    public VortexFlow Flow { get; init; } = VortexFlow.Universal;

    public bool HasFreeShortfall { get; init; }

    public bool HasSquaredLogarithm { get; init; }

    public bool HasLongitudinalLogarithm { get; init; }

    /// <summary>
    /// What the lattice adds to a spectrum, each with a free coefficient: powers of the phase κ = 2πn/L, and 1/L². The
    /// logarithms come from the vortex pairs.
    /// </summary>
    public double[] Corrections(GradientPart part, double phase, int size)
    {
        var square = phase * phase;
        var logarithm = Elementary.Log(phase);
        var isLongitudinal = part == GradientPart.Longitudinal;
        List<double> terms = [square, square * square];
        if (!isLongitudinal || HasLongitudinalLogarithm)
            terms.Add(square * logarithm);
        if (!isLongitudinal && HasSquaredLogarithm)
            terms.Add(square * logarithm * logarithm);

        // The cross spectrum is too small for its 1/L² to show. The term is 1 at L = 16, which keeps its coefficient of order 1.
        if (part != GradientPart.Cross)
            terms.Add(256.0 / size / size);
        return [.. terms];
    }
}
