using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HardcoreSpins;

/// <summary>
/// Turns rows of spins into p = (1 − cos θ)/2 and q = (sin θ)/2, with θ taken from the lattice's first spin. Both vanish for
/// aligned spins, which keeps the digits of a nearly frozen lattice.
/// </summary>
internal readonly unsafe struct SpinComponents<T, TDoubles>
    where T : unmanaged, IBinaryInteger<T>
    where TDoubles : struct, ILanes<TDoubles, double>
{
    // AVX-512 looks up eight values in a table of this size with one instruction.
    private const int TableSize = 16;

    private readonly SpinGrid<T> _grid;
    private readonly double _turnsPerUnit;

    // For each first spin, p and then q of every state. The polynomials fill them, so both ways give the same bits.
    private readonly AlignedBuffer<double>? _tables;

    public SpinComponents(SpinGrid<T> grid, Ring ring)
    {
        _grid = grid;
        _turnsPerUnit = 1.0 / (ring.Size << grid.Shift);
        if (TDoubles.Count < Vector512<double>.Count || ring.Size > TableSize)
            return;

        _tables = new(2 * TableSize * TableSize);
        var states = stackalloc T[TableSize];
        for (var state = 0; state < TableSize; state++)
            states[state] = T.CreateTruncating(state << grid.Shift);
        for (var first = 0; first < TableSize; first++)
            Compute(states, TableSize, states[first], Table(first), Table(first) + TableSize);
    }

    /// <summary>Writes whole vectors, so up to seven values past the row's end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Convert(T* row, double* p, double* q)
    {
        if (sizeof(T) == 1 && TDoubles.Count == Vector512<double>.Count && _tables is not null)
            LookUp((byte*)row, p, q);
        else
            Compute(row, _grid.Width, *_grid.Origin, p, q);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Compute(T* spins, nint count, T first, double* p, double* q)
    {
        HalfAngle.WriteTurns(spins, count, TDoubles.Broadcast(int.CreateTruncating(first)), TDoubles.Broadcast(_turnsPerUnit), p);
        for (nint x = 0; x < count; x += TDoubles.Count)
        {
            var turns = TDoubles.Load(p + x);
            var sin = HalfAngle.Sin(turns);
            (sin * sin).Store(p + x);
            (sin * HalfAngle.Cos(turns)).Store(q + x);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LookUp(byte* spins, double* p, double* q)
    {
        Assumption.Assert(*(byte*)_grid.Origin >> _grid.Shift < TableSize);
        var table = Table(*(byte*)_grid.Origin >> _grid.Shift);
        Vector512<double> pLow = Vector512.Load(table), pHigh = Vector512.Load(table + 8);
        Vector512<double> qLow = Vector512.Load(table + 16), qHigh = Vector512.Load(table + 24);
        var shift = Vector512.Create((ulong)_grid.Shift);
        for (nint x = 0, width = _grid.Width; x < width; x += Vector512<double>.Count)
        {
            var stored = Avx512F.ConvertToVector512Int64(Vector128.Load(spins + x));
            var states = Avx512F.ShiftRightLogicalVariable(stored, shift);
            Avx512F.PermuteVar8x64x2(pLow, states, pHigh).Store(p + x);
            Avx512F.PermuteVar8x64x2(qLow, states, qHigh).Store(q + x);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* Table(int first) => _tables!.Start + 2 * TableSize * first;
}
