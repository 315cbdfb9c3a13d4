using System.Buffers;
using System.Buffers.Binary;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Storage.Blobs;

namespace ServerlessIndex.Storage.Market;

/// <summary>
/// A month of prices as bytes: the format version, the month, the ids, and then each day's arrays. Whole numbers take seven bits a
/// byte, and a day's closes are divided by the power of ten that they share, so a close usually takes two or three bytes.
/// </summary>
internal static class PriceCodec
{
    // Doubles are whole numbers, exactly, up to here.
    private const double LargestWhole = 9e15;
    private const int LongestNumber = 10;

    public static byte[] Encode(PriceMonth prices)
    {
        var count = prices.Securities.Count;
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(StoredJson.Format);
        writer.Write7BitEncodedInt(prices.Month.Number);
        writer.Write7BitEncodedInt(count);
        foreach (var security in prices.Securities)
            writer.Write(security.Id);
        for (var day = 1; day <= 31; day++)
        {
            if (prices[day] is not { } column)
                continue;
            writer.Write((byte)day);
            writer.Write(column.Source);
            WriteCloses(writer, Used(column.Closes, count));
            WriteAmounts(writer, Used(column.Volumes, count));
            WriteAmounts(writer, Used(column.TradedValues, count));
            WriteLabels(writer, Used(column.Currencies, count), currency => writer.Write(currency?.Code ?? ""));
            WriteLabels(writer, Used(column.Sources, count), writer.Write);
        }

        writer.Write((byte)0);
        return bytes.ToArray();
    }

    public static PriceMonth Decode(string name, byte[] bytes)
    {
        StoredJson.CheckFormat(name, bytes);
        using var reader = new BinaryReader(new MemoryStream(bytes, 1, bytes.Length - 1));
        var prices = new PriceMonth(new Month(reader.Read7BitEncodedInt()));
        for (var count = reader.Read7BitEncodedInt(); count > 0; count--)
            prices.Claim(Security.Of(reader.ReadString()));
        while (reader.ReadByte() is > 0 and var day)
        {
            prices.Install(
                day,
                new PriceColumn
                {
                    Source = reader.ReadInt64(),
                    Closes = ReadCloses(reader),
                    Volumes = ReadAmounts(reader),
                    TradedValues = ReadAmounts(reader),
                    Currencies = ReadLabels(reader, () => reader.ReadString() is { Length: > 0 } code ? Currency.Of(code) : null),
                    Sources = ReadLabels(reader, reader.ReadInt64),
                }
            );
        }

        return prices;
    }

    private static ReadOnlySpan<T> Used<T>(T[] values, int count) => values.AsSpan(0, Math.Min(values.Length, count));

    private static void WriteCloses(BinaryWriter writer, ReadOnlySpan<long> closes)
    {
        var unit = Ticks.PerUnit;
        foreach (var close in closes)
        {
            while (close % unit != 0)
                unit /= 10;
        }

        writer.Write7BitEncodedInt(closes.Length);
        writer.Write7BitEncodedInt64(unit);
        var (bytes, used) = (ArrayPool<byte>.Shared.Rent(closes.Length * LongestNumber), 0);
        foreach (var close in closes)
            used = Put(close / unit, bytes, used);
        writer.Write(bytes, 0, used);
        ArrayPool<byte>.Shared.Return(bytes);
    }

    private static long[] ReadCloses(BinaryReader reader)
    {
        var (closes, unit) = (new long[reader.Read7BitEncodedInt()], reader.Read7BitEncodedInt64());
        for (var at = 0; at < closes.Length; at++)
            closes[at] = reader.Read7BitEncodedInt64() * unit;
        return closes;
    }

    /// <summary>A whole number is written doubled. Anything else, negative zero included, is a 1 and its eight bytes.</summary>
    private static void WriteAmounts(BinaryWriter writer, ReadOnlySpan<double> amounts)
    {
        writer.Write7BitEncodedInt(amounts.Length);
        var (bytes, used) = (ArrayPool<byte>.Shared.Rent(amounts.Length * LongestNumber), 0);
        foreach (var amount in amounts)
        {
            var whole = !double.IsNegative(amount) && amount < LargestWhole && double.IsInteger(amount);
            used = Put(whole ? (long)amount * 2 : 1, bytes, used);
            if (whole)
                continue;
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(used), amount);
            used += sizeof(double);
        }

        writer.Write(bytes, 0, used);
        ArrayPool<byte>.Shared.Return(bytes);
    }

    /// <summary>As <see cref="BinaryWriter.Write7BitEncodedInt64"/>, without a call for each byte. Returns where the number ends.</summary>
    private static int Put(long number, byte[] bytes, int at)
    {
        var rest = (ulong)number;
        for (; rest > 0x7F; rest >>= 7)
            bytes[at++] = (byte)(rest | 0x80);
        bytes[at] = (byte)rest;
        return at + 1;
    }

    private static double[] ReadAmounts(BinaryReader reader)
    {
        var amounts = new double[reader.Read7BitEncodedInt()];
        for (var at = 0; at < amounts.Length; at++)
            amounts[at] = reader.Read7BitEncodedInt64() is not 1 and var doubled ? doubled / 2 : reader.ReadDouble();
        return amounts;
    }

    /// <summary>Each value is its place among the distinct ones, and is spelt out where it first appears.</summary>
    private static void WriteLabels<T>(BinaryWriter writer, ReadOnlySpan<T> values, Action<T> spell)
    {
        var places = new Dictionary<ValueTuple<T>, int>();
        writer.Write7BitEncodedInt(values.Length);
        foreach (var value in values)
        {
            var isNew = places.TryAdd(new(value), places.Count);
            writer.Write7BitEncodedInt(places[new(value)]);
            if (isNew)
                spell(value);
        }
    }

    private static T[] ReadLabels<T>(BinaryReader reader, Func<T> read)
    {
        var (values, distinct) = (new T[reader.Read7BitEncodedInt()], new List<T>());
        for (var at = 0; at < values.Length; at++)
        {
            var place = reader.Read7BitEncodedInt();
            if (place == distinct.Count)
                distinct.Add(read());
            values[at] = distinct[place];
        }

        return values;
    }
}
