namespace ServerlessIndex.Formats.Definitions;

/// <summary>Lays a definition over what it extends.</summary>
internal static class Inheritance
{
    /// <summary>What identifies one index. A variant must not go out under another's name or tickers.</summary>
    private static readonly string[] Personal = ["format", "id", "name", "tickers", "liveFrom", "effectiveFrom"];

    public static Mapping Extend(Mapping inherited, Mapping own)
    {
        inherited = inherited.Without(Personal);
        if (own["composition"] is Scalar { Text: "supplied" })
            inherited = inherited.Without(Vocabulary.Rules);
        if (own["weighting"] is Mapping)
            inherited = inherited.Without("composition");
        if (own.Entries.Any(entry => Vocabulary.Overlays.Contains(entry.Key)))
            inherited = inherited.Without([.. Vocabulary.Overlays.Where(key => key == "decrement" || own[key] is null)]);
        var merged = Merge(inherited, own);
        return (own["intraday"] as Mapping)?["series"] is null ? WithoutUnpublishedIntraday(merged) : merged;
    }

    /// <summary>Blocks merge key by key, a list or a value replaces the inherited one, and null takes it away.</summary>
    public static Mapping Merge(Mapping? inherited, Mapping own)
    {
        var entries = inherited?.Entries.ToList() ?? [];
        foreach (var entry in own.Entries)
        {
            var at = inherited is null ? -1 : entries.FindIndex(held => held.Key == entry.Key);
            if (entry is not Scalar { IsNull: true } && at >= 0)
                entries[at] = Merge(entries[at], entry);
            else if (at >= 0)
                entries.RemoveAt(at);
            else if (entry is not Scalar { IsNull: true })
                entries.Add(entry is Mapping map ? Merge(null, map) : entry);
        }

        return own with
        {
            Entries = entries,
        };
    }

    private static Node Merge(Node inherited, Node own) =>
        (inherited, own) switch
        {
            (Sequence steps, Mapping changes) when own.Key is "selection" or "limits" => Amend(steps, changes),

            // These are one statement each, so half of the old one mixed into the new would say something that nobody wrote.
            (_, Mapping map) when own.Key is "require" or "when" or "where" or "by" or "top" or "groupWeights" or "groups" => Merge(
                null,
                map
            ),
            (_, Mapping map) => Merge(inherited as Mapping, map),
            _ => own,
        };

    /// <summary>Changes, removes and inserts the steps of an inherited list by their names.</summary>
    private static Sequence Amend(Sequence inherited, Mapping changes)
    {
        var steps = inherited.Items.ToList();
        foreach (var change in changes.Entries)
        {
            var at = steps.FindIndex(step => NameOf(step) == change.Key);
            var neighbour = change is Mapping placed ? placed["before"] ?? placed["after"] : null;
            if (at < 0 && neighbour is null)
                throw NoSuchStep(change, change.Key, "To add a step, say where it goes with before or after.");
            var step = at < 0 ? new Mapping(change.Place, [new Scalar(change.Place, change.Key) { Key = "name" }]) : steps[at].Map();
            if (at >= 0)
                steps.RemoveAt(at);
            if (change is Scalar { IsNull: true })
                continue;
            if (neighbour is not null)
            {
                at = steps.FindIndex(other => NameOf(other) == neighbour.Text());
                at =
                    at < 0 ? throw NoSuchStep(neighbour, neighbour.Text(), "")
                    : neighbour.Key == "after" ? at + 1
                    : at;
            }

            steps.Insert(at, Merge(step, change.Map().Without(neighbour?.Key ?? "")));
        }

        return inherited with
        {
            Items = steps,
        };

        static string? NameOf(Node step) => ((step as Mapping)?["name"] as Scalar)?.Text;

        DefinitionException NoSuchStep(Node node, string name, string advice) =>
            new(
                node.Place,
                $"no inherited step is named \"{Spelling.Short(name)}\".",
                $"{Spelling.Suggest(name, steps.Select(NameOf).OfType<string>())} {advice}".TrimEnd()
            );
    }

    /// <summary>A variant that drops a currency or a return should not have to restate the intraday series too.</summary>
    private static Mapping WithoutUnpublishedIntraday(Mapping root)
    {
        if (root["intraday"] is not Mapping intraday || intraday["series"] is not { } series)
            return root;
        var published = (root["returns"]?.List().Select(NodeValues.Text) ?? ["PR"])
            .SelectMany(kind => (root["currencies"]?.List().Select(NodeValues.Text) ?? ["USD"]).Select(currency => $"{kind}_{currency}"))
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        var kept = series.List().Where(name => published.Contains(name.Text())).ToList();
        return kept.Count == 0
            ? root.Without("intraday")
            : root.With("intraday", intraday.With("series", new Sequence(series.Place, kept)));
    }
}
