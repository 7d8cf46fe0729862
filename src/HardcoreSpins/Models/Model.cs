namespace HardcoreSpins;

/// <summary>Spins on a lattice with a hard constraint between neighbours. All allowed configurations weigh the same.</summary>
public sealed record Model
{
    public const int MaxN = 1 << 20;
    public const double MinDeltaOverPi = 1e-5;
    public const int MaxComponents = 4;

    // The 120° state must have some room on a ring of 2³² angles.
    private const double LeastFrustratedDelta = 0.33334;

    private Model(int? n, int? pPrime, double deltaOverPi, Sense sense)
    {
        N = n;
        PPrime = pPrime;
        DeltaOverPi = deltaOverPi;
        Sense = sense;
    }

    /// <summary>By lattice and components, XY before clock, then by sense, N and Δ: the order of every table's rows.</summary>
    public static IComparer<Model> Order { get; } = Comparer<Model>.Create(
        (a, b) => a.Geometry != b.Geometry
            ? Geometry.Order.Compare(a.Geometry, b.Geometry)
            : (a.Components, a.IsClock, a.Sense, a.N, a.DeltaOverPi)
                .CompareTo((b.Components, b.IsClock, b.Sense, b.N, b.DeltaOverPi)));

    /// <summary>The lattice. It is the square one unless <see cref="On"/> chose another.</summary>
    public Geometry Geometry { get; private init; } = Geometry.Square;

    /// <summary>The components of a spin: 2 for XY and clock spins, else 3 or 4.</summary>
    public int Components { get; private init; } = 2;

    /// <summary>The number of clock states; null for continuous spins.</summary>
    public int? N { get; }

    /// <summary>p′, the number of states that one neighbour leaves open to a spin; null for continuous spins.</summary>
    public int? PPrime { get; }

    /// <summary>The half-width Δ of the allowed window, in units of π, in both senses. It is p′/N for a clock model.</summary>
    public double DeltaOverPi { get; }

    public Sense Sense { get; }

    public bool IsClock => N is not null;

    public bool IsXY => !IsClock && !IsVector;

    /// <summary>Whether a spin has three or four components.</summary>
    public bool IsVector => Components > 2;

    /// <summary>Exclusion on a lattice with odd loops, which no turn of a sublattice maps to an inclusion model.</summary>
    public bool IsFrustrated => Sense == Sense.Exclusion && !Geometry.IsBipartite;

    /// <summary>
    /// Whether the model is frustrated and orders in three sublattices at 120°, as on the whole triangular and kagome lattices.
    /// Other frustrated models have no known pattern: every spin has the weight 1, and there is no chirality.
    /// </summary>
    public bool HasThreeSublattices => IsFrustrated && Geometry.Colouring.Colours == 3;

    /// <summary>
    /// How far a spin of the ordered state can turn, in units of π: Δ, or Δ − π/3 in the 120° state. For other frustrated models
    /// it is a guess, which only steers the moves.
    /// </summary>
    internal double RoomOverPi => this switch
    {
        { HasThreeSublattices: true } => DeltaOverPi - 1.0 / 3,
        { IsFrustrated: true } => DeltaOverPi / 3,
        _ => DeltaOverPi,
    };

    /// <summary>True for XY and clock models in which no face can hold a vortex, so that the angles lift to heights.</summary>
    public bool ForbidsDefects
    {
        get
        {
            if (IsVector || IsFrustrated || Geometry.Faces.Count == 0)
                return false;

            // The longest steps round the longest face must not add up to a whole turn.
            var bonds = Geometry.LongestFace;
            return IsClock ? 2 * N > bonds * (PPrime - 1) : DeltaOverPi <= Math.Round(2.0 / bonds, 12);
        }
    }

    /// <summary>The model's identity. Random streams and stored runs depend on this text, so it never changes.</summary>
    public string Key
    {
        get
        {
            var lattice = Geometry == Geometry.Square ? "" : Geometry.Key + "/";
            if (IsClock)
                return FormattableString.Invariant($"{lattice}clock/{SenseName}/{N}/{PPrime}");
            var spins = IsVector ? SpinsName + Components : SpinsName;
            return FormattableString.Invariant($"{lattice}{spins}/{SenseName}/{DeltaOverPi:0.############}");
        }
    }

