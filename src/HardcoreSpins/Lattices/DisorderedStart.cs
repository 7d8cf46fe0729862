using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// The paper's disordered start. Random spins descend a softened potential, in turn with zero-temperature sweeps, until they
/// keep the hard constraint. Angles are 32-bit fractions of a turn for every model; clock spins are rounded at the end of a
/// round.
/// </summary>
internal sealed class DisorderedStart
{
    private const int DescentSweeps = 10;
    private const int RoundsPerAttempt = 4;

    private readonly Lattice _lattice;
    private readonly uint[] _angles, _row;
    private readonly int _width, _length;
    private readonly long _flatBottom;
    private readonly CancellationToken _cancel;

    private DisorderedStart(Lattice lattice, CancellationToken cancel)
    {
        _cancel = cancel;
        (_lattice, _width, _length) = (lattice, lattice.Size.Width, lattice.Size.Length);
        (_angles, _row) = (new uint[lattice.Size.Sites], new uint[_width]);
        // The potential rises a little inside the hard window, so that the descent crosses its edge in a finite time.
        _flatBottom = AngleOf(lattice.Ring.HalfWindow) / 16 * 15;
    }

    /// <summary>False if no allowed state was found, in which case the lattice holds a forbidden one.</summary>
    public static bool TryFill(Lattice lattice, ref RandomStream random, CancellationToken cancel = default) =>
        new DisorderedStart(lattice, cancel).Search(ref random);

    private bool Search(ref RandomStream random)
    {
        for (var site = 0; site < _angles.Length; site++)
            _angles[site] = RandomAngle(site % _width, site / _width, ref random);

        // Large lattices get fewer attempts, because each takes long and rarely succeeds.
        var attempts = Math.Clamp((1 << 22) / _angles.Length, 10, 50);
        for (var round = 1; round <= attempts * RoundsPerAttempt; round++)
        {
            for (var sweep = 0; sweep < DescentSweeps; sweep++)
                Descend();
            Quench(ref random);
            if (RoundsToAllowedState())
                return true;
            if (round % RoundsPerAttempt == 0)
                RedrawConflicts(ref random);
        }

        return false;
    }

    // Starting the whole lattice again would only trap other spins.
    private void RedrawConflicts(ref RandomStream random)
    {
        for (var y = 0; y < _length; y++)
        {
            for (var x = 0; x < _width; x++)
            {
                uint spin = _lattice[x, y], right = _lattice[(x + 1) % _width, y], below = _lattice[x, (y + 1) % _length];
                if (!_lattice.Ring.Allows(spin, right) || !_lattice.Ring.Allows(spin, below))
                    _angles[y * _width + x] = RandomAngle(x, y, ref random);
            }
        }
    }

    // A spin's potential has a curvature of at most 4, so this step never overshoots.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Descend()
    {
        for (var y = 0; y < _length; y++)
        {
            _cancel.ThrowIfCancellationRequested();
            for (var x = 0; x < _width; x++)
            {
                var (left, right, above, below) = Neighbours(x, y);
                ref var angle = ref _angles[y * _width + x];
                angle += (uint)((Excess(left, angle) + Excess(right, angle) + Excess(above, angle) + Excess(below, angle)) / 4);
            }
        }
    }

    /// <summary>Offers each spin a random state, which it takes only if that lowers its energy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Quench(ref RandomStream random)
    {
        for (var y = 0; y < _length; y++)
        {
            for (var x = 0; x < _width; x++)
            {
                var offer = RandomAngle(x, y, ref random);
                if (Energy(x, y, offer) < Energy(x, y, _angles[y * _width + x]))
                    _angles[y * _width + x] = offer;
            }
        }
    }

    private bool RoundsToAllowedState()
    {
        var ring = _lattice.Ring;
        for (var y = 0; y < _length; y++)
        {
            for (var x = 0; x < _width; x++)
            {
                var offset = Offset(x, y);
                var state = (((_angles[y * _width + x] - AngleOf(offset)) * ring.States + (1UL << 31)) >> 32) % ring.States;
                _row[x] = ring.Unit * (uint)state + offset;
            }

            _lattice.WriteRow(y, _row);
        }

        return _lattice.IsAllowed();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Energy(int x, int y, uint angle)
    {
        var (left, right, above, below) = Neighbours(x, y);
        double a = Excess(left, angle), b = Excess(right, angle), c = Excess(above, angle), d = Excess(below, angle);
        return a * a + b * b + c * c + d * d;
    }

    /// <summary>
    /// How far a neighbour lies beyond the potential's flat bottom, with its sign. The potential is the square of this.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Excess(uint neighbour, uint angle)
    {
        // Masks, because a branch here is a coin toss.
        long difference = (int)(neighbour - angle), over = difference - _flatBottom, under = difference + _flatBottom;
        return (over & ~(over >> 63)) + (under & (under >> 63));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (uint Left, uint Right, uint Above, uint Below) Neighbours(int x, int y) => (
        _angles[y * _width + (x == 0 ? _width : x) - 1],
        _angles[y * _width + (x + 1 == _width ? 0 : x + 1)],
        _angles[((y == 0 ? _length : y) - 1) * _width + x],
        _angles[(y + 1 == _length ? 0 : y + 1) * _width + x]);

    private uint RandomAngle(int x, int y, ref RandomStream random) =>
        AngleOf(_lattice.Ring.Unit * random.NextBelow(_lattice.Ring.States) + Offset(x, y));

    private uint Offset(int x, int y) => (uint)(x + y) % _lattice.Ring.Unit;

    private uint AngleOf(uint point) => (uint)(((ulong)point << 32) / _lattice.Ring.Size);
}
