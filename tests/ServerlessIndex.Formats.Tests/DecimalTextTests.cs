using System.Text;
using CsCheck;
using ServerlessIndex.Engine;
using ServerlessIndex.Formats.Text;

namespace ServerlessIndex.Formats.Tests;

public class DecimalTextTests
{
    // Runs of nines and halves are where a carry goes wrong.
    private static readonly Gen<decimal> Numbers = Gen.Select(
        Gen.OneOf(
            Gen.Char["0123456789"].Array[1, 28],
            Gen.Char["9950"].Array[1, 28],
            Gen.Const("79228162514264337593543950335".ToCharArray())
        ),
        Gen.Int[0, 28],
        Gen.Bool,
        (digits, scale, negative) =>
            decimal.GetBits(decimal.Parse(digits, provider: null)) is [var low, var middle, var high, _]
                ? new decimal(low, middle, high, negative, (byte)scale)
                : 0m
    );

    [Fact]
    public void A_number_is_written_as_the_framework_would_round_and_format_it() =>
        Gen.Select(Numbers, Gen.Int[0, 28])
            .Sample(
                (value, decimals) =>
                {
                    Assert.Equal(value.Fixed(decimals), Written(value, decimals, padded: true));
                    Assert.Equal(value.Rounded(decimals).Plain(), Written(value, decimals, padded: false));
                    Assert.Equal(value.Plain(), Written(value, null, padded: false));
                },
                seed: "0N0XIzNsQ0O2",
                iter: 50_000
            );

    [Fact]
    public void Rows_run_on_over_pages_and_text_stays_text()
    {
        var (rows, file) = (new CsvBuffer(), new MemoryStream());
        var cells = CsvBuffer.Prepare("=1+1", "a \"b\", é", null);
        for (var row = 0; row < 10_000; row++)
            rows.Cells(cells).Fixed(row, 1).Number(null).EndRow();
        rows.MoveTo(file);
        Assert.Equal(
            string.Concat(Enumerable.Range(0, 10_000).Select(row => $"'=1+1,\"a \"\"b\"\", é\",,{row}.0,\n")),
            Encoding.UTF8.GetString(file.ToArray())
        );
    }

    private static string Written(decimal value, int? decimals, bool padded)
    {
        var text = new byte[DecimalText.Longest];
        return Encoding.ASCII.GetString(text, 0, DecimalText.Write(text, value, decimals, padded));
    }
}
