namespace ServerlessIndex.Formats.Vendor;

/// <summary>Bounds on a file, far above real ones, past which it is refused before it can exhaust a worker.</summary>
internal static class Limits
{
    public const long FileBytes = 2L << 30;

    /// <summary>For what a library has to hold whole: a workbook, or a row group of Parquet.</summary>
    public const long InMemoryBytes = 512L << 20;

    /// <summary>One JSON object, be it a record or the whole file.</summary>
    public const long JsonObjectBytes = 64L << 20;

    public const long JsonCells = 1_000_000_000;
    public const long WorkbookCells = 100_000_000;
    public const long ParquetRows = 200_000_000;
    public const int Sheets = 2_000;
    public const int LineLength = 1 << 20;
    public const int Columns = 16_384;
    public const int Members = 50_000;

    /// <summary>Archives within archives.</summary>
    public const int ArchiveDepth = 3;

    /// <summary>Levels of JSON or YAML.</summary>
    public const int Nesting = 32;

    /// <summary>How far down a header may be.</summary>
    public const int TitleRows = 100;

    public const int BlankRows = 2_000_000;
    public const int IdLength = 128;
    public const int Securities = 500_000;

    /// <summary>Rows other than closes, which take far more room each.</summary>
    public const int Facts = 3_000_000;

    /// <summary>Rows times columns of a securities file.</summary>
    public const long Attributes = 50_000_000;

    public const int ProfileLength = 1 << 18;

    /// <summary>What a file may unpack to, over all its members. Market data packs about five to one, and only a bomb 200 to one.</summary>
    public static long Unpacked(long fileBytes) => Math.Clamp(200 * fileBytes, 64L << 20, 4L << 30);
}
