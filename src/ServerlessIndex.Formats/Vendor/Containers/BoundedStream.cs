namespace ServerlessIndex.Formats.Vendor.Containers;

/// <summary>Unpacked bytes, counted as they come, because an archive's own word on its size cannot be trusted.</summary>
internal sealed class BoundedStream(Stream inner, string path, long limit) : Stream
{
    private long count;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    /// <summary>The count so far. Setting it starts the count again, for a limit on each record.</summary>
    public override long Position
    {
        get => count;
        set => count = value;
    }

    public static FileRefusedException TooLarge(string path, long limit) =>
        new(
            path,
            $"it holds more than {limit >> 20} MiB, which is the limit for a file of its kind and size. "
                + "Split it into several files, or deliver it as plain CSV."
        );

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        var read = inner.Read(buffer);
        return (count += read) > limit ? throw TooLarge(path, limit) : read;
    }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) => new(Read(buffer.Span));

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            inner.Dispose();
        base.Dispose(disposing);
    }
}
