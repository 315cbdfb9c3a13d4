namespace ServerlessIndex.Storage.Files;

/// <summary>Holds the largest file that a scan has fetched, so that reading it straight afterwards needs no second download.</summary>
internal sealed class SpareCopy : IDisposable
{
    private readonly Lock gate = new();
    private (string Hash, Stream Bytes)? held;

    /// <summary>Takes charge of a <see cref="RawFiles.Scratch"/> stream, and closes it or the one that it held.</summary>
    public void Offer(string hash, Stream bytes)
    {
        lock (gate)
        {
            if (held?.Bytes.Length >= bytes.Length)
            {
                bytes.Dispose();
                return;
            }

            held?.Bytes.Dispose();
            held = (hash, bytes);
        }
    }

    /// <summary>Hands over the bytes with this hash, if they are the ones held.</summary>
    public Stream? Take(string hash)
    {
        lock (gate)
        {
            if (held is not { } copy || copy.Hash != hash)
                return null;
            held = null;
            return copy.Bytes;
        }
    }

    public void Dispose() => held?.Bytes.Dispose();
}
