using Microsoft.Extensions.Logging;
using ServerlessIndex.Storage;

namespace ServerlessIndex.Pipeline;

/// <summary>What every step and operation works with. A host has one.</summary>
internal sealed record Services(Store Store, TimeProvider Clock, ILogger Log)
{
    /// <summary>No exchange closes before its date has begun in UTC, so no later day can have a level.</summary>
    public DateOnly Today => DateOnly.FromDateTime(Clock.GetUtcNow().UtcDateTime);
}
