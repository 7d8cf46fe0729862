namespace HardcoreSpins.Analysis;

/// <summary>
/// The stiffness from the structure factor. A Gaussian surface has k̂²S(k) = 1/K at every k, and the lattice adds a term in k̂²,
/// so a straight line through the long waves gives 1/K at k = 0.
/// </summary>
internal sealed class HeightObservables
{
    // Waves shorter than this feel the term in k̂⁴.
    private const int ShortestWave = 8;

    private readonly int _first, _length;
    private readonly HeightSlots _slots;
    private readonly double[] _interceptWeights;

    /// <param name="first">The first of the height measurement's slots.</param>
    public HeightObservables(Point point, int first)
    {
        (_first, _length, _slots) = (first, point.Size.Length, new HeightSlots(point.Size));
        CellArea = point.Model.Geometry.CellArea;
        TurnSquared = HeightField.Turn(point.Model) * HeightField.Turn(point.Model);

        // Every wave has the same relative noise, so the least-squares intercept is a fixed combination of them.
        double[] k2 = [.. Enumerable.Range(1, Math.Min(Math.Max(2, _length / ShortestWave), Modes)).Select(LatticeK2)];
        var centre = k2.Sum(x => x) / k2.Length;
        var spread = k2.Sum(x => (x - centre) * (x - centre));
        _interceptWeights = [.. k2.Select(x => 1.0 / k2.Length - (k2.Length > 1 ? centre * (x - centre) / spread : 0))];
    }

    /// <summary>Takes a squared height from turns, as the bins hold it, to the model's own unit.</summary>
    public double TurnSquared { get; }

    /// <summary>Below 1 for a slanted cell, whose rows are closer by as much. Both k and S(k) are taken in space.</summary>
    public double CellArea { get; }

    public int Modes => _slots.Modes;

    /// <summary>The slot of the height correlation at r = 1.</summary>
    public int FirstCorrelation => _first + _slots.Correlation.Start.Value;

    /// <summary>The slot of k̂²S(k) at k = 2πn/L.</summary>
    public int SlopePower(int n) => _first + _slots.SlopePower.Start.Value + n - 1;

    /// <summary>k̂² = 4 sin²(k/2).</summary>
    public double LatticeK2(int n)
    {
        var sin = Trig.SinCosOfTurns(0.5 * n / _length).Sin;
        return 4 * sin * sin;
    }

    public double Stiffness(Sample mean) => Math.Tau / (TurnSquared * Eta(mean));

    /// <summary>η = 2π/(N²K).</summary>
    public double Eta(Sample mean)
    {
        var intercept = 0.0;
        for (var i = 0; i < _interceptWeights.Length; i++)
            intercept += _interceptWeights[i] * mean[SlopePower(i + 1)];
        return Math.Tau * intercept / CellArea;
    }
}
