namespace HardcoreSpins;

/// <summary>Refuses a size that does not suit a model.</summary>
internal static class SizeChecks
{
    /// <exception cref="ModelException">It does not.</exception>
    public static void Check(Model model, Torus size)
    {
        if (model.Geometry.IsGraph)
            CheckGraph(model.Geometry, size);
        else
            CheckSides(model, size);
        CheckLimits(model, size);
    }

    /// <summary>
    /// What every side must be a multiple of, if all are equal, for the ordered pattern to close round the torus.
    /// </summary>
    public static int PeriodOf(Model model) => PatternedAxes(model) == Axes.None ? 1 : model.Geometry.Colouring.Period;

    private static void CheckGraph(Geometry geometry, Torus size)
    {
        if (size.Dimensions != 1)
            throw ModelException.Of($"{geometry} is a graph, so its size counts sites and cannot be {size.AllSides}");
        if (geometry.FixedSize is { } only && size != only)
            throw ModelException.Of($"the graph {geometry} has {only} sites, and cannot have the size {size}");
        if (geometry.RandomDegree is not { } degree)
            return;
        if (size.Sites <= degree)
            throw ModelException.Of($"a graph with {degree} neighbours a site needs over {degree} sites, but the size is {size}");
        if (degree % 2 == 1 && size.Sites % 2 == 1)
            throw ModelException.Of($"a graph with {degree} neighbours a site needs an even size, but the size is {size}");
    }

    private static void CheckSides(Model model, Torus size)
    {
        var geometry = model.Geometry;
        if (size.Dimensions != geometry.Dimensions)
        {
            var needed = geometry.Dimensions == 1 ? "1 side" : $"{geometry.Dimensions} sides";
            throw ModelException.Of($"the {geometry} lattice needs {needed}, but the size {size.AllSides} has {size.Dimensions}");
        }

        var (x, y, z) = size.Cells;
        var period = geometry.Colouring.Period;
        if ((PatternedAxes(model) & CellAlgebra.AxesOf((x % period, y % period, z % period))) != Axes.None)
        {
            var sides = period == 2 ? "even sides" : $"sides that are multiples of {period}";
            throw ModelException.Of($"an exclusion model needs {sides}, but {model} has size {size}");
        }

        foreach (var (from, to) in geometry.Bonds)
        {
            var comesRound = to.Basis == from && to.X % x == 0 && to.Y % y == 0 && to.Z % z == 0;
            var leavesOpenEnd = (CellAlgebra.AxesOf((to.X, to.Y, to.Z)) & geometry.Open) != Axes.None;
            if (comesRound && !leavesOpenEnd)
                throw ModelException.Of($"at size {size} a bond of {geometry} would join a site to itself: take a larger size");
        }
    }

    /// <summary>The periodic axes along which the sublattices of an exclusion model change from cell to cell.</summary>
    private static Axes PatternedAxes(Model model) => model.Sense == Sense.Exclusion
        ? CellAlgebra.AxesOf(model.Geometry.Colouring.PerCell) & ~model.Geometry.Open
        : Axes.None;

    private static void CheckLimits(Model model, Torus size)
    {
        var geometry = model.Geometry;
        var sites = (long)size.Sites * geometry.Basis.Count;
        var limit = model.IsVector || !geometry.IsTuned ? Point.MaxVectorSites : Point.MaxSites;
        if (sites > limit)
            throw ModelException.Of($"{model} has {sites} sites at size {size}, and the limit is {limit}");
        var bonds = Math.Round(sites * geometry.MeanNeighbours / 2);
        if (!geometry.IsTuned && bonds > Point.MaxListedBonds)
            throw ModelException.Of($"{model} has {bonds} bonds at size {size}, and the limit is {Point.MaxListedBonds}");
    }
}
