namespace ServerlessIndex.Formats.Vendor.Tables;

/// <summary>Where a table keeps one column of the clean form. In a table with columns for each security, it moves along the row.</summary>
internal sealed class Field(string name, int column, string heading)
{
    /// <summary>The clean name.</summary>
    public string Name => name;

    /// <summary>Negative for a constant, or when the table does not have it.</summary>
    public int Column { get; set; } = column;

    /// <summary>What the file calls it.</summary>
    public string Heading { get; set; } = heading;

    /// <summary>The value of every row that has none of its own.</summary>
    public string? Constant { get; set; }

    /// <summary>What to multiply a number by, unless it has a percent sign of its own.</summary>
    public decimal Scale { get; init; } = 1m;

    /// <summary>The vendor's words, and what each stands for.</summary>
    public Dictionary<string, string>? Values { get; init; }

    public bool Exists => Column >= 0 || Constant is not null;

    /// <summary>Whether it counts shares, so that 1,234 is more likely a thousand than a fraction.</summary>
    public bool IsCount => Name is "volume" or "shares";
}
