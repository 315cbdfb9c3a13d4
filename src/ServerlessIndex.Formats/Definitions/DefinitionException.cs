using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Definitions;

namespace ServerlessIndex.Formats.Definitions;

/// <summary>A fault in a definition file, with its place and what to do about it.</summary>
internal sealed class DefinitionException(Place place, string problem, string? suggestion = null)
    : IndexException($"{place}: {problem}{(suggestion is null ? "" : " " + suggestion)}")
{
    /// <summary>Counted from 1. Zero when the fault is the whole file's.</summary>
    public int Line => place.Line;
}
