using System.Threading.RateLimiting;
using HydroStream.Configuration;
using HydroStream.Forecasting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Api;

/// <summary>The HTTP side of the service.</summary>
internal static class WebServer
{
    private const int LargestRequestBytes = 4 << 20,
        UsualRequestsPerMinute = 1200;

    public static WebApplicationBuilder CreateBuilder(string urls, Settings settings)
    {
        var gate = new Gate(urls, settings);
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder
            .WebHost.UseKestrelCore()
            .UseUrls(urls)
            .ConfigureKestrel(server =>
                (server.Limits.MaxRequestBodySize, server.AddServerHeader) = (LargestRequestBytes, false)
            );
        builder
            .Services.AddSingleton(gate)
            .AddSingleton<Changes>()
            .AddRouting()
            .AddProblemDetails()
            .AddApiDocument()
            .ConfigureHttpJsonOptions(json => ApiJson.Configure(json.SerializerOptions));
        var perMinute = settings.Access.RequestsPerMinute ?? (gate.IsLocal ? int.MaxValue : UsualRequestsPerMinute);
        builder.Services.AddRateLimiter(limiter =>
        {
            limiter.GlobalLimiter = PartitionedRateLimiter.Create(
                (HttpContext context) =>
                    RateLimitPartition.GetFixedWindowLimiter($"{context.Connection.RemoteIpAddress}", _ =>
                        new() { PermitLimit = perMinute, Window = TimeSpan.FromMinutes(1) }
                    )
            );
            limiter.OnRejected = (rejected, _) =>
            {
                rejected.HttpContext.Response.Headers.RetryAfter = "60";
                return new(
                    Refuse(
                        rejected.HttpContext,
                        StatusCodes.Status429TooManyRequests,
                        $"More than {perMinute} requests in a minute. Wait, or raise `requests_per_minute`."
                    )
                );
            };
        });
        return builder;
    }

    public static WebApplication MapRoutes(this WebApplication app, bool healthOnly)
    {
        app.UseStatusCodePages();
        app.Use(ExplainRefusals);
        app.UseRouting();
        app.UseRateLimiter();
        app.Use(app.Services.GetRequiredService<Gate>().Admit);
        app.MapStatus();
        if (healthOnly)
        {
            return app;
        }
        app.MapOpenApi("/api/{documentName}/openapi.json").WithMetadata(Admission.Anyone);
        var api = app.MapGroup("/api/v1");
        api.MapReports();
        api.MapViews();
        api.MapPush().WithMetadata(Admission.Pusher);
        app.MapPage();
        return app;
    }

    public static Task Refuse(HttpContext context, int status, string why) =>
        Results.Problem(why, statusCode: status).ExecuteAsync(context);

    private static async Task ExplainRefusals(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (InputException error) when (!context.Response.HasStarted)
        {
            await Refuse(
                context,
                error is NotFoundException ? StatusCodes.Status404NotFound : StatusCodes.Status400BadRequest,
                error.Message
            );
        }
        catch (Exception error) when (Storage.Store.IsTransient(error) && !context.Response.HasStarted)
        {
            await Refuse(
                context,
                StatusCodes.Status503ServiceUnavailable,
                "The store does not answer. Try again shortly."
            );
        }
        catch (BadHttpRequestException error) when (!context.Response.HasStarted)
        {
            await Refuse(context, error.StatusCode, error.Message);
        }
    }
}
