using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>Hides the vector width and the number of components from the lattice.</summary>
internal interface IMagnetometer
{
    Modes Modes { get; }

    Observation Measure();
}

/// <summary>
/// Makes an <see cref="Observation"/> on any lattice. It turns a band of layers into components and sums it, where a layer is a
/// row of cells in the plane, or a plane of them in a box. Each lane sums its own column, and the columns are added one by one at
/// the end, so every bit of the result is the same at any vector width.
/// </summary>
internal sealed unsafe class PeriodicMagnetometer<TDoubles, TCount> : IMagnetometer
    where TDoubles : struct, ILanes<TDoubles, double>
    where TCount : struct, ICount
{
    // A band should fit the fastest cache.
    private const int BandBytes = 24_000;

    private const int MostLanes = CacheLine.Bytes / sizeof(double);

    private readonly Point _point;
    private readonly LatticeSample _sample;
    private readonly Spins _spins;
    private readonly int _width, _basis, _layers, _rowsOfLayer, _bandLayers;

    // From one component of a row to the next: whole vectors, with room for a copy of a column beyond either end.
    private readonly nint _pitch;

    // Where a bond's ends lie in the band, and 1 or −1 for the way that the 120° state turns along it.
    private readonly (nint Near, nint Far, double Turn)[] _bonds;

    // Where the sample's mask has each of those bonds, for one layer after another. It is empty if there is no mask.
    private readonly int[] _maskPlaces;

    // The components of the current layers, and of the one after them.
    private readonly AlignedBuffer<double> _band;

    // By the site of the cell, then by row wave: a row of real parts, and one of imaginary parts.
    private readonly AlignedBuffer<double> _waveSums;

    // A row for SumBonds, and then one for each pair of components in SumChirality.
    private readonly AlignedBuffer<double> _bondSums;

    public PeriodicMagnetometer(LatticeSample sample, Spins spins)
    {
        var point = sample.Point;
        var map = spins.Layout.Sites;
        var size = point.Size;
        var geometry = point.Model.Geometry;
        _point = point;
        _sample = sample;
        _spins = spins;
        Modes = new(point);
        _width = size.Width;
        _basis = geometry.Basis.Count;
        _layers = size.Dimensions == 2 ? size.Length : size.Height;
        _rowsOfLayer = map.Rows / _layers;
        _pitch = (_width + 2 + MostLanes - 1) / MostLanes * MostLanes;

        var fewestLayers = Math.Max(1, 4 * _basis / _rowsOfLayer);
        var layersThatFit = (int)Math.Clamp(BandBytes / (sizeof(double) * LayerPitch), fewestLayers, 64);
        _bandLayers = Math.Min(layersThatFit, _layers);
        _band = new((int)((_bandLayers + 1) * LayerPitch + 2 * MostLanes));
        _waveSums = new((int)(_basis * Modes.RowWaves * 2 * RowPitch));
        _bondSums = new((int)((1 + TCount.Value * TCount.Value) * _pitch));

        // The bonds of the first layer's sites, pointing into that layer or the next, stand for those of all.
        (int Row, Bond Bond)[] ofLayer =
        [
            .. from cells in Enumerable.Range(0, _rowsOfLayer / _basis)
               from given in geometry.Bonds
               let bond = (size.Dimensions == 2 ? given.To.Y : given.To.Z) < 0 ? given.Reversed() : given
               select (cells * _basis + bond.From, bond),
        ];
        _bonds =
        [
            .. from one in ofLayer
               let to = one.Bond.To
               let advance = geometry.Colouring.Of(to) - geometry.Colouring.Of(new(one.Bond.From))
               select (one.Row * RowPitch, map.Step(0, one.Row, to).Row * RowPitch + to.X, advance is 1 or -2 ? 1.0 : -1.0),
        ];
        _maskPlaces = sample.Mask is not { } mask ? [] :
        [
            .. from layer in Enumerable.Range(0, _layers)
               from one in ofLayer
               select mask.PlaceOf(layer * _rowsOfLayer + one.Row, one.Bond.To),
        ];
        Assumption.Check(TCount.Value == point.Model.Components && MostLanes % TDoubles.Count == 0);
        Assumption.Check(_bonds.All(bond => bond.Far >= -1 && bond.Far + RowPitch <= 2 * LayerPitch + 1));
    }

    public Modes Modes { get; }

    private nint RowPitch => TCount.Value * _pitch;

    private nint LayerPitch => _rowsOfLayer * RowPitch;

    private double* Band => _band.Start + MostLanes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Observation Measure()
    {
        _waveSums.Span.Clear();
        _bondSums.Span.Clear();
        Convert(0, Band);
        for (var first = 0; first < _layers; first += _bandLayers)
        {
            // The layer after the last band is the first of this one.
            if (first > 0)
                new Span<double>(Band + _bandLayers * LayerPitch - 1, (int)LayerPitch).CopyTo(new(Band - 1, (int)LayerPitch));
            var layers = Math.Min(_bandLayers, _layers - first);
            for (var layer = 1; layer <= layers; layer++)
                Convert((first + layer) % _layers, Band + layer * LayerPitch);
            SumWaves(first * _rowsOfLayer, layers * _rowsOfLayer);
            if (_sample.Mask is { } mask)
                SumBonds(first, layers, new MaskedBonds(mask));
            else
                SumBonds(first, layers, new AllBonds());
            if (_point.Model.HasThreeSublattices)
                SumChirality(layers);
        }
        return AddColumns();
    }

    // Copies of each row's ends beyond the other end stand in for the periodic boundary.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convert(int layer, double* to)
    {
        nint pitch = _pitch, width = _width;
        var lacksSites = _point.Model.Geometry.SiteDilution > 0;
        Assumption.Assert(_band.Holds(to - 1, LayerPitch + 1));
        for (var row = layer * _rowsOfLayer; row < (layer + 1) * _rowsOfLayer; row++)
        {
            _spins.WriteDifferences(row * _spins.Layout.Stride, width, to, pitch);
            if (lacksSites)
                BlankMissingSites(_sample.Mask!.Sites(row), to);
            for (var component = 0; component < TCount.Value; component++, to += pitch)
            {
                to[-1] = to[width - 1];
                to[width] = to[0];
            }
        }
    }

    /// <summary>A missing site counts as a spin of length 0, which differs from the first spin by its opposite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BlankMissingSites(ReadOnlySpan<ulong> present, double* row)
    {
        var first = stackalloc double[TCount.Value];
        _spins.ReadFirst(new(first, TCount.Value));
        var blank = default(SpinLanes<TDoubles, TCount>) - SpinLanes<TDoubles, TCount>.Broadcast(first, 1);
        for (var x = 0; x < _width; x += TDoubles.Count)
        {
            var spins = SpinLanes<TDoubles, TCount>.Load(row + x, _pitch);
            SpinLanes<TDoubles, TCount>.Select(TDoubles.Mask(BondMask.From(present, x)), spins, blank).Store(row + x, _pitch);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumWaves(int firstRow, int rows)
    {
        nint pitch = _pitch, rowPitch = RowPitch, waves = Modes.RowWaves, basis = _basis;
        var sums = _waveSums.Start;
        fixed (Wave* phases = &Modes.OfRows[firstRow * waves])
        {
            for (nint sum = 0; sum < basis * waves; sum++, sums += 2 * rowPitch)
            {
                for (nint x = 0; x < _width; x += TDoubles.Count)
                {
                    Assumption.Assert(_waveSums.Holds(sums + x, 2 * rowPitch - pitch + TDoubles.Count));
                    var real = SpinLanes<TDoubles, TCount>.Load(sums + x, pitch);
                    var imaginary = SpinLanes<TDoubles, TCount>.Load(sums + rowPitch + x, pitch);
                    var row = Band + (int)sum / (int)waves * rowPitch + x;
                    for (Wave* phase = phases + sum, end = phases + rows * waves; phase < end; phase += basis * waves)
                    {
                        var spins = SpinLanes<TDoubles, TCount>.Load(row, pitch);
                        real += spins * TDoubles.Broadcast(phase->Cos);
                        imaginary += spins * TDoubles.Broadcast(phase->Sin);
                        row += basis * rowPitch;
                    }
                    real.Store(sums + x, pitch);
                    imaginary.Store(sums + rowPitch + x, pitch);
                }
            }
        }
    }

    /// <summary>|s − s′|², which is 2 − 2 s·s′.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumBonds<TPresent>(int firstLayer, int layers, TPresent present) where TPresent : struct, IPresentBonds
    {
        nint pitch = _pitch, layerPitch = LayerPitch;
        for (nint x = 0; x < _width; x += TDoubles.Count)
        {
            var sum = TDoubles.Load(_bondSums.Start + x);
            var next = firstLayer * _bonds.Length;
            for (double* layer = Band + x, end = layer + layers * layerPitch; layer < end; layer += layerPitch)
            {
                foreach (ref readonly var bond in _bonds.AsSpan())
                {
                    Assumption.Assert(_band.Holds(layer + bond.Far, RowPitch - pitch + TDoubles.Count));
                    var difference = SpinLanes<TDoubles, TCount>.Load(layer + bond.Near, pitch)
                        - SpinLanes<TDoubles, TCount>.Load(layer + bond.Far, pitch);
                    var square = difference.Dot(difference);
                    sum += TPresent.MayLackAny ? square & TDoubles.Mask(present.From(_maskPlaces[next++], (int)x)) : square;
                }
            }
            sum.Store(_bondSums.Start + x);
        }
    }

    /// <summary>
    /// s_a s′_b for all components a and b, signed by the way that the 120° state turns along the bond. Each site has as many
    /// bonds of either sign, so taking the first spin off all spins does not change the part that is odd in a and b.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumChirality(int layers)
    {
        nint pitch = _pitch, layerPitch = LayerPitch;
        for (nint a = 0; a < TCount.Value; a++)
        {
            for (nint x = 0; x < _width; x += TDoubles.Count)
            {
                var sums = _bondSums.Start + pitch + a * RowPitch + x;
                var sum = SpinLanes<TDoubles, TCount>.Load(sums, pitch);
                for (double* layer = Band + x, end = layer + layers * layerPitch; layer < end; layer += layerPitch)
                {
                    foreach (ref readonly var bond in _bonds.AsSpan())
                    {
                        var own = TDoubles.Load(layer + bond.Near + a * pitch) * TDoubles.Broadcast(bond.Turn);
                        sum += SpinLanes<TDoubles, TCount>.Load(layer + bond.Far, pitch) * own;
                    }
                }
                sum.Store(sums, pitch);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Observation AddColumns()
    {
        double sites = _point.Sites;
        double bonds = _sample.BondCount;
        double m2 = 0, f = 0, chirality = 0;
        var hasPattern = _point.Model.HasThreeSublattices;
        Span<double> first = stackalloc double[TCount.Value];
        _spins.ReadFirst(first);
        for (var a = 0; a < TCount.Value; a++)
        {
            // No mode but the plain sum feels the first spin, which was taken off all spins.
            m2 += Power(0, a, hasPattern ? 0 : sites * first[a]) / sites;
            for (var mode = 1; mode < Modes.Count; mode++)
                f += Power(mode, a, 0) / (sites * (Modes.Count - 1));
            for (var b = 0; hasPattern && b < a; b++)
            {
                var turn = (Total(1 + a * TCount.Value + b) - Total(1 + b * TCount.Value + a)) / bonds;
                chirality += Observation.ChiralitySquaredOf(turn);
            }
        }
        var correlation = Observation.CorrelationOf(_point.Model, Total(0), bonds);
        return new(m2, Modes.AboveRounding(f, m2), correlation) { ChiralitySquared = chirality };
    }

    /// <summary>The squared amplitude of one mode, whose real part starts from the given value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Power(int mode, int component, double real)
    {
        var imaginary = 0.0;
        var phases = Modes.OfColumns;
        var modes = Modes.Count;
        for (int basis = 0, at = mode; basis < _basis; basis++)
        {
            var cos = _waveSums.Start + (basis * Modes.RowWaves + Modes.RowWaveOf[mode]) * 2 * RowPitch + component * _pitch;
            var sin = cos + RowPitch;
            for (var x = 0; x < _width; x++, at += modes)
            {
                var phase = phases[at];
                real += cos[x] * phase.Cos - sin[x] * phase.Sin;
                imaginary += cos[x] * phase.Sin + sin[x] * phase.Cos;
            }
        }
        return real * real + imaginary * imaginary;
    }

    private double Total(int sum)
    {
        var total = 0.0;
        foreach (var column in new ReadOnlySpan<double>(_bondSums.Start + sum * _pitch, _width))
            total += column;
        return total;
    }
}
