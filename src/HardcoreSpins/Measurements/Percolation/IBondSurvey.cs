namespace HardcoreSpins;

/// <summary>Holds which bonds of a lattice are occupied, and traces what they form.</summary>
internal interface IBondSurvey
{
    int PresentSites { get; }

    /// <summary>Draws a mirror, and occupies the bonds that it would break if it reflected one end alone.</summary>
    void Decide(Lattice lattice, ref RandomStream random);

    /// <summary>Gives every occupied bond to a census that was just cleared, and takes the missing sites out of it.</summary>
    void JoinClusters(ClusterCensus census);

    /// <summary>The length of the longest hull. Only for a plane lattice whose bonds do not cross.</summary>
    int LongestHull();
}
