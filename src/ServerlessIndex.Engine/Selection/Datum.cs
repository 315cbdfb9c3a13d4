namespace ServerlessIndex.Engine.Selection;

/// <summary>What a measure is for one security. An attribute that reads as a number has both; the default is "no value".</summary>
internal readonly record struct Datum(string? Text, decimal? Number = null)
{
    public bool IsMissing => Text is null && Number is null;

    public static Datum Of(bool flag) => new(flag ? "true" : "false");

    /// <summary>Cut and not rounded, so that a figure just short of a limit never reads as equal to it.</summary>
    public static string Show(decimal number) => Math.Round(number, Math.Abs(number) >= 1000m ? 2 : 8, MidpointRounding.ToZero).Plain();

    /// <summary>Null when there is no value.</summary>
    public string? Shown() => Text ?? (Number is { } number ? Show(number) : null);
}
