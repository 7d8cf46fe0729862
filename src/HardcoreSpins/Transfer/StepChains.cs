namespace HardcoreSpins.Transfer;

/// <summary>Counts and builds the <see cref="StepChain"/>s of one p′, sharing their tails.</summary>
/// <param name="modulus">Sums are compared modulo this: N, or <see cref="Unwrapped"/> to keep windings apart.</param>
internal sealed class StepChains(int pPrime, int modulus)
{
    public const int Unwrapped = int.MaxValue;

    private readonly Dictionary<(int Steps, int Sum), double> _counts = [];
    private readonly Dictionary<(int Steps, int Sum), StepChain> _chains = [];

    /// <summary>An upper bound on the memory of the chains counted so far, once they are built.</summary>
    public double TableBytes => _counts.Keys.Sum(key => ChainBytes(key.Steps));

    /// <summary>The number of paths, without building anything: it may be far more than fits in memory.</summary>
    public double Count(int steps, int sum)
    {
        sum = Reduce(sum);
        if (sum > steps * (pPrime - 1))
            return 0;
        if (steps == 0)
            return 1;
        if (_counts.TryGetValue((steps, sum), out var count))
            return count;
        for (var step = 0; step < pPrime; step++)
            count += Count(steps - 1, sum - step);
        _counts[(steps, sum)] = count;
        return count;
    }

    /// <summary>The paths, or null if there are none.</summary>
    public StepChain? Get(int steps, int sum)
    {
        sum = Reduce(sum);
        var count = checked((int)Count(steps, sum));
        if (count == 0)
            return null;
        if (_chains.TryGetValue((steps, sum), out var chain))
            return chain;
        StepChain?[] tails = steps == 0 ? [] : [.. Enumerable.Range(0, pPrime).Select(step => Get(steps - 1, sum - step))];
        chain = new StepChain(steps, count, tails, modulus);
        _chains[(steps, sum)] = chain;
        return chain;
    }

    // Every chain has a few arrays of p′ entries. From two steps on, its corners also hold up to p′² starts.
    private double ChainBytes(int steps) => steps < 2 ? 16.0 * pPrime : 4.0 * pPrime * (pPrime + 20);

    // Adding the modulus once is enough: a sum is never below −p′, and p′ ≤ N. Unwrapped, a negative sum becomes too large
    // for any path.
    private int Reduce(int sum) => sum < 0 ? sum + modulus : sum % modulus;
}
