using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Selection;

/// <summary>
/// One figure for each security that has been asked about, in pages of plain arrays that cost the garbage collector nothing to keep.
/// It needs no lock: threads that race write the same number, and an entry that a race loses is only worked out again.
/// </summary>
internal sealed class FigureMemo
{
    private const int PageSize = 128;
    private const byte Unknown = 0;
    private const byte Missing = 1;
    private const byte Known = 2;
    private Page?[] pages = [];

    public bool TryGet(Security security, out decimal? figure)
    {
        var (page, at) = (PageOf(security), security.Number % PageSize);
        var state = Volatile.Read(ref page.States[at]);
        figure = state == Known ? page.Figures[at] : null;
        return state != Unknown;
    }

    public void Set(Security security, decimal? figure)
    {
        var (page, at) = (PageOf(security), security.Number % PageSize);
        page.Figures[at] = figure.GetValueOrDefault();
        Volatile.Write(ref page.States[at], figure is null ? Missing : Known);
    }

    private Page PageOf(Security security)
    {
        var (held, number) = (pages, security.Number / PageSize);
        if (number >= held.Length)
        {
            Array.Resize(ref held, (2 * number) + 1);
            pages = held;
        }

        return held[number] ??= new Page();
    }

    private sealed class Page
    {
        public decimal[] Figures { get; } = new decimal[PageSize];

        public byte[] States { get; } = new byte[PageSize];
    }
}
