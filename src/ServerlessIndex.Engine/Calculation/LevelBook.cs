using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Calculation;

/// <summary>An index's unrounded levels and its divisors, in the valuation currency, and the other currencies' series that follow.</summary>
internal sealed class LevelBook
{
    private static readonly ReturnType[] Kinds = Enum.GetValues<ReturnType>();
    private readonly decimal[] levels = new decimal[Kinds.Length];
    private readonly Dictionary<Currency, decimal> baseRates = [];
    private readonly Series[] published;

    /// <param name="state">Null at the launch. A series that a changed definition adds starts from the price level.</param>
    public LevelBook(IndexDefinition index, IndexState? state, decimal value, DayRates rates)
    {
        published = [.. index.Series];
        foreach (var kind in Kinds.Where(kind => kind == ReturnType.PR || index.Returns.Contains(kind)))
        {
            levels[(int)kind] = state?.Levels.GetValueOrDefault(kind, state.Levels[ReturnType.PR]) ?? index.BaseValue;
            if (kind == ReturnType.PR || index.Actions.Dividends == Reinvestment.Divisor)
            {
                Divisors[(int)kind] =
                    state is not null && state.Divisors.TryGetValue(kind, out var divisor)
                        ? divisor
                        : DivisorLedger.Round(value / levels[(int)kind], index.Precision.Divisor);
            }
        }

        foreach (var currency in index.Currencies.Where(currency => currency != index.ValuationCurrency))
            baseRates[currency] = state?.BaseRates.GetValueOrDefault(currency) is > 0m and var rate ? rate : rates[currency];
    }

    /// <summary>By <see cref="ReturnType"/>. Zero for a series that has none of its own.</summary>
    public decimal[] Divisors { get; } = new decimal[Kinds.Length];

    public decimal Price => levels[(int)ReturnType.PR];

    public void Close(decimal value, List<Payment> payments, DayRates rates)
    {
        var before = Price;
        foreach (var kind in Kinds)
        {
            var at = (int)kind;
            if (Divisors[at] != 0m)
                levels[at] = value / Divisors[at];
            else if (levels[at] != 0m)
                levels[at] = levels[at] * (Price + Points(payments, rates, kind)) / before;
        }
    }

    public SeriesLevel[] Series(DayRates rates)
    {
        var all = new SeriesLevel[published.Length];
        var (currency, first, gain) = ((Currency?)null, 0m, 0m);
        for (var at = 0; at < all.Length; at++)
        {
            var series = published[at];
            if (series.Currency != currency)
                gain = baseRates.TryGetValue(currency = series.Currency, out first) ? first / rates[currency] : 0m;
            var (level, divisor) = (levels[(int)series.Return], Divisors[(int)series.Return] is not 0m and var own ? own : Divisors[0]);
            all[at] = first == 0m ? new SeriesLevel(series, level, divisor) : new SeriesLevel(series, level * gain, divisor / first);
        }

        return all;
    }

    public IndexState Into(IndexState state) =>
        state with
        {
            Levels = Kinds.Where(kind => levels[(int)kind] != 0m).ToDictionary(kind => kind, kind => levels[(int)kind]),
            Divisors = Kinds.Where(kind => Divisors[(int)kind] != 0m).ToDictionary(kind => kind, kind => Divisors[(int)kind]),
            BaseRates = baseRates,
        };

    private decimal Points(List<Payment> payments, DayRates rates, ReturnType kind)
    {
        var cash = 0m;
        foreach (var payment in payments)
            cash += payment.CashFor(kind) * rates[payment.Unit];
        return cash / Divisors[0];
    }
}
