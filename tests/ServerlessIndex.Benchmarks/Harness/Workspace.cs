namespace ServerlessIndex.Benchmarks.Harness;

/// <summary>Where the benchmarks find the command, and keep their data.</summary>
internal static class Workspace
{
    private static readonly DirectoryInfo Output = new(AppContext.BaseDirectory);
    private static readonly string Root = Output.Parent!.Parent!.Parent!.Parent!.Parent!.FullName;

    /// <summary>The command as its own project builds it, with its own runtime settings.</summary>
    public static string Sindex { get; } =
        Path.Combine(Root, "src", "ServerlessIndex.Cli", "bin", Output.Parent.Name, Output.Name, "sindex.dll");

    /// <summary>A folder that is written once and kept between runs. It gets its name only when it is whole.</summary>
    public static string Cached(string name, Action<string> write)
    {
        var folder = PathOf(name);
        if (Directory.Exists(folder))
            return folder;
        var partial = Empty(name + ".partial");
        write(partial);
        Directory.Move(partial, folder);
        return folder;
    }

    public static string Empty(string name)
    {
        var folder = PathOf(name);
        if (Directory.Exists(folder))
            Directory.Delete(folder, recursive: true);
        return Directory.CreateDirectory(folder).FullName;
    }

    private static string PathOf(string name) => Path.Combine(Root, "artifacts", "benchmarks", name);
}
