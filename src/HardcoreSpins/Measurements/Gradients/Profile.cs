using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// A quantity along a wave, and its Fourier transform. Only crests that were added to cost time. Each lane sums a wave of its
/// own, so the bits are the same at every vector width.
/// </summary>
/// <param name="offset">How far beyond its crest each value sits.</param>
internal sealed unsafe class Profile(WaveTable table, double offset)
{
    // The first _count of _used are the crests that were added to, in that order. Only their values mean anything.
    private readonly double[] _values = new double[table.Crests];
    private readonly bool[] _isUsed = new bool[table.Crests];
    private readonly int[] _used = new int[table.Crests];

    // For each wave, the phase of the offset.
    private readonly double[] _cos = [.. Phases(table, offset).Select(phase => phase.Cos)];
    private readonly double[] _sin = [.. Phases(table, offset).Select(phase => phase.Sin)];
    private int _count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int crest, double value)
    {
        if (!_isUsed[crest])
        {
            _isUsed[crest] = true;
            _used[_count++] = crest;
            _values[crest] = 0;
        }
        _values[crest] += value;
    }

    /// <summary>Adds the transform to a spectrum, and starts afresh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo<TDoubles>(double[] spectrum) where TDoubles : struct, ILanes<TDoubles, double>
    {
        if (_count == 0)
            return;
        Debug.Assert(spectrum.Length == 2 * table.Pitch && WaveTable.WavesAtOnce % (2 * TDoubles.Count) == 0);
        var used = _used.AsSpan(0, _count);
        var values = _values;
        nint pitch = table.Pitch;
        var lanes = TDoubles.Count;
        for (var wave = 0; wave < table.Waves; wave += 2 * lanes)
        {
            var waves = table.Values.Start + wave;
            TDoubles re0 = default, im0 = default, re1 = default, im1 = default;
            foreach (var crest in used)
            {
                var value = TDoubles.Broadcast(values[crest]);
                var cos = waves + 2 * pitch * crest;
                var sin = cos + pitch;
                re0 += value * TDoubles.Load(cos);
                re1 += value * TDoubles.Load(cos + lanes);
                im0 += value * TDoubles.Load(sin);
                im1 += value * TDoubles.Load(sin + lanes);
            }
            AddShifted(spectrum, wave, re0, im0);
            AddShifted(spectrum, wave + lanes, re1, im1);
        }
        Array.Clear(_isUsed);
        _count = 0;
        GC.KeepAlive(this);
    }

    private static IEnumerable<(double Sin, double Cos)> Phases(WaveTable table, double offset) =>
        Enumerable.Range(1, table.Pitch).Select(n => Trig.SinCosOfTurns(n * offset / table.Crests));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddShifted<TDoubles>(double[] spectrum, int wave, TDoubles re, TDoubles im)
        where TDoubles : struct, ILanes<TDoubles, double>
    {
        fixed (double* cos = &_cos[wave], sin = &_sin[wave], real = &spectrum[wave], imaginary = &spectrum[table.Pitch + wave])
        {
            (TDoubles.Load(real) + (re * TDoubles.Load(cos) - im * TDoubles.Load(sin))).Store(real);
            (TDoubles.Load(imaginary) + (re * TDoubles.Load(sin) + im * TDoubles.Load(cos))).Store(imaginary);
        }
    }
}
