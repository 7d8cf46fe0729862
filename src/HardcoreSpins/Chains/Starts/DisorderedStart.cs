using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// The paper's disordered start. Random spins descend a softened potential, in turn with zero-temperature sweeps, until they
/// keep the hard constraint. Each kind of spin supplies what is done at one site.
/// </summary>
internal abstract class DisorderedStart
{
    private const int DescentSweeps = 10;
    private const int RoundsPerAttempt = 4;

    // The neighbours of each site of the cell.
    private readonly SiteOffset[][] _offsets;

    protected DisorderedStart(Lattice lattice)
    {
        Lattice = lattice;
        Width = lattice.Size.Width;
        var geometry = lattice.Sites.Geometry;
        _offsets = [.. Enumerable.Range(0, geometry.Basis.Count).Select(geometry.NeighboursOf)];
    }

    /// <summary>What a sweep does at each site. Redraw draws only the spins that break the constraint.</summary>
    private enum Pass { Draw, Descend, Quench, Redraw }

    protected Lattice Lattice { get; }

    /// <summary>Site (x, y) has the number y × this + x.</summary>
    protected int Width { get; }

    /// <summary>False if no allowed state was found, in which case the lattice holds a forbidden one.</summary>
    public static bool TryFill(Lattice lattice, ref RandomStream random, CancellationToken cancel = default)
    {
        DisorderedStart start = lattice.Point.Model.IsVector ? new DisorderedVectors(lattice) : new DisorderedAngles(lattice);
        return start.Search(ref random, cancel);
    }

    /// <summary>Gives a spin a random state.</summary>
    protected abstract void Draw(int site, ref RandomStream random);

    /// <summary>One step down the potential.</summary>
    protected abstract void Descend(int site, ReadOnlySpan<int> neighbours);

    /// <summary>Offers a spin a random state, which it takes only if that lowers its energy.</summary>
    protected abstract void Quench(int site, ReadOnlySpan<int> neighbours, ref RandomStream random);

    /// <summary>Writes all spins to the lattice.</summary>
    protected abstract void Write();

    /// <summary>Whether two spins, as last written, break the constraint.</summary>
    protected abstract bool Conflicts(int site, int other);

    private bool Search(ref RandomStream random, CancellationToken cancel)
    {
        Sweep(Pass.Draw, ref random, cancel);

        // Large lattices get fewer attempts, because each takes long and rarely succeeds.
        var attempts = Math.Clamp((1 << 22) / Lattice.Point.Sites, 10, 50);
        for (var round = 1; round <= attempts * RoundsPerAttempt; round++)
        {
            for (var sweep = 0; sweep < DescentSweeps; sweep++)
                Sweep(Pass.Descend, ref random, cancel);
            Sweep(Pass.Quench, ref random, cancel);
            Write();
            if (Lattice.IsAllowed())
                return true;
            // Starting the whole lattice again would only trap other spins.
            if (round % RoundsPerAttempt == 0)
                Sweep(Pass.Redraw, ref random, cancel);
        }

        return false;
    }

    private void Sweep(Pass pass, ref RandomStream random, CancellationToken cancel)
    {
        if (Lattice.Sites.Geometry.IsTuned)
            SweepRows(pass, ref random, cancel);
        else
            SweepLists(pass, ref random, cancel);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepLists(Pass pass, ref RandomStream random, CancellationToken cancel)
    {
        var graph = Lattice.Graph;
        for (var site = 0; site < graph.Sites; site++)
        {
            cancel.ThrowIfCancellationRequested();
            var neighbours = graph.NeighboursOf(site);
            if (pass == Pass.Descend && !neighbours.IsEmpty)
                Descend(site, neighbours);
            else if (pass == Pass.Quench)
                Quench(site, neighbours, ref random);
            else if (pass == Pass.Draw || (pass == Pass.Redraw && ConflictsWithLater(site, neighbours)))
                Draw(site, ref random);
        }
    }

    // One end of a broken bond is enough.
    private bool ConflictsWithLater(int site, ReadOnlySpan<int> neighbours)
    {
        foreach (var other in neighbours)
        {
            if (other > site && Conflicts(site, other))
                return true;
        }
        return false;
    }

    /// <summary>The same without lists, for which the largest lattices have no room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepRows(Pass pass, ref RandomStream random, CancellationToken cancel)
    {
        var map = Lattice.Sites;
        var width = Width;
        Span<int> rows = stackalloc int[map.Geometry.Neighbours], neighbours = stackalloc int[rows.Length];
        for (var y = 0; y < map.Rows; y++)
        {
            cancel.ThrowIfCancellationRequested();
            var offsets = _offsets[y % _offsets.Length];
            for (var i = 0; i < rows.Length; i++)
                rows[i] = width * map.Step(0, y, offsets[i]).Row;
            for (int x = 0, site = y * width; x < width; x++, site++)
            {
                for (var i = 0; i < rows.Length; i++)
                {
                    var column = x + offsets[i].X;
                    if (column < 0)
                        column = width - 1;
                    else if (column == width)
                        column = 0;
                    neighbours[i] = rows[i] + column;
                }
                if (pass == Pass.Descend)
                    Descend(site, neighbours);
                else if (pass == Pass.Quench)
                    Quench(site, neighbours, ref random);
                else if (pass == Pass.Draw || OwnsConflict(site, offsets, neighbours))
                    Draw(site, ref random);
            }
        }
    }

    // One end of a broken bond is enough: the one from which it points onwards.
    private bool OwnsConflict(int site, SiteOffset[] offsets, ReadOnlySpan<int> neighbours)
    {
        var basis = site / Width % _offsets.Length;
        for (var i = 0; i < offsets.Length; i++)
        {
            var to = offsets[i];
            var pointsOnwards = (to.Z, to.Y, to.X, to.Basis).CompareTo((0, 0, 0, basis)) > 0;
            if (pointsOnwards && Conflicts(site, neighbours[i]))
                return true;
        }
        return false;
    }
}