    /// <summary>The kind of spin as tables spell it: <c>xy</c>, <c>clock</c> or <c>vector</c>.</summary>
    public string SpinsName => this switch { { IsClock: true } => "clock", { IsVector: true } => "vector", _ => "xy" };

    /// <summary>The sense as sweep files and tables spell it.</summary>
    public string SenseName => Sense == Sense.Inclusion ? "inclusion" : "exclusion";

    /// <summary>An XY model. Δ/π is rounded to 12 decimals, so that every spelling of an angle names one model.</summary>
    /// <exception cref="ModelException">Δ is out of range.</exception>
    public static Model XY(double deltaOverPi, Sense sense = Sense.Inclusion)
    {
        var rounded = Math.Round(deltaOverPi, 12);
        return rounded is >= MinDeltaOverPi and <= 1
            ? new Model(null, null, rounded, sense)
            : throw ModelException.Of(
                $"delta = {rounded}pi is out of range: it must lie between {MinDeltaOverPi:0.#####}pi and pi");
    }

    /// <summary>Unit vectors of 2, 3 or 4 components. Two make the XY model.</summary>
    /// <exception cref="ModelException">The components or Δ are out of range.</exception>
    public static Model Vector(int components, double deltaOverPi, Sense sense = Sense.Inclusion) =>
        components is >= 2 and <= MaxComponents
            ? XY(deltaOverPi, sense) with { Components = components }
            : throw ModelException.Of($"components = {components} is out of range: it must be 2, 3 or 4");

    /// <summary>A Z_N model. The sense defaults to inclusion wherever that exists, which is at odd p′.</summary>
    /// <exception cref="ModelException">There is no such model.</exception>
    public static Model Clock(int n, int pPrime, Sense? sense = null)
    {
        if (n is < 2 or > MaxN)
            throw ModelException.Of($"N = {n} is out of range: it must lie between 2 and {MaxN}");
        if (pPrime < 1 || pPrime > n)
            throw ModelException.Of($"p' = {pPrime} is out of range: it must lie between 1 and N = {n}");
        if (n % 2 == 0 && pPrime % 2 == 0)
            throw ModelException.Of($"there is no model with N = {n} and p' = {pPrime}: an even N needs an odd p'");

        var chosen = sense ?? (pPrime % 2 == 1 ? Sense.Inclusion : Sense.Exclusion);
        if (chosen == Sense.Inclusion && pPrime % 2 == 0)
            throw ModelException.Of($"there is no inclusion model with N = {n} and p' = {pPrime}: inclusion needs an odd p'");
        if (chosen == Sense.Exclusion && (n - pPrime) % 2 == 0)
            throw ModelException.Of($"there is no exclusion model with N = {n} and p' = {pPrime}: exclusion needs an odd N - p'");
        return new Model(n, pPrime, (double)pPrime / n, chosen);
    }

    /// <summary>The same spins and constraint on another lattice.</summary>
    /// <exception cref="ModelException">No configuration keeps the constraint there.</exception>
    public Model On(Geometry geometry)
    {
        var model = this with { Geometry = geometry };
        var fitsTriangle = IsClock ? 3 * (N - PPrime + 1) <= 2 * N : DeltaOverPi >= LeastFrustratedDelta;

        // On other frustrated lattices only the search for a start can tell.
        if (!model.IsFrustrated || fitsTriangle || !geometry.HasTriangles)
            return model;
        var needs = IsClock ? "3(N - p' + 1) <= 2N" : "delta above pi/3, from 0.33334pi up";
        throw ModelException.Of(
            $"{model} has no configuration: three spins round a triangle exclude each other only with {needs}");
    }

    public override string ToString()
    {
        var lattice = Geometry.Name == Geometry.Square.Name ? "" : Geometry.Name + " ";
        var sense = Sense == Sense.Exclusion ? " exclusion" : "";
        if (IsClock)
            return FormattableString.Invariant($"{lattice}N={N} p′={PPrime}{sense}");
        var spins = IsVector ? $"O({Components})" : "XY";
        return FormattableString.Invariant($"{lattice}{spins} Δ={DeltaOverPi:0.######}π{sense}");
    }
}
