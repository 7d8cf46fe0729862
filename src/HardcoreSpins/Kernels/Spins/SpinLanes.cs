using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// One spin or other vector in each lane. All arithmetic on spins goes through here in one fixed order, so that every vector
/// width rounds alike. In memory, the components lie a pitch apart.
/// </summary>
internal unsafe struct SpinLanes<TDoubles, TCount>
    where TDoubles : struct, ILanes<TDoubles, double>
    where TCount : struct, ICount
{
    private TDoubles _a, _b, _c, _d;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SpinLanes<TDoubles, TCount> Load(double* source, nint pitch) => new()
    {
        _a = TDoubles.Load(source),
        _b = TDoubles.Load(source + pitch),
        _c = TCount.Value > 2 ? TDoubles.Load(source + 2 * pitch) : default,
        _d = TCount.Value > 3 ? TDoubles.Load(source + 3 * pitch) : default,
    };

    /// <summary>The spins that lie <paramref name="shift"/> to the right of some columns, across the boundary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SpinLanes<TDoubles, TCount> Load(in ColumnLanes<double, TDoubles> columns, double* row, nint pitch, nint shift)
    {
        var inside = Load(row + columns.First + shift, pitch);
        if (shift == 0)
            return inside;
        return shift > 0
            ? Select(columns.IsRightEdge, Broadcast(row, pitch), inside)
            : Select(columns.IsLeftEdge, Broadcast(row + columns.RightEdge, pitch), inside);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SpinLanes<TDoubles, TCount> Broadcast(double* source, nint pitch) => new()
    {
        _a = TDoubles.Broadcast(*source),
        _b = TDoubles.Broadcast(source[pitch]),
        _c = TCount.Value > 2 ? TDoubles.Broadcast(source[2 * pitch]) : default,
        _d = TCount.Value > 3 ? TDoubles.Broadcast(source[3 * pitch]) : default,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SpinLanes<TDoubles, TCount> operator +(SpinLanes<TDoubles, TCount> u, SpinLanes<TDoubles, TCount> v) => new()
    {
        _a = u._a + v._a,
        _b = u._b + v._b,
        _c = TCount.Value > 2 ? u._c + v._c : default,
        _d = TCount.Value > 3 ? u._d + v._d : default,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SpinLanes<TDoubles, TCount> operator -(SpinLanes<TDoubles, TCount> u, SpinLanes<TDoubles, TCount> v) => new()
    {
        _a = u._a - v._a,
        _b = u._b - v._b,
        _c = TCount.Value > 2 ? u._c - v._c : default,
        _d = TCount.Value > 3 ? u._d - v._d : default,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SpinLanes<TDoubles, TCount> operator *(SpinLanes<TDoubles, TCount> u, TDoubles factor) => new()
    {
        _a = u._a * factor,
        _b = u._b * factor,
        _c = TCount.Value > 2 ? u._c * factor : default,
        _d = TCount.Value > 3 ? u._d * factor : default,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SpinLanes<TDoubles, TCount> Select(
        TDoubles mask, SpinLanes<TDoubles, TCount> set, SpinLanes<TDoubles, TCount> clear) =>
        new()
        {
            _a = TDoubles.Select(mask, set._a, clear._a),
            _b = TDoubles.Select(mask, set._b, clear._b),
            _c = TCount.Value > 2 ? TDoubles.Select(mask, set._c, clear._c) : default,
            _d = TCount.Value > 3 ? TDoubles.Select(mask, set._d, clear._d) : default,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly TDoubles Dot(SpinLanes<TDoubles, TCount> other)
    {
        var sum = _a * other._a + _b * other._b;
        if (TCount.Value == 2)
            return sum;
        return TCount.Value == 3 ? sum + _c * other._c : sum + (_c * other._c + _d * other._d);
    }

    /// <summary>Takes a length that rounding has moved back to 1, by one Newton step, so that lengths never drift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly SpinLanes<TDoubles, TCount> Renormalised() =>
        this * (TDoubles.Broadcast(1.5) - TDoubles.Broadcast(0.5) * Dot(this));

    /// <summary>A unit vector after half a turn about an axis of any length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly SpinLanes<TDoubles, TCount> TurnedAbout(SpinLanes<TDoubles, TCount> axis)
    {
        var along = Dot(axis);
        return (axis * ((along + along) / axis.Dot(axis)) - this).Renormalised();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(double* destination, nint pitch)
    {
        _a.Store(destination);
        _b.Store(destination + pitch);
        if (TCount.Value > 2)
            _c.Store(destination + 2 * pitch);
        if (TCount.Value > 3)
            _d.Store(destination + 3 * pitch);
    }

    /// <summary>Stores the spin of the first lane alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void StoreFirst(double* destination, nint pitch)
    {
        *destination = _a.First;
        destination[pitch] = _b.First;
        if (TCount.Value > 2)
            destination[2 * pitch] = _c.First;
        if (TCount.Value > 3)
            destination[3 * pitch] = _d.First;
    }
}
