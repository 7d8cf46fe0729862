namespace HardcoreSpins;

/// <summary>Whether neighbouring spins must stay inside an angle or outside it.</summary>
public enum Sense
{
    Inclusion,
    Exclusion,
}
