using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HardcoreSpins;

/// <summary>
/// The constraint of clock spins, softened: a bond whose spins lie e states outside the window has the weight qᵉ. Spins are free
/// at q = 1, and keep the constraint at q = 0. Here a spin is its true state, from 0 to N − 1, and is never staggered.
/// </summary>
/// <remarks>
/// If all broken bonds had the same weight, a narrow window would act as a Potts model of many states, and the path would pass a
/// first-order transition. With this weight the window narrows gradually, as that of continuous spins does.
/// </remarks>
internal sealed class SoftWindow
{
    private const int MostTabulatedPowers = 4096;

    // Smaller weights cannot change a sum that holds a 1. Dropping them keeps slow subnormal numbers out of the sweeps.
    private const double NegligibleLogWeight = -50;

    // Two spins that are d states apart, the short way round, lie _sign × (d − _limit) outside the window.
    private readonly int _sign, _limit;

    private readonly double _logQ;
    private readonly double[] _powers;

    /// <param name="width">The sum of a bond's weights over N. It must lie between p′/N and 1.</param>
    public SoftWindow(Model model, double width)
    {
        States = model.N!.Value;
        var allowed = model.PPrime!.Value;
        var forbidden = States - allowed;
        _sign = model.Sense == Sense.Inclusion ? 1 : -1;
        _limit = model.Sense == Sense.Inclusion ? (allowed - 1) / 2 : (forbidden + 1) / 2;

        var q = Bisection.InUnitInterval(trial => SumsOverForbidden(trial, forbidden).Weight, width * States - allowed);
        _logQ = Elementary.Log(q);
        OpenStates = width * States;
        WidthPerLogQ = SumsOverForbidden(q, forbidden).Excess / States;
        var powers = (int)Math.Min(MostTabulatedPowers, MostExcess(model) + 1);
        _powers = [.. Enumerable.Range(0, powers).Select(Power)];
    }

    /// <summary>N.</summary>
    public int States { get; }

    /// <summary>The sum of a bond's weights, which is how many states one neighbour in effect leaves open.</summary>
    public double OpenStates { get; }

    /// <summary>The derivative of the width by ln q. That of ln Z is the mean excess of all bonds together.</summary>
    public double WidthPerLogQ { get; }

    /// <summary>The largest excess that the bonds of one site can have together.</summary>
    public static long MostExcess(Model model) =>
        (long)model.Geometry.MostNeighbours * ((model.N!.Value - model.PPrime!.Value + 1) / 2);

    /// <summary>By how many states two neighbours lie outside the window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Excess(int spin, int neighbour) => Excess(Vector256.Create(spin), neighbour).ToScalar();

    /// <summary>The same for several states of one spin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<int> Excess(Vector256<int> spins, int neighbour)
    {
        var oneWay = Vector256.Abs(spins - Vector256.Create(neighbour));
        var distance = Vector256.Min(oneWay, Vector256.Create(States) - oneWay);
        return Vector256.Max(Vector256<int>.Zero, (distance - Vector256.Create(_limit)) * _sign);
    }

    /// <summary>qᵉ, for an excess from 0 up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Weight(int excess) => (uint)excess < (uint)_powers.Length ? _powers[excess] : Power(excess);

    /// <summary>The sums of qᵉ and of e qᵉ over the forbidden states, whose excess rises from both edges of the window.</summary>
    private static (double Weight, double Excess) SumsOverForbidden(double q, int forbidden)
    {
        var oneSide = GeometricSums(q, forbidden / 2);
        var otherSide = GeometricSums(q, (forbidden + 1) / 2);
        return (oneSide.Weight + otherSide.Weight, oneSide.Excess + otherSide.Excess);
    }

    /// <summary>
    /// The sums of qᵉ and of e qᵉ for e from 1 to a count, and the last qᵉ. The closed forms would lose their digits near q = 1,
    /// so this doubles the sums of half as many terms.
    /// </summary>
    private static (double Weight, double Excess, double LastPower) GeometricSums(double q, int count)
    {
        if (count == 0)
            return (0, 0, 1);
        var halfCount = count / 2;
        var half = GeometricSums(q, halfCount);
        var weight = half.Weight * (1 + half.LastPower);
        var excess = half.Excess + half.LastPower * (half.Excess + halfCount * half.Weight);
        var power = half.LastPower * half.LastPower;
        if (count % 2 == 0)
            return (weight, excess, power);
        power *= q;
        return (weight + power, excess + count * power, power);
    }

    private double Power(int excess) => excess * _logQ < NegligibleLogWeight ? 0 : Elementary.Exp(excess * _logQ);
}
