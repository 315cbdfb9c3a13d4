using ServerlessIndex.Formats.Text;

namespace ServerlessIndex.Formats.Vendor.Layouts;

/// <summary>Recognises what a download script saves when the vendor says no.</summary>
internal static class ErrorReply
{
    private static readonly string[] Signs =
    [
        "error",
        "exceeded",
        "limit",
        "denied",
        "unauthori",
        "unauthenticated",
        "forbidden",
        "not found",
        "no data",
        "api key",
        "apikey",
        "api call",
        "invalid",
        "too many requests",
        "unavailable",
        "bad gateway",
        "subscri",
        "premium",
        "token",
    ];

    /// <summary>The reply's words, if these first rows of a table with no known header are one.</summary>
    public static string? In(List<string[]> rows)
    {
        var text = string.Join(' ', rows.Select(cells => string.Join(' ', cells)));
        var columnsOfReply = rows[0]
            .Any(heading => Words.Key(heading) is "message" or "error" or "errormessage" or "detail" or "information");
        if (rows.Count > 5 || !(columnsOfReply || Array.Exists(Signs, sign => text.Contains(sign, StringComparison.OrdinalIgnoreCase))))
            return null;
        return rows.SelectMany(cells => cells).MaxBy(cell => cell.Length) is { Length: > 40 } longest ? longest : text;
    }

    public static FileRefusedException Refuse(string file, string reply) =>
        new(file, $"this is a vendor's error reply, not data: {Words.Quote(reply, 200)}. Download the file again.");
}
