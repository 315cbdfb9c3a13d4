using System.IO.Compression;
using System.Text;
using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor;
using ServerlessIndex.Storage;

namespace ServerlessIndex.Pipeline.Views;

/// <summary>A refusal's cause, beside the lines of the file that it is about.</summary>
internal static class FileExcerpts
{
    private const int Around = 3;
    private const int LongestLine = 400;

    // Their refusals count rows or records, not lines of text.
    private static readonly string[] NotLines = [".zip", ".xlsx", ".xls", ".parquet", ".json", ".jsonl", ".ndjson"];

    /// <returns>The sheets <c>refusal</c> and <c>lines</c>: the file's first line, and those around the refused one.</returns>
    public static async Task<Dossier> RefusalAsync(Store store, string name, CancellationToken cancellation)
    {
        var file = (await store.Files.RefusedAsync(cancellation)).Find(refused => refused.Name == name)
            ?? throw new NotFoundException($"No file named \"{Spelling.Short(name)}\" stands refused.");
        var lines = new Sheet("line", "text");
        if (file.Line is { } line && !NotLines.Any(ending => name.Contains(ending, StringComparison.OrdinalIgnoreCase)))
        {
            await using var bytes = await store.Vendor.Raw.OpenAsync(file, cancellation);
            try
            {
                Copy(bytes, line, lines);
            }
            catch (InvalidDataException)
            {
                // The damage is what the refusal reports. The lines before it are still worth showing.
            }
        }

        return new Dossier
        {
            { "refusal", new Sheet("file", "line", "detail").Add(file.Name, file.Line, file.Message) },
            { "lines", lines },
        };
    }

    /// <summary>Reads a character at a time, since a line that is too long may be the very fault.</summary>
    private static void Copy(Stream bytes, long refused, Sheet lines)
    {
        var head = new byte[4096];
        bytes.Position = 0;
        var length = bytes.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        var packed = head is [0x1f, 0x8b, ..];
        if (!packed && head is [(byte)'P', (byte)'K', 3, 4, ..] or [0xd0, 0xcf, ..] or [(byte)'P', (byte)'A', (byte)'R', (byte)'1', ..])
            return;
        bytes.Position = 0;
        using var reader = new StreamReader(
            packed ? new GZipStream(bytes, CompressionMode.Decompress) : bytes,
            (packed ? null : TextFile.Detect(head.AsSpan(0, length)).Encoding) ?? Encoding.UTF8
        );
        var (text, number, room) = (new StringBuilder(), 1L, Limits.Unpacked(bytes.Length));
        for (int letter, previous = 0; number <= refused + Around && room-- > 0; previous = letter)
        {
            if ((letter = reader.Read()) is not ('\r' or '\n' or -1))
            {
                if (text.Length <= LongestLine)
                    text.Append(text.Length == LongestLine ? '…' : (char)letter);
            }
            else if (letter == -1 ? text.Length > 0 : (previous, letter) != ('\r', '\n'))
            {
                if (number == 1 || number >= refused - Around)
                    lines.Add(number, text.ToString());
                (number, text.Length) = (number + 1, 0);
            }
            else if (letter == -1)
            {
                return;
            }
        }
    }
}
