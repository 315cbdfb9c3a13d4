using ServerlessIndex.Engine;

namespace ServerlessIndex.Formats.Vendor;

/// <summary>A file cannot be read safely, so none of it is taken in.</summary>
/// <param name="cause">What is wrong and what to do, in whole sentences.</param>
internal sealed class FileRefusedException(string file, long? line, string? column, string cause, Exception? fault = null)
    : IndexException($"{file}{(line > 0 ? $", line {line}" : "")}{(column is null ? "" : $", {column}")}: {cause}")
{
    public FileRefusedException(string file, string cause)
        : this(file, null, null, cause) { }

    public string File => file;

    /// <summary>Counted from 1: a line of text, a row of a sheet, or a record of JSON or Parquet.</summary>
    public long? Line => line > 0 ? line : null;

    public string? Column => column;

    public string Cause => cause;

    /// <summary>What a library threw on the damaged file, if that is how the damage showed.</summary>
    public Exception? Fault => fault;
}
