using System.CommandLine;
using System.Globalization;
using ServerlessIndex.Cli.Output;

namespace ServerlessIndex.Cli.Commands;

/// <summary>Options and arguments that several commands have.</summary>
internal static class Options
{
    public static Option<DateOnly?> Date(string name, string description, bool required = false) =>
        new(name)
        {
            Description = description,
            HelpName = "yyyy-mm-dd",
            Required = required,
            CustomParser = result =>
            {
                if (
                    DateOnly.TryParseExact(result.Tokens[0].Value, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
                    && date.Year is >= 1900 and <= 2200
                )
                    return date;
                result.AddError($"{name}: \"{result.Tokens[0].Value}\" is not a date. Write it as 2024-03-15.");
                return null;
            },
        };

    /// <param name="wanted">Ends the sentence that refuses anything else, after "is not".</param>
    public static Option<decimal?> Number(string name, string helpName, string description, decimal most, string wanted) =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                if (decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number) && number <= most)
                    return number;
                result.AddError($"{name}: \"{text}\" is not {wanted}");
                return null;
            },
        };

    public static Option<Format?> Format() =>
        new("--format")
        {
            Description = "By default, a table on a terminal and CSV in a pipe",
            HelpName = "table|csv|json",
            CustomParser = result =>
            {
                if (
                    Enum.GetValues<Format>()
                        .Cast<Format?>()
                        .FirstOrDefault(kind => result.Tokens[0].Value.Equals(kind.ToString(), StringComparison.OrdinalIgnoreCase)) is
                    { } format
                )
                    return format;
                result.AddError($"--format: \"{result.Tokens[0].Value}\" is not one of table, csv and json.");
                return null;
            },
        };

    public static Option<string> Text(string name, string helpName, string description, bool required = false) =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            Required = required,
        };

    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    /// <summary>An option that may be repeated, or followed by several values.</summary>
    public static Option<string[]> Many(string name, string helpName, string description, bool required = false) =>
        NoFlags(
            new Option<string[]>(name)
            {
                Description = description,
                HelpName = helpName,
                Required = required,
                AllowMultipleArgumentsPerToken = true,
            }
        );

    public static Argument<string> Index() => One("ID", "The index's id");

    public static Argument<string> One(string name, string description) =>
        NoFlags(new Argument<string>(name) { Description = description });

    public static Argument<string?> Optional(string name, string description) =>
        NoFlags(new Argument<string?>(name) { Description = description, Arity = ArgumentArity.ZeroOrOne });

    public static Argument<string[]> Paths(string name, string description) =>
        NoFlags(new Argument<string[]>(name) { Description = description, Arity = ArgumentArity.OneOrMore });

    /// <summary>Left to itself, the parser takes a misspelt option for one more value.</summary>
    private static T NoFlags<T>(T symbol)
        where T : Symbol
    {
        static void Check(System.CommandLine.Parsing.SymbolResult result)
        {
            if (result.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is { } flag)
                result.AddError($"{flag.Value} is not an option of this command.");
        }

        (symbol as Option)?.Validators.Add(Check);
        (symbol as Argument)?.Validators.Add(Check);
        return symbol;
    }
}
