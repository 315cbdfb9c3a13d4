namespace ServerlessIndex.Engine;

/// <summary>
/// The data or a definition is at fault, so trying again will not help. The message says where, what, and what to do.
/// </summary>
public class IndexException : Exception
{
    /// <summary>Creates the exception with a message fit to show to a user.</summary>
    public IndexException(string message)
        : base(message) { }
}
