using System.Security.Cryptography;
using Azure;
using Azure.Storage.Blobs;

namespace ServerlessIndex.Storage.Blobs;

/// <summary>
/// Values that never change, each named by the hash of its bytes: writing one twice is harmless, a cached one is never stale, and an
/// edited one is noticed. Reads block, because the engine asks for data as it calculates.
/// </summary>
internal sealed class ObjectStore(BlobContainerClient container)
{
    // A value in memory takes several times its stored size, and the cache has to fit a 2 GB instance.
    private const int Expansion = 12;
    private readonly BoundedCache<(string, Type), object> cache = new(400L << 20);

    public static string HashOf(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes).AsSpan(0, 16));

    public async Task<string> PutAsync<T>(T value, CancellationToken cancellation)
        where T : class
    {
        var bytes = StoredJson.Encode(value);
        var hash = await PutBytesAsync(bytes, cancellation);
        cache.Get((hash, typeof(T)), () => (value, Weight(bytes)));
        return hash;
    }

    public async Task<string> PutBytesAsync(byte[] bytes, CancellationToken cancellation)
    {
        var hash = HashOf(bytes);
        await container.GetBlobClient(NameOf(hash)).UploadAsync(new BinaryData(bytes), overwrite: true, cancellation);
        return hash;
    }

    public T Get<T>(string hash)
        where T : class => Get(hash, StoredJson.Decode<T>);

    public T Get<T>(string hash, Func<string, byte[], T> decode)
        where T : class => (T)cache.Get((hash, typeof(T)), () =>
            {
                var bytes = Download(hash);
                return (decode(NameOf(hash), bytes), Weight(bytes));
            });

    private static string NameOf(string hash) => $"objects/{hash}";

    private static long Weight(byte[] bytes) => 2048 + ((long)bytes.Length * Expansion);

    private byte[] Download(string hash)
    {
        try
        {
            var bytes = container.GetBlobClient(NameOf(hash)).DownloadContent().Value.Content.ToArray();
            return HashOf(bytes) == hash ? bytes : throw StoredJson.Damaged(NameOf(hash));
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            throw StoredJson.Damaged(NameOf(hash));
        }
    }
}
