using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor.Layouts;

/// <param name="Keeps">Whether rows with these values are the ones to read, or the ones to leave out.</param>
internal sealed record RowFilter(int Column, HashSet<string> Values, bool Keeps);

/// <summary>A table understood: where its header is, which form it holds, and which column is which.</summary>
internal sealed class Layout
{
    private readonly string[] keys;

    /// <param name="above">The count of rows before the data, the header among them.</param>
    public Layout(Table table, Schema schema, VendorProfile profile, string[] header, int above)
    {
        (Table, Schema, Profile, Header, Above) = (table, schema, profile, header, above);
        keys = Array.ConvertAll(header, heading => Words.Key(heading));
        foreach (var (name, headings) in profile.Columns)
        {
            if (headings.Select(ColumnOf).FirstOrDefault(column => column >= 0, -1) is >= 0 and var column)
                Bind(name, column);
        }

        foreach (var synonyms in schema.Columns.Select(column => column.Split(' ')))
        {
            if (!profile.Columns.ContainsKey(synonyms[0]) && Find(synonyms) is >= 0 and var column)
                Bind(synonyms[0], column);
        }

        foreach (var (name, value) in profile.Constants)
            Give(name, value);
    }

    public Table Table { get; }

    public Schema Schema { get; }

    public VendorProfile Profile { get; }

    public string[] Header { get; }

    public int Above { get; }

    public Dictionary<string, Field> Fields { get; } = [];

    public Spread? Spread { get; set; }

    /// <summary>What was assumed to make sense of the table, for the user to check.</summary>
    public List<string> Assumptions { get; } = [];

    /// <summary>The first requirement that is not met, as a choice of clean names.</summary>
    public string[]? Lacks => Schema.Required.Select(choice => choice.Split('|')).FirstOrDefault(choice => !choice.Any(Fields.ContainsKey));

    public Field this[string name] => Fields.GetValueOrDefault(name) ?? new Field(name, -1, name);

    /// <summary>Gives a value to every row that has none of its own.</summary>
    public void Give(string name, string value)
    {
        Fields.TryAdd(name, new Field(name, -1, Schema.Shown(name)) { Values = Profile.Values.GetValueOrDefault(name) });
        Fields[name].Constant = value;
    }

    public int ColumnOf(string heading) =>
        Array.FindIndex(Header, own => own.Equals(heading, StringComparison.OrdinalIgnoreCase)) is >= 0 and var exact
            ? exact
            : Array.IndexOf(keys, Words.Key(heading));

    public Field FieldAt(string name, int column) =>
        new(name, column, Header[column])
        {
            Scale =
                Profile.Scale.TryGetValue(name, out var scale) ? scale
                : Header[column].Contains('%') ? 0.01m
                : name is "volume" or "traded_value" or "shares" ? Heading.Multiple(Header[column])
                : 1m,
            Values = Profile.Values.GetValueOrDefault(name),
            Constant = Profile.Constants.GetValueOrDefault(name),
        };

    /// <summary>Refuses a header that names a needed column twice, or lacks one that the profile asks for.</summary>
    public void Check(long line)
    {
        foreach (var field in Fields.Values.Where(field => field.Column >= 0 && Spread is null))
        {
            if (Header.Count(heading => heading.Equals(field.Heading, StringComparison.OrdinalIgnoreCase)) > 1)
                throw new FileRefusedException(Table.Name, line, field.Heading, "two columns have this name. Rename one, or take it out.");
        }

        CheckProfile(line);
    }

    public void CheckProfile(long line)
    {
        var wanted = Profile
            .Columns.Where(column => column.Value.Length > 0 && !Fields.ContainsKey(column.Key))
            .Select(column => column.Value[0]);
        var filtered = Profile.Where.Keys.Concat(Profile.Except.Keys).Where(heading => ColumnOf(heading) < 0);
        if (!Profile.IsBuiltIn && wanted.Concat(filtered).FirstOrDefault() is { } absent)
        {
            throw new FileRefusedException(
                Table.Name,
                line,
                null,
                $"there is no column {Words.Quote(absent)}, which {Profile.Name} asks for. Correct the file or the profile."
            );
        }
    }

    public List<RowFilter> Filters()
    {
        var filters = new List<RowFilter>();
        foreach (var rules in new[] { Profile.Where, Profile.Except })
        {
            foreach (var (heading, values) in rules)
            {
                if (ColumnOf(heading) is >= 0 and var column)
                {
                    filters.Add(
                        new RowFilter(column, new HashSet<string>(values, StringComparer.OrdinalIgnoreCase), rules == Profile.Where)
                    );
                }
            }
        }

        return filters;
    }

    /// <summary>A new reader whose next row is the first after the header.</summary>
    public RowReader OpenAtData()
    {
        var reader = Table.Open();
        for (var row = 0; row < Above; row++)
            reader.Next();
        return reader;
    }

    private void Bind(string name, int column) => Fields[name] = FieldAt(name, column);

    private int Find(string[] synonyms)
    {
        // An action's ex-date is never some other column that happens to be called "date".
        var wanted = Schema.Feed == Feed.Actions && synonyms[0] == "date" ? synonyms[1..] : synonyms;
        foreach (var key in wanted.Select(synonym => Words.Key(synonym)))
        {
            if (Array.IndexOf(keys, key) is >= 0 and var column && IsFree(column))
                return column;
        }

        var bare = Array.ConvertAll(Header, Heading.Bare);
        return wanted
            .Select(synonym => Array.IndexOf(bare, Words.Key(synonym)))
            .FirstOrDefault(column => column >= 0 && IsFree(column), -1);

        bool IsFree(int column) => !Fields.Values.Any(field => field.Column == column);
    }
}
