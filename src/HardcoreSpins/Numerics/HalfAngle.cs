using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// sin πt and cos πt for |t| ≤ 1/2: the half angle of t turns. These are Chebyshev fits in t², good to 10⁻¹³ and 3·10⁻¹².
/// The JIT never fuses a multiplication with an addition by itself, so every machine rounds them alike.
/// </summary>
internal static class HalfAngle
{
    private const double S1 = 3.141592653589635, S3 = -5.167712779987959, S5 = 2.550164035906745, S7 = -0.5992644339357286;
    private const double S9 = 0.08214479467064854, S11 = -0.007364005472115722, S13 = 0.0004474920849077101;
    private const double C2 = -4.934802200532585, C4 = 4.0587121229329455, C6 = -1.3352626061553212, C8 = 0.23532784935188983;
    private const double C10 = -0.025785374788406677, C12 = 0.0018525902544749779;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sin(double t)
    {
        double z = t * t, z2 = z * z;
        return t * (S1 + z * S3 + z2 * (S5 + z * S7) + z2 * z2 * (S9 + z * S11 + z2 * S13));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TDoubles Sin<TDoubles>(TDoubles t) where TDoubles : struct, ILanes<TDoubles, double> =>
        t * Polynomial(t * t, S1, S3, S5, S7, S9, S11, S13);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TDoubles Cos<TDoubles>(TDoubles t) where TDoubles : struct, ILanes<TDoubles, double> =>
        Polynomial(t * t, 1, C2, C4, C6, C8, C10, C12);

    /// <summary>
    /// Writes the angle from <paramref name="first"/> to each spin, as a t for these functions. It reads and writes whole
    /// vectors. A loop of its own keeps the arithmetic units busier than one long chain of operations would.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void WriteTurns<T, TDoubles>(T* spins, nint count, TDoubles first, TDoubles turnsPerUnit, double* to)
        where T : unmanaged
        where TDoubles : struct, ILanes<TDoubles, double>
    {
        for (nint x = 0; x < count; x += TDoubles.Count)
        {
            var turns = (TDoubles.Convert(spins + x) - first) * turnsPerUnit;
            (turns - TDoubles.Round(turns)).Store(to + x);
        }
    }

    // Estrin's scheme: its terms do not wait for each other, as Horner's do.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TDoubles Polynomial<TDoubles>(
        TDoubles z, double a0, double a1, double a2, double a3, double a4, double a5, double a6)
        where TDoubles : struct, ILanes<TDoubles, double>
    {
        var z2 = z * z;
        var low =
            z * TDoubles.Broadcast(a1) + TDoubles.Broadcast(a0) + z2 * (z * TDoubles.Broadcast(a3) + TDoubles.Broadcast(a2));
        var high = z * TDoubles.Broadcast(a5) + TDoubles.Broadcast(a4) + z2 * TDoubles.Broadcast(a6);
        return low + z2 * z2 * high;
    }
}
