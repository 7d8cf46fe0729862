using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>What one cluster adds to a <see cref="ClusterEstimator"/>, on any lattice.</summary>
internal sealed class ClusterModes(LatticeSample sample, Spins spins, Modes modes)
{
    private readonly int _stride = spins.Layout.Stride, _width = spins.Layout.Size.Width;
    private readonly int _basis = spins.Layout.Sites.Geometry.Basis.Count;
    private readonly double[] _projections = new double[256];
    private readonly Wave[] _amplitudes = new Wave[modes.Count];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(ClusterEstimator estimator, ReadOnlySpan<int> cluster)
    {
        var amplitudes = _amplitudes;
        var rowWaveOf = modes.RowWaveOf;
        amplitudes.AsSpan().Clear();
        for (var start = 0; start < cluster.Length; start += _projections.Length)
        {
            var sites = cluster.Slice(start, Math.Min(_projections.Length, cluster.Length - start));
            spins.Project(sites, _projections);
            for (var i = 0; i < sites.Length; i++)
            {
                var (row, x) = Math.DivRem(sites[i], _stride);
                var ofRow = modes.OfRows.AsSpan(row * modes.RowWaves);
                var ofColumn = modes.OfColumns.AsSpan((row % _basis * _width + x) * amplitudes.Length, amplitudes.Length);
                var projection = _projections[i];
                for (var mode = 0; mode < amplitudes.Length; mode++)
                {
                    // The phase at the site is the product of these two.
                    Wave a = ofRow[rowWaveOf[mode]], b = ofColumn[mode];
                    var sum = amplitudes[mode];
                    amplitudes[mode] = new(
                        sum.Sin + projection * (a.Sin * b.Cos + a.Cos * b.Sin),
                        sum.Cos + projection * (a.Cos * b.Cos - a.Sin * b.Sin));
                }
            }
        }
        estimator.Add(amplitudes, cluster.Length, sample);
    }
}
