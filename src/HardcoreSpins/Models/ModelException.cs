namespace HardcoreSpins;

/// <summary>A model, size or setting that cannot be simulated. The message is written for the user.</summary>
public sealed class ModelException(string message) : ArgumentException(message);
