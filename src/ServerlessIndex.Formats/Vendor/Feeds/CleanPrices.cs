using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Vendor.Containers;

namespace ServerlessIndex.Formats.Vendor.Feeds;

/// <summary>
/// Reads prices that are exactly in the clean form, straight from the bytes and with no allocation for a row. It never judges: at the first
/// byte it does not expect, it gives up, and the general reader starts again and says what is wrong.
/// </summary>
internal sealed class CleanPrices
{
    /// <summary>Room after the last line, so that eight bytes can be read from anywhere in it.</summary>
    private const int Slack = 32;

    private readonly Delivery delivery = new();
    private readonly Currency?[] currencies = new Currency?[26 * 26 * 26];
    private Entry[] entries = new Entry[1024];
    private int entryCount;
    private bool hasVolume;
    private bool hasTradedValue;
    private bool hasCurrency;
    private int closeScale;
    private (ulong Head, ushort Tail) dateBytes;
    private PriceMonth? month;
    private int day;

    private static ReadOnlySpan<long> Powers => [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000];

    /// <summary>Null if the file is anything else.</summary>
    public static Delivery? TryRead(VendorFile file, IdentifierMap ids)
    {
        using var raw = file.Open();
        var packed = raw.ReadByte() == Container.GzipMark[0];
        raw.Position = 0;
        using var stream = packed ? Container.Gunzip(file.Path, raw, Limits.Unpacked(raw.Length)) : raw;
        var reader = new CleanPrices();
        if (!reader.Read(stream))
            return null;
        foreach (var entry in reader.entries)
        {
            if (entry.Security is not null && ids.Unstripped(entry.Security.Id) is not null)
                return null;
        }

        return reader.delivery;
    }

    /// <summary>Digits with at most one dot. Gives -1 for anything else, and for an empty cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Digits(ReadOnlySpan<byte> text, ref int position, out int scale)
    {
        var (at, value, dot) = (position, 0L, -1);
        for (uint digit; (digit = (uint)(text[at] - '0')) <= 9; at++)
            value = (value * 10) + digit;
        if (text[at] == '.' && at > position)
        {
            dot = ++at;
            for (uint digit; (digit = (uint)(text[at] - '0')) <= 9; at++)
                value = (value * 10) + digit;
        }

        scale = dot < 0 ? 0 : at - dot;
        var length = at - position;
        position = at;
        return (uint)(length - 1) < 18 && scale <= Ticks.Decimals ? value : -1;
    }

    /// <summary>A comma and then a quantity or nothing. NaN stands for nothing, and a negative number for anything else.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Quantity(ReadOnlySpan<byte> text, ref int at)
    {
        if (text[at] != ',')
            return -1;
        var start = ++at;
        var digits = Digits(text, ref at, out var scale);
        return at == start ? double.NaN
            : digits < 0 ? -1
            : scale == 0 ? digits
            : (double)digits / Powers[scale];
    }

    private bool Read(Stream stream)
    {
        var buffer = new byte[(1 << 16) + Slack];
        var filled = stream.ReadAtLeast(buffer.AsSpan(0, 256), 256, throwOnEndOfStream: false);
        var start = Header(buffer.AsSpan(0, filled));
        while (start >= 0)
        {
            var whole = Math.Max(start, buffer.AsSpan(0, filled).LastIndexOf((byte)'\n') + 1);
            if (!Rows(buffer, start, whole) || filled - whole > 1024)
                return false;
            buffer.AsSpan(whole..filled).CopyTo(buffer);
            (start, filled) = (0, filled - whole);
            var read = stream.Read(buffer, filled, buffer.Length - Slack - filled);
            if (read == 0)
                return filled == 0 ? delivery.Rows > 0 : LastRow(buffer, filled);
            filled += read;
        }

        return false;
    }

    /// <summary>A row with no line end may have been cut, which only the general reader can weigh.</summary>
    private bool LastRow(byte[] buffer, int length)
    {
        var scale = closeScale;
        buffer[length] = (byte)'\n';
        return Rows(buffer, 0, length + 1) && closeScale >= scale;
    }

    private int Header(ReadOnlySpan<byte> head)
    {
        var at = head.StartsWith("\uFEFF"u8) ? 3 : 0;
        if (!Skip(head, ref at, "date,security,close"u8))
            return -1;
        (hasVolume, hasTradedValue, hasCurrency) = (
            Skip(head, ref at, ",volume"u8),
            Skip(head, ref at, ",traded_value"u8),
            Skip(head, ref at, ",currency"u8)
        );
        return Skip(head, ref at, "\n"u8) || Skip(head, ref at, "\r\n"u8) ? at : -1;

        static bool Skip(ReadOnlySpan<byte> head, ref int at, ReadOnlySpan<byte> expected) =>
            head[at..].StartsWith(expected) && (at += expected.Length) > 0;
    }

