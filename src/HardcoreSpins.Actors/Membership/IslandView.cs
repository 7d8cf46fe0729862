using MessagePack;

namespace HardcoreSpins.Actors;

/// <summary>An Akka cluster as one of its members sees it. A network that is cut leaves several, and each goes on.</summary>
/// <param name="Self">That member.</param>
/// <param name="Members">Oldest first, each as <c>HOST:PORT#UID</c>.</param>
[MessagePackObject]
internal sealed record IslandView([property: Key(0)] string Self, [property: Key(1)] string[] Members)
{
    [IgnoreMember]
    public IEnumerable<string> Addresses => Members.Select(AddressOf).Distinct();

    public static string AddressOf(string member) => member.Split('#')[0];

    public bool IsWellFormed() => Self is not null
        && WellFormed.All(Members, member => NodeAddress.TryParse(AddressOf(member)) is not null)
        && Members.Length > 0;

    /// <summary>
    /// Whether the two share no member. If they share some but differ, a join or a removal is under way and will settle.
    /// </summary>
    public bool IsApartFrom(IslandView other) => !Members.Intersect(other.Members).Any();

    /// <summary>
    /// Whether the other's members should move to this island: it is larger, or as large and its oldest member comes first by
    /// address. Both sides of a meeting must get the same answer, or each would move to the other.
    /// </summary>
    public bool Outranks(IslandView other) =>
        Members.Length != other.Members.Length
            ? Members.Length > other.Members.Length
            : string.CompareOrdinal(Members[0], other.Members[0]) < 0;
}
