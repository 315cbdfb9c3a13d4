using System.Security.Cryptography;
using System.Text;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor.Feeds;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor;

/// <summary>Decisions as a table, so that a back-test can replay what was recorded.</summary>
internal static class DecisionFile
{
    private static readonly string[] Columns =
    [
        "date",
        "decision kind",
        "[index]",
        "[security]",
        "[price amount]",
        "[currency]",
        "[to]",
        "[exchange]",
        "author",
        "reason",
        "[id]",
    ];

    /// <summary>A row with no id gets one from what it says, so that reading it twice decides once.</summary>
    /// <exception cref="FileRefusedException">Anything is wrong with the file.</exception>
    public static List<Decision> Read(VendorFile file)
    {
        var byId = new Dictionary<string, Decision>();
        return
        [
            .. TableFile
                .Read(file, Columns, row =>
                {
                    var decision = Read(row);
                    return byId.TryAdd(decision.Id, decision) || byId[decision.Id] == decision
                        ? decision
                        : throw row.Refuse(row["id"], "an earlier row has this id. Give each decision its own.");
                })
                .Distinct(),
        ];
    }

    /// <summary>A revoked decision is left out, because the file has no way to say so.</summary>
    public static void Write(IEnumerable<Decision> decisions, TextWriter writer)
    {
        var csv = new CsvWriter(writer);
        csv.Row("date", "decision", "index", "security", "price", "currency", "to", "exchange", "author", "reason", "id");
        foreach (var decision in decisions.Where(decision => decision.Revoked is null))
            Write(decision, csv);
    }

    /// <summary>What is wrong with a decision and what to do about it, or null.</summary>
    public static string? Check(Decision decision)
    {
        var (kind, name) = (decision.Kind, Name(decision.Kind));
        var priced = kind is DecisionKind.Price or DecisionKind.Dividend;
        var onSecurity = priced || kind is DecisionKind.Remove or DecisionKind.Keep or DecisionKind.Exclude or DecisionKind.Include;
        var least = kind switch
        {
            DecisionKind.Price => 1e-9m,
            DecisionKind.Remove => 0m,
            _ => -Ticks.PriceLimit,
        };
        return Term("an author", !string.IsNullOrWhiteSpace(decision.Author), needed: true)
            ?? Term("a reason", !string.IsNullOrWhiteSpace(decision.Reason), needed: true)
            ?? Term("a security", decision.Security is not null, onSecurity, allowed: kind == DecisionKind.Accept)
            ?? Term("a price", decision.Price is not null, priced, allowed: kind is DecisionKind.Remove or DecisionKind.Accept)
            ?? Term("a currency", decision.Currency is not null, needed: false, allowed: decision.Price is not null)
            ?? Term("a date to move to", decision.To is not null, kind == DecisionKind.Move)
            ?? Term("an exchange", decision.Exchange is not null, kind == DecisionKind.Close)
            ?? (
                decision.Price is { } price && (price >= Ticks.PriceLimit || price < least)
                    ? $"{price.Plain()} cannot be the price of a \"{name}\" decision. Correct it."
                    : null
            );

        string? Term(string what, bool given, bool needed, bool allowed = false) =>
            needed && !given ? $"a \"{name}\" decision needs {what}. Add it."
            : given && !needed && !allowed ? $"this \"{name}\" decision has no use for {what}. Leave it out."
            : null;
    }

    private static string Name(DecisionKind kind) => kind.ToString().ToLowerInvariant();

    private static void Write(Decision decision, CsvWriter csv) =>
        csv.Date(decision.Date)
            .Text(Name(decision.Kind))
            .Text(decision.Index)
            .Text(decision.Security?.Id)
            .Number(decision.Price)
            .Text(decision.Currency?.Code)
            .Date(decision.To)
            .Text(decision.Exchange)
            .Text(decision.Author)
            .Text(decision.Reason)
            .Text(decision.Id)
            .EndRow();

    private static Decision Read(Records row)
    {
        var word = Words.Key(row.Id(row["decision"]));
        if (!word.All(char.IsLetter) || !Enum.TryParse<DecisionKind>(word, ignoreCase: true, out var kind))
        {
            throw row.Refuse(
                row["decision"],
                $"{Words.Quote(word)} is not a decision. Use {string.Join(", ", Enum.GetValues<DecisionKind>().Select(Name))}."
            );
        }

        var (author, reason) = (row.Text(row["author"]).ToString(), row.Text(row["reason"]).ToString());
        var decision = new Decision(row.Date(row["date"]), kind, Id("id") ?? "", author, reason)
        {
            Index = Id("index"),
            Security = Id("security") is { } security ? Security.Of(security) : null,
            Price = row.Number(row["price"]),
            Currency = row.Currency(row["currency"]),
            To = row.OptionalDate(row["to"]),
            Exchange = Id("exchange") is { } exchange ? Codes.Exchange(exchange) : null,
        };
        if (Check(decision) is { } problem)
            throw row.Refuse(null, problem);
        if (decision.Id.Length > 0)
            return decision;
        using var text = new StringWriter();
        Write(decision, new CsvWriter(text));
        return decision with { Id = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString())), 0, 6) };

        string? Id(string column) => row.Text(row[column]).IsEmpty ? null : row.Id(row[column]).ToString();
    }
}
