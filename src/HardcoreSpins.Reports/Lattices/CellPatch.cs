namespace HardcoreSpins.Reports;

/// <summary>
/// The scene of a lattice that has a cell: a few cells, of which one is outlined and has its sites numbered. With dilution they
/// are the first cells of a sample that the sweep really runs.
/// </summary>
internal sealed class CellPatch
{
    // About so many sites are shown in one, two and three dimensions. Dilution needs more to be seen.
    private static readonly int[] WantedSites = [8, 48, 8];
    private static readonly int[] WantedDilutedSites = [16, 130, 27];

    // The patch grows beyond that to hold its longest bond, as long as it has no more bonds than this.
    private const int MostBonds = 3000;

    // The share of a bond that is drawn where it leaves the patch.
    private const double StubShare = 0.4;

    // In units of the cell's edges.
    private const double Rounding = 1e-6;
    private const double GapBeforeOpenEnd = 0.3;
    private const double GapBetweenLines = 0.8;

    // A box is seen from the front, turned by 25° and tipped by 11°, which keeps the sites of the named lattices farthest apart.
    private static readonly Position Rightwards = new(0.906, 0.423, 0);
    private static readonly Position Upwards = new(-0.081, 0.173, 0.982);

    private readonly Geometry _geometry;
    private readonly Position[] _places;
    private readonly SiteOffset[][] _neighbours;
    private readonly bool _hasOwnLines;

    // The cells along each of the three axes: of the patch, and of the lattice from which it is cut.
    private readonly int[] _shown, _whole;

    // Null without dilution.
    private readonly Point? _sample;
    private readonly BondMask? _mask;

    // The first site of the outlined cell.
    private readonly SiteOffset _home;

    private CellPatch(SweepLattice lattice)
    {
        _geometry = lattice.Geometry;
        _hasOwnLines = _geometry.Dimensions == 1 && SitePlaces.NeedOwnLines(_geometry);
        _places = _hasOwnLines ? [.. _geometry.Basis] : SitePlaces.Apart(_geometry.Basis);
        _neighbours = CellAlgebra.NeighboursOfEach(_geometry.Bonds, _geometry.Basis.Count);

        var side = SideOfPatch(_geometry);
        _whole = [.. Enumerable.Range(0, 3).Select(axis => axis < _geometry.Dimensions ? side : 1)];
        if (_geometry.IsDiluted)
        {
            _sample = lattice.Sizes[0];
            _mask = BondMask.Of(_sample, lattice.FirstSample);
            _whole = [_sample.Size.Cells.X, _sample.Size.Cells.Y, _sample.Size.Cells.Z];
        }
        _shown = [.. _whole.Select(cells => Math.Min(cells, side))];

        // In a box, a cell in the middle would be hidden.
        _home = IsBox ? default : new(0, (_shown[0] - 1) / 2, (_shown[1] - 1) / 2);
    }

    private bool IsBox => _geometry.Dimensions == 3;

    private IEnumerable<int> OwnAxes => Enumerable.Range(0, _geometry.Dimensions);

    public static LatticeScene Of(SweepLattice lattice)
    {
        var patch = new CellPatch(lattice);
        var sites = patch.Sites();
        return new([.. sites.Select(patch.SceneSiteOf)], [.. patch.Bonds(sites)], patch.Caption())
        {
            CellFaces = [.. patch.CellFaces()],
            OpenEnds = [.. patch.OpenEnds()],
        };
    }

    private static int SideOfPatch(Geometry geometry)
    {
        var dimensions = geometry.Dimensions;
        var wantedSites = (geometry.IsDiluted ? WantedDilutedSites : WantedSites)[dimensions - 1];
        var side = 1;
        while (Cells(side + 1) * geometry.Basis.Count <= wantedSites)
            side++;

        var sideForBonds = dimensions == 3 ? 1 : 2 * geometry.Reach + 1;
        var leastSide = geometry.Open == Axes.None ? sideForBonds : Math.Max(2, sideForBonds);
        while (side < leastSide && Cells(side + 1) * geometry.Bonds.Count <= MostBonds)
            side++;
        return side;

        int Cells(int along) => Enumerable.Repeat(along, dimensions).Aggregate((a, b) => a * b);
    }

