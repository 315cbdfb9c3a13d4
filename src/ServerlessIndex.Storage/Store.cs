using ServerlessIndex.Storage.Blobs;
using ServerlessIndex.Storage.Files;
using ServerlessIndex.Storage.Indices;
using ServerlessIndex.Storage.Intraday;
using ServerlessIndex.Storage.Levels;
using ServerlessIndex.Storage.Market;

namespace ServerlessIndex.Storage;

/// <summary>All that is kept in one account. A process has one, so that its caches serve every index.</summary>
internal sealed class Store
{
    private const string Marker = "format";
    private bool ready;

    public Store(Account account)
    {
        Account = account;
        Documents = new Documents(account.State);
        Objects = new ObjectStore(account.State);
        Market = new MarketStore(Documents, Objects);
        Files = new FileLedger(account.Files, account.Inbox);
        Vendor = new VendorContainer(account.Vendor, new RawFiles(account.State), Files);
        Catalog = new CatalogStore(Documents, Objects);
        Indices = new IndexStore(Documents, Objects);
        Levels = new LevelTable(account.Levels, account.Revisions);
        Published = new PublishedContainer(account.Published);
        Intraday = new IntradayTable(account.Intraday);
    }

    public Account Account { get; }

    public Documents Documents { get; }

    public ObjectStore Objects { get; }

    public MarketStore Market { get; }

    public FileLedger Files { get; }

    public VendorContainer Vendor { get; }

    public CatalogStore Catalog { get; }

    public IndexStore Indices { get; }

    public LevelTable Levels { get; }

    public PublishedContainer Published { get; }

    public IntradayTable Intraday { get; }

    /// <summary>Creates the containers and tables of a new account, and refuses one that a later release has written.</summary>
    public async ValueTask ReadyAsync(CancellationToken cancellation = default)
    {
        if (!ready && (await Documents.ReadAsync<string>(Marker, cancellation)).Value is null)
        {
            await Account.CreateAsync(cancellation);
            await Documents.TryWriteAsync(Marker, Software.Version, null, cancellation);
        }

        ready = true;
    }
}
