using System.Collections.Concurrent;
using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(ServerlessIndex.Web.Tests.Pages.Chromium))]

namespace ServerlessIndex.Web.Tests.Pages;

/// <summary>One installed browser for all the tests that need one.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private const float Patience = 90_000;

    private static readonly string? Program = (
        from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        from name in new[] { "chromium", "chromium-browser", "google-chrome" }
        select Path.Combine(folder, name)
    ).FirstOrDefault(File.Exists);

    private readonly Lazy<Task<(IPlaywright Driver, IBrowser Browser)>> started = new(async () =>
    {
        var driver = await Playwright.CreateAsync();
        Assertions.SetDefaultExpectTimeout(Patience);
        return (driver, await driver.Chromium.LaunchAsync(new() { ExecutablePath = Program }));
    });

    public static void SkipIfMissing() =>
        Assert.SkipWhen(Program is null, "No chromium, chromium-browser or google-chrome is on the PATH.");

    /// <param name="key">Is already signed in with.</param>
    internal async Task<Tab> OpenAsync(Uri address, string? key = null, int width = 1280, ColorScheme colours = ColorScheme.Light)
    {
        var context = await (await started.Value).Browser.NewContextAsync(
            new()
            {
                ViewportSize = new() { Width = width, Height = 800 },
                ColorScheme = colours,
                Locale = "en-US",
            }
        );
        context.SetDefaultTimeout(Patience);
        if (key is not null)
            await context.AddInitScriptAsync($"sessionStorage.setItem('sindex-key', '{key}')");
        var tab = new Tab(await context.NewPageAsync(), address);
        await tab.Page.GotoAsync(address.AbsoluteUri);
        return tab;
    }

    public async ValueTask DisposeAsync()
    {
        if (!started.IsValueCreated)
            return;
        var (driver, browser) = await started.Value;
        await browser.CloseAsync();
        driver.Dispose();
    }
}

/// <summary>A page that fails its test if a script throws, the security policy is broken, or anything is fetched from elsewhere.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> faults = [];

    public Tab(IPage page, Uri home)
    {
        Page = page;
        page.PageError += (_, error) => faults.Enqueue(error);
        page.Dialog += (_, dialog) => faults.Enqueue($"A dialog opened: {dialog.Message}");
        page.Console += (_, message) =>
            Note(message.Type == "error" && !message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal), message.Text);
        page.Request += (_, request) =>
            Note(
                !request.Url.StartsWith(home.GetLeftPart(home.IsFile ? UriPartial.Path : UriPartial.Authority), StringComparison.Ordinal),
                request.Url
            );
    }

    public IPage Page { get; }

    /// <summary>Opens a page of the console, and waits until every part of it has loaded.</summary>
    public async Task GoAsync(string place)
    {
        await Page.Locator("main:not([aria-busy]) h1").WaitForAsync();
        await Page.EvaluateAsync(
            "place => location.hash === place || new Promise(done => { addEventListener('hashchange', () => done()); location.hash = place; })",
            $"#{place}"
        );
        await Assertions.Expect(Page.Locator("[aria-busy]")).ToHaveCountAsync(0);
    }

    public ILocator Button(string name, string within = "body") =>
        Page.Locator(within).GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Card(string title) =>
        Page.Locator(".card", new() { Has = Page.GetByRole(AriaRole.Heading, new() { Name = title, Exact = true }) });

    public Task SeesAsync(string text, string within = "main") => Assertions.Expect(Page.Locator(within)).ToContainTextAsync(text);

    /// <summary>Presses a button that asks for a name and a reason, and gives them.</summary>
    public async Task DecideAsync(string verb, Func<Task>? meanwhile = null)
    {
        await Button(verb).ClickAsync();
        await Page.GetByLabel("Your name").FillAsync("committee");
        await Page.GetByLabel("Reason").FillAsync("Checked");
        await (meanwhile?.Invoke() ?? Task.CompletedTask);
        await Button(verb, "dialog").ClickAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await Page.Context.CloseAsync();
        Assert.Empty(faults);
    }

    private void Note(bool wrong, string what)
    {
        if (wrong)
            faults.Enqueue(what);
    }
}
