using System.IO.Compression;
using System.Text.Json;
using Azure.Data.Tables;
using ServerlessIndex.Storage;

namespace ServerlessIndex.Pipeline.Tests.Storage;

/// <summary>All that an account holds, as a zip file: each blob as it is, and each table as JSON with its property types.</summary>
internal static class AccountDump
{
    public static async Task WriteAsync(Account account, string path)
    {
        using var zip = new ZipArchive(File.Create(path), ZipArchiveMode.Create);
        foreach (var container in new[] { account.Definitions, account.State })
        {
            await foreach (var blob in container.GetBlobsAsync())
            {
                using var entry = zip.CreateEntry($"{container.Name}/{blob.Name}").Open();
                (await container.GetBlobClient(blob.Name).DownloadContentAsync()).Value.Content.ToStream().CopyTo(entry);
            }
        }

        foreach (var table in account.Tables)
        {
            var rows = await table
                .QueryAsync<TableEntity>()
                .Select(row =>
                    row.Where(property => property.Key is not ("odata.etag" or "Timestamp"))
                        .ToDictionary(
                            property => property.Key,
                            property => new Cell(property.Value.GetType().FullName!, JsonSerializer.SerializeToElement(property.Value))
                        )
                )
                .ToListAsync();
            using var entry = zip.CreateEntry($"tables/{table.Name}").Open();
            JsonSerializer.Serialize(entry, rows);
        }
    }

    public static async Task RestoreAsync(string path, Account account)
    {
        using var zip = ZipFile.OpenRead(path);
        foreach (var entry in zip.Entries)
        {
            using var bytes = entry.Open();
            var (place, name) = (entry.FullName.Split('/')[0], entry.FullName.Split('/', 2)[1]);
            if (place != "tables")
            {
                await account
                    .Containers.Single(container => container.Name == place)
                    .GetBlobClient(name)
                    .UploadAsync(BinaryData.FromStream(bytes), overwrite: true);
                continue;
            }

            var rows = JsonSerializer.Deserialize<List<Dictionary<string, Cell>>>(bytes)!;
            await account
                .Tables.Single(table => table.Name == name)
                .UpsertAsync(
                    rows.Select(row => new TableEntity(
                        row.ToDictionary(cell => cell.Key, cell => cell.Value.Value.Deserialize(Type.GetType(cell.Value.Type)!))
                    )),
                    default
                );
        }
    }

    private sealed record Cell(string Type, JsonElement Value);
}
