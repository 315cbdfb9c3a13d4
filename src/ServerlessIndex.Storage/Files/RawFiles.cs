using System.Security.Cryptography;
using Azure;
using Azure.Storage;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using ServerlessIndex.Storage.Blobs;

namespace ServerlessIndex.Storage.Files;

/// <summary>The bytes of every vendor file, by their SHA-256, whatever has since become of the blob that they came in.</summary>
internal sealed class RawFiles(BlobContainerClient container)
{
    private const int LargestInMemory = 4 << 20;

    /// <summary>Blocks this small keep a large transfer's memory low.</summary>
    public static StorageTransferOptions Transfer =>
        new()
        {
            InitialTransferSize = 16 << 20,
            MaximumTransferSize = 16 << 20,
            MaximumConcurrency = 2,
        };

    /// <summary>Room for a file's bytes that goes away when it is closed.</summary>
    public static Stream Scratch(long size) =>
        size <= LargestInMemory
            ? new MemoryStream((int)size)
            : new FileStream(
                Path.GetTempFileName(),
                FileMode.Create,
                FileAccess.ReadWrite,
                FileShare.Read | FileShare.Delete,
                1 << 16,
                FileOptions.DeleteOnClose
            );

    /// <summary>Another reader of a <see cref="Scratch"/> stream, from its start.</summary>
    public static Stream Reopen(Stream scratch) =>
        scratch is MemoryStream memory
            ? new MemoryStream(memory.GetBuffer(), 0, (int)memory.Length, writable: false)
            : new FileStream(((FileStream)scratch).Name, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1 << 16);

    /// <summary>Keeps a seekable stream's bytes, and returns their hash.</summary>
    public async Task<string> KeepAsync(Stream bytes, CancellationToken cancellation)
    {
        bytes.Position = 0;
        return await StoreAsync(bytes, await SHA256.HashDataAsync(bytes, cancellation), cancellation);
    }

    /// <summary>Keeps one version of a blob, and returns its hash.</summary>
    public async Task<string> KeepAsync(BlobClient blob, long size, ETag tag, SpareCopy? spare, CancellationToken cancellation)
    {
        var scratch = Scratch(size);
        try
        {
            using var digest = SHA256.Create();
            await using (var hashing = new CryptoStream(scratch, digest, CryptoStreamMode.Write, leaveOpen: true))
                await DownloadAsync(blob, size, tag, hashing, cancellation);
            var hash = await StoreAsync(scratch, digest.Hash!, cancellation);
            if (spare is not null)
            {
                spare.Offer(hash, scratch);
                scratch = Stream.Null;
            }

            return hash;
        }
        finally
        {
            await scratch.DisposeAsync();
        }
    }

    /// <summary>A <see cref="Scratch"/> copy.</summary>
    public async Task<Stream> OpenAsync(Arrival file, CancellationToken cancellation)
    {
        var scratch = Scratch(file.Size);
        try
        {
            await DownloadAsync(container.GetBlobClient(NameOf(file.Hash)), file.Size, null, scratch, cancellation);
            return scratch;
        }
        catch (Exception error)
        {
            await scratch.DisposeAsync();
            if (error is RequestFailedException { Status: 404 })
                throw StoredJson.Damaged(NameOf(file.Hash));
            throw;
        }
    }

    private static string NameOf(string hash) => $"raw/{hash}";

    private static async Task DownloadAsync(BlobClient blob, long size, ETag? tag, Stream target, CancellationToken cancellation)
    {
        var options = new BlobDownloadToOptions
        {
            Conditions = new() { IfMatch = tag },
            TransferOptions = Transfer,
        };
        if (size > 0)
            await blob.DownloadToAsync(target, options, cancellation);
        await target.FlushAsync(cancellation);
    }

    private async Task<string> StoreAsync(Stream bytes, byte[] digest, CancellationToken cancellation)
    {
        var hash = Convert.ToHexStringLower(digest);
        var blob = container.GetBlobClient(NameOf(hash));
        bytes.Position = 0;
        if (bytes.Length <= LargestInMemory || !await blob.ExistsAsync(cancellation))
            await blob.UploadAsync(bytes, new BlobUploadOptions { TransferOptions = Transfer }, cancellation);
        return hash;
    }
}
