namespace ServerlessIndex.Benchmarks.Harness;

/// <summary>A piece of work and its yardstick, measured in one run so that their ratio carries over to other machines.</summary>
internal interface IBenchmark
{
    /// <summary>The word that picks it on the command line.</summary>
    string Name { get; }

    string Work { get; }

    Task RunAsync(Scorecard score);
}
