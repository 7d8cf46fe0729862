using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// The constraint of spins with three or four components: neighbours are allowed when <see cref="Sign"/> × s·s′ exceeds cos Δ.
/// Exclusion spins are held staggered where the lattice lets them, which turns their constraint into that of inclusion. This file
/// holds all its forms.
/// </summary>
internal readonly struct VectorConstraint(Model model)
{
    // Far above what rounding does to a length or to a pair that moves together, and far below 1 − cos Δ at the least Δ.
    private const double Rounding = 1e-11;

    private readonly double _windowChord = Chord(model.DeltaOverPi);

    /// <summary>−1 for a frustrated model, whose window lies opposite the spin. Otherwise 1.</summary>
    public double Sign { get; } = model.IsFrustrated ? -1 : 1;

    public double CosDelta { get; } = Trig.SinCosOfTurns(model.DeltaOverPi / 2).Cos;

    /// <summary>The straight distance between two unit vectors at this angle.</summary>
    public static double Chord(double angleOverPi) => 2 * Trig.SinCosOfTurns(angleOverPi / 4).Sin;

    /// <summary>Whether two neighbours have unit length and keep the constraint, but for rounding.</summary>
    public bool Allows(ReadOnlySpan<double> spin, ReadOnlySpan<double> neighbour) =>
        Sign * UnitVectors.Dot(spin, neighbour) > CosDelta - Rounding && HasUnitLength(spin) && HasUnitLength(neighbour);

    /// <summary>The chord from a spin to the middle of the window that a neighbour leaves it.</summary>
    public double Distance(ReadOnlySpan<double> spin, ReadOnlySpan<double> neighbour) =>
        Math.Sqrt(Math.Max(0, 2 - 2 * Sign * UnitVectors.Dot(spin, neighbour)));

    /// <summary>The constraint in terms of the <see cref="Distance"/>, with no allowance for rounding.</summary>
    public bool IsTooFar(ReadOnlySpan<double> spin, ReadOnlySpan<double> neighbour) => Distance(spin, neighbour) >= _windowChord;

    private static bool HasUnitLength(ReadOnlySpan<double> spin) => Math.Abs(UnitVectors.Dot(spin, spin) - 1) < Rounding;
}

/// <summary>
/// The <see cref="VectorConstraint"/> for a pair of spins in each lane. An overlap is s·s′. One that lies exactly on the edge, or
/// is not a number, is neither allowed nor forbidden.
/// </summary>
internal readonly struct VectorConstraint<TLanes> where TLanes : struct, ILanes<TLanes, double>
{
    private readonly TLanes _sign, _cosDelta;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public VectorConstraint(in VectorConstraint constraint)
    {
        _sign = TLanes.Broadcast(constraint.Sign);
        _cosDelta = TLanes.Broadcast(constraint.CosDelta);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong AllowedBits(TLanes overlaps) => TLanes.AboveBits(_sign * overlaps, _cosDelta);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong ForbiddenBits(TLanes overlaps) => TLanes.AboveBits(_cosDelta, _sign * overlaps);
}
