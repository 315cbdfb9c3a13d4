using ServerlessIndex.Cli.Hosting;

namespace ServerlessIndex.Testing;

/// <summary>Real storage for tests: one Azurite for the test process, which ends with it, and an account for each test.</summary>
internal static class TestStorage
{
    // As many as fit in an environment variable on Windows.
    private static readonly string[] Accounts = [.. Enumerable.Range(0, 300).Select(number => $"test{number}")];
    private static readonly Lazy<Task<LocalAzurite>> Azurite = new(() => LocalAzurite.StartPrivateAsync(accounts: Accounts));
    private static int taken;

    /// <summary>The connection string of an empty account that nobody else has.</summary>
    public static async Task<string> NewAccountAsync()
    {
        var number = Interlocked.Increment(ref taken) - 1;
        return number < Accounts.Length
            ? (await Azurite.Value).ConnectionStringFor(Accounts[number])
            : throw new InvalidOperationException($"One test process can have {Accounts.Length} storage accounts.");
    }
}
