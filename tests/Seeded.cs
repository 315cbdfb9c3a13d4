using CsCheck;

namespace ServerlessIndex;

/// <summary>Property checks that try the same cases on every run. The seed of CsCheck's own <c>Sample</c> fixes only the first.</summary>
internal static class Seeded
{
    public static IEnumerable<T> Cases<T>(this Gen<T> cases, int count)
    {
        var random = new PCG(stream: 1, seed: 1);
        for (var round = 0; round < count; round++)
            yield return cases.Generate(random, null, out _);
    }

    public static void ForAll<T>(this Gen<T> cases, Action<T> check, int iter = 100) => Assert.All(cases.Cases(iter), check);

    public static void ForAll<T>(this Gen<T> cases, Func<T, bool> holds, int iter = 100) =>
        cases.ForAll(value => Assert.True(holds(value)), iter);

    public static void ForAll<T1, T2>(this Gen<(T1, T2)> cases, Func<T1, T2, bool> holds, int iter = 100) =>
        cases.ForAll(value => holds(value.Item1, value.Item2), iter);

    public static void ForAll<T1, T2, T3>(this Gen<(T1, T2, T3)> cases, Func<T1, T2, T3, bool> holds, int iter = 100) =>
        cases.ForAll(value => holds(value.Item1, value.Item2, value.Item3), iter);

    public static void ForAll<T1, T2, T3, T4>(this Gen<(T1, T2, T3, T4)> cases, Action<T1, T2, T3, T4> check, int iter = 100) =>
        cases.ForAll(value => check(value.Item1, value.Item2, value.Item3, value.Item4), iter);
}
