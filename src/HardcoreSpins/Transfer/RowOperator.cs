using System.Diagnostics;
using System.Numerics;

namespace HardcoreSpins.Transfer;

/// <summary>
/// The transfer matrix of one winding sector, applied without being stored. A chain of W + 1 steps runs from the first
/// spin of the new row into the old row and along it. After a <see cref="CornerSweep{T}"/> it runs along the new row, and
/// its last step takes the place of its first: the same step on a periodic cylinder, any step on a shifted one.
/// </summary>
internal sealed unsafe class RowOperator
{
    /// <summary>One for each first step on a periodic cylinder, and a single one on a shifted cylinder.</summary>
    private readonly Pass[] _passes;

    public RowOperator(Cylinder cylinder, int winding)
    {
        var sum = cylinder.LoopSum(winding);
        var steps = Enumerable.Range(0, cylinder.PPrime);
        States = (int)cylinder.States(winding);
        WorkingStates = (int)cylinder.WorkingStates(winding);
        if (cylinder.IsShifted)
        {
            var loop = cylinder.Chains.Get(cylinder.Width + 1, sum)!;
            var open = steps.Where(step => loop.Tails[step] is not null);
            _passes = [new Pass(loop, [.. open.Select(step => Join.Of(loop, step, loop.Starts[step]))])];
        }
        else
        {
            _passes = new Pass[cylinder.PPrime];
            foreach (var step in steps)
            {
                var chain = cylinder.Chains.Get(cylinder.Width + 1, sum + step)!;
                _passes[step] = new Pass(chain, [Join.Of(chain, step, firstState: 0)]);
            }
        }
        Debug.Assert(_passes.All(pass => pass.Chain.Count <= WorkingStates));
        Debug.Assert(_passes.SelectMany(pass => pass.Joins).All(join => join.FirstState + join.Ends.Length <= States));
    }

    public int States { get; }

    /// <summary>The states that the scratch space must have room for.</summary>
    public int WorkingStates { get; }

    /// <summary>Multiplies the source by the matrix, into the target. Each state has <c>seam.Lanes</c> numbers.</summary>
    public void Apply<T, TSeam>(TSeam seam, T[] source, T[] target, T[] scratch)
        where T : unmanaged, INumber<T>
        where TSeam : struct, ISeam<T>
    {
        var lanes = seam.Lanes;
        CheckLengths(source, target, scratch, lanes);
        Array.Clear(target, 0, States * lanes);
        fixed (T* paths = scratch, states = target)
        {
            foreach (var (chain, joins) in _passes)
            {
                Array.Clear(scratch, 0, chain.Count * lanes);
                foreach (var (step, firstState, ends) in joins)
                    Array.Copy(source, firstState * lanes, scratch, chain.Starts[step] * lanes, ends.Length * lanes);
                CornerSweep<T>.Forward(chain, paths, lanes);
                foreach (var (step, firstState, ends) in joins)
                {
                    for (var i = 0; i < ends.Length; i++)
                        seam.Add(step, paths + (nint)ends[i] * lanes, states + (nint)(firstState + i) * lanes);
                }
            }
        }
    }

    /// <summary>Applies the transpose, which differs from the matrix only on a shifted cylinder.</summary>
    public void ApplyTransposed<T, TSeam>(TSeam seam, T[] source, T[] target, T[] scratch)
        where T : unmanaged, INumber<T>
        where TSeam : struct, ISeam<T>
    {
        var lanes = seam.Lanes;
        CheckLengths(source, target, scratch, lanes);
        Array.Clear(target, 0, States * lanes);
        fixed (T* paths = scratch, states = source)
        {
            foreach (var (chain, joins) in _passes)
            {
                Array.Clear(scratch, 0, chain.Count * lanes);
                foreach (var (step, firstState, ends) in joins)
                {
                    for (var i = 0; i < ends.Length; i++)
                        seam.Add(step, states + (nint)(firstState + i) * lanes, paths + (nint)ends[i] * lanes);
                }

                CornerSweep<T>.Backward(chain, paths, lanes);
                foreach (var (step, firstState, ends) in joins)
                {
                    for (var i = 0; i < ends.Length * lanes; i++)
                        target[firstState * lanes + i] += scratch[chain.Starts[step] * lanes + i];
                }
            }
        }
    }

    // The pointers above reach this far into the arrays, without any check of their own.
    private void CheckLengths<T>(T[] source, T[] target, T[] scratch, int lanes)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(source.LongLength, (long)States * lanes);
        ArgumentOutOfRangeException.ThrowIfLessThan(target.LongLength, (long)States * lanes);
        ArgumentOutOfRangeException.ThrowIfLessThan(scratch.LongLength, (long)WorkingStates * lanes);
    }

    /// <summary>One sweep along a chain, and how the states enter and leave it.</summary>
    private sealed record Pass(StepChain Chain, Join[] Joins);

    /// <summary>
    /// The states from <paramref name="FirstState"/> on enter behind a first step, and leave at <paramref name="Ends"/>.
    /// </summary>
    private sealed record Join(int Step, int FirstState, int[] Ends)
    {
        public static Join Of(StepChain chain, int step, int firstState) =>
            new(step, firstState, chain.EndingIn(step, chain.Tails[step]!.Count));
    }
}
