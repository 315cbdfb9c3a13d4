using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Formats.Samples;

/// <summary>Plans the sample market's corporate actions, other than regular dividends. Cash terms wait until the price is known.</summary>
internal sealed class SampleEvents(Random random, SampleUniverse universe)
{
    private const int OfEachType = 6;

    public List<CorporateAction> Plan()
    {
        // Half go to large North American energy companies, so that the narrow indices meet them too. None has two.
        var established = universe
            .Lines.Where(line => line.Listed < SampleMarket.FirstDate && line.IsPrimary)
            .OrderByDescending(line => line.Size)
            .ToList();
        var energy = established.Where(line => line is { Industry.Sector: "Energy", Domicile: "US" or "CA" }).Take(100).ToArray();
        var others = established.Except(energy).Take(300).ToArray();
        random.Shuffle(energy);
        random.Shuffle(others);
        var (actions, taken) = (new List<CorporateAction>(), 0);
        foreach (var type in Enum.GetValues<ActionType>().Where(type => type != ActionType.Dividend))
        {
            for (var count = 0; count < OfEachType; count++, taken++)
                actions.Add(Terms((count % 2 == 0 ? energy : others)[taken / 2], type, others[^(taken + 1)]));
        }

        return actions;
    }

    /// <param name="bystander">A company with no action of its own.</param>
    private CorporateAction Terms(SampleLine line, ActionType type, SampleLine bystander)
    {
        var date = random.OpenDay(line.Calendar, SampleMarket.BaseDate.AddDays(3), SampleMarket.LastDate.AddDays(-14));
        var action = new CorporateAction(date, line.Security, type) { Declared = date.AddDays(-21) };
        line.Removed = type.Removes() ? date : null;
        return type switch
        {
            ActionType.Split => random.Chance(0.7) ? action with { New = random.Next(2, 5), Old = 1 } : action with { New = 1, Old = 5 },
            ActionType.StockDividend => action with { New = 1, Old = 20 },
            ActionType.Rights => action with { New = 1, Old = 5 },
            ActionType.StockThenRights or ActionType.RightsThenStock or ActionType.StockAndRights => action with
            {
                New = 1,
                Rights = 2,
                Old = 10,
            },
            ActionType.SpinOff => action with { New = 1, Old = 2, Other = universe.Child(line, date, SampleTrading.HandedOut).Security },
            ActionType.Distribution => action with { New = 1, Old = 2 },
            ActionType.Merger => action with { Other = bystander.Security },
            _ => action,
        };
    }
}
