using System.Text.Json;
using PureHDF;

namespace HardcoreSpins.Cli.Tests;

/// <summary>What the program offers, a line for each thing.</summary>
internal sealed class Facts
{
    private const string Columns = " has the columns ";

    // What is inside these is Plotly's format, and changes with the look of a figure.
    private static readonly string[] Plots = ["plot", "history", "bunching"];

    private readonly SortedSet<string> _lines = new(StringComparer.Ordinal);

    public IEnumerable<string> Lines => _lines;

    public void Add(string fact) => _lines.Add(fact);

    public void AddColumns(string table, IEnumerable<string> columns) => Add($"{table}{Columns}{string.Join(',', columns)}");

    /// <summary>Every key at every depth, with the type of its value unless that is null.</summary>
    public void AddJson(string source, JsonElement json, string path = "$")
    {
        var kind = json.ValueKind is JsonValueKind.True or JsonValueKind.False ? "Boolean" : json.ValueKind.ToString();
        Add(json.ValueKind == JsonValueKind.Null ? $"{source} has {path}" : $"{source} has {path} as {kind}");
        if (json.ValueKind == JsonValueKind.Array)
        {
            foreach (var item in json.EnumerateArray())
                AddJson(source, item, path + "[]");
        }
        else if (json.ValueKind == JsonValueKind.Object && !Plots.Contains(path.Split('.')[^1]))
        {
            foreach (var property in json.EnumerateObject())
                AddJson(source, property.Value, $"{path}.{property.Name}");
        }
    }

    public void AddHdf5(string source, IH5Object node, string path = "")
    {
        foreach (var attribute in node.Attributes())
            Add($"{source} has {path}/@{attribute.Name}");
        string[] columns = node.AttributeExists("columns") ? node.Attribute("columns").Read<string[]>() : [];
        if (node is IH5Dataset { Name: "slots" } slots)
            columns = slots.Read<string[]>();
        if (columns.Length > 0)
            AddColumns($"{source} {path}", columns);
        foreach (var child in (node as IH5Group)?.Children() ?? [])
        {
            Add($"{source} has {path}/{child.Name}");
            AddHdf5(source, child, $"{path}/{child.Name}");
        }
    }

    /// <summary>Those facts that do not hold here. A table may have more columns, and a key that was null any type.</summary>
    public IEnumerable<string> Lacking(IEnumerable<string> released) =>
        from fact in released
        let longer = fact + (fact.Contains(Columns, StringComparison.Ordinal) ? "," : " as ")
        where !_lines.Contains(fact) && !_lines.Any(line => line.StartsWith(longer, StringComparison.Ordinal))
        select fact;
}
