namespace HardcoreSpins;

internal static class FaceSides
{
    /// <summary>
    /// The sides of a face in order, each as the corner at which it starts and the bond seen from there. In the plane, each
    /// direction of each bond is a side of exactly one face.
    /// </summary>
    public static (SiteOffset Start, Bond Bond)[] Of(IReadOnlyList<SiteOffset> face) =>
    [
        .. face.Select((start, corner) =>
        {
            var end = face[(corner + 1) % face.Count];
            return (start, new Bond(start.Basis, new(end.Basis, end.X - start.X, end.Y - start.Y, end.Z - start.Z)));
        }),
    ];
}
