using System.Text;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor.Layouts;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor.Containers;

/// <summary>Works out a text file's encoding, syntax and delimiter from its first bytes.</summary>
internal static class TextTables
{
    private const string Delimiters = ",;\t|";

    private static readonly HashSet<string> KnownHeadings =
        [.. Schema.Feeds.SelectMany(schema => schema.Columns).SelectMany(column => column.Split(' ')).Select(name => Words.Key(name))];

    public static IEnumerable<Table> Of(string path, Func<Stream> open, byte[] head, VendorProfile profile)
    {
        var guesses = new HashSet<string>();
        var (marked, skip) = TextFile.Detect(head);
        var encoding = marked ?? profile.Encoding ?? Utf8Or1252(() => guesses.Add(
            "it is not UTF-8, and was read as Windows-1252. If names or ids look wrong, set encoding in this vendor's profile."));
        var sample = (marked ?? profile.Encoding ?? Encoding.UTF8).GetString(head.AsSpan(skip)).TrimStart('\uFEFF');
        var start = sample.AsSpan().TrimStart();
        if (start.StartsWith("<!") || start.StartsWith("<?xml") || start.StartsWith("<html", StringComparison.OrdinalIgnoreCase) || start.StartsWith("<Error>"))
            throw Markup(path, sample);
        var delimiter = profile.Delimiter ?? DelimiterOf(sample);
        return [new Table(path, () => new DelimitedRows(path, Text(), delimiter)) { Delimiter = delimiter, Guesses = guesses }];

        TextReader Text() => new StreamReader(open(), encoding, detectEncodingFromByteOrderMarks: false, 1 << 16);
    }

    private static FileRefusedException Markup(string path, string page)
    {
        var words = string.Join(' ', page.Split('<').Select(tag => tag[(tag.IndexOf('>') + 1)..].Trim()).Where(text => text.Length > 0).Take(3));
        return new FileRefusedException(path,
            $"this is a web page or XML, not data, and may be a vendor's error reply: {Words.Quote(words, 120)}. Download the file again, or save it as CSV or .xlsx.");
    }

    /// <summary>The one that splits some line into the most known headings, or else the most lines into the same count of cells.</summary>
    private static char DelimiterOf(string sample)
    {
        var lines = sample.Split(['\n', '\r'], Limits.TitleRows + 20, StringSplitOptions.RemoveEmptyEntries).Take(Limits.TitleRows + 19).ToList();
        if (lines.Count > 0 && lines[0].Trim('"') is ['s', 'e', 'p', '=', var stated, ..])
            return stated;
        var present = Delimiters.Where(sample.Contains).ToList();
        return present.Count < 2 ? present.FirstOrDefault(',') : present.MaxBy(delimiter =>
        {
            var rows = lines.Select(line => line.Split(delimiter)).Where(cells => cells.Length > 1).ToList();
            var known = rows.Select(cells => cells.Count(cell => KnownHeadings.Contains(Words.Key(cell)))).DefaultIfEmpty().Max();
            var alike = rows.CountBy(cells => cells.Length).Select(width => width.Value).DefaultIfEmpty().Max();
            return (known > 1 ? known : 0, alike);
        });
    }

    /// <summary>A code page shows only at the first accented letter, which may be on the last line, so each byte is judged as it comes.</summary>
    private static Encoding Utf8Or1252(Action guessed) => Encoding.GetEncoding("utf-8", EncoderFallback.ExceptionFallback, new WesternFallback(guessed));

    private sealed class WesternFallback(Action guessed) : DecoderFallback
    {
        public override int MaxCharCount => 1;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new WesternBuffer(guessed);
    }

    private sealed class WesternBuffer(Action guessed) : DecoderFallbackBuffer
    {
        private string text = "";
        private int at;

        public override int Remaining => text.Length - at;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            guessed();
            (text, at) = (TextFile.Western.GetString(bytesUnknown), 0);
            return true;
        }

        public override char GetNextChar() => at < text.Length ? text[at++] : '\0';

        public override bool MovePrevious() => at > 0 && --at >= 0;
    }
}
