namespace ServerlessIndex.Cli.Hosting;

/// <summary>A lock between processes. The system releases it however its holder ends.</summary>
internal static class FileLock
{
    public static async Task<IDisposable> TakeAsync(string path, Action? onWait, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException error) when (IsHeld(error))
            {
                onWait?.Invoke();
                onWait = null;
                await Task.Delay(50, cancellation);
            }
        }
    }

    // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows. A full or read-only disk is not worth waiting for.
    private static bool IsHeld(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}
