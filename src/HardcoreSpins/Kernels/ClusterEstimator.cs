using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// Wolff's improved estimators for χ and F. Clusters flip independently, so only pairs inside one cluster add to ⟨(M·r)²⟩, where
/// r is the component that the reflection negates. A move picks cluster C with probability |C|/V, and on average r holds one
/// part in n of |M|², for spins of n components. That gives χ = ⟨n (Σ sᵢ·r)² / |C|⟩.
/// </summary>
internal sealed unsafe class ClusterEstimator(Torus size, Ring ring)
{
    // Only the square kernel needs them, and the length of a graph is all its sites.
    private readonly Wave[] _alongX = Wave.Along(size.Width), _alongY = size.Dimensions == 2 ? Wave.Along(size.Length) : [];
    private readonly double _turnsPerUnit = 1.0 / (ring.Size << SpinFormat.Of(ring).Shift);
    private readonly bool _isSquare = size.IsSquare;
    private double _chi, _f;

    /// <summary>The means over the moves since the last call.</summary>
    public (double Chi, double F) Take(int moves)
    {
        var means = (_chi / moves, _f / moves);
        _chi = 0;
        _f = 0;
        return means;
    }

    /// <summary>Takes a cluster of any other kernel.</summary>
    /// <param name="amplitudes">Σ sᵢ·r over the cluster in each of the <see cref="Modes"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<Wave> amplitudes, int clusterSize, LatticeSample sample)
    {
        // Moves begin at the sites that are present, but V counts all.
        var weight = (double)sample.Point.Model.Components / clusterSize * sample.PresentShare;
        var waves = 0.0;
        foreach (var amplitude in amplitudes[1..])
            waves += Power(amplitude);
        var chi = weight * Power(amplitudes[0]);
        var f = weight * waves / Math.Max(1, amplitudes.Length - 1);
        Add(chi, Modes.AboveRounding(f, chi));

        static double Power(Wave wave) => wave.Sin * wave.Sin + wave.Cos * wave.Cos;
    }

    /// <summary>Takes a cluster of the square lattice's kernel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add<T>(SpinGrid<T> grid, ReadOnlySpan<PocketSite> cluster, uint axis) where T : unmanaged, IBinaryInteger<T>
    {
        double total = 0, xCos = 0, xSin = 0, yCos = 0, ySin = 0;
        foreach (var site in cluster)
        {
            // A cluster lies on one side of the mirror, so the size of each projection is enough. It is half of the angle
            // between the spin and its image.
            var turns = (2 * long.CreateTruncating(grid.Origin[site.Offset]) - axis) * _turnsPerUnit;
            var projection = HalfAngle.Sin(Math.Abs(turns - Math.Round(turns)));
            Wave inX = _alongX[site.X], inY = _alongY[site.Y];
            total += projection;
            xCos += projection * inX.Cos;
            xSin += projection * inX.Sin;
            yCos += projection * inY.Cos;
            ySin += projection * inY.Sin;
        }

        var weight = 2.0 / cluster.Length;
        var powerInY = yCos * yCos + ySin * ySin;
        var power = _isSquare ? (xCos * xCos + xSin * xSin + powerInY) / 2 : powerInY;
        Add(chi: weight * total * total, f: weight * power);
    }

    private void Add(double chi, double f)
    {
        _chi += chi;
        _f += f;
    }
}
