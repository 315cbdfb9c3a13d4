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

    public void Read()
    {
        while (rows.Next())
        {
            var date = rows.Date(rows["date"]);
            if (securities.Of(date) is not { } security)
                continue;
            var type = TypeOf(rows["type"]);

            // Some vendors have one column for a dividend's amount and a split's ratio.
            var shared = rows["ratio"].Column >= 0 && rows["ratio"].Column == rows["amount"].Column;
            var ratio = shared && !type.ChangesShares() ? null : Ratio.Read(rows, rows["ratio"]);
            var action = new CorporateAction(date, security, type)
            {
                Amount = shared && type.ChangesShares() ? null : Term("amount"),
                Currency = rows.Currency(rows["currency"]),
                New = Term("new") ?? ratio?.New,
                Old = Term("old") ?? ratio?.Old,
                Rights = Term("rights"),
                Price = Term("price"),
                Other = securities.Other(rows["other"], date),
                Declared = rows.OptionalDate(rows["declared"]),
                Id = rows.Word(rows["id"]) is null ? null : rows.Id(rows["id"]).ToString(),
                Cancelled = IsCancelled(rows["status"]),
            };
            if (!action.Cancelled)
                Check(action);
            facts.Add(action);
        }
    }

    private static string KeyOf(ActionType type) => Words.Key(type.Name());

    private ActionType TypeOf(Field field) => Types.TryGetValue(Words.Key(rows.Id(field)), out var type)
        ? type
        : throw rows.Refuse(field,
            $"{Words.Quote(rows.Text(field))} is not a type of action. "
            + $"Use {string.Join(", ", Enum.GetValues<ActionType>().Select(ActionTypes.Name))}, or map it under values in a vendor profile.");

    private bool IsCancelled(Field field) => Words.Key(rows.Word(field)) switch
    {
        "cancelled" or "canceled" or "withdrawn" or "deleted" or "rescinded" => true,
        "" or "active" or "confirmed" or "announced" or "final" or "effective" or "new" or "updated" or "amended" or "ok" => false,
        _ => throw rows.Refuse(field, $"{Words.Quote(rows.Text(field))} is not a status. Write cancelled, or leave it empty."),
    };

    private decimal? Term(string name) => rows.Number(rows[name]) switch
    {
        < 0m or >= 1e12m =>
            throw rows.Refuse(rows[name], $"{Words.Quote(rows.Text(rows[name]))} is not between 0 and 1000000000000. Correct it."),
        var value => value,
    };

    private void Check(CorporateAction action)
    {
        var type = action.Type;
        var handsOut = type is ActionType.Distribution or ActionType.SpinOff;
        var inShares = type.ChangesShares() || handsOut;
        var reverse = Words.Key(rows.Text(rows["type"])) == "reversesplit";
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
