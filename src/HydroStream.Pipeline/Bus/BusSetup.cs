using System.Net.Security;
using System.Security.Authentication;
using HydroStream.Configuration;
using HydroStream.Storage;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Pipeline.Bus;

/// <summary>
/// Sets up MassTransit, in memory or on RabbitMQ, with a queue for each stage that this process runs.
/// </summary>
internal static class BusSetup
{
    public static IServiceCollection AddBus(this IServiceCollection services, Settings settings, Role role)
    {
        services.AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            if (settings.Bus is null)
            {
                bus.UsingInMemory((context, memory) => AddQueues(memory, context, role));
                return;
            }
            bus.UsingRabbitMq(
                (context, rabbit) =>
                {
                    var address = new Uri(settings.Bus);
                    rabbit.Host(address, host => ConfigureHost(host, address));
                    AddQueues(rabbit, context, role);
                }
            );
        });
        return services.Configure<MassTransitHostOptions>(options =>
        {
            options.WaitUntilStarted = true;
            options.StopTimeout = TimeSpan.FromSeconds(25);
        });
    }

    private static void AddQueues(IBusFactoryConfigurator bus, IServiceProvider services, Role role)
    {
        var recovery = services.GetRequiredService<StoreRecovery>();
        foreach (var stage in services.GetServices<Stage>().Where(stage => role.HasFlag(stage.Route.Role)))
        {
            bus.ReceiveEndpoint(stage.Route.QueueName, queue => ConfigureQueue(queue, stage, recovery));
        }
    }

    private static void ConfigureQueue(IReceiveEndpointConfigurator queue, Stage stage, StoreRecovery recovery)
    {
        if (queue is IRabbitMqReceiveEndpointConfigurator rabbitQueue)
        {
            rabbitQueue.SetQuorumQueue();
        }

        // Few messages are fetched ahead, so that work goes to whichever process is free.
        queue.PrefetchCount = Environment.ProcessorCount;
        queue.PublishFaults = false;

        // When the store is down the message is not at fault, so it is retried for far longer than after other errors.
        queue.UseMessageRetry(retry =>
        {
            retry.Handle<Exception>(Store.IsTransient);
            retry.Exponential(
                retryLimit: 200,
                minInterval: TimeSpan.FromSeconds(0.2),
                maxInterval: TimeSpan.FromSeconds(5),
                intervalDelta: TimeSpan.FromSeconds(0.5)
            );
        });
        queue.UseMessageRetry(retry =>
        {
            retry.Ignore<Exception>(Store.IsTransient);
            retry.Intervals(TimeSpan.FromSeconds(0.2), TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(3));
        });

        foreach (var eventType in stage.Route.WokenBy)
        {
            var consumerType = typeof(StageConsumer<>).MakeGenericType(eventType);
            var consumer = Activator.CreateInstance(consumerType, stage, recovery);
            queue.Consumer(consumerType, _ => consumer);
        }
    }

    private static void ConfigureHost(IRabbitMqHostConfigurator host, Uri address)
    {
        if (address.UserInfo.Split(':', 2) is [var user, var password])
        {
            host.Username(Uri.UnescapeDataString(user));
            host.Password(Uri.UnescapeDataString(password));
        }
        if (address.Scheme == "amqps")
        {
            // Left alone, MassTransit encrypts on port 5671 only, and takes any certificate made out to any name.
            host.UseSsl(tls =>
            {
                tls.ServerName = address.IdnHost;
                tls.Protocol = SslProtocols.None;
                tls.EnforcePolicyErrors(
                    SslPolicyErrors.RemoteCertificateChainErrors
                        | SslPolicyErrors.RemoteCertificateNameMismatch
                        | SslPolicyErrors.RemoteCertificateNotAvailable
                );
            });
        }
        host.PublisherConfirmation = true;
        host.Heartbeat(TimeSpan.FromSeconds(20));
    }
}
