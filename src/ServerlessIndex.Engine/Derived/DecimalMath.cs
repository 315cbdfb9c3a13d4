namespace ServerlessIndex.Engine.Derived;

/// <summary>Logarithms and roots in decimals. Those of <see cref="Math"/> may differ in the last bit from one machine to another.</summary>
internal static class DecimalMath
{
    private const decimal LogOfTwo = 0.6931471805599453094172321215m;

    /// <summary>The natural logarithm of a positive number, as twice the inverse hyperbolic tangent of (x − 1) ÷ (x + 1).</summary>
    public static decimal Log(decimal x)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(x);
        var halvings = 0;
        while (x is > 1.5m or < 0.75m)
            (x, halvings) = x > 1m ? (x / 2m, halvings + 1) : (x * 2m, halvings - 1);
        var z = (x - 1m) / (x + 1m);
        var sum = 0m;
        for (var (power, odd) = (z, 1); power != 0m; (power, odd) = (power * z * z, odd + 2))
            sum += power / odd;
        return (2m * sum) + (halvings * LogOfTwo);
    }

    /// <summary>Newton's method doubles the 15 digits that a double gives. Its square root, unlike its logarithm, is the same everywhere.</summary>
    public static decimal Sqrt(decimal x)
    {
        var root = (decimal)Math.Sqrt((double)x);
        for (var step = 0; step < 2 && root != 0m; step++)
            root = (root + (x / root)) / 2m;
        return root;
    }
}
