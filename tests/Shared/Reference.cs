using System.Text.Json;

namespace HardcoreSpins.Testing;

/// <summary>Expected values from independent programs; see tests/reference/README.md.</summary>
internal static class Reference
{
    public static JsonElement[] Read(string name) =>
        [.. File.ReadLines(Repository.PathOf("tests", "reference", name + ".jsonl")).Select(line => JsonElement.Parse(line))];

    public static TheoryData<int> Rows(string name) => [.. Enumerable.Range(0, Read(name).Length)];

    public static Model ModelOf(JsonElement row)
    {
        Sense? sense = row.TryGetProperty("sense", out var given) ? Enum.Parse<Sense>(given.GetString(), ignoreCase: true) : null;
        var components = row.TryGetProperty("components", out var count) ? count.GetInt32() : 2;
        var model = row.GetProperty("N").ValueKind == JsonValueKind.Null
            ? Model.Vector(components, row.GetProperty("delta_over_pi").GetDouble(), sense ?? Sense.Inclusion)
            : Model.Clock(row.GetProperty("N").GetInt32(), row.GetProperty("p_prime").GetInt32(), sense);
        return row.TryGetProperty("lattice", out var lattice) ? model.On(Geometry.Named(lattice.GetString())) : model;
    }

    public static Point PointOf(JsonElement row) =>
        new(ModelOf(row), ModelOf(row).Geometry.TorusOf(row.GetProperty("L").GetInt32()));

    /// <summary>The point of a row of graphs.jsonl, made through the library and not by the reader of sweep files.</summary>
    public static Point PointOfSweepModel(JsonElement given)
    {
        var geometry = GeometryOf(given.GetProperty("lattice"));
        var sense = Enum.Parse<Sense>(given.GetProperty("sense").GetString(), ignoreCase: true);
        var model = given.TryGetProperty("N", out var n)
            ? Model.Clock(n.GetInt32(), given.GetProperty("p-prime").GetInt32(), sense)
            : Model.Vector(
                given.GetProperty("components")
                    .GetInt32(), double.Parse(given.GetProperty("delta").GetString()[..^2], null), sense);
        return new(model.On(geometry), geometry.FixedSize ?? geometry.TorusOf(given.GetProperty("sizes")[0].GetInt32()));
    }

    private static Geometry GeometryOf(JsonElement lattice)
    {
        if (lattice.ValueKind == JsonValueKind.String)
            return Geometry.Named(lattice.GetString());
        var keys = lattice.EnumerateObject().ToDictionary(key => key.Name, key => key.Value);
        if (keys.TryGetValue("random-regular", out var degree))
            return Geometry.RandomRegular(degree.GetInt32());
        if (keys.TryGetValue("base", out var name))
        {
            var open = keys.TryGetValue("open", out var axes) ? string.Join(',', axes.EnumerateArray()) : "None";
            return Geometry.Named(name.GetString()).WithShells((int)Number("shells", 1))
                .WithOpen(Enum.Parse<Axes>(open, ignoreCase: true))
                    .WithDilution(Number("site-dilution", 0), Number("bond-dilution", 0));
        }
        if (keys.ContainsKey("edges"))
        {
            (int, int)[] edges = [.. Table("edges").Select(edge => ((int)edge[0], (int)edge[1]))];
            return Geometry.OfGraph("graph", (int)Table("edges").SelectMany(edge => edge).Max() + 1, edges);
        }
        if (!keys.ContainsKey("bonds"))
            return Geometry.OfCell("cell", Places("cell"), Places("sites"), shells: 1);
        Bond[] bonds = [.. Table("bonds").Select(bond => new Bond((int)bond[0], new((int)bond[1], (int)bond[2], (int)bond[3])))];
        return Geometry.OfCell("cell", Places("cell"), Places("sites"), bonds);

        double Number(string key, double otherwise) => keys.TryGetValue(key, out var value) ? value.GetDouble() : otherwise;
        double[][] Table(string key) => keys[key].Deserialize<double[][]>();
        Position[] Places(string key) =>
            [.. Table(key).Select(place => new Position(place[0], place[1], place.ElementAtOrDefault(2)))];
    }
}
