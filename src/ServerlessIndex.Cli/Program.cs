using ServerlessIndex.Cli;
using ServerlessIndex.Cli.Output;

using var terminal = Terminal.OfProcess();
return await App.RunAsync(args, terminal);
