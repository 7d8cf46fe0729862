using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>Fills the <see cref="HeightSlots"/> from the <see cref="CellHeights"/>, on any lattice that has heights.</summary>
internal sealed class HeightMeasurement : IMeasurement
{
    private readonly Torus _size;
    private readonly double _turnsPerUnit;
    private readonly HeightSlots _slots;
    private readonly CellHeights _heights;
    private readonly ColumnSample _sample;
    private readonly ModePowers _modes;
    private readonly double[] _column;

    // For each crest of the wave in hand: the sum of its cells' heights, and the step from that sum to the next crest's.
    private readonly double[] _profile, _slopes;

    public HeightMeasurement(Point point)
    {
        _size = point.Size;
        _turnsPerUnit = 1.0 / Ring.Of(point.Model).Size;
        _slots = new(point);
        _heights = new(point);
        _sample = new(_size);
        _modes = new(_size.Length, _slots.Modes);
        _column = _sample.NewSeries();
        _profile = new double[_size.Length];
        _slopes = new double[_size.Length];
    }

    public static MeasurementDefinition Definition { get; } = new()
    {
        Name = "heights",
        Refusal = HeightField.Refusal,
        Slots = (point, _) => new HeightSlots(point).Groups,
        Columns =
        [
            new("stiffness", point => HeightSpectrum.GivesStiffness(point) ? new HeightSpectrum(point).Stiffness : null)
                { Heading = "Stiffness K" },
            new("eta_height", point => HeightSpectrum.GivesStiffness(point) ? new HeightSpectrum(point).Eta : null)
                { Heading = "η from heights" },

            // Where no loop round the torus can hold a turn, 0 is exact. Where none was seen, it is right to many digits.
            ResultColumn.MeanOf("winding_x_squared", HeightSlots.WindingXSquared)
                with { Heading = "Winding ⟨w_x²⟩", Rarity = Rarity.Events },
            ResultColumn.MeanOf("winding_y_squared", HeightSlots.WindingYSquared)
                with { Heading = "Winding ⟨w_y²⟩", Rarity = Rarity.Events },
        ],
        Cost = (point, _) => point.Model.Geometry.IsTuned
            ? MeasurementCost.OnePass
            : new(NanosecondsPerSite: 8, BytesPerSite: sizeof(long)),
        Create = (point, _) => point.Model.Geometry.IsTuned ? new TunedHeightMeasurement(point) : new HeightMeasurement(point),
    };

    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        _heights.Read(lattice);
        var (windingX, windingY) = _heights.Windings;
        sums[HeightSlots.WindingXSquared] += (double)windingX * windingX;
        sums[HeightSlots.WindingYSquared] += (double)windingY * windingY;

        var averagesAxes = _size.IsSquare && !_slots.HasThreeDirections;
        AddSlopePower(wave: (0, 1), share: averagesAxes ? 0.5 : 1, sums[_slots.SlopePower]);
        if (averagesAxes)
            AddSlopePower(wave: (1, 0), share: 0.5, sums[_slots.SlopePower]);
        if (_slots.HasThreeDirections)
        {
            AddSlopePower(wave: (1, 0), share: 1, sums[_slots.SlopePowerAlongX]);
            AddSlopePower(wave: _slots.DiagonalWave, share: 1, sums[_slots.SlopePowerDiagonal]);
        }
        AddCorrelation(ref random, sums[_slots.Correlation]);
    }

    /// <summary>By how many turns the windings raise the surface from one cell to the next, along each axis.</summary>
    private (double X, double Y) Tilt() =>
        ((double)_heights.Windings.X / _size.Width, (double)_heights.Windings.Y / _size.Length);

    /// <param name="wave">Cell (x, y) lies on crest X·x + Y·y, modulo L. X is 0, or 1 if the sides are equal.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSlopePower((int X, int Y) wave, double share, Span<double> sums)
    {
        var crests = _size.Length;
        var tilt = Tilt();
        Array.Clear(_profile);
        for (var y = 0; y < _size.Length; y++)
        {
            var crest = (wave.Y * y + crests) % crests;
            for (var x = 0; x < _size.Width; x++)
            {
                _profile[crest] += _heights[x, y] * _turnsPerUnit - (x * tilt.X + y * tilt.Y);
                crest = crest + wave.X == crests ? 0 : crest + wave.X;
            }
        }

        // The slope's transform is k̂ times the height's.
        for (var crest = 0; crest < crests; crest++)
            _slopes[crest] = _profile[(crest + 1) % crests] - _profile[crest];
        _modes.Add<double>(_slopes, share / _size.Sites, sums);
    }

    private void AddCorrelation(ref RandomStream random, Span<double> sums)
    {
        var tilt = Tilt().Y;
        _sample.Begin(ref random);
        for (var column = 0; column < _sample.Columns; column++)
        {
            var x = _sample.Column(column);
            for (var y = 0; y < _size.Length; y++)
                _column[y] = _heights[x, y] * _turnsPerUnit - y * tilt;
            _sample.AddSquaredDifferences(_column);
        }
        _sample.AddMeans(sums, offset: 0, factor: 1);
    }
}
