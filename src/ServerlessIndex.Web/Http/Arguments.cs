using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using ServerlessIndex.Formats.Definitions;

namespace ServerlessIndex.Web.Http;

/// <summary>Reads a request's fields. One that the route does not have is refused, since a misspelt one would otherwise be ignored.</summary>
internal static class Arguments
{
    private const int LargestBody = 64 << 10;
    private const int LongestText = 1024;

    public static async Task<Dictionary<string, object>> ReadAsync(Route route, HttpRequest request, RouteValueDictionary path)
    {
        var values = new Dictionary<string, object>();
        var loose = route.Fields.Where(field => !route.InPath(field)).ToList();
        foreach (var field in route.Fields.Where(route.InPath))
            values[field.Name] = Parse(field, (string)path[field.Name]!);

        // A link to a page may carry anything.
        if (route.Role == Role.Anyone)
            return values;
        foreach (var (name, given) in request.Query)
        {
            var field = route.HasJsonBody
                ? throw Problem.BadRequest("This route takes its fields in a JSON body, not in the query.")
                : Find(loose, name);
            values[name] = given is [{ } text] ? Parse(field, text) : throw Twice(field);
        }

        if (route.HasJsonBody)
            ReadJson(await BodyAsync(request, LargestBody), loose, values);
        return loose.Find(field => field.Required && !values.ContainsKey(field.Name)) is { } missing
            ? throw Problem.BadRequest($"{missing.Name} is missing. {missing.Description}.")
            : values;
    }

    public static async Task<byte[]> BodyAsync(HttpRequest request, int most)
    {
        using var body = new MemoryStream();
        await CopyBodyAsync(request, body, most);
        return body.ToArray();
    }

    /// <summary>It counts the bytes itself, because a chunked body declares no length and not every host has a limit to set.</summary>
    public static async Task CopyBodyAsync(HttpRequest request, Stream to, long most)
    {
        var (buffer, cancellation) = (new byte[1 << 16], request.HttpContext.RequestAborted);
        for (int count; !(request.ContentLength > most) && to.Length <= most; await to.WriteAsync(buffer.AsMemory(0, count), cancellation))
        {
            if ((count = await request.Body.ReadAsync(buffer, cancellation)) == 0)
                return;
        }

        throw new Problem(
            StatusCodes.Status413PayloadTooLarge,
            FormattableString.Invariant($"This route takes a body of at most {most:N0} bytes.")
        );
    }

    private static void ReadJson(byte[] body, List<Field> fields, Dictionary<string, object> values)
    {
        if (body.Length == 0)
            return;
        try
        {
            using var document = JsonDocument.Parse(body.AsMemory(body.AsSpan().StartsWith("\uFEFF"u8) ? 3 : 0));
            if (document.RootElement.ValueKind != JsonValueKind.Object)
                throw Problem.BadRequest("The body must be a JSON object.");
            foreach (var property in document.RootElement.EnumerateObject())
            {
                var field = Find(fields, property.Name);
                if (property.Value.ValueKind != JsonValueKind.Null && !values.TryAdd(field.Name, Parse(field, property.Value)))
                    throw Twice(field);
            }
        }
        catch (JsonException error)
        {
            throw Problem.BadRequest($"The body is not JSON, at line {error.LineNumber + 1}, byte {error.BytePositionInLine + 1}.");
        }
        catch (InvalidOperationException)
        {
            throw Problem.BadRequest("The body has text that is not Unicode. Send it as UTF-8.");
        }
    }

    private static object Parse(Field field, JsonElement value) =>
        (field.Kind, value.ValueKind) switch
        {
            (FieldKind.Texts, JsonValueKind.Array) when value.GetArrayLength() > 0 => value
                .EnumerateArray()
                .Select(item => (string)Parse(field with { Kind = FieldKind.Text }, item))
                .ToArray(),
            (FieldKind.Text or FieldKind.Date or FieldKind.Time, JsonValueKind.String) => Parse(field, value.GetString()!),
            (FieldKind.Boolean, JsonValueKind.True or JsonValueKind.False) or (FieldKind.Integer, JsonValueKind.Number) => Parse(
                field,
                value.GetRawText()
            ),
            _ => throw Wrong(field, value.GetRawText()),
        };

    private static object Parse(Field field, string text) =>
        field.Kind switch
        {
            FieldKind.Text
                when text.Length <= LongestText
                    && !string.IsNullOrWhiteSpace(text)
                    && !text.Any(char.IsControl)
                    && field.Choices?.Contains(text) != false => text,
            FieldKind.Date
                when DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
                    && date.Year is >= 1900 and <= 2200 => date,
            FieldKind.Time
                when text is [_, _, _, _, '-', ..]
                    && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time) => time,
            FieldKind.Integer
                when int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
                    && number >= field.Range.Least
                    && number <= field.Range.Most => number,
            FieldKind.Boolean when bool.TryParse(text, out var flag) => flag,
            _ => throw Wrong(field, $"\"{text}\""),
        };

    private static Problem Wrong(Field field, string given) =>
        Problem.BadRequest(
            $"{field.Name}: {Spelling.Short(given)} is not "
                + field.Kind switch
                {
                    FieldKind.Date => "a date. Write it as 2024-03-15.",
                    FieldKind.Time => "a time. Write it as 2024-03-15T22:30:00Z.",
                    FieldKind.Integer => $"a whole number from {field.Range.Least} to {field.Range.Most}.",
                    FieldKind.Boolean => "true or false.",
                    FieldKind.Texts => "a list of one or more texts.",
                    _ => field.Choices is { } choices
                        ? $"one of {string.Join(", ", choices)}."
                        : $"one line of text, of 1 to {LongestText} characters.",
                }
        );

    private static Problem Twice(Field field) => Problem.BadRequest($"{field.Name} is given twice.");

    private static Field Find(List<Field> fields, string name) =>
        fields.Find(field => field.Name == name)
        ?? throw Problem.BadRequest(
            $"\"{Spelling.Short(name)}\" is not a field of this route, which takes {(fields.Count == 0 ? "none" : string.Join(", ", fields.Select(field => field.Name)))}."
        );
}
