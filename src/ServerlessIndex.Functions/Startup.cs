using Azure.Core.Serialization;
using Azure.Monitor.OpenTelemetry.Exporter;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Azure.Functions.Worker.OpenTelemetry;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using ServerlessIndex.Pipeline;
using ServerlessIndex.Pipeline.Intraday;
using ServerlessIndex.Pipeline.Orchestrations;
using ServerlessIndex.Storage;
using ServerlessIndex.Web;

namespace ServerlessIndex.Functions;

internal static class Startup
{
    public static IServiceCollection AddPipeline(this IServiceCollection services, AppSettings settings)
    {
        // The Durable Task extension writes its messages with the worker's serializer.
        services.Configure<WorkerOptions>(options => options.Serializer = new JsonObjectSerializer(Registry.Json));

        // Each route has its own limit on a body.
        services.Configure<KestrelServerOptions>(options => options.Limits.MaxRequestBodySize = null);
        services.AddSingleton(provider => new Services(
            new Store(settings.Account()),
            TimeProvider.System,
            provider.GetRequiredService<ILoggerFactory>().CreateLogger(Telemetry.Name)
        ));
        services.AddSingleton(settings).AddSingleton<DurableOrchestrations>().AddSingleton<Valuer>();
        services.AddSingleton(provider => new WebApp(
            provider.GetRequiredService<Services>(),
            provider.GetRequiredService<DurableOrchestrations>(),
            settings.Access()
        ));
        if (settings.Insights is { } connection)
            Export(services, connection, settings);
        return services;
    }

    private static void Export(IServiceCollection services, string connection, AppSettings settings) =>
        services
            .AddOpenTelemetry()
            .WithTracing(tracing => tracing.AddSource(Telemetry.Name))
            .WithMetrics(metrics => metrics.AddMeter(Telemetry.Name))
            .UseFunctionsWorkerDefaults()
            .UseAzureMonitorExporter(options =>
            {
                (options.ConnectionString, options.Credential) = (connection, settings.InsightsCredential());

                // The alerts look for single log lines, which must not be dropped along with a trace that was not sampled.
                options.EnableTraceBasedLogsSampler = false;
            });
}
