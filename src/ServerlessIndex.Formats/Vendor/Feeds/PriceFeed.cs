using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor.Feeds;

/// <summary>Closes in any layout, with the actions that their dividend and split columns state.</summary>
internal sealed class PriceFeed(Records rows, SecurityResolver securities, FactList facts)
{
    private readonly Field date = rows["date"];
    private readonly Field close = rows["close"].Exists ? rows["close"] : rows["adjusted_close"];
    private readonly Field volume = rows["volume"];
    private readonly Field tradedValue = rows["traded_value"];
    private readonly Field currency = rows["currency"];
    private readonly Field dividend = rows["dividend"];
    private readonly Field split = rows["split"];
    private readonly Field splitAdjusted = rows["split_adjusted_close"];
    private readonly Adjusted adjusted = rows.Layout.Profile.Adjusted ?? (rows["close"].Exists ? Adjusted.None : Adjusted.All);

    public void Read(Delivery delivery)
    {
        var days = new HashSet<DateOnly>();
        var (last, month) = (default(DateOnly), (PriceMonth?)null);
        while (rows.Next())
        {
            var day = rows.Date(date);
            if (securities.Of(day) is not { } security)
                continue;
            if (day != last)
            {
                (last, month) = (day, null);
                days.Add(day);
            }

            var restated = Restatement();
            ReadActions(day, security, restated);
            if (Close() is not { } ticks)
                continue;
            month ??= delivery.PricesOf(Month.Of(day));
            if (
                !month.TryAdd(
                    day.Day,
                    security,
                    new PriceCell(ticks, Quantity(volume, restated), Quantity(tradedValue, 1m), rows.Currency(currency))
                )
            )
            {
                throw rows.Refuse(
                    close,
                    $"an earlier row gives {security} other figures for {day.Iso()}. Keep one of them; send a correction in a later file."
                );
            }
        }

        if (rows["open"].Exists)
            RefuseLongBars([.. days.Order()]);
        if (adjusted != Adjusted.None)
        {
            var what = adjusted == Adjusted.All ? "splits and dividends" : "splits";
            var layout = rows.Layout.Profile.IsBuiltIn ? $"closes in the {rows.Layout.Profile.Name} layout" : "its closes";
            rows.Warn(
                $"{layout} are back-adjusted for {what}, so none are taken from this file, and none should be delivered for its dates. "
                    + "Use closes as traded for an index that is published; if these are, set adjusted: none in a vendor profile."
            );
        }
    }

    /// <summary>Where a vendor restates volumes and dividends for later splits, its restated close shows by how much.</summary>
    private decimal Restatement() =>
        rows.Number(splitAdjusted) is > 0m and var restated && rows.Number(close) is > 0m and var traded ? restated / traded : 1m;

    private long? Close()
    {
        var price = rows.Number(close);
        if (rows.Layout.Profile.NegativeIsMidpoint && price <= 0m)
            price = price == 0m ? null : -price;
        if (price is not { } given)
        {
            rows.Tally("the close has no value, so the row was skipped.");
            return null;
        }

        return given is > 0m and < Ticks.PriceLimit && Ticks.From(given) is > 0 and var ticks
            ? ticks
            : throw rows.Refuse(
                close,
                $"{Words.Quote(rows.Text(close))} cannot be a close, which is above 0 and under 1000000000. Leave it empty if there was no trade."
            );
    }

    private double? Quantity(Field field, decimal factor) =>
        rows.Number(field) switch
        {
            < 0m when rows.Layout.Profile.NegativeIsMidpoint => null,
            < 0m => throw rows.Refuse(field, $"{Words.Quote(rows.Text(field))} is negative. Correct it, or leave it empty."),
            var quantity => (double?)(factor == 1m ? quantity : (quantity * factor)?.Rounded(0)),
        };

    private void ReadActions(DateOnly day, Security security, decimal restated)
    {
        if (adjusted != Adjusted.All && rows.Number(dividend) is { } amount and not 0m)
        {
            if (amount < 0m)
                throw rows.Refuse(dividend, $"{Words.Quote(rows.Text(dividend))} is negative. Correct it, or leave it empty.");
            var paid = restated == 1m ? amount : (amount / restated).Rounded(6);
            facts.Add(new CorporateAction(day, security, ActionType.Dividend) { Amount = paid, Currency = rows.Currency(currency) });
        }

        if (adjusted == Adjusted.None && Ratio.Read(rows, split) is var (after, before) && after != 0m && after != before)
            facts.Add(new CorporateAction(day, security, ActionType.Split) { New = after, Old = before });
    }

    /// <summary>
    /// A monthly or weekly bar is dated at its start and closes at its end, so read as a day it would be a price from the future.
    /// </summary>
    private void RefuseLongBars(DateOnly[] days)
    {
        var monthly =
            days.Length >= 3
            && days.DistinctBy(Month.Of).Count() >= days.Length - 1
            && days.Count(day => day.Day <= 4) >= Math.Max(3, days.Length - 2)
            && days[^1].DayNumber - days[0].DayNumber > 55;
        var weekly = days.Length >= 5 && days.Count(day => day.DayOfWeek is DayOfWeek.Sunday or DayOfWeek.Monday) >= days.Length - 1;
        if (monthly || weekly)
        {
            throw new FileRefusedException(
                rows.Layout.Table.Name,
                $"these are {(monthly ? "monthly" : "weekly")} bars, each dated at its start with the close of its end, not daily closes. "
                    + "Download the daily history."
            );
        }
    }
}