    private static int Along(int axis, SiteOffset site) => axis switch { 0 => site.X, 1 => site.Y, _ => site.Z };

    private static double Along(int axis, Position place) => axis switch { 0 => place.X, 1 => place.Y, _ => place.Z };

    private bool IsOpen(int axis) => _geometry.Open.HasFlag((Axes)(1 << axis));

    private bool IsHome(SiteOffset site) => site with { Basis = 0 } == _home;

    private bool IsBeyondOpenEnd(SiteOffset site) =>
        OwnAxes.Any(axis => IsOpen(axis) && (Along(axis, site) < 0 || Along(axis, site) >= _whole[axis]));

    /// <summary>
    /// The sites of the patch's cells. A box also gets those on its far faces, as in a crystallographer's drawing.
    /// </summary>
    private List<SiteOffset> Sites()
    {
        var beyond = IsBox ? 1 : 0;
        var candidates =
            from z in Enumerable.Range(0, _shown[2] + beyond)
            from y in Enumerable.Range(0, _shown[1] + beyond)
            from x in Enumerable.Range(0, _shown[0] + beyond)
            from basis in Enumerable.Range(0, _places.Length)
            select new SiteOffset(basis, x, y, z);
        return [.. candidates.Where(site => IsInCells(site) || IsOnFarFace(site))];

        bool IsInCells(SiteOffset site) => OwnAxes.All(axis => Along(axis, site) < _shown[axis]);

        bool IsOnFarFace(SiteOffset site) =>
            !IsBeyondOpenEnd(site) && OwnAxes.All(axis => Along(axis, _geometry.PlaceOf(site)) <= _shown[axis] + Rounding);
    }

    private SceneSite SceneSiteOf(SiteOffset site)
    {
        var (x, row) = InSample(site);
        var towardsViewer = CellAlgebra.Cross(Rightwards, Upwards);
        return new(
            SpotOf(site),
            Number: IsHome(site) ? site.Basis : null,
            Sublattice: _geometry.IsBipartite ? _geometry.Colouring.Of(site) : 0,
            IsMissing: _mask is not null && !BondMask.Has(_mask.Sites(row), x),
            Nearness: CellAlgebra.Dot(_geometry.InSpace(CellAlgebra.PlaceOf(_places, site)), towardsViewer));
    }

    private IEnumerable<SceneBond> Bonds(List<SiteOffset> sites)
    {
        var shown = sites.ToHashSet();
        Spot[] obstacles = IsBox ? [] : [.. sites.Select(SpotOf)];
        foreach (var site in sites)
        {
            foreach (var offset in _neighbours[site.Basis])
            {
                var other = CellAlgebra.Step(site, offset);
                if (IsBeyondOpenEnd(other))
                    continue;

                // A bond within the patch is met from both its ends. In a box, a stub for every other would hide the sites.
                var isInside = shown.Contains(other);
                var isDrawn = isInside ? CellAlgebra.PointsOnwards(new(site.Basis, offset)) : !IsBox || IsHome(site);
                if (!isDrawn)
                    continue;
                var path = BondPath.Between(SpotOf(site), SpotOf(other), obstacles, share: isInside ? 1 : StubShare);
                yield return new(path, RoleOf(site, offset));
            }
        }
    }

    private BondRole RoleOf(SiteOffset site, SiteOffset offset)
    {
        if (_mask is null)
            return IsHome(site) || IsHome(CellAlgebra.Step(site, offset)) ? BondRole.Highlighted : BondRole.Ordinary;
        var (x, row) = InSample(site);
        return BondMask.Has(_mask.Bonds(row, offset), x) ? BondRole.Highlighted : BondRole.Missing;
    }

    private (int X, int Row) InSample(SiteOffset site) => _sample is null ? default : new SiteMap(_sample).Step(0, 0, site);

