namespace HardcoreSpins;

/// <summary>The disordered start of vector spins. Distances are chords, which need no arc cosine.</summary>
internal sealed class DisorderedVectors(Lattice lattice) : DisorderedStart(lattice)
{
    private readonly int _components = lattice.Point.Model.Components;
    private readonly double[] _spins = new double[lattice.Point.Sites * lattice.Point.Model.Components];
    private readonly VectorConstraint _constraint = new(lattice.Point.Model);

    // The potential rises a little inside the hard window, so that the descent crosses its edge in a finite time.
    private readonly double _flatBottom = VectorConstraint.Chord(lattice.Point.Model.DeltaOverPi * 15 / 16);

    protected override void Draw(int site, ref RandomStream random) => UnitVectors.Draw(Spin(site), ref random);

    protected override void Descend(int site, ReadOnlySpan<int> neighbours)
    {
        var spin = Spin(site);
        Span<double> moved = stackalloc double[_components];
        spin.CopyTo(moved);
        foreach (var neighbour in neighbours)
        {
            // Only the part of the pull across the spin turns it, and that is weak for a neighbour nearly opposite.
            var excess = Excess(spin, neighbour);
            var cos = UnitVectors.Dot(spin, Spin(neighbour));
            if (excess <= 0 || cos * cos >= 1)
                continue;
            var pull = _constraint.Sign * excess / (Math.Sqrt(1 - cos * cos) * neighbours.Length);
            UnitVectors.AddTo(moved, pull, Spin(neighbour));
            UnitVectors.AddTo(moved, -pull * cos, spin);
        }
        UnitVectors.Normalise(moved);
        moved.CopyTo(spin);
    }

    protected override void Quench(int site, ReadOnlySpan<int> neighbours, ref RandomStream random)
    {
        Span<double> offer = stackalloc double[_components];
        UnitVectors.Draw(offer, ref random);
        if (Energy(offer, neighbours) < Energy(Spin(site), neighbours))
            offer.CopyTo(Spin(site));
    }

    protected override void Write()
    {
        for (var site = 0; site < Lattice.Point.Sites; site++)
            Lattice.WriteStaggered(site % Width, site / Width, Spin(site));
    }

    protected override bool Conflicts(int site, int other) => _constraint.IsTooFar(Spin(site), Spin(other));

    private Span<double> Spin(int site) => _spins.AsSpan(site * _components, _components);

    /// <summary>How far a spin lies beyond the flat bottom of a neighbour's potential. It is negative inside.</summary>
    private double Excess(ReadOnlySpan<double> spin, int neighbour) => _constraint.Distance(spin, Spin(neighbour)) - _flatBottom;

    private double Energy(ReadOnlySpan<double> spin, ReadOnlySpan<int> neighbours)
    {
        var energy = 0.0;
        foreach (var neighbour in neighbours)
        {
            var excess = Math.Max(0, Excess(spin, neighbour));
            energy += excess * excess;
        }
        return energy;
    }
}
