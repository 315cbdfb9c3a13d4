using CsCheck;
using ServerlessIndex.Engine.Backtesting;
using ServerlessIndex.Engine.Calculation;

namespace ServerlessIndex.Engine.Tests.Calculation;

public class InvariantTests
{
    [Fact]
    public void No_action_or_rebalance_moves_the_level_at_unchanged_value() =>
        ForSeeds(seed =>
        {
            // With no closes after day 0, a review would find no candidates.
            var run = RandomMarket.Create(seed, still: true).Run(RandomMarket.Index(seed) with { Review = null });

            Assert.All(run.Days.SelectMany(day => day.Levels), level => RunChecks.Near(1000m, level.Level));
        });

    [Fact]
    public void Row_and_file_order_do_not_matter() =>
        ForSeeds(seed =>
            Assert.Equal(
                Digits(RandomMarket.Create(seed).Run(RandomMarket.Index(seed)).Days),
                Digits(RandomMarket.Create(seed).Shuffled(seed).Run(RandomMarket.Index(seed)).Days)
            )
        );

    [Fact]
    public void Data_dated_after_a_day_never_changes_that_day() =>
        ForSeeds(seed =>
        {
            var early = RandomMarket.Create(seed).Until(seed % RandomMarket.Days).Run(RandomMarket.Index(seed));

            Assert.Equal(Digits(RandomMarket.Create(seed).Run(RandomMarket.Index(seed)).Days.Take(early.Days.Count)), Digits(early.Days));
        });

    [Fact]
    public void Restarting_after_every_day_gives_the_digits_of_one_run() =>
        ForSeeds(seed =>
        {
            var run = RandomMarket.Create(seed).Run(RandomMarket.Index(seed));

            var restarted = DayByDay(run);

            Assert.Equal(Digits(run.Days), Digits(restarted));
            Assert.Equal(run.Days.SelectMany(day => day.Findings), restarted.SelectMany(day => day.Findings));
        });

    [Fact]
    public void The_opening_basket_and_the_days_closes_give_the_level() =>
        ForSeeds(seed =>
        {
            foreach (var day in RandomMarket.Create(seed).Run(RandomMarket.Index(seed)).Details().Skip(1))
            {
                var value = day.Opening!.Holdings.Zip(day.Close.Holdings, (open, close) =>
                        open.Shares * close.Price * day.Close.RateOf(close)
                    )
                    .Sum();
                RunChecks.Near(day.Day.Levels[0].Level, value / day.Opening.Divisors[Definitions.ReturnType.PR]);
            }
        });

    /// <summary>Each day from a new calculation, and from a new run, so that its reviews are worked out again too.</summary>
    internal static List<Day> DayByDay(IndexRun run, IndexRun? source = null)
    {
        var (days, inputs, state) = (new List<Day>(), new IndexRun(run.Definition, run.Market, source), default(IndexState));
        while (
            ICalculation.Start(run.Definition, run.Market, inputs, state) is var calculation
            && calculation.Next(run.Days[^1].Date) is { } day
        )
        {
            days.Add(day);
            state = calculation.State();
        }

        return days;
    }

    internal static List<string> Digits(IEnumerable<Day> days) =>
        [
            .. days.SelectMany(day =>
                day.Levels.Select(level => $"{day.Date.Iso()} {level.Series} {level.Level.Plain()} {level.Divisor?.Plain()}")
            ),
        ];

    // CsCheck seeds only its first iteration, so that one draws every market.
    internal static void ForSeeds(Action<int> check) => Gen.Int[0, 1_000_000].ForAll(check, iter: 40);
}
