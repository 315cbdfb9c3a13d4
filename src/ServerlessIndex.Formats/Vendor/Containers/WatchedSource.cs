using System.Runtime.ExceptionServices;

namespace ServerlessIndex.Formats.Vendor.Containers;

/// <summary>
/// Remembers a failure of the disk or the network under a file. That is worth another try, so it must never be taken for damage in the
/// file, which is refused for good.
/// </summary>
internal sealed class WatchedSource(VendorFile file)
{
    public ExceptionDispatchInfo? Failure { get; private set; }

    public Stream Open()
    {
        var stream = Watch(file.Open);
        if (Watch(() => stream.Length) <= Limits.FileBytes)
            return new Watched(stream, this);
        stream.Dispose();
        throw new FileRefusedException(
            file.Path,
            $"it is larger than {Limits.FileBytes >> 20} MiB, which is the limit. Split it into several files."
        );
    }

    private T Watch<T>(Func<T> fetch)
    {
        try
        {
            return fetch();
        }
        catch (Exception error)
        {
            Failure = ExceptionDispatchInfo.Capture(error);
            throw;
        }
    }

    private sealed class Watched(Stream inner, WatchedSource source) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => true;

        public override bool CanWrite => false;

        public override long Length => inner.Length;

        public override long Position
        {
            get => inner.Position;
            set => inner.Position = value;
        }

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        public override int Read(Span<byte> buffer)
        {
            try
            {
                return inner.Read(buffer);
            }
            catch (Exception error)
            {
                source.Failure = ExceptionDispatchInfo.Capture(error);
                throw;
            }
        }

        public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

        public override void Flush() { }

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                inner.Dispose();
            base.Dispose(disposing);
        }
    }
}