    // Optimised at once: the whole file may be read before tiered compilation would get to it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Rows(ReadOnlySpan<byte> text, int at, int end)
    {
        var count = 0;
        for (; at < end; count++)
        {
            var stamp = (Head: MemoryMarshal.Read<ulong>(text[at..]), Tail: MemoryMarshal.Read<ushort>(text[(at + 8)..]));
            if (
                text[at + 10] != ','
                || ((stamp.Head != dateBytes.Head || stamp.Tail != dateBytes.Tail || month is null) && !NextDate(text.Slice(at, 10)))
            )
                return false;
            dateBytes = stamp;
            at += 11;
            var (start, hash) = (at, 0UL);
            for (; text[at] > ','; at++)
                hash = BitOperations.RotateLeft(hash, 8) ^ text[at];
            for (; text[at] is >= (byte)' ' and not (byte)','; at++)
                hash = BitOperations.RotateLeft(hash, 8) ^ text[at];
            if (text[at] != ',' || Find(hash, text[start..at++]) is not { } security)
                return false;

            var close = Digits(text, ref at, out closeScale);
            if (close <= 0 || close >= Powers[closeScale] * Ticks.PerUnit)
                return false;
            close *= Powers[Ticks.Decimals - closeScale];
            var volume = hasVolume ? Quantity(text, ref at) : double.NaN;
            var tradedValue = hasTradedValue ? Quantity(text, ref at) : double.NaN;
            Currency? currency = null;
            if (volume < 0 || tradedValue < 0 || (hasCurrency && !NextCurrency(text, ref at, out currency)))
                return false;
            at += text[at] == '\r' ? 1 : 0;
            if (text[at++] != '\n' || !Put(security, close, volume, tradedValue, currency))
                return false;
        }

        delivery.Rows += count;
        return true;
    }

    /// <summary>Writes into the day's arrays where they already have room, and otherwise asks the month to make some.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Put(Security security, long close, double volume, double tradedValue, Currency? currency)
    {
        var slot = month!.SlotOf(security);
        if (
            month[day] is not { } column
            || (uint)slot >= (uint)column.Closes.Length
            || column.Closes[slot] != 0
            || (hasVolume && !(volume > 0 && slot < column.Volumes.Length))
            || (hasTradedValue && !(tradedValue > 0 && slot < column.TradedValues.Length))
            || (hasCurrency && slot >= column.Currencies.Length)
        )
        {
            return Add(security, close, volume, tradedValue, currency);
        }

        column.Closes[slot] = close;
        if (hasVolume)
            column.Volumes[slot] = volume;
        if (hasTradedValue)
            column.TradedValues[slot] = tradedValue;
        if (hasCurrency)
            column.Currencies[slot] = currency;
        return true;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private bool Add(Security security, long close, double volume, double tradedValue, Currency? currency) =>
        month!.TryAdd(
            day,
            security,
            new PriceCell(close, double.IsNaN(volume) ? null : volume, double.IsNaN(tradedValue) ? null : tradedValue, currency)
        );

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private bool NextDate(ReadOnlySpan<byte> text)
    {
        var figure = 0;
        for (var at = 0; at < text.Length; at++)
        {
            if (at is 4 or 7 ? text[at] != '-' : (uint)(text[at] - '0') > 9)
                return false;
            figure = at is 4 or 7 ? figure : (figure * 10) + text[at] - '0';
        }

        var (year, ofYear) = (figure / 10_000, figure / 100 % 100);
        day = figure % 100;
        if (year is < 1900 or > 2200 || ofYear is < 1 or > 12 || day < 1 || (day > 28 && day > DateTime.DaysInMonth(year, ofYear)))
            return false;
        var wanted = new Month((year * 12) + ofYear - 1);
        if (month is null || month.Month.Number != wanted.Number)
            month = delivery.PricesOf(wanted);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool NextCurrency(ReadOnlySpan<byte> text, ref int at, out Currency? currency)
    {
        currency = null;
        if (text[at++] != ',')
            return false;
        if (text[at] < ' ')
            return true;
        var code = text.Slice(at, 3);
        at += 3;
        var (first, second, third) = ((uint)(code[0] - 'A'), (uint)(code[1] - 'A'), (uint)(code[2] - 'A'));
        currency =
            first < 26 && second < 26 && third < 26 ? currencies[(((first * 26) + second) * 26) + third] ??= Parse(code)
            : code.SequenceEqual("GBp"u8) ? currencies[((('G' - 'A') * 26) + 'B' - 'A') * 26 + 'X' - 'A'] ??= Parse(code)
            : Parse(code);
        return currency is not null;

        static Currency? Parse(ReadOnlySpan<byte> code) =>
            Encoding.ASCII.GetString(code) is var word && !Text.Words.IsNoValue(word) && Currency.TryParse(word, out var parsed)
                ? parsed
                : null;
    }

    /// <summary>The hash of an id of up to eight bytes is the id itself, so only longer ones are compared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Security? Find(ulong hash, ReadOnlySpan<byte> id)
    {
        for (var at = Place(hash); entries[at] is { Id: { } known } entry; at = (at + 1) & (entries.Length - 1))
        {
            if (entry.Hash == hash && known.Length == id.Length && (id.Length <= 8 || id.SequenceEqual(known)))
                return entry.Security;
        }

        return Intern(hash, id);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Place(ulong hash) => (int)((hash * 0x9E3779B97F4A7C15) >> 40) & (entries.Length - 1);

    private Security? Intern(ulong hash, ReadOnlySpan<byte> id)
    {
        if (
            id is [] or [(byte)' ' or (byte)'\'' or (byte)'#', ..] or [.., (byte)' ']
            || id.Length > Limits.IdLength
            || !Ascii.IsValid(id)
            || id.Contains((byte)'"')
            || id.Contains((byte)'+')
            || ++entryCount > Limits.Securities
        )
        {
            return null;
        }

        if (entryCount * 2 > entries.Length)
        {
            var old = entries;
            entries = new Entry[old.Length * 4];
            foreach (var entry in old)
            {
                if (entry.Id is not null)
                    Insert(entry);
            }
        }

        var security = Security.Of(Encoding.ASCII.GetString(id));
        Insert(new Entry(hash, id.ToArray(), security));
        return security;
    }

    private void Insert(Entry entry)
    {
        var at = Place(entry.Hash);
        while (entries[at].Id is not null)
            at = (at + 1) & (entries.Length - 1);
        entries[at] = entry;
    }

    private readonly record struct Entry(ulong Hash, byte[]? Id, Security? Security);
}
