namespace ServerlessIndex.Benchmarks.Harness;

/// <summary>Prints figures, and counts the targets that they meet and miss.</summary>
internal sealed class Scorecard(TextWriter output)
{
    public int Met { get; private set; }

    public int Missed { get; private set; }

    public void Figure(string what, double value, string unit = "x") => output.WriteLine(Line(what, value, unit).TrimEnd());

    public void Figure(string what, Usage usage) =>
        output.WriteLine($"{Line(what, usage.Seconds, "s")}{usage.ProcessorSeconds:0.00} s of processor, {usage.Megabytes:0} MB");

    public void AtMost(string what, double value, double limit, string unit = "x") =>
        Target(Line(what, value, unit), $"at most {limit}", value <= limit);

    public void AtLeast(string what, double value, double limit, string unit = "x") =>
        Target(Line(what, value, unit), $"at least {limit}", value >= limit);

    private static string Line(string what, double value, string unit) =>
        $"  {what,-56}{Math.Round(value, value >= 100 ? 0 : value >= 1 ? 2 : 3),9} {unit,-7}";

    private void Target(string line, string target, bool met)
    {
        (Met, Missed) = met ? (Met + 1, Missed) : (Met, Missed + 1);
        output.WriteLine($"{line}{target}: {(met ? "met" : "MISSED")}");
    }
}
