namespace ServerlessIndex.Cli.Tests.Commands;

/// <summary>A user's working folder, which goes with the test.</summary>
internal sealed class Folder : IDisposable
{
    private readonly DirectoryInfo root = Directory.CreateTempSubdirectory("sindex-test-");

    public string this[string name] => Path.Combine(root.FullName, name);

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllText(this[name], text);
        return this[name];
    }

    /// <summary>Writes files into a subfolder, and returns its path.</summary>
    public string Fill(string folder, params (string Name, string Text)[] files)
    {
        foreach (var (name, text) in files)
            Write(Path.Combine(folder, name), text);
        return this[folder];
    }

    public void Dispose() => root.Delete(recursive: true);
}
