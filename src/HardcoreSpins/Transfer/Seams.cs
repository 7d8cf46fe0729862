using System.Diagnostics;
using System.Numerics;

namespace HardcoreSpins.Transfer;

/// <summary>
/// What a path's numbers undergo when the spin that it starts from advances by one row. All other spins are relative to
/// that one, so this is the only place where the global rotation matters.
/// </summary>
internal unsafe interface ISeam<T>
    where T : unmanaged
{
    /// <summary>The numbers that each path carries.</summary>
    int Lanes { get; }

    /// <summary>Adds one path's numbers to another's. Both pointers must have <see cref="Lanes"/> numbers behind them.</summary>
    void Add(int step, T* from, T* to);
}

/// <summary>Charge 0: a real weight that ignores the rotation.</summary>
internal readonly unsafe struct NeutralSeam : ISeam<double>
{
    public int Lanes => 1;

    public void Add(int step, double* from, double* to) => *to += *from;
}

/// <summary>A complex weight that turns with the spin, by a phase for each step.</summary>
internal readonly unsafe struct ChargedSeam(Complex[] phases) : ISeam<double>
{
    public int Lanes => 2;

    public void Add(int step, double* from, double* to) => *(Complex*)to += phases[step] * *(Complex*)from;
}

/// <summary>A weight for each total of the steps taken so far, modulo <paramref name="totals"/>.</summary>
/// <param name="limbs">The numbers that make up one weight.</param>
internal readonly unsafe struct CountingSeam<T>(int totals, int limbs) : ISeam<T>
    where T : unmanaged, INumber<T>
{
    public int Lanes => totals * limbs;

    public void Add(int step, T* from, T* to)
    {
        Debug.Assert(step >= 0 && step <= totals, "The shift must stay within the lanes.");
        var shift = step * limbs;
        var unwrapped = Lanes - shift;
        for (var lane = 0; lane < unwrapped; lane++)
            to[lane + shift] += from[lane];
        for (var lane = 0; lane < shift; lane++)
            to[lane] += from[unwrapped + lane];
    }
}
