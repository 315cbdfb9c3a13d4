namespace ServerlessIndex.Engine.Market;

/// <summary>A fact that the calculation needs has not been delivered. It is never taken as zero.</summary>
internal sealed class MissingDataException(string message) : IndexException(message);
