using ServerlessIndex.Engine;

namespace ServerlessIndex.Pipeline;

/// <summary>A user asked for an index, a day or a review that is not there.</summary>
internal sealed class NotFoundException(string message) : IndexException(message);
