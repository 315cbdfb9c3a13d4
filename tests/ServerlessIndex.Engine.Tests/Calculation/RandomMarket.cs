using ServerlessIndex.Engine.Definitions;

namespace ServerlessIndex.Engine.Tests.Calculation;

/// <summary>Seeded markets of eight securities in three currencies, crowded with actions, suspensions and new baskets.</summary>
internal static class RandomMarket
{
    public const int Days = 26;

    private static readonly string[] Units = ["USD", "GBp", "EUR", "USD"];
    private static readonly string[] Resizings =
    [
        "split",
        "stock_dividend",
        "rights",
        "stock_then_rights",
        "rights_then_stock",
        "stock_and_rights",
    ];

    /// <summary>One of the many ways to treat actions. Half of the indices are reviewed, and half supplied.</summary>
    public static IndexDefinition Index(int seed)
    {
        var random = new Random(seed);
        var actions =
            $"dividends: {Pick("points", "divisor")}, spinOffs: {Pick("cutParent", "keep", "oneDay")}, rights: {Pick("addShares", "keepWeight")}, conversionDelay: {Pick("0", "3")}";
        var basket = Pick(
            "",
            "priceWeighted: true",
            BasketTests.Reviewed,
            BasketTests
                .Reviewed.Replace("[Mar]", "[Mar, Apr]", StringComparison.Ordinal)
                .Replace("second", "first", StringComparison.Ordinal)
        );
        return Scenario.Index(
            $"currencies: [USD, EUR]; returns: [PR, TR, NTR]; calendar: {Pick("XNYS", "constituents")}; actions: {{ {actions} }}; {basket}"
        );

        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
    }

    /// <param name="still">Nothing trades after day 0, no rate moves and no cash leaves, so that no value changes.</param>
    public static Scenario Create(int seed, bool still = false)
    {
        var (random, market) = (new Random(seed), new Scenario().Add("withholding", Scenario.On(-20), "country=US rate=0.15"));
        var names = Enumerable.Range(0, 8).Select(at => $"S{at}").ToArray();
        market
            .Fx("EURUSD", Walk(1.1m, 0.01m, Days, still))
            .Fx("GBPUSD", Walk(1.3m, 0.01m, Days, still))
            .Closes("CLOCK", Walk(10m, 0m, Days, true))
            .Describe("CLOCK", "currency=USD domicile=US");
        market.Fx("EURUSD", "1.1", from: -9).Fx("GBPUSD", "1.3", from: -9).Shares(0, Basket());
        foreach (var (at, name) in names.Index())
        {
            market.Describe(name, $"currency={Units[at % Units.Length]} domicile=US");
            market.Closes(
                name,
                string.Join(
                    ' ',
                    Walk(random.Next(200, 900), 0.03m, still ? 1 : Days, false)
                        .Split(' ')
                        .Select((close, day) => day > 0 && random.Next(8) == 0 ? "-" : close)
                )
            );
            for (var day = 1; day < Days; day++)
                Act(name, day, mayLeave: at >= 4);
        }

        for (var day = 3; day < Days; day += random.Next(3, 12))
            market.Basket(Scenario.On(day).AddDays(random.Next(2)), day % 2 == 0 ? "shares" : "weight", Basket());
        return market;

        string Basket() =>
            string.Join(' ', names.Where((_, at) => at < 2 || random.Next(4) > 0).Select(name => $"{name}={random.Next(1, 500)}"));

        string Walk(decimal start, decimal step, int days, bool flat) =>
            string.Join(
                ' ',
                Enumerable.Range(0, days).Select(_ => (start *= flat ? 1m : 1m + (step * random.Next(-100, 101) / 100m)).Rounded(4).Plain())
            );

        void Act(string name, int day, bool mayLeave)
        {
            var child = $"{name}C{day}";
            switch (random.Next(40))
            {
                case < 6 and var kind:
                    market.Action(
                        day,
                        name,
                        Resizings[kind],
                        $"new={random.Next(6, 9) - (kind == 0 ? 0 : 5)} old=7{(kind > 1 ? " price=90" : "")}{(kind > 2 ? " rights=2" : "")}"
                    );
                    break;
                case 6:
                    market.Action(day, name, "special_dividend", "amount=1.5");
                    break;
                case 7:
                    market.Action(day, name, "distribution", $"new=1 old=3 price=4 other={child}");
                    break;
                case 8:
                    market
                        .Action(day, name, "spin_off", $"new=1 old=3 price=4 other={child}")
                        .Describe(child, $"currency={Units[(name[1] - '0') % Units.Length]} domicile=US", day);
                    market.Closes(child, still ? "" : Walk(4m, 0.03m, Days - day - 1, false), day + 1);
                    break;
                case 9 when mayLeave:
                    market.Action(day, name, day % 2 == 0 ? "merger" : "conversion", still || day % 3 > 0 ? "" : "price=500");
                    break;
            }

            if (!still && random.Next(10) == 0)
                market.Action(day, name, "dividend", "amount=2.5");
        }
    }
}
