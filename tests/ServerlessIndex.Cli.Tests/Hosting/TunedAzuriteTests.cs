using Azure.Data.Tables;
using Azure.Storage.Blobs;
using Azure.Storage.Queues;
using Azure.Storage.Queues.Models;
using ServerlessIndex.Cli.Hosting;

namespace ServerlessIndex.Cli.Tests.Hosting;

/// <summary>Azurite is made to search by index. Its answers are held to those of plain collections, with a restart on the way.</summary>
public sealed class TunedAzuriteTests : IAsyncLifetime
{
    private const int Steps = 200;

    // An index may sort text that looks like a number as that number, so that several of these are equal to it.
    private static readonly string[] Names = ["1", "01", "1.0", "10", "1e1", "0x10", "16", "abc", "ABC", "true", "null", "Infinity", "é"];
    private readonly Random random = new(8);
    private LocalAzurite azurite = null!;

    public async ValueTask InitializeAsync() => azurite = await LocalAzurite.StartPrivateAsync();

    public ValueTask DisposeAsync() => azurite.DisposeAsync();

    [Fact]
    public async Task A_blob_is_found_under_its_own_name_and_container_only()
    {
        var containers = Array.ConvertAll(["100", "1e2", "abc"], name => new BlobContainerClient(azurite.ConnectionString, name));
        var expected = new Dictionary<(string Container, string Name), string>();
        await Task.WhenAll(containers.Select(container => container.CreateAsync()));

        await StepAsync(async step =>
        {
            var blob = Any(containers).GetBlobClient(Any(Names));
            var key = (blob.BlobContainerName, blob.Name);
            Assert.Equal(
                expected.GetValueOrDefault(key),
                await blob.ExistsAsync() ? (await blob.DownloadContentAsync()).Value.Content.ToString() : null
            );
            if (random.Next(4) == 0)
                Assert.Equal(expected.Remove(key), await blob.DeleteIfExistsAsync());
            else
                await blob.UploadAsync(BinaryData.FromString(expected[key] = $"step {step}"), overwrite: true);
        });

        Assert.Equal(
            expected.Keys.ToHashSet(),
            [.. containers.SelectMany(container => container.GetBlobs().Select(blob => (container.Name, blob.Name)))]
        );
    }

    [Fact]
    public async Task A_filter_finds_the_rows_that_it_is_true_of()
    {
        var table = new TableClient(azurite.ConnectionString, "levels");
        var expected = new HashSet<(string Partition, string Row)>();
        await table.CreateAsync();

        await StepAsync(async _ =>
        {
            var (a, b, row) = (Any(Names), Any(Names), Any(["a", "b", "c"]));
            if (random.Next(4) == 0 && expected.Remove((a, row)))
                await table.DeleteEntityAsync(a, row);
            else if (expected.Add((a, row)))
                await table.AddEntityAsync(new TableEntity(a, row));
            var (filter, holds) = Any<(string, Func<(string Partition, string Row), bool>)>([
                ($"PartitionKey eq '{b}'", key => key.Partition == b),
                ($"PartitionKey eq '{a}' and RowKey ne 'b'", key => key.Partition == a && key.Row != "b"),
                ($"(RowKey ge 'b') and (PartitionKey eq '{a}')", key => key.Partition == a && key.Row != "a"),
                ($"PartitionKey eq '{a}' or PartitionKey eq '{b}'", key => key.Partition == a || key.Partition == b),
                ($"PartitionKey eq '{a}' and RowKey eq 'a' or RowKey eq 'c'", key => key == (a, "a") || key.Row == "c"),
                ($"not (PartitionKey eq '{a}') and RowKey eq 'a'", key => key.Partition != a && key.Row == "a"),
                ($"PartitionKey ne '{a}'", key => key.Partition != a),
            ]);
            Assert.Equal(
                expected.Where(holds).ToHashSet(),
                [.. await table.QueryAsync<TableEntity>(filter).Select(found => (found.PartitionKey, found.RowKey)).ToListAsync()]
            );
        });
    }

    [Fact]
    public async Task Each_message_is_received_once_from_its_own_queue_in_order()
    {
        var queues = Array.ConvertAll(["100", "1e2", "abc"], name => new QueueClient(azurite.ConnectionString, name));
        var expected = queues.ToDictionary(queue => queue, _ => new List<string>());
        await Task.WhenAll(queues.Select(queue => queue.CreateAsync()));

        await StepAsync(async step =>
        {
            var queue = Any(queues);
            var waiting = expected[queue];
            if (random.Next(3) > 0)
            {
                waiting.Add($"step {step}");
                await queue.SendMessageAsync(waiting[^1]);
                return;
            }

            var most = random.Next(1, 4);
            QueueMessage[] received = await queue.ReceiveMessagesAsync(most, TimeSpan.FromHours(1));
            Assert.Equal(waiting.Take(most), received.Select(message => message.MessageText));
            waiting.RemoveRange(0, received.Length);

            // The others stay in the queue, hidden.
            foreach (var message in received.Where(_ => random.Next(2) == 0))
                await queue.DeleteMessageAsync(message.MessageId, message.PopReceipt);
        });
    }

    private T Any<T>(T[] choices) => choices[random.Next(choices.Length)];

    private async Task StepAsync(Func<int, Task> step)
    {
        for (var number = 0; number < Steps; number++)
        {
            if (number == Steps / 2)
                await azurite.RestartAsync();
            await step(number);
        }
    }
}
