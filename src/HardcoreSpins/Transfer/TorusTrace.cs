using System.Numerics;

namespace HardcoreSpins.Transfer;

/// <summary>Exact sums over the configurations of a finite torus.</summary>
/// <param name="Correlation">G(r) along the length, for r from 0 to half of it; staggered for an exclusion model.</param>
public sealed record TorusSums(BigInteger Configurations, IReadOnlyList<double> Correlation);

/// <summary>
/// The trace of the transfer matrix's power, one starting row at a time. A path carries a weight for each total rotation
/// of its first spin, and the torus closes where the row has returned and that rotation is whole.
/// </summary>
internal sealed class TorusTrace
{
    // A row adds up fewer than 2³² weights, so limbs of 32 bits in 64 need their carries only once a row.
    private const int LimbBits = 32;

    private readonly Cylinder _cylinder;
    private readonly int _length;

    /// <summary>How many total rotations are told apart: N, or fewer if the torus is too short to reach them all.</summary>
    private readonly int _totals;

    public TorusTrace(Cylinder cylinder, int length)
    {
        if (length is < Torus.MinSide or > Torus.MaxSide)
            throw new ModelException(
                $"a length of {length} is out of range: it must lie between {Torus.MinSide} and {Torus.MaxSide}");
        if (cylinder.Model.Sense == Sense.Exclusion && length % 2 == 1)
            throw new ModelException($"an exclusion model needs an even length, but the length is {length}");
        _cylinder = cylinder;
        _length = length;
        _totals = Math.Min(cylinder.N, length * (cylinder.PPrime - 1) + 1);
    }

    /// <summary>About how many additions the trace takes. It grows as the square of the number of states.</summary>
    public double Additions => Windings.Sum(winding => _cylinder.States(winding) * _cylinder.WorkingStates(winding))
        * (_cylinder.IsShifted ? 1 : _cylinder.PPrime) * _cylinder.Width * _length * _totals * (Limbs + 1.5);

    /// <summary>The memory that the trace holds on all cores together, and the length of its longest array.</summary>
    public (double Bytes, double Longest) Needs
    {
        get
        {
            // Each core holds half the length and 4 more vectors for G(r), and 3 vectors of whole numbers for the count.
            var numbersPerTotal = _length / 2 + 4 + 3 * Limbs;
            var states = _cylinder.WorkingStates(0);
            var vectorBytes = (double)sizeof(double) * Environment.ProcessorCount * _totals * numbersPerTotal * states;
            return (vectorBytes + _cylinder.Chains.TableBytes, _totals * Limbs * states);
        }
    }

    private IEnumerable<int> Windings => Enumerable.Range(0, _cylinder.MaxWinding + 1);

    /// <summary>The digits, in base 2³², that a count of configurations can have.</summary>
    private int Limbs => (int)(_cylinder.Width * _length * Math.Log2(_cylinder.PPrime) / LimbBits) + 1;

    /// <summary>The total of the first spin's steps at which it has come back to its state.</summary>
    private int ClosingTotal => _length * (_cylinder.PPrime - 1) / 2 % _totals;

    public TorusSums Sum(IProgress<TransferProgress>? progress, CancellationToken cancellation)
    {
        var lambda1 = new SpectrumSolver(_cylinder, progress, cancellation).Lambda1();
        var count = BigInteger.Zero;
        var sums = new double[_length / 2 + 1];
        var startsDone = 0;
        var starts = Windings.Sum(_cylinder.States);
        foreach (var winding in Windings)
        {
            var row = new RowOperator(_cylinder, winding);
            var terms = new (BigInteger Count, double[] Sums)[row.States];
            var options =
                new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
            Parallel.For(0, row.States, options, start =>
            {
                terms[start] = (CountFrom(row, start), CorrelateFrom(row, start, lambda1));
                var done = Interlocked.Increment(ref startsDone);
                progress?.Report(new TransferProgress(_cylinder.Width, "torus", done / starts));
            });

            // The opposite winding gives the same sums.
            var mirrorImages = winding == 0 ? 1 : 2;
            foreach (var term in terms)
            {
                count += mirrorImages * term.Count;
                for (var r = 0; r < sums.Length; r++)
                    sums[r] += mirrorImages * term.Sums[r];
            }
        }

        return new TorusSums(_cylinder.N * count, [.. sums.Select(sum => sum / sums[0])]);
    }

    /// <summary>The configurations whose first row is this state, with its first spin held fixed.</summary>
    private BigInteger CountFrom(RowOperator row, int start)
    {
        var limbs = Limbs;
        var seam = new CountingSeam<ulong>(_totals, limbs);
        var now = new ulong[row.States * seam.Lanes];
        var next = new ulong[now.Length];
        var scratch = new ulong[row.WorkingStates * seam.Lanes];
        now[start * seam.Lanes] = 1;
        for (var r = 0; r < _length; r++)
        {
            row.Apply(seam, now, next, scratch);
            (now, next) = (next, now);
            Carry(now);
        }

        var closed = now.Skip(start * seam.Lanes + ClosingTotal * limbs).Take(limbs);
        return closed.Reverse().Aggregate(BigInteger.Zero, (high, limb) => (high << LimbBits) + limb);
    }

    // A weight's top limb never carries, so one pass through the limbs of all weights cannot mix two of them.
    private static void Carry(Span<ulong> limbs)
    {
        ulong carry = 0;
        foreach (ref var limb in limbs)
        {
            var sum = limb + carry;
            limb = (uint)sum;
            carry = sum >> LimbBits;
        }
    }

    // Joins r rows laid forwards to the other rows laid backwards. Dividing by Λ1 keeps a long torus from overflowing.
    private double[] CorrelateFrom(RowOperator row, int start, double lambda1)
    {
        var seam = new CountingSeam<double>(_totals, limbs: 1);
        var scratch = new double[row.WorkingStates * _totals];
        var forward = new double[_length / 2 + 1][];
        forward[0] = new double[row.States * _totals];
        forward[0][start * _totals] = 1;
        for (var r = 1; r < forward.Length; r++)
        {
            forward[r] = new double[row.States * _totals];
            row.Apply(seam, forward[r - 1], forward[r], scratch);
            Divide(forward[r], lambda1);
        }

        var sums = new double[forward.Length];
        double[] backward = [.. forward[0]];
        var next = new double[backward.Length];
        for (var r = _length - 1; r >= 0; r--)
        {
            row.ApplyTransposed(seam, backward, next, scratch);
            (backward, next) = (next, backward);
            Divide(backward, lambda1);
            if (r < sums.Length)
                sums[r] = Join(forward[r], backward, r);
        }

        return sums;
    }

    /// <summary>Sums the cosine of the first spin's turn over r rows, for all ways to close the torus.</summary>
    private double Join(double[] forward, double[] backward, int r)
    {
        var sum = 0.0;
        for (var total = 0; total < _totals; total++)
        {
            var rest = (ClosingTotal - total + _totals) % _totals;
            var weight = 0.0;
            for (var state = 0; state < forward.Length; state += _totals)
                weight += forward[state + total] * backward[state + rest];
            sum += weight * Math.Cos(Math.Tau * (total - r * (_cylinder.PPrime - 1) / 2.0) / _cylinder.N);
        }

        return sum;
    }

    private static void Divide(Span<double> weights, double divisor)
    {
        foreach (ref var weight in weights)
            weight /= divisor;
    }
}
