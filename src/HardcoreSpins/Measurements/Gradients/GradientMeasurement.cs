using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>The spectra of the bonds' angles, from which the helicity modulus follows: see docs/measurements.md.</summary>
internal sealed class GradientMeasurement : IMeasurement
{
    // Each term of a sum is given room for so many half windows, or for a whole turn if that is less.
    private const int HalfWindowsInRange = 16;

    private readonly InstructionSet _instructions;
    private readonly GradientSpectra[] _directions;
    private readonly LineSums[] _lines;
    private readonly BondAngles _angles;
    private readonly VortexFinder _finder;
    private readonly VortexPairing _pairing;
    private readonly bool _mayHaveVortices;

    public GradientMeasurement(Point point, InstructionSet instructions)
    {
        var geometry = point.Model.Geometry;
        _instructions = instructions;

        // Only a torus of equal sides has equally long waves in several directions.
        (int X, int Y)[] waves = point.Size.IsSquare ? TorusFrame.Of(geometry).LongestWaves : [(0, 1)];
        var table = new WaveTable(point.Size.Length, new GradientSlots(point).Waves);
        var drawing = BalancedDrawing.Of(geometry);
        _directions = [.. waves.Select(wave => new GradientSpectra(point, drawing, wave, table, share: 1.0 / waves.Length))];
        _lines = [.. _directions.SelectMany(direction => direction.Lines)];
        _angles = new(point, BitsToDrop(point));
        _finder = new(point, geometry.Faces, mostListed: int.MaxValue, _angles);
        _pairing = new(point, drawing.Faces);
        _mayHaveVortices = !point.Model.ForbidsDefects;
    }

    public static MeasurementDefinition Definition { get; } = new()
    {
        Name = "gradients",
        Refusal = Refusal,
        Slots = (point, _) => Spectra(new GradientSlots(point).Waves),
        Columns =
        [
            ResultColumn.Of("helicity", (point, means) => Helicity(point, means, n: 1)) with { Heading = "Helicity modulus β" },
        ],
        Cost = (_, _) => MeasurementCost.OnePass,
        Create = (point, _) => new GradientMeasurement(point, LatticeFactory.Best),
    };

    public static double Helicity(double longitudinal, double transverse, double cross) =>
        (longitudinal - transverse) / ((longitudinal - cross) * (longitudinal - cross));

    /// <summary>The helicity modulus at the wave that fits n times into the length.</summary>
    public static double Helicity(Point point, ISlotMeans means, int n)
    {
        // A frozen model has no finite one, whatever rounding leaves of its gradients.
        if (point.Model.PPrime == 1)
            return double.NaN;
        var slots = new GradientSlots(point);
        return Helicity(
            means[slots.Of(GradientPart.Longitudinal, n)],
            means[slots.Of(GradientPart.Transverse, n)],
            means[slots.Of(GradientPart.Cross, n)]);
    }

    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        if (_instructions == InstructionSet.Avx512)
            Add<Lanes512<uint>, Lanes512<double>>(lattice, sums);
        else if (_instructions == InstructionSet.Avx2)
            Add<Lanes256<uint>, Lanes256<double>>(lattice, sums);
        else
            Add<Lanes128<uint>, Lanes128<double>>(lattice, sums);
    }

    private static string? Refusal(Model model) => model switch
    {
        { IsVector: true } => $"{model} has no gradients to measure: only spins of two components have an angle",
        { HasThreeSublattices: true } =>
            $"{model} is frustrated, so its spins wind round every triangle and their gradients give no stiffness",
        { IsFrustrated: true } => $"{model} is frustrated, so the gradients of its spins give no stiffness",
        { Geometry.Dimensions: 3 } => $"{model} has vortex lines, and gradients are measured in the plane only",
        { Geometry.Faces.Count: 0 } =>
            $"{model} has no gradients to measure: they need the faces of a plane, and {FacelessLattice.Reason(model.Geometry)}",
        { Geometry.IsWhole: false } => $"{model} has no gradients to measure: their waves need periodic boundaries",
        _ when !TorusFrame.ExistsFor(model.Geometry) =>
            $"{model} has no gradients to measure: its stiffness may depend on the direction. They need a square cell "
            + "whose bonds look the same after a quarter turn, or a rhombus of 60° or 120° whose bonds do after a third",
        _ => null,
    };

    private static SlotGroup[] Spectra(int waves) =>
        [SlotGroup.Series("longitudinal_n", waves), SlotGroup.Series("transverse_n", waves), SlotGroup.Series("cross_n", waves)];

    // A whole line or face must add up within 32 bits. The window keeps 15 bits or more, and the rounding is white noise.
    private static int BitsToDrop(Point point)
    {
        var ring = Ring.Of(point.Model);
        var longestLine = Math.Max(point.Size.Width, point.Size.Length);
        var terms = Math.Max(longestLine, 2 * point.Model.Geometry.LongestFace);
        return BondAngles.BitsToDrop(Math.Min(ring.Size, HalfWindowsInRange * (ring.HalfWindow + 1UL)), terms);
    }

    private void Add<TLanes, TDoubles>(Lattice lattice, Span<double> sums)
        where TLanes : struct, ILanes<TLanes, uint>
        where TDoubles : struct, ILanes<TDoubles, double>
    {
        ReadAngles<TLanes>(lattice);
        var pairs = _pairing.Pair(_finder.Listed);
        foreach (var direction in _directions)
            direction.Add<TDoubles>(pairs, _angles.Radians, sums);
    }

    /// <summary>One pass over the lattice, which fills the lines' sums and finds the vortices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void ReadAngles<TLanes>(Lattice lattice) where TLanes : struct, ILanes<TLanes, uint>
    {
        var length = lattice.Size.Length;
        var rows = _mayHaveVortices ? _finder.RowsToRead : length;
        _finder.Clear();
        _angles.BeginPlane(lattice, plane: 0);
        for (var y = 0; y < rows; y++)
        {
            _angles.ReadRow<TLanes>(lattice, y);

            // The rows from L on are read only for the last rows' faces. The lines go before the finder, which overwrites the
            // zeros that they need after the row.
            if (y < length)
            {
                foreach (var line in _lines)
                    line.Add<TLanes>(_angles.Start + _angles.OffsetOf(line.Bond, y), y);
            }
            if (_mayHaveVortices)
                _finder.SearchBehind<TLanes>(y, plane: 0);
        }
        GC.KeepAlive(this);
    }
}
