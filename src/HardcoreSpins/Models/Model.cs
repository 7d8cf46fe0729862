namespace HardcoreSpins;

/// <summary>XY or Z_N spins with a hard constraint between neighbours. Every allowed configuration has the same weight.</summary>
public sealed record Model
{
    public const int MaxN = 1 << 20;
    public const double MinDeltaOverPi = 1e-5;

    private Model(int? n, int? pPrime, double deltaOverPi, Sense sense) =>
        (N, PPrime, DeltaOverPi, Sense) = (n, pPrime, deltaOverPi, sense);

    /// <summary>XY models first, then by sense, N and Δ: the order of the rows in every table.</summary>
    public static IComparer<Model> Order { get; } = Comparer<Model>.Create(
        (a, b) => (a.IsClock, a.Sense, a.N, a.DeltaOverPi).CompareTo((b.IsClock, b.Sense, b.N, b.DeltaOverPi)));

    /// <summary>The number of clock states; null for XY.</summary>
    public int? N { get; }

    /// <summary>p′, the number of states that one neighbour leaves open to a spin; null for XY.</summary>
    public int? PPrime { get; }

    /// <summary>The half-width Δ of the allowed window, in units of π, in both senses. It is p′/N for a clock model.</summary>
    public double DeltaOverPi { get; }

    public Sense Sense { get; }

    public bool IsClock => N is not null;

    /// <summary>True where no plaquette can hold a vortex, so that the model has a height field.</summary>
    public bool ForbidsDefects => IsClock ? N > 2 * (PPrime - 1) : DeltaOverPi <= 0.5;

    /// <summary>The model's identity. Random streams and stored runs depend on this text, so it never changes.</summary>
    public string Key => IsClock
        ? FormattableString.Invariant($"clock/{SenseName}/{N}/{PPrime}")
        : FormattableString.Invariant($"xy/{SenseName}/{DeltaOverPi:0.############}");

    /// <summary>The sense as sweep files and tables spell it.</summary>
    public string SenseName => Sense == Sense.Inclusion ? "inclusion" : "exclusion";

    /// <summary>An XY model. Δ/π is rounded to 12 decimals, so that every spelling of an angle names one model.</summary>
    /// <exception cref="ModelException">Δ is out of range.</exception>
    public static Model XY(double deltaOverPi, Sense sense = Sense.Inclusion)
    {
        var rounded = Math.Round(deltaOverPi, 12);
        return rounded is >= MinDeltaOverPi and <= 1
            ? new Model(null, null, rounded, sense)
            : throw Impossible($"delta = {rounded}pi is out of range: it must lie between {MinDeltaOverPi:0.#####}pi and pi");
    }

    /// <summary>A Z_N model. The sense defaults to inclusion wherever that exists, which is at odd p′.</summary>
    /// <exception cref="ModelException">There is no such model.</exception>
    public static Model Clock(int n, int pPrime, Sense? sense = null)
    {
        if (n is < 2 or > MaxN)
            throw Impossible($"N = {n} is out of range: it must lie between 2 and {MaxN}");
        if (pPrime < 1 || pPrime > n)
            throw Impossible($"p' = {pPrime} is out of range: it must lie between 1 and N = {n}");
        if (n % 2 == 0 && pPrime % 2 == 0)
            throw Impossible($"there is no model with N = {n} and p' = {pPrime}: an even N needs an odd p'");

        var chosen = sense ?? (pPrime % 2 == 1 ? Sense.Inclusion : Sense.Exclusion);
        if (chosen == Sense.Inclusion && pPrime % 2 == 0)
            throw Impossible($"there is no inclusion model with N = {n} and p' = {pPrime}: inclusion needs an odd p'");
        if (chosen == Sense.Exclusion && (n - pPrime) % 2 == 0)
            throw Impossible($"there is no exclusion model with N = {n} and p' = {pPrime}: exclusion needs an odd N - p'");
        return new Model(n, pPrime, (double)pPrime / n, chosen);
    }

    public override string ToString() =>
        FormattableString.Invariant(IsClock ? (FormattableString)$"N={N} p′={PPrime}" : $"XY Δ={DeltaOverPi:0.######}π")
        + (Sense == Sense.Exclusion ? " exclusion" : "");

    private static ModelException Impossible(FormattableString cause) => new(FormattableString.Invariant(cause));
}
