using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// Makes an <see cref="Observation"/>, and a cluster's estimates, from lists of sites and bonds. All sums go through the sites in
/// their order, so every bit of the result is the same on any machine.
/// </summary>
internal sealed unsafe class GraphMagnetometer<TCount> where TCount : struct, ICount
{
    private readonly LatticeSample _sample;
    private readonly Spins _spins;
    private readonly int _sites;
    private readonly (int Site, int Other)[] _bonds;
    private readonly int[] _missingSites;

    // For each mode, its phase at each site. The first is the ordered pattern, and is empty where that is the same everywhere.
    private readonly Wave[][] _phases;

    // Each component of all spins, less that of the first spin, a pitch apart.
    private readonly AlignedBuffer<double> _differences;
    private readonly nint _pitch;

    private readonly double[] _projections = new double[256];
    private readonly Wave[] _amplitudes;

    public GraphMagnetometer(LatticeSample sample, Spins spins)
    {
        var graph = sample.Graph;
        _sample = sample;
        _spins = spins;
        _sites = graph.Sites;
        _bonds = [.. graph.Bonds()];
        _missingSites = [.. Enumerable.Range(0, _sites).Where(site => !graph.IsPresent(site))];
        _phases = [.. Modes.WavesOf(sample.Point).Select(PhasesOf)];
        _amplitudes = new Wave[_phases.Length];

        // An odd number of cache lines keeps the components out of each other's cache sets.
        _pitch = spins.Layout.Offsets | CacheLine.Bytes / sizeof(double);
        _differences = new(TCount.Value * (int)_pitch);
        Assumption.Check(TCount.Value == Model.Components && spins.Layout.Stride == sample.Point.Size.Width);
    }

    private Model Model => _sample.Point.Model;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Observation Measure()
    {
        Span<double> first = stackalloc double[TCount.Value];
        _spins.ReadFirst(first);
        _spins.WriteDifferences(0, _sites, _differences.Start, _pitch);

        // A missing site counts as a spin of length 0.
        foreach (var site in _missingSites)
        {
            for (var component = 0; component < TCount.Value; component++)
                _differences.Start[site + component * _pitch] = -first[component];
        }

        // No mode but the plain sum feels the first spin, which was taken off all spins.
        var m2 = (_phases[0].Length == 0 ? PowerOfSum(first) : PowerOf(_phases[0])) / _sites;
        var f = 0.0;
        foreach (var phases in _phases.AsSpan(1))
            f += PowerOf(phases) / (_sites * (_phases.Length - 1.0));
        var correlation = Observation.CorrelationOf(Model, SquaredDistances(), _bonds.Length);
        var chirality = Model.HasThreeSublattices ? Chirality() : 0;
        return new(m2, Modes.AboveRounding(f, m2), correlation) { ChiralitySquared = chirality };
    }

    /// <summary>Gives the estimator a cluster that is yet to be reflected in the current mirror.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(ClusterEstimator estimator, ReadOnlySpan<int> cluster)
    {
        _amplitudes.AsSpan().Clear();
        for (var start = 0; start < cluster.Length; start += _projections.Length)
        {
            var sites = cluster.Slice(start, Math.Min(_projections.Length, cluster.Length - start));
            _spins.Project(sites, _projections);
            for (var mode = 0; mode < _phases.Length; mode++)
            {
                var phases = _phases[mode];
                var (sin, cos) = _amplitudes[mode];
                for (var i = 0; i < sites.Length; i++)
                {
                    var phase = phases.Length == 0 ? new(Sin: 0, Cos: 1) : phases[sites[i]];
                    sin += _projections[i] * phase.Sin;
                    cos += _projections[i] * phase.Cos;
                }
                _amplitudes[mode] = new(sin, cos);
            }
        }
        estimator.Add(_amplitudes, cluster.Length, _sample);
    }

    private Wave[] PhasesOf((int X, int Y, int Z) wave)
    {
        var hasPattern = Model.HasThreeSublattices;
        if (wave == default && !hasPattern)
            return [];
        var map = _spins.Layout.Sites;
        var sides = _sample.Point.Size.Cells;
        var phases = new Wave[_sites];
        for (var site = 0; site < _sites; site++)
        {
            var (row, x) = Math.DivRem(site, map.Width);
            var place = map.PositionOf(x, row);
            var turns = wave.X * place.X / sides.X + wave.Y * place.Y / sides.Y + wave.Z * place.Z / sides.Z;
            phases[site] = Wave.OfTurns(hasPattern ? turns + map.ColourOf(x, row) / 3.0 : turns);
        }
        return phases;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static SpinLanes<Lanes128<double>, TCount> At(double* site, nint pitch) =>
        SpinLanes<Lanes128<double>, TCount>.Broadcast(site, pitch);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double PowerOfSum(Span<double> first)
    {
        SpinLanes<Lanes128<double>, TCount> sum;
        fixed (double* components = first)
            sum = At(components, 1) * Lanes128<double>.Broadcast(_sites);
        var pitch = _pitch;
        for (double* site = _differences.Start, end = site + _sites; site < end; site++)
            sum += At(site, pitch);
        return sum.Dot(sum).First;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double PowerOf(Wave[] phases)
    {
        SpinLanes<Lanes128<double>, TCount> real = default, imaginary = default;
        var pitch = _pitch;
        var site = _differences.Start;
        foreach (var phase in phases)
        {
            var spin = At(site++, pitch);
            real += spin * Lanes128<double>.Broadcast(phase.Cos);
            imaginary += spin * Lanes128<double>.Broadcast(phase.Sin);
        }
        return (real.Dot(real) + imaginary.Dot(imaginary)).First;
    }

    /// <summary>The sum of |s − s′|² over all bonds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SquaredDistances()
    {
        Lanes128<double> sum = default;
        var spins = _differences.Start;
        var pitch = _pitch;
        foreach (var (site, other) in _bonds)
        {
            var difference = At(spins + site, pitch) - At(spins + other, pitch);
            sum += difference.Dot(difference);
        }
        return sum.First;
    }

    /// <summary>
    /// |K|². Each site has as many bonds along which the 120° state turns either way, so the first spin drops out.
    /// </summary>
    private double Chirality()
    {
        var map = _spins.Layout.Sites;
        var spins = _differences.Start;
        var squared = 0.0;
        for (nint a = 0; a < TCount.Value * _pitch; a += _pitch)
        {
            for (nint b = 0; b < a; b += _pitch)
            {
                var turn = 0.0;
                foreach (var (site, other) in _bonds)
                {
                    var cross = spins[a + site] * spins[b + other] - spins[b + site] * spins[a + other];
                    turn += ColourOf(other) - ColourOf(site) is 1 or -2 ? cross : -cross;
                }
                squared += Observation.ChiralitySquaredOf(turn / _bonds.Length);
            }
        }
        return squared;

        int ColourOf(int site) => map.ColourOf(site % map.Width, site / map.Width);
    }
}
