namespace HardcoreSpins;

/// <summary>A model, size or setting that cannot be simulated. The message is written for the user.</summary>
public sealed class ModelException(string message) : ArgumentException(message)
{
    /// <summary>The entry of a lattice's table that is at fault, so that a reader of files can name its line.</summary>
    internal TableEntry? Entry { get; private init; }

    internal static ModelException Of(FormattableString cause, TableEntry? entry = null) =>
        new(FormattableString.Invariant(cause)) { Entry = entry };
}

/// <summary>The lists from which a lattice is made. A graph's edges are its bonds.</summary>
internal enum TableList { Cell, Sites, Bonds }

/// <param name="Index">Counted from 0; null for the list as a whole.</param>
internal readonly record struct TableEntry(TableList List, int? Index = null);
