namespace ServerlessIndex.Engine.Market;

/// <summary>The kinds of market data. Vendors deliver all but the last two.</summary>
internal enum Feed
{
    Prices,
    Securities,
    Actions,
    Fx,
    Holidays,
    Withholding,
    Compositions,
    Rates,
    Decisions,
    ActionIds,
}

/// <summary>One statement about the market, other than a close. Of two with the same <see cref="Key"/>, the later source wins.</summary>
internal abstract record Fact(DateOnly Date)
{
    /// <summary>The delivery that stated it. Later deliveries have larger numbers.</summary>
    public long Source { get; init; }

    public abstract Feed Feed();

    public abstract object Key();

    /// <summary>Whether both say the same, whoever said it.</summary>
    public virtual bool SameAs(Fact other) => this == other with { Source = Source };
}

/// <summary>A security's attributes from a date on. A null value is a blank cell: no value from that date.</summary>
/// <param name="Columns">Names in lower snake case, in ordinal order. Rows of one file share the array.</param>
/// <param name="Values">In clean form: ISO dates, a dot for decimals, <c>true</c> and <c>false</c>.</param>
internal sealed record SecurityRow(DateOnly Date, Security Security, string[] Columns, string?[] Values) : Fact(Date)
{
    public override Feed Feed() => Market.Feed.Securities;

    public override object Key() => (Date, Security, string.Join(',', Columns));

    public override bool SameAs(Fact other) => other is SecurityRow row && Key().Equals(row.Key()) && Values.SequenceEqual(row.Values);
}

internal enum Tenor
{
    Spot,
    OneMonth,
}

/// <summary>1 <paramref name="Base"/> buys <paramref name="Rate"/> of <paramref name="Quote"/>. Neither is a minor unit.</summary>
internal sealed record FxRate(DateOnly Date, Currency Base, Currency Quote, decimal Rate, Tenor Tenor = Tenor.Spot, string? Fixing = null)
    : Fact(Date)
{
    public override Feed Feed() => Market.Feed.Fx;

    public override object Key() => (Date, Base, Quote, Tenor, Fixing);
}

/// <summary>Amends a calendar: closes a day, or opens one that the built-in rules close.</summary>
internal sealed record Holiday(DateOnly Date, string Exchange, bool Open = false) : Fact(Date)
{
    public override Feed Feed() => Market.Feed.Holidays;

    public override object Key() => (Date, Exchange);
}

/// <summary>The tax on dividends from a date on. A row with no date has <see cref="DateOnly.MinValue"/>.</summary>
internal sealed record WithholdingRate(DateOnly Date, string Country, decimal Rate) : Fact(Date)
{
    public override Feed Feed() => Market.Feed.Withholding;

    public override object Key() => (Date, Country);
}

/// <summary>A yearly interest rate, as a fraction.</summary>
internal sealed record InterestRate(DateOnly Date, string Name, decimal Rate) : Fact(Date)
{
    public override Feed Feed() => Market.Feed.Rates;

    public override object Key() => (Date, Name);
}

/// <summary>Index shares, or a weight in any unit. Zero takes the security out.</summary>
internal sealed record CompositionLine(Security Security, decimal Amount);

/// <summary>All of one file's rows for one index and date, in order of security.</summary>
internal sealed record Composition(DateOnly Date, string Index, bool ByWeight, CompositionLine[] Lines) : Fact(Date)
{
    public override Feed Feed() => Market.Feed.Compositions;

    // Each delivery is kept, because a later one may replace the basket or only amend it.
    public override object Key() => (Date, Index, Source);

    public override bool SameAs(Fact other) =>
        other is Composition basket
        && (Date, Index, ByWeight) == (basket.Date, basket.Index, basket.ByWeight)
        && Lines.SequenceEqual(basket.Lines);
}

/// <summary>The ex-date now given to an action with an id, so that a correction which moves it finds the old one.</summary>
internal sealed record ActionPlace(DateOnly Date, string Id) : Fact(Date)
{
    public override Feed Feed() => Market.Feed.ActionIds;

    public override object Key() => Id;
}
