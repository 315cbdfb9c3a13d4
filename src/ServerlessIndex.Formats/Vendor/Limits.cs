namespace ServerlessIndex.Formats.Vendor;

/// <summary>Bounds on a file, far above real ones, past which it is refused before it can exhaust a worker.</summary>
internal static class Limits
{
    public const long FileBytes = 2L << 30;

    /// <summary>All that one file unpacks to, over all its members.</summary>
    public const long UnpackedBytes = 4L << 30;

    /// <summary>For what a library has to hold whole: a workbook, or a row group of Parquet.</summary>
    public const long InMemoryBytes = 512L << 20;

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
}
