using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// What both magnetometers sum down a column, a column in each lane: the two components p and q of the spins, and each of them
/// times the cosine and the sine of the longest wave along y.
/// </summary>
internal struct ColumnSums<T, TLanes>
    where T : unmanaged
    where TLanes : struct, ILanes<TLanes, T>
{
    public TLanes P, Q, PCos, PSin, QCos, QSin;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRow(TLanes p, TLanes q, TLanes waveCos, TLanes waveSin)
    {
        P += p;
        Q += q;
        PCos += p * waveCos;
        PSin += p * waveSin;
        QCos += q * waveCos;
        QSin += q * waveSin;
    }
}
