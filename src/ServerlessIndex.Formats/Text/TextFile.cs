using System.Text;
using System.Text.Unicode;
using ServerlessIndex.Engine;

namespace ServerlessIndex.Formats.Text;

/// <summary>Text as editors and spreadsheets save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or Windows-1252.</summary>
internal static class TextFile
{
    /// <summary>What bytes that are not UTF-8 are taken for. It covers Latin-1.</summary>
    public static Encoding Western => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>The text without its byte-order mark, every line ending in a line feed alone.</summary>
    /// <param name="name">Names the file in an error.</param>
    public static string Decode(string name, ReadOnlySpan<byte> bytes)
    {
        var (marked, skip) = Detect(bytes);
        bytes = bytes[skip..];
        var text = (marked ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : Western)).GetString(bytes);
        if (text.Contains('\0'))
            throw new IndexException($"{name}: this is not a text file. Save it as plain text, in UTF-8.");

        // A mark can be doubled by a tool that did not know of the first, and DOS ends a file with Ctrl-Z.
        return text.TrimStart('\uFEFF').TrimEnd('\x1A').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    /// <summary>The encoding that a file's first bytes give away, if any, and the length of its byte-order mark.</summary>
    public static (Encoding? Encoding, int MarkLength) Detect(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => (null, 0),
        };
}
