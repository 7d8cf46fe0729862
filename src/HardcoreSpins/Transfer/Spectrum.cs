using System.Numerics;

namespace HardcoreSpins.Transfer;

/// <summary>A block of the transfer matrix.</summary>
/// <param name="Charge">q: the block's states gain the phase 2πq/N when every spin turns by one. q and −q have the same
/// moduli.</param>
/// <param name="Winding">The turns that the spins make round the cylinder; 0 for a model with defects, which mixes them.</param>
public readonly record struct Sector(int Charge, int Winding);

/// <summary>The top of the transfer matrix's spectrum at one width.</summary>
/// <param name="Lambda2">The eigenvalue of second largest modulus; of a conjugate pair, the one above the real axis.</param>
/// <param name="Gap">ln(Λ1/|Λ2|). At very large N it has more digits than the two eigenvalues can give.</param>
/// <param name="IsShifted">Whether the boundary is shifted by one row, as it is for exclusion at odd widths.</param>
public sealed record Spectrum(int Width, double Lambda1, Complex Lambda2, Sector Lambda2Sector, double Gap, bool IsShifted)
{
    /// <summary>ξ(W) = 1/ln(Λ1/|Λ2|): infinite for frozen spins (p′ = 1), and 0 for free ones (p′ = N).</summary>
    public double Xi => 1 / Gap;

    /// <summary>η(W) = W/(πξ).</summary>
    public double Eta => Width * Gap / Math.PI;

    /// <summary>The entropy per site, ln(Λ1)/W.</summary>
    public double Entropy => Math.Log(Lambda1) / Width;
}

/// <summary>How far a transfer-matrix calculation has come.</summary>
/// <param name="Task">What is being computed, in words for the user.</param>
/// <param name="Fraction">The share of that task that is done, from 0 to 1.</param>
public readonly record struct TransferProgress(int Width, string Task, double Fraction);
