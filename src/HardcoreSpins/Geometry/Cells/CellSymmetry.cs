namespace HardcoreSpins;

/// <summary>
/// Finds the <see cref="TorusShape"/> of a connected lattice. Its cell must have the shape, and its bonds must look the same
/// after the turns of that shape. Otherwise spin waves are stiffer in one direction, and feel another shape than the one that is
/// drawn: a square cell with one diagonal bond is the triangular lattice.
/// </summary>
internal static class CellSymmetry
{
    // Lets 0.866 pass for the root of three quarters.
    private const double Tolerance = 1e-3;

    // A search that takes more trials is given up, and the shape is then not known.
    private const int MostTrials = 200_000;

    private delegate (int X, int Y, int Z) Turn(int x, int y, int z);

    public static TorusShape ShapeOf(IReadOnlyList<Position> cell, int sites, Bond[] bonds)
    {
        var edge = CellAlgebra.Length(cell[0]);
        if (cell.Count == 1 || !cell.All(other => IsNear(CellAlgebra.Length(other) / edge, 1)))
            return TorusShape.Other;
        var neighbours = CellAlgebra.NeighboursOfEach(bonds, sites);
        if (cell.Count == 3)
        {
            // A third of a turn about the diagonal and a half turn about an edge leave no direction special.
            var isCube = HasCosine(0, 1, 0) && HasCosine(1, 2, 0) && HasCosine(0, 2, 0);
            return isCube && Keeps((x, y, z) => (z, x, y)) && Keeps((x, y, z) => (-x, -y, z))
                ? TorusShape.Cubic
                : TorusShape.Other;
        }
        if (HasCosine(0, 1, 0) && Keeps((x, y, _) => (-y, x, 0)))
            return TorusShape.Square;

        // A third of a turn, for edges at 60° and at 120°.
        var isSlanted = (HasCosine(0, 1, 0.5) && Keeps((x, y, _) => (-x - y, x, 0)))
            || (HasCosine(0, 1, -0.5) && Keeps((x, y, _) => (-y, x - y, 0)));
        return isSlanted ? TorusShape.Slanted : TorusShape.Other;

        bool HasCosine(int a, int b, double cosine) => IsNear(CellAlgebra.Dot(cell[a], cell[b]) / (edge * edge), cosine);

        bool Keeps(Turn turn) => new Matching(neighbours, turn).Exists();
    }

    private static bool IsNear(double value, double wanted) => Math.Abs(value - wanted) < Tolerance;

    /// <summary>
    /// Searches for an image of each site, such that the turned lattice has the same bonds. Places play no part.
    /// </summary>
    private sealed class Matching(SiteOffset[][] neighbours, Turn turn)
    {
        private readonly List<SiteOffset> _order = Connectivity.Walk(neighbours);

        // Where the first cell's copy of each site goes; null while it is not chosen. No two have the same basis.
        private readonly SiteOffset?[] _images = new SiteOffset?[neighbours.Length];
        private int _trials;

        public bool Exists() => Extend(0);

        private bool Extend(int chosen)
        {
            if (chosen == _order.Count)
                return true;
            var site = _order[chosen].Basis;
            foreach (var image in Candidates(site))
            {
                _trials++;
                if (_trials > MostTrials)
                    return false;
                var isTaken = _images.Any(other => other?.Basis == image.Basis);
                if (isTaken || neighbours[image.Basis].Length != neighbours[site].Length)
                    continue;
                _images[site] = image;
                if (KeepsBonds(site, image) && Extend(chosen + 1))
                    return true;
                _images[site] = null;
            }
            return false;
        }

        /// <summary>The first site may go to any. Each later one must go beside the image of a neighbour.</summary>
        private IEnumerable<SiteOffset> Candidates(int site)
        {
            if (site == 0)
                return Enumerable.Range(0, neighbours.Length).Select(basis => new SiteOffset(basis));
            var anchor = ImageOf(neighbours[site].First(other => _images[other.Basis] is not null));
            return neighbours[anchor.Basis].Select(offset => CellAlgebra.Step(anchor, offset));
        }

        private bool KeepsBonds(int site, SiteOffset image) => neighbours[site]
            .Where(other => _images[other.Basis] is not null)
            .Select(ImageOf)
            .All(other => neighbours[image.Basis].Any(offset => CellAlgebra.Step(image, offset) == other));

        private SiteOffset ImageOf(SiteOffset site)
        {
            var ofFirstCell = _images[site.Basis]!.Value;
            var (x, y, z) = turn(site.X, site.Y, site.Z);
            return CellAlgebra.Step(ofFirstCell, new(ofFirstCell.Basis, x, y, z));
        }
    }
}
