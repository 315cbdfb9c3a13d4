using System.Security.Cryptography;
using ServerlessIndex.Engine;

namespace ServerlessIndex.Cli.Hosting;

/// <summary>Installs Azurite, with every package pinned by the embedded lock file, into the user's cache.</summary>
internal static class AzuriteInstaller
{
    private const string Unfinished = "installing-";

    // The supervisor is written last, so a folder that has it is whole.
    private static readonly string[] Scripts = ["tuning.mjs", "supervisor.mjs"];

    /// <returns>The path of the supervisor script, which lies in a folder beside the packages.</returns>
    public static async Task<string> EnsureAsync(AzuriteSettings settings, Action<string> progress, CancellationToken cancellation)
    {
        // Named by content, so that two releases of sindex can share the cache.
        var folder = Path.Combine(settings.Cache, $"azurite-{Fingerprint("package-lock.json")}");
        var script = Path.Combine(folder, $"scripts-{Fingerprint(Scripts)}", Scripts[^1]);
        if (File.Exists(script))
            return script;

        Directory.CreateDirectory(settings.Cache);
        using var turn = await FileLock.TakeAsync(
            Path.Combine(settings.Cache, "install.lock"),
            () => progress("Waiting for another command to install Azurite"),
            cancellation
        );
        if (!Directory.Exists(folder))
            await InstallAsync(settings, folder, progress, cancellation);
        var scripts = Directory.CreateDirectory(Path.GetDirectoryName(script)!).FullName;
        foreach (var path in Scripts.Select(name => Path.Combine(scripts, name)).Where(path => !File.Exists(path)))
        {
            await File.WriteAllBytesAsync(path + ".new", Resource(Path.GetFileName(path)), cancellation);
            File.Move(path + ".new", path);
        }

        return script;
    }

    // The folder gets its name last, so one that has it is whole. The draft's name is new each time, since the npm of a
    // killed command may still be writing to the old one.
    private static async Task InstallAsync(AzuriteSettings settings, string folder, Action<string> progress, CancellationToken cancellation)
    {
        RemoveUnfinished(settings.Cache);
        var draft = Directory.CreateDirectory(Path.Combine(settings.Cache, Unfinished + Path.GetRandomFileName())).FullName;
        foreach (var name in (string[])["package.json", "package-lock.json"])
            await File.WriteAllBytesAsync(Path.Combine(draft, name), Resource(name), cancellation);

        progress($"Installing Azurite, the Azure Storage emulator, into {settings.Cache} (first use only)");
        var (succeeded, output) = await settings.Node.NpmAsync(
            draft,
            ["ci", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline", "--loglevel=error"],
            cancellation
        );
        cancellation.ThrowIfCancellationRequested();
        if (!succeeded)
        {
            throw new IndexException(
                "npm could not install Azurite. Check that npm can reach its registry and run the command again, "
                    + $"or name a storage account with --connection or SINDEX_STORAGE. npm said:\n{output}"
            );
        }
        Directory.Move(draft, folder);
    }

    private static void RemoveUnfinished(string cache)
    {
        foreach (var draft in Directory.GetDirectories(cache, Unfinished + "*"))
        {
            try
            {
                Directory.Delete(draft, recursive: true);
            }
            catch (IOException)
            {
                // Still being written to. It is in nobody's way.
            }
        }
    }

    private static string Fingerprint(params string[] names) =>
        Convert.ToHexStringLower(SHA256.HashData([.. names.SelectMany(Resource)]), 0, 6);

    private static byte[] Resource(string name)
    {
        using var stream = typeof(AzuriteInstaller).Assembly.GetManifestResourceStream($"azurite/{name}")!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
