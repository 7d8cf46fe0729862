using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// The sine and cosine of XY spins in single precision, each within 10⁻⁶. Every direction of the whole lattice is equally likely,
/// so the error's harmonics in the angle drop out of any mean of sᵢ·sⱼ to first order. Only the fundamental does not, and
/// <see cref="AmplitudeSquared"/> corrects for that. What is left is the error's square.
/// </summary>
internal readonly unsafe struct QuickSine<TFloats> where TFloats : struct, ILanes<TFloats, float>
{
    /// <summary>The square of the fundamental's amplitude over all 2³² angles, rounding included.</summary>
    public const double AmplitudeSquared = 1.000000011909549;

    // In the order of the fields. The last four are a minimax fit of sin 2πt for |t| ≤ 1/4. The JIT would load literals again
    // in each round of a loop.
    private static readonly float[] Constants =
        [-0f, 1f / (1L << 32), 0.25f, 6.28316404f, -41.3371424f, 81.3407689f, -70.9934333f];

    private readonly TFloats _sign, _turnsPerUnit, _quarter, _s1, _s3, _s5, _s7;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public QuickSine()
    {
        var constants = Constants;
        _s7 = TFloats.Broadcast(constants[6]);
        _s5 = TFloats.Broadcast(constants[5]);
        _s3 = TFloats.Broadcast(constants[4]);
        _s1 = TFloats.Broadcast(constants[3]);
        _quarter = TFloats.Broadcast(constants[2]);
        _turnsPerUnit = TFloats.Broadcast(constants[1]);
        _sign = TFloats.Broadcast(constants[0]);
    }

    /// <summary>Converts one vector of spins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Convert(uint* spins, float* cosines, float* sines)
    {
        // cos 2πt = sin 2π(1/4 − |t|), and sin 2πt folds likewise into a quarter turn. Setting the sign bit gives −|t|.
        var turns = TFloats.Convert(spins) * _turnsPerUnit;
        var toQuarter = _quarter + (turns | _sign);
        Polynomial(toQuarter).Store(cosines);
        Polynomial(TFloats.OrAnd(_quarter + (toQuarter | _sign), turns, _sign)).Store(sines);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TFloats Polynomial(TFloats t)
    {
        var z = t * t;
        return t * (z * _s3 + _s1 + z * z * (z * _s7 + _s5));
    }
}
