using ServerlessIndex.Web.Http;

namespace ServerlessIndex.Web.Api;

/// <summary>Fields that several routes have.</summary>
internal static class Fields
{
    public static Field Id { get; } = Field.Text("id", "The index's id");

    public static Field IdOrTicker { get; } = Field.Text("id", "The index's id, or the ticker of one of its series");

    public static Field From { get; } = Field.Date("from", "The first day");

    public static Field To { get; } = Field.Date("to", "The last day");

    public static Field Effective { get; } = Field.Date("effective", "The day after whose close the new basket applies");

    public static Field Author { get; } = Field.Text("author", "Who decided, for the record. By default, \"operator\"");

    public static Field Reason { get; } = Field.Text("reason", "Why, for the record");

    /// <summary>A key names no person, so the record says only what the caller does.</summary>
    public static string AuthorOf(Call call) => call.Text(Author.Name) ?? "operator";

    public static (DateOnly? From, DateOnly? To) RangeOf(Call call) =>
        call.Date(From.Name) > call.Date(To.Name)
            ? throw Problem.BadRequest("from is after to.")
            : (call.Date(From.Name), call.Date(To.Name));
}
