using System.Globalization;
using System.Text;

namespace ServerlessIndex.Web.Reports;

/// <summary>
/// JSON that is safe inside a script element. A back-test is over in a fraction of a second, of which starting System.Text.Json for a
/// few strings and arrays would be a noticeable part.
/// </summary>
internal sealed class ScriptJson
{
    private readonly StringBuilder json = new();

    public ScriptJson Raw(string punctuation)
    {
        json.Append(punctuation);
        return this;
    }

    /// <summary>All but plain ASCII is escaped, and so is the one character that could end the element.</summary>
    public ScriptJson Text(string? text)
    {
        if (text is null)
            return Raw("null");
        json.Append('"');
        foreach (var letter in text)
        {
            if (letter is < ' ' or > '~' or '"' or '\\' or '<')
                json.Append("\\u").Append(((int)letter).ToString("x4", CultureInfo.InvariantCulture));
            else
                json.Append(letter);
        }

        return Raw("\"");
    }

    /// <summary>To twelve digits, which is more than a chart shows.</summary>
    public ScriptJson Number(double number)
    {
        Span<char> digits = stackalloc char[32];
        json.Append(
            double.IsFinite(number) && number.TryFormat(digits, out var length, "G12", CultureInfo.InvariantCulture)
                ? digits[..length]
                : "null"
        );
        return this;
    }

    public ScriptJson Number(int number)
    {
        json.Append(number.ToString(CultureInfo.InvariantCulture));
        return this;
    }

    /// <param name="write">Writes the item at a place.</param>
    public ScriptJson Array(int count, Action<int> write)
    {
        json.Append('[');
        for (var at = 0; at < count; at++)
        {
            if (at > 0)
                json.Append(',');
            write(at);
        }

        return Raw("]");
    }

    public override string ToString() => json.ToString();
}
