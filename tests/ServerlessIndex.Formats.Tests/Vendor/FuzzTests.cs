using System.Globalization;
using CsCheck;
using ServerlessIndex.Formats.Vendor;
using ServerlessIndex.Formats.Vendor.Feeds;
using static ServerlessIndex.Formats.Tests.Vendor.Files;

namespace ServerlessIndex.Formats.Tests.Vendor;

/// <summary>Seeded, so a failure repeats. SINDEX_FUZZ_ROUNDS makes the run longer.</summary>
public class FuzzTests
{
    private static readonly int Rounds = int.Parse(
        Environment.GetEnvironmentVariable("SINDEX_FUZZ_ROUNDS") ?? "100",
        CultureInfo.InvariantCulture
    );

    private static readonly byte[][] Splinters =
    [
        .. new[]
        {
            ",",
            ";",
            "\t",
            "|",
            "\"",
            "\n",
            "\r",
            ".",
            "-",
            ":",
            "/",
            "%",
            " ",
            "0",
            "9",
            "e28",
            "NA",
            "99999999999999999999",
            "0.0000000000000000001",
            "{",
            "[",
            "]",
            "'",
            "#",
            "=",
            "é",
            "Total",
        }.Select(Bytes),
    ];

    [Fact]
    public void Damaged_text_is_read_or_refused_by_a_check_of_our_own()
    {
        var seeds = FeedTests
            .CleanFeeds.Select(feed => (Path: $"{feed.Key}.csv", Text: feed.Value))
            .Concat(LayoutTests.Layouts.Select(row => (row.Data.Item1, row.Data.Item2)))
            .Concat(ContainerTests.Json.Select(row => ("prices.json", row.Data)));
        var random = new Random(1);
        foreach (var (path, text) in seeds)
        {
            for (var round = 0; round < Rounds; round++)
            {
                var bytes = Damage(Bytes(text), random);
                if (Attempt(path, bytes) is { Fault: { } fault })
                    Assert.Fail($"{path}: {System.Text.Encoding.UTF8.GetString(bytes)}\n{fault}");
            }
        }
    }

    [Fact]
    public void A_damaged_container_is_read_or_refused()
    {
        var random = new Random(2);
        var prices = Bytes(FeedTests.CleanFeeds["prices"]);
        foreach (
            var whole in new[]
            {
                Sample("book.xls"),
                Sample("book.xlsx"),
                Sample("tokyo.parquet"),
                Gzip(prices),
                Zip(("prices.csv", prices)),
            }
        )
        {
            for (var round = 0; round < Rounds; round++)
            {
                var bytes = whole.ToArray();
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
                Attempt("delivery", round % 4 == 0 ? Damage(bytes, random) : bytes);
            }
        }
    }

    [Fact]
    public void A_damaged_profile_is_used_or_refused()
    {
        var random = new Random(3);
        var whole = Bytes(
            "path: '*.csv'\nfeed: prices\ncolumns: { close: [close, last] }\nscale: { close: 0.01 }\ndateFormat: yyyy-MM-dd\nfromPath: { currency: '(usd)' }\nwhere: { currency: [USD] }\n"
        );
        for (var round = 0; round < Rounds * 5; round++)
        {
            var profile = System.Text.Encoding.UTF8.GetString(Damage(whole, random));
            Assert.Null(Attempt("prices-usd.csv", Bytes(FeedTests.CleanFeeds["prices"]), profile)?.Fault);
        }
    }

    [Fact]
    public void Whatever_the_fast_path_takes_the_general_reader_reads_alike()
    {
        var random = new Random(4);
        var whole = Bytes(
            "date,security,close,volume,traded_value,currency\n2024-02-29,A B,1234.56,15,0.5,HKD\r\n2024-03-07,US0000000001,12.125,0,,\n2024-03-07,A B,7,,3,GBp\n"
        );
        var taken = 0;
        for (var round = 0; round < Rounds * 50; round++)
        {
            var bytes = Damage(whole, random);
            if (CleanPrices.TryRead(File("prices.csv", bytes), IdentifierMap.Empty) is not { } fast)
                continue;
            taken++;
            Assert.Equal(Read("prices.csv", bytes, "path: prices.csv").Clean(), fast.Clean());
        }

        Assert.True(taken > Rounds);
    }

    [Fact]
    public void Row_order_and_repeats_do_not_matter_across_many_buffers() =>
        Gen.Select(Gen.Int[0, 400], Gen.Int[0, 700], Gen.Long[1, 999_999_999_999])
            .Array[1, 8000]
            .ForAll(
                cells =>
                {
                    var rows = cells
                        .DistinctBy(cell => (cell.Item1, cell.Item2))
                        .Select(cell =>
                            FormattableString.Invariant(
                                $"{new DateOnly(2023, 1, 1).AddDays(cell.Item1):O},S{cell.Item2:000},{cell.Item3 / 10_000m:0.####}\n"
                            )
                        )
                        .ToList();
                    var (text, expected) = (
                        string.Concat(rows.Concat(rows.Take(50))),
                        "date,security,close\n" + string.Concat(rows.Order(StringComparer.Ordinal))
                    );
                    Assert.Equal(
                        expected,
                        CleanPrices.TryRead(File("prices.csv", Bytes("date,security,close\n" + text)), IdentifierMap.Empty)!.Clean()
                    );
                    var quoted = text.Replace(",", "\",\"", StringComparison.Ordinal).Replace("\n", "\"\r\n\"", StringComparison.Ordinal);
                    Assert.Equal(expected, Read("prices.csv", $"Date,Security,Close\r\n\"{quoted[..^1]}").Clean());
                },
                iter: 10
            );

    private static FileRefusedException? Attempt(string path, byte[] bytes, string? profile = null)
    {
        try
        {
            Read(path, bytes, profile).Clean();
            return null;
        }
        catch (FileRefusedException refusal)
        {
            return refusal;
        }
    }

    private static byte[] Damage(byte[] bytes, Random random)
    {
        for (var cuts = random.Next(1, 4); cuts > 0 && bytes.Length > 0; cuts--)
        {
            var at = random.Next(bytes.Length);
            var end = Math.Min(bytes.Length, at + random.Next(random.Next(2) == 0 ? 2 : 12));
            bytes = random.Next(12) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], (byte)random.Next(256), .. bytes[end..]],
                2 => [.. bytes[..end], .. bytes[at..]],
                3 or 4 => [.. bytes[..at], .. bytes[end..]],
                _ => [.. bytes[..at], .. Splinters[random.Next(Splinters.Length)], .. bytes[end..]],
            };
        }

        return bytes;
    }
}
