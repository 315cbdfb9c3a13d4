using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;
using ServerlessIndex.Engine.Selection;
using ServerlessIndex.Formats.Published;

namespace ServerlessIndex.Pipeline.DailyFiles;

/// <summary>The columns and rows of the files that follow one close.</summary>
internal sealed class DailySheets(IndexDefinition index, MarketData market, DateOnly date)
{
    private const int WeightDecimals = 14;
    private const int ActionDaysAhead = 14;

    public static CellType TypeOf(string column) =>
        column switch
        {
            "index"
            or "id"
            or "ticker"
            or "name"
            or "exchange"
            or "country"
            or "currency"
            or "index_currency"
            or "return"
            or "type"
            or "other"
            or "kind"
            or "change" => CellType.Text,
            "backtested" => CellType.Flag,
            _ => column.EndsWith("date", StringComparison.Ordinal) ? CellType.Date : CellType.Number,
        };

    public static Sheet Levels(IndexDefinition index, Day day)
    {
        var sheet = new Sheet("index", "date", "currency", "return", "level", "divisor", "backtested", "ticker");
        foreach (var (series, level, divisor) in day.Levels)
        {
            sheet.Add(
                index.Id,
                day.Date,
                series.Currency,
                series.Return,
                new FixedNumber(level, day.Decimals),
                index.Precision.Shown(divisor),
                day.Date < index.LiveFrom,
                index.Tickers.GetValueOrDefault(series)
            );
        }

        return sheet;
    }

    /// <param name="effective">The day that the basket is for.</param>
    /// <param name="payments">The dividends that go ex on that day.</param>
    /// <param name="review">The review that gave the capping factors.</param>
    /// <param name="sharesOn">The day that share counts are rolled forward to.</param>
    public Sheet Basket(IndexState state, DateOnly effective, IEnumerable<Payment> payments, Review? review, DateOnly sharesOn)
    {
        var sheet = new Sheet(
            "index",
            "date",
            "effective_date",
            "id",
            "ticker",
            "name",
            "exchange",
            "country",
            "currency",
            "local_price",
            "price_date",
            "fx",
            "shares_outstanding",
            "float_factor",
            "capping_factor",
            "index_shares",
            "market_value",
            "weight",
            "dividend",
            "net_dividend",
            "index_currency",
            "divisor",
            "divisor_tr",
            "divisor_ntr"
        );
        var (total, paid) = (state.Holdings.Sum(state.ValueOf), payments.ToLookup(payment => payment.Security));
        var capping = review?.Lines!.ToDictionary(line => line.Security, line => (decimal?)line.CappingFactor);
        var floats = new Figures(market, index.ValuationCurrency, market.Calendars[""]).Of(
            new Figure("", FigureKind.FloatFactor),
            date,
            date
        );
        var hasNet = index.Returns.Contains(ReturnType.NTR);
        foreach (var holding in state.Holdings)
        {
            var (security, listing, value) = (holding.Security, holding.Listing, state.ValueOf(holding));
            sheet.Add(
                index.Id,
                date,
                effective,
                security.Id,
                Text("ticker", security, effective),
                Text("name", security, effective),
                listing.Exchange,
                listing.Domicile,
                listing.Unit,
                holding.Price,
                holding.CloseDate,
                state.RateOf(holding),
                market.Prices.SharesOutstanding(security, date, sharesOn),
                floats(security),
                capping?.GetValueOrDefault(security),
                holding.Shares,
                value,
                new FixedNumber(value / total, WeightDecimals),
                Dividend(net: false),
                hasNet ? Dividend(net: true) : null,
                index.ValuationCurrency,
                Divisor(ReturnType.PR),
                Divisor(ReturnType.TR),
                Divisor(ReturnType.NTR)
            );

            decimal Dividend(bool net) =>
                paid[security]
                    .Sum(payment =>
                        payment.PerShare * market.Fx.Rate(payment.Unit, listing.Unit, date) * (net ? 1m - payment.Withholding : 1m)
                    );
        }

        return sheet;

        decimal? Divisor(ReturnType kind) => state.Divisors.TryGetValue(kind, out var divisor) ? divisor : null;
    }

    /// <summary>On the days on which the index will apply them. An action that had not been declared is left out.</summary>
    /// <param name="next">The next calculation day, if it is known.</param>
    public Sheet Actions(IEnumerable<Holding> holdings, DateOnly? next)
    {
        var held = holdings.Select(holding => holding.Security).ToHashSet();
        var sheet = new Sheet(
            "index",
            "date",
            "ex_date",
            "id",
            "ticker",
            "name",
            "type",
            "amount",
            "currency",
            "new",
            "old",
            "rights",
            "price",
            "other",
            "declared_date"
        );
        var coming = new ActionQueue(index, market, date).Take(date, date.AddDays(ActionDaysAhead));
        foreach (
            var action in coming
                .Where(action => held.Contains(action.Security) && (action.Date <= next || !(action.Declared > date)))
                .OrderBy(action => action.Date)
        )
        {
            var security = action.Security;
            sheet.Add(
                index.Id,
                date,
                action.Date,
                security.Id,
                Text("ticker", security, action.Date),
                Text("name", security, action.Date),
                Overnight.Reason(action),
                action.Amount,
                (action.Amount ?? action.Price) is null
                    ? null
                    : action.Currency ?? holdings.First(holding => holding.Security == security).Listing.Unit,
                action.New,
                action.Old,
                action.Rights,
                action.Price,
                action.Other?.Id,
                action.Declared
            );
        }

        return sheet;
    }

    /// <summary>It has no weights, which would give the pro-forma basket away.</summary>
    public Sheet Announcement(ComingBasket coming)
    {
        var (dates, before, after) = (coming.Dates, coming.Members.ToHashSet(), coming.Selected.ToHashSet());
        var sheet = new Sheet(
            "index",
            "kind",
            "selection_date",
            "pricing_date",
            "announcement_date",
            "effective_date",
            "change",
            "id",
            "ticker",
            "name"
        );
        var changes = before
            .Union(after)
            .Select(security =>
                (
                    Change: !before.Contains(security) ? "addition"
                    : after.Contains(security) ? "stays"
                    : "deletion",
                    Security: security
                )
            );
        foreach (var (change, security) in changes.OrderBy(line => line.Change, StringComparer.Ordinal).ThenBy(line => line.Security))
        {
            sheet.Add(
                index.Id,
                coming.Kind,
                dates.Selection,
                dates.Pricing,
                dates.Announcement,
                dates.Effective,
                change,
                security.Id,
                Text("ticker", security, dates.Effective),
                Text("name", security, dates.Effective)
            );
        }

        return sheet;
    }

    /// <summary>As of the close, so that the next day's delivery does not change the file. A newcomer may have none until then.</summary>
    private string? Text(string column, Security security, DateOnly otherwise) =>
        (market.Attributes[column].On(security, date) ?? market.Attributes[column].On(security, otherwise))?.Text;
}
