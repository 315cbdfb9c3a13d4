using System.CommandLine;
using System.CommandLine.Parsing;
using System.Runtime.CompilerServices;
using Azure.Identity;
using ServerlessIndex.Cli.Commands;
using ServerlessIndex.Cli.Output;
using ServerlessIndex.Engine;
using ServerlessIndex.Storage;

namespace ServerlessIndex.Cli;

internal static class Exit
{
    public const int Success = 0;

    /// <summary>The data, a definition or a run is at fault.</summary>
    public const int Fault = 1;

    public const int WrongCall = 2;

    public const int Interrupted = 130;
}

/// <summary>The <c>sindex</c> command: finds the subcommand, and turns what goes wrong into a message and an exit code.</summary>
internal static class App
{
    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        var parsed = Root(terminal).Parse(args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (Mistakes(parsed) is { Count: > 0 } mistakes)
        {
            mistakes.ForEach(terminal.Error);
            terminal.Note(
                $"See: sindex {(parsed.CommandResult.Command is RootCommand ? "" : parsed.CommandResult.Command.Name + " ")}--help"
            );
            return Exit.WrongCall;
        }

        try
        {
            var invocation = new InvocationConfiguration
            {
                Output = terminal.Out,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(20),
            };
            return await parsed.InvokeAsync(invocation, cancellation);
        }
        catch (Exception error) when (FaultOf(error) is { } message)
        {
            terminal.Error(message);
            return Exit.Fault;
        }
        catch (OperationCanceledException)
        {
            terminal.Note("Stopped. Nothing is lost: the same command takes up where this one left off.");
            return Exit.Interrupted;
        }
        finally
        {
            await terminal.Out.FlushAsync(CancellationToken.None);
        }
    }

    /// <summary>What to tell the user, or null for what is no known fault.</summary>
    /// <remarks>Never inlined, so that a command that needs no storage loads Azure's assemblies only if it fails.</remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static string? FaultOf(Exception error) =>
        error switch
        {
            AuthenticationFailedException => $"Signing in to Azure failed: {Account.Describe(error)} "
                + "Sign in with \"az login\" or \"azd auth login\", and give the command again.",
            _ when Account.IsOutage(error) =>
                $"Storage failed: {Account.Describe(error)} Check the connection, and give the command again: nothing is lost.",
            IndexException or IOException or UnauthorizedAccessException => error.Message,
            _ => null,
        };

    /// <summary>An empty value is nearly always a script's unset variable.</summary>
    private static List<string> Mistakes(ParseResult parsed) =>
        parsed.Errors.Count > 0
            ? [.. parsed.Errors.Select(error => error.Message)]
            :
            [
                .. from given in parsed.CommandResult.Children
                where given.Tokens.Any(token => token.Value == "")
                select $"{(given as OptionResult)?.Option.Name ?? (given as ArgumentResult)?.Argument.Name} is empty. Give it a value.",
            ];

    private static RootCommand Root(Terminal terminal) =>
        new("Calculates equity indices from vendor files, and publishes their levels.")
        {
            DemoCommands.Demo(terminal),
            DemoCommands.Sample(terminal),
            BacktestCommand.Create(terminal),
            ValidateCommand.Create(terminal),
            InputCommands.Define(terminal),
            InputCommands.Drop(terminal),
            RunCommands.Run(terminal),
            RunCommands.Rebalance(terminal),
            ServeCommand.Create(terminal),
            ReadCommands.Levels(terminal),
            ReadCommands.Status(terminal),
            ReadCommands.Indices(terminal),
            ReadCommands.Schedule(terminal),
            ReadCommands.Constituents(terminal),
            ReadCommands.Explain(terminal),
            ExportCommand.Create(terminal),
            IntradayCommand.Create(terminal),
            ReleaseCommands.Accept(terminal),
            ReleaseCommands.Approve(terminal),
            ReleaseCommands.Restate(terminal),
            ReleaseCommands.Stand(terminal),
            DecisionCommands.Decide(terminal),
            DecisionCommands.List(terminal),
            DecisionCommands.Revoke(terminal),
            AuditCommands.Audit(terminal),
            AuditCommands.Verify(terminal),
            AnalysisCommands.Attribute(terminal),
            AnalysisCommands.Reconcile(terminal),
            AnalysisCommands.Compare(terminal),
        };
}
