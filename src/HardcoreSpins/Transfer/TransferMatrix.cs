namespace HardcoreSpins.Transfer;

/// <summary>
/// The row-to-row transfer matrix of a clock model on a cylinder of one width. The matrix is never stored, and its cost
/// depends on p′ and the width but not on N. An exclusion model at an odd width gets a boundary shifted by one row.
/// </summary>
public sealed class TransferMatrix
{
    public const int MinWidth = 2;
    public const int MaxWidth = 64;
    public const int MaxPPrime = 255;

    /// <summary>The most additions that <see cref="OnTorus"/> accepts: hours of work.</summary>
    public const double MaxTorusAdditions = 1e14;

    private readonly Cylinder _cylinder;

    /// <summary>Checks the request, and allocates nothing yet.</summary>
    /// <param name="memoryLimit">The bytes that it may use; by default, what the machine or container has.</param>
    /// <exception cref="ModelException">The model is XY, the width is out of range, or the vectors would not fit.</exception>
    public TransferMatrix(Model model, int width, long? memoryLimit = null)
    {
        _cylinder = new Cylinder(model, width);
        MemoryLimit = memoryLimit ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        Bytes = RequireMemory(SpectrumSolver.Needs(_cylinder), $"width {width}");
    }

    public int Width => _cylinder.Width;

    /// <summary>The number of states in the largest sector.</summary>
    public long States => (long)_cylinder.States(0);

    /// <summary>The memory that <see cref="Solve"/> needs.</summary>
    public long Bytes { get; }

    private long MemoryLimit { get; }

    /// <summary>Λ1, and the second largest modulus over the charge and winding sectors.</summary>
    public Spectrum Solve(IProgress<TransferProgress>? progress = null, CancellationToken cancellation = default) =>
        new SpectrumSolver(_cylinder, progress, cancellation).Solve();

    /// <summary>
    /// Λ1 from the clock states modulo N, all windings together. <see cref="Solve"/> takes it from the heights, where N does
    /// not enter, so only this can test that the members of a p′ family share it.
    /// </summary>
    /// <exception cref="ModelException">The vectors would not fit.</exception>
    public double Lambda1WithoutHeights(IProgress<TransferProgress>? progress = null, CancellationToken cancellation = default)
    {
        CheckWithoutHeights();
        return new SpectrumSolver(WithoutHeights(), progress, cancellation).Lambda1();
    }

    /// <summary>Throws what <see cref="Lambda1WithoutHeights"/> would, without computing.</summary>
    public void CheckWithoutHeights() =>
        RequireMemory(SpectrumSolver.Needs(WithoutHeights()), $"the family check at width {Width}");

    /// <summary>The exact number of configurations, and G(r), on a torus of this width.</summary>
    /// <exception cref="ModelException">There is no such torus, or it needs too much memory or time.</exception>
    public TorusSums OnTorus(int length, IProgress<TransferProgress>? progress = null, CancellationToken cancellation = default)
    {
        CheckTorus(length);
        return new TorusTrace(_cylinder, length).Sum(progress, cancellation);
    }

    /// <summary>Throws what <see cref="OnTorus"/> would, without computing.</summary>
    public void CheckTorus(int length)
    {
        var trace = new TorusTrace(_cylinder, length);
        if (trace.Additions > MaxTorusAdditions)
        {
            throw new ModelException(FormattableString.Invariant(
                $"the {Width}x{length} torus needs {trace.Additions:0.0e0} additions, and the limit is {MaxTorusAdditions:0e0}"));
        }

        RequireMemory(trace.Needs, $"the {Width}x{length} torus");
    }

    private Cylinder WithoutHeights() => new(_cylinder.Model, Width) { Chains = new StepChains(_cylinder.PPrime, _cylinder.N) };

    /// <summary>Returns the bytes that are needed, if they are available.</summary>
    private long RequireMemory((double Bytes, double Longest) needs, string what)
    {
        if (needs.Bytes <= MemoryLimit && needs.Longest <= Array.MaxLength)
            return (long)needs.Bytes;
        var obstacle = needs.Bytes > MemoryLimit ? $"only {Size(MemoryLimit)} is available" : "its vectors are too long to index";
        throw new ModelException($"{what} would need {Size(needs.Bytes)} of memory for {_cylinder.Model}, and {obstacle}");
    }

    private static string Size(double bytes) => FormattableString.Invariant(bytes switch
    {
        < 1e9 => $"{bytes / 1e6:0.#} MB",
        < 1e12 => $"{bytes / 1e9:0.#} GB",
        < 1e15 => $"{bytes / 1e12:0.#} TB",
        _ => (FormattableString)$"{bytes:0.0e0} bytes",
    });
}
