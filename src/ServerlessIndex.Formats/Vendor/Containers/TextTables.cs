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
    [
        .. Schema.Feeds.SelectMany(schema => schema.Columns).SelectMany(column => column.Split(' ')).Select(name => Words.Key(name)),
    ];

    public static IEnumerable<Table> Of(string path, Func<Stream> open, byte[] head, VendorProfile profile)
    {
        var remarks = new HashSet<string>();
        var (marked, skip) = TextFile.Detect(head);
        var encoding = marked
            ?? profile.Encoding
            ?? Utf8Or1252(() =>
                remarks.Add(
                    "it is not UTF-8, and was read as Windows-1252. If names or ids look wrong, set encoding in this vendor's profile."
                )
            );
        var sample = (marked ?? profile.Encoding ?? Encoding.UTF8).GetString(head.AsSpan(skip)).TrimStart('\uFEFF');
        var start = sample.AsSpan().TrimStart();
        if (
            start.StartsWith("<!")
            || start.StartsWith("<?xml")
            || start.StartsWith("<html", StringComparison.OrdinalIgnoreCase)
            || start.StartsWith("<Error>")
        )
            throw Markup(path, sample);
        if (start is ['{', ..] || (start is ['[', ..] && start[1..].TrimStart() is [] or ['{' or '[' or ']', ..]))
        {
            return new JsonTables(path, () => Encoding.CreateTranscodingStream(Unmarked(), encoding, Encoding.UTF8))
                .Read(start.ToString())
                .Select(table => table with { Remarks = remarks });
        }

        var dataLicense = DataLicenseRows.IsOne(sample);
        var delimiter = profile.Delimiter ?? (dataLicense ? DataLicenseRows.DelimiterOf(sample) : DelimiterOf(sample));
        var table = new Table(path, () => new DelimitedRows(path, new StreamReader(Unmarked(), encoding, false, 1 << 14), delimiter))
        {
            Delimiter = delimiter,
            Remarks = remarks,
        };
        return [dataLicense ? DataLicenseRows.Of(table) : table];

        Stream Unmarked()
        {
            var stream = open();
            stream.ReadExactly(new byte[skip]);
            return stream;
        }
    }

    private static FileRefusedException Markup(string path, string page)
    {
        var words = string.Join(
            ' ',
            page.Split('<').Select(tag => tag[(tag.IndexOf('>') + 1)..].Trim()).Where(text => text.Length > 0).Take(3)
        );
        return new FileRefusedException(
            path,
            $"this is a web page or XML, not data, and may be a vendor's error reply: {Words.Quote(words, 120)}. "
                + "Download the file again, or save it as CSV or .xlsx."
        );
    }

    /// <summary>
    /// The one that splits some line into the most known headings, or else the most lines into the same, and the larger, count of cells.
    /// </summary>
    private static char DelimiterOf(string sample)
    {
        var lines = sample
            .Split(['\n', '\r'], Limits.TitleRows + 20, StringSplitOptions.RemoveEmptyEntries)
            .Take(Limits.TitleRows + 19)
            .ToList();
        if (lines.Count > 0 && lines[0].Trim('"') is ['s', 'e', 'p', '=', var stated, ..])
            return stated;
        var present = Delimiters.Where(sample.Contains).ToList();
        return present.Count < 2
            ? present.FirstOrDefault(',')
            : present.MaxBy(delimiter =>
            {
                var rows = lines.Select(line => line.Split(delimiter)).Where(cells => cells.Length > 1).ToList();
                var known = rows.Select(cells => cells.Count(cell => KnownHeadings.Contains(Words.Key(cell)))).DefaultIfEmpty().Max();
                var alike = rows.CountBy(cells => cells.Length)
                    .Select(width => width.Value * Math.Min(width.Key, 8))
                    .DefaultIfEmpty()
                    .Max();
                return (known > 1 ? known : 0, alike);
            });
    }

    /// <summary>
    /// A code page shows only at the first accented letter, which may be on the last line, so each byte is judged as it comes.
    /// </summary>
    private static Encoding Utf8Or1252(Action guessed) =>
        Encoding.GetEncoding("utf-8", EncoderFallback.ExceptionFallback, new WesternFallback(guessed));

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
