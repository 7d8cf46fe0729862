using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HardcoreSpins;

/// <summary>The power in the longest waves of a periodic series, by Goertzel's recurrence with one wave in each lane.</summary>
internal sealed class ModePowers
{
    private readonly double[] _twiceCos, _sin, _last, _beforeLast;

    public ModePowers(int length, int modes)
    {
        // The spare waves fill the last vector.
        var count = modes + Vector<double>.Count - 1;
        var waves = Enumerable.Range(1, count).Select(n => Trig.SinCosOfTurns((double)n / length)).ToArray();
        _twiceCos = [.. waves.Select(wave => 2 * wave.Cos)];
        _sin = [.. waves.Select(wave => wave.Sin)];
        _last = new double[waves.Length];
        _beforeLast = new double[waves.Length];
    }

    /// <summary>Adds factor × |Σ series[y]·e^(2πiny/L)|² to the sum of each n from 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add<T>(ReadOnlySpan<T> series, double factor, Span<double> sums) where T : INumber<T>
    {
        Array.Clear(_last);
        Array.Clear(_beforeLast);
        var twiceCos = MemoryMarshal.Cast<double, Vector<double>>(_twiceCos.AsSpan());
        var last = MemoryMarshal.Cast<double, Vector<double>>(_last.AsSpan());
        var beforeLast = MemoryMarshal.Cast<double, Vector<double>>(_beforeLast.AsSpan());
        foreach (var entry in series)
        {
            // A constant has no power in these waves, and would only cost digits.
            var value = new Vector<double>(double.CreateTruncating(entry - series[0]));
            for (var n = 0; n < twiceCos.Length; n++)
            {
                var next = value - beforeLast[n] + twiceCos[n] * last[n];
                beforeLast[n] = last[n];
                last[n] = next;
            }
        }

        for (var n = 0; n < sums.Length; n++)
        {
            var real = _last[n] - _twiceCos[n] / 2 * _beforeLast[n];
            var imaginary = _sin[n] * _beforeLast[n];
            sums[n] += factor * (real * real + imaginary * imaginary);
        }
    }
}
