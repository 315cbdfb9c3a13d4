using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor.Feeds;

/// <summary>
/// Tells whose each row is: by its <c>security</c>, or else by who held its ISIN, CUSIP, SEDOL, FIGI or ticker on its date.
/// </summary>
internal sealed class SecurityResolver(Records rows, IdentifierMap ids)
{
    private static readonly string[] UsSuffixes = [".US", " US Equity", " UN Equity", " UW Equity", " US"];

    private readonly Field stable = rows["security"];
    private readonly Field exchange = rows["exchange"];
    private readonly Field currency = rows["currency"];
    private readonly Dictionary<string, Security>.AlternateLookup<ReadOnlySpan<char>> byId = new Dictionary<
        string,
        Security
    >().GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly (Field Field, Dictionary<string, Code>.AlternateLookup<ReadOnlySpan<char>> Seen)[] schemes =
    [
        .. IdentifierMap
            .Schemes.Select(scheme => rows[scheme])
            .Where(field => field.Exists)
            .Select(field => (field, new Dictionary<string, Code>().GetAlternateLookup<ReadOnlySpan<char>>())),
    ];

    /// <summary>Null, with a warning, when the row's code was no one's on that date, though it was someone's on another.</summary>
    public Security? Of(DateOnly date)
    {
        if (stable.Exists)
            return Stable(stable);
        (Field Field, Code Code)? fallback = null;
        foreach (var (field, seen) in schemes)
        {
            if (rows.Text(field) is var text && (text.IsEmpty || text is "-" or "N/A"))
                continue;
            var code = Look(field, seen);
            if (Holder(field, code, date) is { } holder)
                return holder;
            if (code.Claims.Count == 0 && code.Known is not null)
                return code.Known;

            // Of codes that nobody knows, the ticker comes last and is the one that people take for an id.
            fallback = fallback is { Code.Claims.Count: > 0 } ? fallback : (field, code);
        }

        return fallback is var (key, unknown) ? Unclaimed(key, unknown) : throw rows.Missing(schemes[0].Field);
    }

    /// <summary>The child or acquirer, named in the same scheme as the row's own security.</summary>
    public Security? Other(Field field, DateOnly date)
    {
        if (
            rows.Text(field) is var text
            && (text.IsEmpty || (Words.IsNoValue(text) && (text.ContainsAnyExcept("NAUL") || ids.Known(text.ToString()) is null)))
        )
            return null;
        if (stable.Exists)
            return Stable(field);
        var id = rows.Id(field).ToString();
        return schemes
            .Select(scheme => Holder(field, new Code(id, ids.Claims(scheme.Field.Name, id), null), date))
            .FirstOrDefault(holder => holder is not null)
            ?? ids.Known(id)
            ?? Security.Of(id);
    }

    private Security Stable(Field field)
    {
        if (byId.TryGetValue(rows.Text(field), out var security))
            return security;
        var id = rows.Id(field).ToString();
        CheckCount(byId.Dictionary.Count);
        if (ids.Unstripped(id) is not { } whole)
            return byId[id] = Security.Of(Words.Tidy(id));
        rows.Tally($"{Words.Quote(id)} was taken for {Words.Quote(whole.Id)}, as a spreadsheet would write it without its leading zeros.");
        return byId[id] = whole;
    }

    private Code Look(Field field, Dictionary<string, Code>.AlternateLookup<ReadOnlySpan<char>> seen)
    {
        if (seen.TryGetValue(rows.Text(field), out var code))
            return code;
        CheckCount(seen.Dictionary.Count);
        var text = rows.Id(field).ToString();
        return seen[text] = Find(field.Name, text) ?? Find(field.Name, WithoutMarket(text)) ?? new Code(text, [], null);
    }

    /// <summary>A file's name, or a vendor's one column of codes, is taken for a ticker but may be in any scheme.</summary>
    private Code? Find(string scheme, string text)
    {
        var (claims, known) = (ids.Claims(scheme, text), ids.Known(text));
        if (claims.Count == 0 && known is null && scheme == "ticker" && text.Length >= 7)
            claims = IdentifierMap.Schemes.Select(other => ids.Claims(other, text)).FirstOrDefault(found => found.Count > 0, []);
        return claims.Count > 0 || known is not null ? new Code(text, claims, known) : null;
    }

    /// <summary>Only US tickers go bare by custom. BP.L without its suffix would be the New York line, in another currency.</summary>
    private static string WithoutMarket(string ticker) =>
        Array.Find(UsSuffixes, suffix => ticker.EndsWith(suffix, StringComparison.OrdinalIgnoreCase)) is { } found
            ? ticker[..^found.Length]
            : ticker;

    private Security? Holder(Field field, Code code, DateOnly date)
    {
        // Vendors give a whole history under today's ticker, so the first holder has it back to the day it listed.
        if (code.Claims is [var first, ..] && date < first.From)
            date = date < first.Listed ? date : first.From;
        if (code.Claims is [var only])
            return only.From <= date && date < only.Until ? only.Security : null;
        var holders = code.Claims.Where(claim => claim.From <= date && date < claim.Until).ToList();
        if (holders.Count > 1)
            holders = Narrowed(Narrowed(holders, exchange, claim => claim.Exchange), currency, claim => claim.Currency);
        if (holders is not [.., var latest])
            return null;

        // An exchange reissues a ticker only when its last holder has gone, so the later claim wins there. Elsewhere, both may be live.
        var rival = holders.Find(claim =>
            claim.Security != latest.Security && (claim.From == latest.From || Market(claim) != Market(latest))
        );
        return rival is not null
            ? throw rows.Refuse(
                field,
                $"on {date.Iso()}, {Words.Quote(code.Text)} belongs to both {rival.Security} and {latest.Security}. "
                    + "Add an exchange or security column, or correct the securities feed."
            )
            : latest.Security;

        static string? Market(Claim claim) =>
            claim.Exchange is null ? claim.Currency : Engine.Calendars.Exchanges.CountryOf(claim.Exchange) ?? claim.Exchange;
    }

    private List<Claim> Narrowed(List<Claim> claims, Field field, Func<Claim, string?> of)
    {
        var stated = Codes.Exchange(rows.Text(field));
        var fitting = claims.FindAll(claim => stated.Equals(of(claim), StringComparison.OrdinalIgnoreCase));
        return fitting.Count > 0 ? fitting : claims;
    }

    private Security? Unclaimed(Field field, Code code)
    {
        if (code.Claims.Count > 0)
        {
            rows.Tally(
                $"no security held the {field.Name} {Words.Quote(code.Text)} on this date, so the row was skipped. "
                    + "If one did, add that to the securities feed."
            );
            return null;
        }

        if (!ids.IsEmpty && rows.Layout.Schema.Feed != Feed.Securities)
            rows.Tally($"the {field.Name} is not in the securities feed, so it serves as the security's id.");
        return Security.Of(Words.Tidy(code.Text));
    }

    private void CheckCount(int count)
    {
        if (count >= Limits.Securities)
            throw rows.Refuse(null, $"the file names more than {Limits.Securities} securities, which is the limit. Split it.");
    }

    private sealed record Code(string Text, IReadOnlyList<Claim> Claims, Security? Known);
}
