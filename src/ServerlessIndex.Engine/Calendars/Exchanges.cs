namespace ServerlessIndex.Engine.Calendars;

/// <summary>What is known of an exchange from its MIC.</summary>
internal static class Exchanges
{
    public static bool IsKnown(string exchange) => CountryOf(exchange) is not null;

    public static string? CountryOf(string exchange) => exchange switch { "XNYS" or "XNAS" => "US", "XTSE" => "CA", _ => null };
}
