namespace HardcoreSpins;

/// <summary>The spectra of the bonds' angles, from which the helicity modulus follows: see docs/measurements.md.</summary>
internal sealed class GradientMeasurement : IMeasurement
{
    private readonly InstructionSet _instructions;
    private readonly BondAngles _angles;
    private readonly VortexPairing _pairing;
    private readonly GradientSpectra[] _directions;

    public GradientMeasurement(Point point, InstructionSet instructions)
    {
        _instructions = instructions;
        // Only a torus of equal sides has equally long waves in several directions.
        (int X, int Y)[] waves =
            point.Size.IsSquare ? [.. point.Model.Geometry.LongestWaves.Select(wave => (wave.X, wave.Y))] : [(0, 1)];
        var table = new WaveTable(point.Size.Length, new GradientSlots(point).Waves);
        _directions = [.. waves.Select(wave => new GradientSpectra(point, wave, table, share: 1.0 / waves.Length))];
        _angles = new(point, [.. _directions.SelectMany(direction => direction.Lines)]);
        _pairing = new(point);
    }

    /// <exception cref="ModelException">The model has no helicity modulus that these spectra give.</exception>
    public static int Slots(Point point) => point.Model switch
    {
        { IsVector: true } => throw new ModelException(
            $"{point.Model} has no gradients to measure: only spins of two components have an angle"),
        { IsFrustrated: true } => throw new ModelException(
            $"{point.Model} is frustrated, so its spins wind round every triangle and their gradients give no stiffness"),
        { Geometry.Dimensions: 3 } => throw new ModelException(
            $"{point.Model} has vortex lines, and gradients are measured in the plane only"),
        _ => new GradientSlots(point).Count,
    };

    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        if (_instructions == InstructionSet.Avx512)
            Add<Lanes512<uint>, Lanes512<double>>(lattice, sums);
        else if (_instructions == InstructionSet.Avx2)
            Add<Lanes256<uint>, Lanes256<double>>(lattice, sums);
        else
            Add<Lanes128<uint>, Lanes128<double>>(lattice, sums);
    }

    private void Add<TLanes, TDoubles>(Lattice lattice, Span<double> sums)
        where TLanes : struct, ILanes<TLanes, uint>
        where TDoubles : struct, ILanes<TDoubles, double>
    {
        _angles.Read<TLanes>(lattice);
        var pairs = _pairing.Pair(_angles.Vortices, _angles.Antivortices);
        foreach (var direction in _directions)
            direction.Add<TDoubles>(pairs, _angles.Radians, sums);
    }
}
