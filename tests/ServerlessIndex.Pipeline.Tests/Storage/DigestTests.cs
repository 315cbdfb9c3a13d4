using ServerlessIndex.Engine.Market;
using ServerlessIndex.Testing;

namespace ServerlessIndex.Pipeline.Tests.Storage;

public class DigestTests
{
    /// <summary>Months arrive in order, with corrections to any earlier one, so the digest is both extended and made afresh.</summary>
    [Fact]
    public async Task A_stored_version_answers_as_its_whole_history_does()
    {
        var (store, whole, random) = ((await Desk.OpenAsync()).Store, new MarketDraft(), new Random(5));
        var (start, source) = (new DateOnly(2023, 1, 1), 0L);
        Security[] securities = [Security.Of("A"), Security.Of("B")];
        string?[] values = ["1", "1", "2", null];
        for (var day = 0; day < 360; day += 15)
        {
            var facts = Enumerable
                .Range(0, 4)
                .Select(
                    Fact (_) =>
                    {
                        var (date, security) = (
                            start.AddDays(random.Next(8) == 0 ? random.Next(day + 1) : day + random.Next(20)),
                            securities[random.Next(2)]
                        );
                        return random.Next(2) == 0
                            ? new SecurityRow(date, security, [random.Next(2) == 0 ? "shares" : "sector"], [values[random.Next(4)]])
                            {
                                Source = ++source,
                            }
                            : new CorporateAction(date, security, random.Next(2) == 0 ? ActionType.Split : ActionType.Dividend)
                            {
                                Cancelled = random.Next(5) == 0,
                                Source = ++source,
                            };
                    }
                )
                .ToList();
            facts.ForEach(whole.Add);
            var stored = store.Market.Open(
                await store.Market.AmendAsync(
                    (_, draft) =>
                    {
                        var prices = new Delivery();
                        prices.PricesOf(Month.Of(start.AddDays(day))).TryAdd(start.AddDays(day).Day, securities[0], new PriceCell(1));
                        draft.Add(prices, source);
                        facts.ForEach(draft.Add);
                    },
                    default
                )
            );

            Assert.Equal(Answers(new MarketData(whole)), Answers(stored.Data));
            Assert.Equal(Month.Of(start.AddDays(day)).Previous, stored.DigestedBefore);
        }

        List<object?> Answers(MarketData market) =>
            [
                .. from security in securities
                from column in new[] { "shares", "sector" }
                from offset in Enumerable.Range(0, 400)
                let value = market.Attributes[column].On(security, start.AddDays(offset))
                select (value?.Since, value?.Text),
                .. securities.SelectMany(market.Actions.EventsOf).Select(action => action with { Source = 0 }),
            ];
    }
}
