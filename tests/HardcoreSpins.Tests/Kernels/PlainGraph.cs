namespace HardcoreSpins.Tests.Kernels;

/// <summary>
/// Any point as a list of true spin vectors and a neighbour table. Neighbours are found by their distance in space, so it shares
/// no bond table with the kernel, and it knows nothing of rings or staggering.
/// </summary>
internal sealed class PlainGraph
{
    private readonly Model _model;

    /// <summary>For bonds that do not follow from distances.</summary>
    public PlainGraph(Lattice lattice, IEnumerable<(int Site, int Other)> bonds)
    {
        var map = lattice.Sites;
        _model = lattice.Point.Model;
        Width = map.Width;
        Places = [.. Enumerable.Range(0, lattice.Point.Sites).Select(site => map.PositionOf(site % Width, site / Width))];
        Spins = [.. Enumerable.Range(0, Places.Length).Select(site => lattice.Spin(site % Width, site / Width))];
        var ends =
            bonds.Concat(bonds.Select(bond => (Site: bond.Other, Other: bond.Site))).ToLookup(end => end.Site, end => end.Other);
        Neighbours = [.. Enumerable.Range(0, Places.Length).Select(site => ends[site].ToArray())];
    }

    /// <summary>For a whole lattice with bonds between its nearest sites.</summary>
    public PlainGraph(Lattice lattice) : this(lattice, [])
    {
        var size = lattice.Size;
        var geometry = lattice.Sites.Geometry;
        var index = Places.Index().ToDictionary(site => Key(site.Item), site => site.Index);
        int[] aside = [-1, 0, 1];
        var steps = geometry.Basis.ToDictionary(own => own, own => (
            from other in geometry.Basis
            from x in aside
            from y in aside
            from z in geometry.Dimensions == 3 ? aside : [0]
            let step = new Position(other.X + x - own.X, other.Y + y - own.Y, other.Z + z - own.Z)
            let inSpace = geometry.InSpace(step)
            group step by Math.Round(inSpace.X * inSpace.X + inSpace.Y * inSpace.Y + inSpace.Z * inSpace.Z, 6))
            .OrderBy(shell => shell.Key).ElementAt(1).ToArray());
        Neighbours =
        [
            .. Places.Select((place, site) => steps[geometry.Basis[site / Width % geometry.Basis.Count]]
                .Select(step => index[Key(new(place.X + step.X, place.Y + step.Y, place.Z + step.Z))]).ToArray()),
        ];

        (int, int, int) Key(Position place) =>
            (Twelfths(place.X, size.Width), Twelfths(place.Y, size.Length), Twelfths(place.Z, size.Height));
        static int Twelfths(double place, int side) => (int)Math.Round(12 * (place + side)) % (12 * side);
    }

    public int Width { get; }

    public Position[] Places { get; }

    public double[][] Spins { get; }

    public int[][] Neighbours { get; }

    public IEnumerable<(int Site, int Other)> Ends =>
        Neighbours.SelectMany((others, site) => others.Select(other => (site, other)));

    public bool IsAllowed => Ends.All(bond => Allows(Spins[bond.Site], Spins[bond.Other]));

    public static double Dot(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>The normal of the mirror σ → axis − σ.</summary>
    public static double[] NormalOf(Ring ring, uint axis) =>
        [-Math.Sin(Math.PI * axis / ring.Size), Math.Cos(Math.PI * axis / ring.Size)];

    public static double[] Image(double[] spin, double[] normal)
    {
        var along = 2 * Dot(spin, normal);
        return [.. spin.Select((component, i) => component - along * normal[i])];
    }

    // Clock angles never lie on the edge of the window πp′/N, so the same test serves them.
    public bool Allows(double[] a, double[] b) =>
        (_model.Sense == Sense.Exclusion ? -1 : 1) * Dot(a, b) > Math.Cos(Math.PI * _model.DeltaOverPi);

    /// <summary>The paper's move. Returns the number of reflected spins.</summary>
    public int Reflect(int seed, double[] normal)
    {
        var pocket = new Queue<int>([seed]);
        var reached = new HashSet<int> { seed };
        while (pocket.TryDequeue(out var site))
        {
            Spins[site] = Image(Spins[site], normal);
            foreach (var other in Neighbours[site])
            {
                if (!Allows(Spins[site], Spins[other]) && reached.Add(other))
                    pocket.Enqueue(other);
            }
        }
        return reached.Count;
    }

    public bool Matches(Lattice lattice) =>
        Spins.Index().All(site => Dot(site.Item, lattice.Spin(site.Index % Width, site.Index / Width)) > 1 - 1e-13);
}
