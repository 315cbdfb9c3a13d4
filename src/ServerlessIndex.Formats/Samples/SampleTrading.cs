using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;

namespace ServerlessIndex.Formats.Samples;

/// <summary>
/// Walks the sample market's prices a day at a time, through its actions. Actions and share counts are known once it has.
/// </summary>
internal sealed class SampleTrading
{
    /// <summary>The share of its value that a company hands out in a spin-off or a distribution.</summary>
    public const double HandedOut = 0.15;

    private readonly Random random;
    private readonly List<Stock> stocks;
    private readonly Dictionary<Security, CorporateAction> planned;
    private readonly List<CorporateAction> actions = [];
    private readonly List<(DateOnly Date, Security Security, double Shares, double Float)> counts = [];

    public SampleTrading(Random random, IReadOnlyList<SampleLine> lines, List<CorporateAction> plan)
    {
        this.random = random;
        stocks = [.. lines.Select(line => new Stock(line, random))];
        planned = plan.ToDictionary(action => action.Security);
    }

    public void WritePrices(CsvWriter csv, IEnumerable<DateOnly> days)
    {
        csv.Row("date", "security", "close", "volume");
        foreach (var day in days)
        {
            var market = 0.0003 + (0.007 * random.Shock());
            var sectors = SampleIndustry
                .All.DistinctBy(industry => industry.Sector)
                .ToDictionary(industry => industry.Sector, _ => 0.005 * random.Shock());
            foreach (var stock in stocks)
            {
                var line = stock.Line;
                if (day < line.Listed || !line.Calendar.IsOpen(day) || day > line.Removed)
                    continue;
                if (planned.GetValueOrDefault(line.Security) is { } action && action.Date == day)
                    Apply(stock, action);
                else if (day >= stock.NextDividend)
                    PayDividend(stock, day);
                if (day == line.Removed)
                    continue;
                if (day >= stock.NextReport)
                    Report(stock, day);
                stock.Price *= 1 + market + sectors[line.Industry.Sector] + (stock.Volatility * random.Shock());

                // Now and then a security does not trade.
                if (day == line.Listed || !random.Chance(0.0003))
                    csv.Date(day)
                        .Text(line.Security.Id)
                        .Number(Cash(stock.Price))
                        .Number((long)(stock.Shares * stock.Turnover * random.Between(0.4, 1.6)))
                        .EndRow();
            }
        }
    }

    public void WriteActions(CsvWriter csv)
    {
        csv.Row("ex_date", "security", "type", "amount", "new", "old", "rights", "price", "other", "declared");
        foreach (var action in actions)
        {
            csv.Date(action.Date)
                .Text(action.Security.Id)
                .Text(action.Type.Name())
                .Number(action.Amount)
                .Number(action.New)
                .Number(action.Old)
                .Number(action.Rights)
                .Number(action.Price)
                .Text(action.Other?.Id)
                .Date(action.Declared)
                .EndRow();
        }
    }

    public void WriteShares(CsvWriter csv)
    {
        csv.Row("date", "security", "shares", "float_factor");
        foreach (var (date, security, shares, free) in counts)
            csv.Date(date).Text(security.Id).Number((long)shares).Number((decimal)free, 2).EndRow();
    }

    private static decimal Cash(double amount) => Math.Round((decimal)amount, amount < 1 ? 4 : 2);

    private void Report(Stock stock, DateOnly day)
    {
        stock.Shares *= random.Between(0.98, 1.02);
        stock.NextReport = day.AddDays(random.Next(150, 210));
        counts.Add((day, stock.Line.Security, stock.Shares, stock.Float));
    }

    private void PayDividend(Stock stock, DateOnly day)
    {
        var amount = Cash(stock.Price * stock.Yield * stock.MonthsBetweenDividends / 12);
        actions.Add(new CorporateAction(day, stock.Line.Security, ActionType.Dividend) { Amount = amount, Declared = day.AddDays(-10) });
        stock.Price -= (double)amount;
        stock.NextDividend = stock.NextDividend.AddMonths(stock.MonthsBetweenDividends);
    }

    private void Apply(Stock stock, CorporateAction action)
    {
        action = action.Type switch
        {
            ActionType.Split or ActionType.StockDividend or ActionType.Delisting or ActionType.Conversion => action,
            ActionType.SpecialDividend => action with { Amount = Cash(stock.Price * 0.06) },
            ActionType.SpinOff or ActionType.Distribution => action with
            {
                Price = Cash(stock.Price * HandedOut * (double)(action.Old / action.New)!),
            },
            ActionType.Merger => action with { Price = Cash(stock.Price * 1.02) },
            ActionType.Bankruptcy => action with { Price = Cash(stock.Price * 0.3) },
            _ => action with { Price = Cash(stock.Price * 0.75) },
        };
        actions.Add(action);
        if (action.Type == ActionType.SpinOff && stocks.Find(other => other.Line.Security == action.Other) is { } child)
            (child.Price, child.Shares) = ((double)action.Price!, stock.Shares * (double)(action.New / action.Old)!);
        var adjustment = Adjustment.Of(action, (decimal)stock.Price, action.Amount ?? action.Price ?? 0m);
        (stock.Price, stock.Shares) = ((double)adjustment.Price, stock.Shares * (double)adjustment.ShareFactor);
    }

    private sealed class Stock
    {
        public Stock(SampleLine line, Random random)
        {
            var isPartnership = line.Type is "mlp" or "llc";
            Line = line;
            Price = random.Between(15, 150) * line.Venue.UnitsPerDollar;
            Shares = line.Size * line.Venue.UnitsPerDollar / Price;
            Float = Math.Min(1, random.Between(0.15, 1.6));
            Turnover = random.Between(0.002, 0.02);
            Volatility = random.Between(0.007, 0.018);
            Yield = isPartnership ? random.Between(0.05, 0.09) : random.Between(0.005, 0.06);
            MonthsBetweenDividends = line.Venue.Country is "US" or "CA" ? 3 : 6;
            NextDividend = random.Chance(isPartnership ? 0.1 : 0.25)
                ? DateOnly.MaxValue
                : (line.Listed > SampleMarket.FirstDate ? line.Listed : SampleMarket.FirstDate).AddDays(
                    random.Next(14, 25 * MonthsBetweenDividends)
                );
        }

        public SampleLine Line { get; }

        public double Float { get; }

        /// <summary>The share of the company that changes hands in a day.</summary>
        public double Turnover { get; }

        public double Volatility { get; }

        public double Yield { get; }

        public int MonthsBetweenDividends { get; }

        public double Price { get; set; }

        public double Shares { get; set; }

        public DateOnly NextDividend { get; set; }

        public DateOnly NextReport { get; set; }
    }
}
