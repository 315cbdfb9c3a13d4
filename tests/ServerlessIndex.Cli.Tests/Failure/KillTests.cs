using System.Diagnostics;
using System.Globalization;
using ServerlessIndex.Testing;

namespace ServerlessIndex.Cli.Tests.Failure;

/// <summary>Workers are killed at seeded moments. <c>SINDEX_KILL_ROUNDS</c> asks for a longer run.</summary>
public class KillTests(ITestOutputHelper output)
{
    private const int RoundsAtOnce = 8;

    [Fact]
    public async Task A_later_run_finishes_the_job_of_a_killed_worker()
    {
        var rounds = int.Parse(Environment.GetEnvironmentVariable("SINDEX_KILL_ROUNDS") ?? "3", CultureInfo.InvariantCulture);
        var (kills, slowest) = (new List<string>(), TimeSpan.Zero);

        // An undisturbed run shows how many storage calls each half of the story has to be killed at.
        var (calm, calls) = (await Desk.OpenAsync(), new List<int>());
        await using (var counter = await FaultProxy.StartAsync(calm.Connection))
        {
            await Story.PlayAsync(calm, async () =>
            {
                await new Desk(counter.ConnectionString).RunAsync();
                calls.Add(counter.TakeCalls().Count);
            });
        }

        await Parallel.ForAsync(0, rounds, new ParallelOptions { MaxDegreeOfParallelism = RoundsAtOnce }, async (seed, _) =>
        {
            var (desk, random, half) = (await Desk.OpenAsync(), new Random(seed), 0);
            await using var proxy = await FaultProxy.StartAsync(desk.Connection);
            await Story.PlayAsync(desk, async () =>
            {
                // The next worker starts at once, while the dead one still holds its leases and messages.
                Worker? victim = null;
                proxy.Faults = Worker.KillAt(
                    random.Next(2, calls[half++]),
                    random.Next(2) == 0,
                    () => victim!,
                    call =>
                    {
                        lock (kills)
                            kills.Add(
                                $"{(call.IsWrite ? "writing" : "reading")} {(call.Resource == "state" ? call.Path.Split('/')[1] : call.Resource)}"
                            );
                    }
                );
                using (victim = new Worker(proxy.ConnectionString, "run"))
                    await victim.WaitAsync();
                proxy.Faults = _ => Fault.None;

                var started = Stopwatch.GetTimestamp();
                using var heir = new Worker(desk.Connection, "run");
                await heir.SucceedAsync();
                lock (kills)
                    slowest = new[] { slowest, Stopwatch.GetElapsedTime(started) }.Max();
            });
            output.WriteLine($"Round {seed} ended as an undisturbed one does.");
        });

        output.WriteLine($"{kills.Count} kills in {rounds} rounds. The slowest later run took {slowest.TotalSeconds:F0} s.");
        output.WriteLine(
            string.Join(
                ", ",
                kills.CountBy(place => place).OrderByDescending(place => place.Value).Select(place => $"{place.Key}: {place.Value}")
            )
        );
        Assert.InRange(kills.Count, rounds, 2 * rounds);
    }
}
