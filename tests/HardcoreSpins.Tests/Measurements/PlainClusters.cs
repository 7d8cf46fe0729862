namespace HardcoreSpins.Tests.Measurements;

/// <summary>The clusters and hulls of some occupied bonds, by a plain flood and by angles in space.</summary>
internal sealed class PlainClusters(Lattice lattice, HashSet<(int Site, int Other)> occupied)
{
    private readonly SiteMap _map = lattice.Sites;
    private readonly Geometry _geometry = lattice.Sites.Geometry;

    private IEnumerable<int> PresentSites => Enumerable.Range(0, lattice.Point.Sites).Where(lattice.Graph.IsPresent);

    /// <summary>A cluster wraps if the flood comes to two copies of one site.</summary>
    public (List<int> Sizes, Axes Wrapped) Flood()
    {
        List<int> sizes = [];
        var wrapped = Axes.None;
        Dictionary<int, (int X, int Y, int Z)> reachedIn = [];
        foreach (var first in PresentSites.Where(site => reachedIn.TryAdd(site, default)))
        {
            List<int> cluster = [first];
            for (var next = 0; next < cluster.Count; next++)
            {
                var from = reachedIn[cluster[next]];
                foreach (var (other, step) in OccupiedAt(cluster[next]))
                {
                    var cell = (X: from.X + step.X, Y: from.Y + step.Y, Z: from.Z + step.Z);
                    if (reachedIn.TryAdd(other, cell))
                        cluster.Add(other);
                    var earlier = reachedIn[other];
                    wrapped |= CellAlgebra.AxesOf((cell.X - earlier.X, cell.Y - earlier.Y, cell.Z - earlier.Z));
                }
            }
            sizes.Add(cluster.Count);
        }
        return (sizes, wrapped);
    }

    public int LongestHull()
    {
        SiteOffset[][] around =
        [
            .. Enumerable.Range(0, _geometry.Basis.Count)
                .Select(basis => _geometry.NeighboursOf(basis).OrderBy(to => Angle(new(basis, to))).ToArray()),
        ];
        HashSet<(int Site, int Spoke)> passed = [];
        var corners = PresentSites.SelectMany(site => around[BasisOf(site)].Select((_, spoke) => (site, spoke)));
        return corners.Select(corner => Walk(corner.site, corner.spoke)).DefaultIfEmpty().Max();

        int Walk(int site, int spoke)
        {
            var length = 0;
            for (; passed.Add((site, spoke)); length++)
            {
                var basis = BasisOf(site);
                spoke = (spoke + 1) % around[basis].Length;
                var to = around[basis][spoke];
                if (!IsOccupied(site, to))
                    continue;
                site = Beyond(site, to);
                spoke = Array.IndexOf(around[to.Basis], new Bond(basis, to).Reversed().To);
            }
            return length;
        }
    }

    private double Angle(Bond bond)
    {
        var along = CellAlgebra.Along(_geometry.CellVectors, _geometry.Basis, bond);
        return Math.Atan2(along.Y, along.X);
    }

    private int BasisOf(int site) => site / _map.Width % _geometry.Basis.Count;

    private int Beyond(int site, SiteOffset to)
    {
        var (x, row) = _map.Step(site % _map.Width, site / _map.Width, to);
        return row * _map.Width + x;
    }

    // On a short side two sites may share a bond that is there and one that is missing.
    private bool IsOccupied(int site, SiteOffset to) => IsOccupied(site, Beyond(site, to))
        && (lattice.Mask is null || BondMask.Has(lattice.Mask.Bonds(site / _map.Width, to), site % _map.Width));

    private bool IsOccupied(int site, int other) => occupied.Contains((Math.Min(site, other), Math.Max(site, other)));

    private IEnumerable<(int Other, SiteOffset Step)> OccupiedAt(int site) => _geometry.IsGraph
        ? lattice.Graph.NeighboursOf(site).ToArray().Where(other => IsOccupied(site, other))
            .Select(other => (other, new SiteOffset()))
        : _geometry.NeighboursOf(BasisOf(site)).Where(to => IsOccupied(site, to)).Select(to => (Beyond(site, to), to));
}
