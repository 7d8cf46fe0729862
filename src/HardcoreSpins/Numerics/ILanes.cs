namespace HardcoreSpins;

/// <summary>
/// A vector of any width. The kernels are written once against this, and the JIT compiles each of them separately for every
/// struct that implements it.
/// </summary>
internal unsafe interface ILanes<TSelf, T> where TSelf : struct, ILanes<TSelf, T> where T : unmanaged
{
    static abstract int Count { get; }

    static abstract TSelf Broadcast(T value);

    static abstract TSelf Load(T* source);

    /// <summary>For lanes of doubles: loads and converts <see cref="Count"/> integers. 32-bit ones are read as signed.</summary>
    static abstract TSelf Convert<TInteger>(TInteger* source) where TInteger : unmanaged;

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf Min(TSelf a, TSelf b);

    static abstract TSelf Max(TSelf a, TSelf b);

    /// <summary>For lanes of doubles: the nearest integers.</summary>
    static abstract TSelf Round(TSelf a);

    /// <summary>Bit i tells whether lane i of <paramref name="a"/> is at most lane i of <paramref name="b"/>.</summary>
    static abstract ulong AtMostBits(TSelf a, TSelf b);

    /// <summary>Lane i comes from <paramref name="set"/> if bit i is set, and otherwise from <paramref name="clear"/>.</summary>
    static abstract TSelf SelectByBits(ulong bits, TSelf set, TSelf clear);

    /// <summary>Takes <paramref name="set"/> where <paramref name="mask"/> has ones, and <paramref name="clear"/> elsewhere.</summary>
    static abstract TSelf Select(TSelf mask, TSelf set, TSelf clear);

    void Store(T* destination);
}