    private Spot SpotOf(SiteOffset site)
    {
        var place = CellAlgebra.PlaceOf(_places, site);
        return SpotOf(_hasOwnLines ? place with { Y = site.Basis * GapBetweenLines } : place);
    }

    /// <param name="place">In units of the cell's edges. In one dimension, Y is a height above the line.</param>
    private Spot SpotOf(Position place)
    {
        var inSpace = _geometry.InSpace(place);
        return _geometry.Dimensions switch
        {
            1 => new(inSpace.X, place.Y * Math.Abs(_geometry.CellVectors[0].X)),
            2 => new(inSpace.X, inSpace.Y),
            _ => new(CellAlgebra.Dot(inSpace, Rightwards), CellAlgebra.Dot(inSpace, Upwards)),
        };
    }

    private IEnumerable<Spot[]> CellFaces()
    {
        double[] low = [_home.X, _home.Y, 0];
        double[] high = [_home.X + 1, _home.Y + 1, 1];
        if (_geometry.Dimensions == 1)
            (low[1], high[1]) = HeightsOfLine();
        if (!IsBox)
            return [Face(low, high, normal: 2, at: 0)];
        return OwnAxes.SelectMany(axis => new[] { Face(low, high, axis, low[axis]), Face(low, high, axis, high[axis]) });
    }

    /// <summary>Each lies just outside the last sites. The far one is left out if the lattice goes on beyond the patch.</summary>
    private IEnumerable<Spot[]> OpenEnds()
    {
        double[] low = [0, 0, 0], high = [0, 0, 0];
        foreach (var axis in OwnAxes)
        {
            low[axis] = _places.Min(place => Along(axis, place)) - GapBeforeOpenEnd;
            high[axis] = _shown[axis] - 1 + _places.Max(place => Along(axis, place)) + GapBeforeOpenEnd;
            if (IsBox && !IsOpen(axis))
                high[axis] = _shown[axis] + GapBeforeOpenEnd;
        }
        if (_geometry.Dimensions == 1)
            (low[1], high[1]) = HeightsOfLine();

        foreach (var axis in OwnAxes.Where(IsOpen))
        {
            yield return Face(low, high, axis, low[axis]);
            if (_shown[axis] == _whole[axis])
                yield return Face(low, high, axis, high[axis]);
        }
    }

    private (double Bottom, double Top) HeightsOfLine() =>
        (-GapBetweenLines / 2, ((_hasOwnLines ? _places.Length : 1) - 0.5) * GapBetweenLines);

    /// <summary>The corners of a cut through a box, across one axis.</summary>
    private Spot[] Face(double[] low, double[] high, int normal, double at)
    {
        return [Corner(low, low), Corner(high, low), Corner(high, high), Corner(low, high)];

        Spot Corner(double[] first, double[] second)
        {
            var place = new double[3];
            place[normal] = at;
            place[(normal + 1) % 3] = first[(normal + 1) % 3];
            place[(normal + 2) % 3] = second[(normal + 2) % 3];
            return SpotOf(new Position(place[0], place[1], place[2]));
        }
    }

    private string Caption()
    {
        var cells = string.Join(" × ", _shown.Take(_geometry.Dimensions));
        List<string> sentences = [];
        if (_sample is not null)
        {
            var part = _shown.SequenceEqual(_whole) ? "Sample 0" : $"The first {cells} cells of sample 0";
            sentences.Add($"{part} at {Labels.Size(_sample)}.");
            sentences.Add(SceneCaptions.Missing(_geometry));
        }
        sentences.Add("One cell is shaded, and its sites are numbered.");
        if (_geometry.IsBipartite)
            sentences.Add(SceneCaptions.Sublattices);
        if (_geometry.Open != Axes.None)
            sentences.Add("Red marks the open ends.");
        if (_hasOwnLines)
            sentences.Add("Each site of the cell has its own line.");
        else if (!_places.SequenceEqual(_geometry.Basis))
            sentences.Add("Sites that share a place are moved apart.");
        return string.Join(' ', sentences);
    }
}
