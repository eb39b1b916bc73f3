using System.Threading.RateLimiting;
using HydroStream.Configuration;
using HydroStream.Forecasting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Api;

/// <summary>The HTTP side of the service.</summary>
internal static class WebServer
{
    private const int LargestRequestBytes = 4 * 1024 * 1024;
    private const int DefaultRequestsPerMinute = 1200;

    public static WebApplicationBuilder CreateBuilder(string urls, Settings settings)
    {
        AccessControl.RequireProtection(urls, settings);
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder
            .WebHost.UseKestrelCore()
            .UseUrls(urls)
            .ConfigureKestrel(server =>
            {
                server.Limits.MaxRequestBodySize = LargestRequestBytes;
                server.AddServerHeader = false;
            });
        builder
            .Services.AddSingleton(provider => new AccessControl(urls, provider.GetRequiredService<LiveSettings>()))
            .AddSingleton<ChangeNotifier>()
            .AddRouting()
            .AddProblemDetails()
            .AddApiDocument()
            .ConfigureHttpJsonOptions(json => ApiJson.Configure(json.SerializerOptions));
        builder.Services.AddRateLimiter(LimitEachClient);
        return builder;
    }

    public static WebApplication MapRoutes(this WebApplication app, bool healthOnly)
    {
        app.UseStatusCodePages();
        app.Use(WriteErrorsAsProblems);
        app.UseRouting();
        app.UseRateLimiter();
        app.Use(app.Services.GetRequiredService<AccessControl>().Authorize);
        app.MapStatus();
        if (healthOnly)
        {
            return app;
        }
        app.MapOpenApi("/api/{documentName}/openapi.json").WithMetadata(AccessPolicy.Anonymous);
        var api = app.MapGroup("/api/v1");
        api.MapReports();
        api.MapViews();
        api.MapPush().WithMetadata(AccessPolicy.Push);
        app.MapPage();
        return app;
    }

    public static Task WriteProblem(HttpContext context, int status, string detail) =>
        Results.Problem(detail, statusCode: status).ExecuteAsync(context);

    private static int RequestsPerMinute(HttpContext context)
    {
        var services = context.RequestServices;
        var defaultLimit = services.GetRequiredService<AccessControl>().IsLocal
            ? int.MaxValue
            : DefaultRequestsPerMinute;
        return services.GetRequiredService<Settings>().Access.RequestsPerMinute ?? defaultLimit;
    }

    private static void LimitEachClient(RateLimiterOptions limiter)
    {
        // The limit is part of the key, so that an edited limit starts a new count.
        limiter.GlobalLimiter = PartitionedRateLimiter.Create(
            (HttpContext context) =>
                RateLimitPartition.GetFixedWindowLimiter(
                    $"{context.Connection.RemoteIpAddress} {RequestsPerMinute(context)}",
                    _ => new FixedWindowRateLimiterOptions
                    {
                        PermitLimit = RequestsPerMinute(context),
                        Window = TimeSpan.FromMinutes(1),
                    }
                )
        );
        limiter.OnRejected = async (rejected, _) =>
        {
            var requestsPerMinute = RequestsPerMinute(rejected.HttpContext);
            rejected.HttpContext.Response.Headers.RetryAfter = "60";
            await WriteProblem(
                rejected.HttpContext,
                StatusCodes.Status429TooManyRequests,
                $"More than {requestsPerMinute} requests in a minute. Wait, or raise `requests_per_minute`."
            );
        };
    }

    private static async Task WriteErrorsAsProblems(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (InputException error) when (!context.Response.HasStarted)
        {
            await WriteProblem(
                context,
                error is NotFoundException ? StatusCodes.Status404NotFound : StatusCodes.Status400BadRequest,
                error.Message
            );
        }
        catch (Exception error) when (Storage.Store.IsTransient(error) && !context.Response.HasStarted)
        {
            await WriteProblem(
                context,
                StatusCodes.Status503ServiceUnavailable,
                Storage.Store.IsUnwritable(error)
                    ? "The store is full or cannot be written; the service's log says why. Try again later."
                    : "The store does not answer. Try again shortly."
            );
        }
        catch (BadHttpRequestException error) when (!context.Response.HasStarted)
        {
            await WriteProblem(context, error.StatusCode, error.Message);
        }
    }
}
