using System.Reflection;
using System.Xml.Linq;
using ServerlessIndex.Engine;

namespace ServerlessIndex.Formats.Tests;

public sealed class LibraryTests : IDisposable
{
    private static readonly Assembly[] Packed = [typeof(IndexException).Assembly, typeof(Backtest).Assembly];
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("sindex-library-");

    public void Dispose() => folder.Delete(recursive: true);

    /// <summary>Users compile against these. Add to the list freely; changing a line breaks them.</summary>
    [Fact]
    public void The_public_api_is_what_was_promised() =>
        Assert.Equal(
            """
            ServerlessIndex.Backtest
              static IReadOnlyDictionary<String, IndexResult> Run(IndexSet indices, VendorData data, Nullable<DateOnly> to = default, CancellationToken cancellation = default)
            ServerlessIndex.BasketLine
              DateOnly get_EffectiveDate()
              Decimal get_IndexShares()
              Decimal get_TargetWeight()
              Decimal get_Weight()
              String get_Security()
            ServerlessIndex.Engine.IndexException
              .ctor(String message)
            ServerlessIndex.IndexLevel
              DateOnly get_Date()
              Decimal get_Level()
              Nullable<Decimal> get_Divisor()
              String get_Currency()
              String get_Return()
            ServerlessIndex.IndexResult
              IReadOnlyList<BasketLine> get_Baskets()
              IReadOnlyList<IndexLevel> get_Levels()
              IReadOnlyList<String> get_Doubts()
              IReadOnlyList<String> get_Notes()
              String get_Id()
            ServerlessIndex.IndexSet
              IReadOnlyList<String> get_Ids()
              static IReadOnlyList<String> get_BuiltInIds()
              static IndexSet Load(IEnumerable<String> idsOrPaths, Nullable<DateOnly> baseDate = default)
            ServerlessIndex.VendorData
              IReadOnlyList<String> get_Warnings()
              static VendorData Load(String folder)
            """.ReplaceLineEndings("\n"),
            string.Join(
                '\n',
                Types()
                    .SelectMany(type =>
                        Members(type)
                            .Where(member => member is not PropertyInfo)
                            .Select(Describe)
                            .Order(StringComparer.Ordinal)
                            .Prepend(type.FullName)
                    )
            )
        );

    [Fact]
    public void All_of_it_is_documented()
    {
        var documented = Packed
            .SelectMany(assembly => XDocument.Load(Path.ChangeExtension(assembly.Location, ".xml")).Descendants("member"))
            .Select(member => member.Attribute("name")!.Value[2..].Split('(')[0])
            .ToHashSet();

        Assert.Empty(
            Types()
                .SelectMany(type =>
                    Members(type)
                        .Where(member => member is not MethodInfo { IsSpecialName: true })
                        .Select(member => $"{type.FullName}.{member.Name.Replace('.', '#')}")
                        .Prepend(type.FullName!)
                )
                .Except(documented)
        );
    }

    [Fact]
    public void It_backtests_a_folder_and_tells_what_it_doubts()
    {
        var (indices, data) = Load("2024-03-01,B,50\n2024-03-04,A,53\n2024-03-04,B,50\n2024-03-05,A,53\n2024-03-05,B,5000");

        var result = Backtest.Run(indices, data, cancellation: TestContext.Current.CancellationToken)["duo"];

        Assert.Equal([(1, 100m), (4, 103m), (5, 5053m)], result.Levels.Select(level => (level.Date.Day, level.Level)));
        Assert.Equal(("USD", "PR", 10m), (result.Levels[0].Currency, result.Levels[0].Return, result.Levels[0].Divisor));
        Assert.Equal([("A", 0.5m, 10m), ("B", 0.5m, 10m)], result.Baskets.Select(line => (line.Security, line.Weight, line.IndexShares)));
        Assert.StartsWith("2024-03-05: B closed at 5000", Assert.Single(result.Doubts), StringComparison.Ordinal);
        Assert.Empty(Backtest.Run(indices, data, new DateOnly(2024, 3, 4), TestContext.Current.CancellationToken)["duo"].Doubts);
    }

    [Fact]
    public void What_is_wrong_is_thrown_and_never_a_short_result()
    {
        var (indices, data) = Load("2024-03-04,A,50");

        Assert.StartsWith(
            "duo: B ",
            Assert
                .ThrowsAny<IndexException>(() => Backtest.Run(indices, data, cancellation: TestContext.Current.CancellationToken))
                .Message,
            StringComparison.Ordinal
        );
        Assert.Contains("line 3", Assert.ThrowsAny<IndexException>(() => Load("2024-03-01,B,fifty")).Message, StringComparison.Ordinal);
        Assert.ThrowsAny<IndexException>(() => IndexSet.Load(["no-such-index"]));
    }

    private static IEnumerable<Type> Types() =>
        Packed.SelectMany(assembly => assembly.GetExportedTypes()).OrderBy(type => type.FullName, StringComparer.Ordinal);

    private static MemberInfo[] Members(Type type) =>
        type.GetMembers(BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly);

    private static string Describe(MemberInfo member) =>
        member is not MethodBase method
            ? $"  {member}"
            : $"  {(method.IsStatic ? "static " : "")}{(method is MethodInfo named ? Name(named.ReturnType) + " " : "")}{method.Name}"
                + $"({string.Join(", ", method.GetParameters().Select(one => $"{Name(one.ParameterType)} {one.Name}{(one.IsOptional ? " = default" : "")}"))})";

    private static string Name(Type type) =>
        type.IsGenericType ? $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GenericTypeArguments.Select(Name))}>" : type.Name;

    private (IndexSet, VendorData) Load(string prices)
    {
        var (definition, data) = (Path.Combine(folder.FullName, "duo.yaml"), folder.CreateSubdirectory("data").FullName);
        File.WriteAllText(definition, "id: duo\nbase: { date: 2024-03-01, value: 100 }\ncomposition: supplied\n");
        File.WriteAllText(Path.Combine(data, "compositions.csv"), "date,index,security,shares\n2024-03-01,duo,A,10\n2024-03-01,duo,B,10\n");
        File.WriteAllText(Path.Combine(data, "prices.csv"), $"date,security,close\n2024-03-01,A,50\n{prices}\n");
        return (IndexSet.Load([definition]), VendorData.Load(data));
    }
}
