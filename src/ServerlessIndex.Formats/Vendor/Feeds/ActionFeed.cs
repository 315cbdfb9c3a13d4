using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor.Feeds;

/// <summary>Corporate actions, each checked for the terms that its type needs.</summary>
internal sealed class ActionFeed(Records rows, SecurityResolver securities, FactList facts)
{
    private static readonly Dictionary<string, ActionType> Types = new(Enum.GetValues<ActionType>().ToDictionary(KeyOf))
    {
        ["cashdividend"] = ActionType.Dividend,
        ["regulardividend"] = ActionType.Dividend,
        ["ordinarydividend"] = ActionType.Dividend,
        ["div"] = ActionType.Dividend,
        ["specialcashdividend"] = ActionType.SpecialDividend,
        ["stocksplit"] = ActionType.Split,
        ["reversesplit"] = ActionType.Split,
        ["bonus"] = ActionType.StockDividend,
        ["bonusissue"] = ActionType.StockDividend,
        ["rightsissue"] = ActionType.Rights,
        ["rightsoffering"] = ActionType.Rights,
        ["demerger"] = ActionType.SpinOff,
        ["delisted"] = ActionType.Delisting,
    };

    private readonly Field kind = rows["type"];

    public void Read()
    {
        var (ratios, amount) = (rows["ratio"], rows["amount"]);
        var (exDate, currency, after, before, rights) = (rows["date"], rows["currency"], rows["new"], rows["old"], rows["rights"]);
        var (price, other, declared, id, status) = (rows["price"], rows["other"], rows["declared"], rows["id"], rows["status"]);
        while (rows.Next())
        {
            var date = rows.Date(exDate);
            if (securities.Of(date) is not { } security)
                continue;
            var type = TypeOf(kind);

            // Some vendors have one column for a dividend's amount and a split's ratio.
            var shared = ratios.Column >= 0 && ratios.Column == amount.Column;
            var ratio = shared && !type.ChangesShares() ? null : Ratio.Read(rows, ratios);
            var action = new CorporateAction(date, security, type)
            {
                Amount = shared && type.ChangesShares() ? null : Term(amount),
                Currency = rows.Currency(currency),
                New = Term(after) ?? ratio?.New,
                Old = Term(before) ?? ratio?.Old,
                Rights = Term(rights),
                Price = Term(price),
                Other = securities.Other(other, date),
                Declared = rows.OptionalDate(declared),
                Id = rows.Word(id) is null ? null : rows.Id(id).ToString(),
                Cancelled = IsCancelled(status),
            };
            if (!action.Cancelled)
                Check(action);
            facts.Add(action);
        }
    }

    private static string KeyOf(ActionType type) => Words.Key(type.Name());

    private ActionType TypeOf(Field field) =>
        Types.TryGetValue(Words.Key(rows.Id(field)), out var type)
            ? type
            : throw rows.Refuse(
                field,
                $"{Words.Quote(rows.Text(field))} is not a type of action. "
                    + $"Use {string.Join(", ", Enum.GetValues<ActionType>().Select(ActionTypes.Name))}, or map it under values in a vendor profile."
            );

    private bool IsCancelled(Field field) =>
        Words.Key(rows.Word(field)) switch
        {
            "cancelled" or "canceled" or "withdrawn" or "deleted" or "rescinded" => true,
            "" or "active" or "confirmed" or "announced" or "final" or "effective" or "new" or "updated" or "amended" or "ok" => false,
            _ => throw rows.Refuse(field, $"{Words.Quote(rows.Text(field))} is not a status. Write cancelled, or leave it empty."),
        };

    private decimal? Term(Field field) =>
        rows.Number(field) switch
        {
            < 0m or >= 1e12m => throw rows.Refuse(
                field,
                $"{Words.Quote(rows.Text(field))} is not between 0 and 1000000000000. Correct it."
            ),
            var value => value,
        };

    private void Check(CorporateAction action)
    {
        var type = action.Type;
        var handsOut = type is ActionType.Distribution or ActionType.SpinOff;
        var inShares = type.ChangesShares() || handsOut;
        var reverse = type == ActionType.Split && Words.Key(rows.Text(kind)) == "reversesplit";
        var combined = type is ActionType.StockThenRights or ActionType.RightsThenStock or ActionType.StockAndRights;
        Need(type is ActionType.Dividend or ActionType.SpecialDividend && action.Amount is null, "amount", "the cash for each share");
        Need(inShares && action.New is not > 0m, "new", "new and old, both above 0: holders get new shares for every old");
        Need(inShares && action.Old is not > 0m, "old", "new and old, both above 0: holders get new shares for every old");
        Need(combined && action.Rights is not > 0m, "rights", "the count of rights for every old share, above 0");
        Need((combined || type == ActionType.Rights) && action.Price is null, "price", "the subscription price");
        Need(handsOut && action.Price is null && action.Other is null, "other", "the other security, or its price");
        Need(action.Other == action.Security, "other", "another security than its own here");
        Need(reverse && action.New > action.Old, "new", "fewer new shares than old when it is a reverse one");

        void Need(bool lacking, string column, string what)
        {
            if (lacking)
                throw rows.Refuse(rows[column], $"an action of type {type.Name()} needs {what}. Correct the row.");
        }
    }
}
