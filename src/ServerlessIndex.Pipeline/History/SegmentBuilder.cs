using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Pipeline.Corrections;
using ServerlessIndex.Storage;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.History;

/// <summary>Calculates days from one set of inputs, and makes a segment of those that are kept.</summary>
internal sealed class SegmentBuilder
{
    // About a year, which bounds the memory of a step and the cost of replaying any one day.
    private const int MostDays = 260;
    private readonly string definition;
    private readonly string data;
    private readonly IReadOnlyList<ChangeSet> withheld;
    private readonly StoredInputs inputs;
    private readonly IndexState? start;
    private readonly List<Day> days = [];
    private ICalculation? calculation;

    public SegmentBuilder(
        Store store,
        string definition,
        string data,
        IReadOnlyList<ChangeSet> withheld,
        StoredInputs inputs,
        IndexState? start
    )
    {
        (this.definition, this.data, this.withheld, this.inputs, this.start, End) = (definition, data, withheld, inputs, start, start);
        Index = store.Catalog.Definition(definition);
        Market = RevertedSource.Of(store.Market, data, withheld).For(Index);
    }

    public IndexDefinition Index { get; }

    public MarketData Market { get; }

    /// <summary>The close of the last day kept, or else the start.</summary>
    public IndexState? End { get; private set; }

    public bool IsEmpty => days.Count == 0;

    public bool IsFull => days.Count >= MostDays;

    /// <summary>The next day, which must be kept before another is asked for.</summary>
    public Day? Next(DateOnly through) => IsFull ? null : (calculation ??= ICalculation.Start(Index, Market, inputs, start)).Next(through);

    public void Keep(Day day)
    {
        days.Add(day);
        End = calculation!.State();
    }

    public Segment? Build(string runId) =>
        IsEmpty
            ? null
            : new Segment(definition, data, days, End!, Software.Version, runId)
            {
                Withheld = withheld,
                ParentHeld = [.. inputs.ParentHeld],
            }.Applying(inputs.Reviews);
}
