using System.Buffers.Binary;
using System.Buffers.Text;
using System.Runtime.CompilerServices;

namespace ServerlessIndex.Formats.Text;

/// <summary>
/// Decimals as ASCII, several times faster than rounding one and having the framework format it. A large back-test writes a hundred
/// million of them.
/// </summary>
internal static class DecimalText
{
    /// <summary>The room that any number needs: a sign, 29 digits, a dot and 28 decimals.</summary>
    public const int Longest = 59;

    private const uint Octet = 100_000_000;
    private const int Places = 32;

    /// <summary>Returns the count of bytes written. Halves go away from zero.</summary>
    /// <param name="decimals">Null keeps every digit.</param>
    /// <param name="padded">Whether to write exactly that many decimals, and not to drop trailing zeros.</param>
    public static int Write(Span<byte> text, decimal value, int? decimals, bool padded)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(value, bits);
        var (high, low) = ((uint)bits[2], ((ulong)(uint)bits[1] << 32) | (uint)bits[0]);
        if ((bits[2] | bits[3]) == 0 && !padded && Utf8Formatter.TryFormat(low, text, out var written))
            return written;
        Span<byte> digits = stackalloc byte[Places];
        var first = Digits(digits, high, low);
        var point = Places - value.Scale;
        var end = Math.Min(Places, point + (decimals ?? Places));
        if (end < Places && digits[end] >= '5')
        {
            var at = end - 1;
            for (; digits[at] == '9'; at--)
                digits[at] = (byte)'0';
            digits[at]++;
            first = Math.Min(first, at);
        }

        var length = 0;
        if (first < end && decimal.IsNegative(value))
            text[length++] = (byte)'-';
        var whole = digits[Math.Min(first, point - 1)..point];
        whole.CopyTo(text[length..]);
        length += whole.Length;
        while (end > point && digits[end - 1] == '0')
            end--;
        var shown = padded ? decimals.GetValueOrDefault() : end - point;
        if (shown == 0)
            return length;
        text[length++] = (byte)'.';
        digits[point..end].CopyTo(text[length..]);
        for (var at = end - point; at < shown; at++)
            text[length + at] = (byte)'0';
        return length + shown;
    }

    /// <summary>Writes the 96-bit integer behind a decimal with leading zeros, and returns the place of the first other digit.</summary>
    private static int Digits(Span<byte> digits, ulong high, ulong low)
    {
        var at = Places;
        "00000000000000000000000000000000"u8.CopyTo(digits);
        while (high != 0)
        {
            var upper = (high << 32) | (low >> 32);
            var lower = ((upper % Octet) << 32) | (uint)low;
            (high, low) = ((upper / Octet) >> 32, ((upper / Octet) << 32) | (lower / Octet));
            Eight(digits[(at -= 8)..], lower % Octet);
        }

        for (; low != 0; low /= Octet)
            Eight(digits[(at -= 8)..], low % Octet);
        while (at < Places && digits[at] == '0')
            at++;
        return at;
    }

    /// <summary>Splits a number into halves, quarters and digits side by side in one register, dividing by reciprocals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Eight(Span<byte> digits, ulong number)
    {
        var fours = (number / 10_000) | ((number % 10_000) << 32);
        var hundreds = ((fours * 10_486) >> 20) & 0x0000_007F_0000_007F;
        var twos = hundreds | ((fours - (hundreds * 100)) << 16);
        var tens = ((twos * 103) >> 10) & 0x000F_000F_000F_000F;
        BinaryPrimitives.WriteUInt64LittleEndian(digits, tens | ((twos - (tens * 10)) << 8) | 0x3030_3030_3030_3030);
    }
}
