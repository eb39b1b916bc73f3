using System.Collections.Concurrent;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace HydroStream.Tests.Support;

public enum Fault
{
    None,
    NotFound,
    TooManyRequests,
    ServerError,
    Timeout,
    EmptyReply,
    TruncatedBody,
    BrokenConnection,
    IgnoresRange,
}

internal sealed record Asked(string Path, IQueryCollection Query, Dictionary<string, string> Headers, byte[] Bytes)
{
    public string Body => Encoding.UTF8.GetString(Bytes);

    public string this[string name] => Query[name].ToString();
}

/// <summary>An outside service on loopback: it answers from a function, honours Range, and fails on demand.</summary>
internal sealed class FakeProvider : IAsyncDisposable
{
    private readonly WebApplication _app;
    private readonly Func<Asked, byte[]?> _answer;

    /// <param name="answer">The body for a request; null for 404.</param>
    public FakeProvider(Func<Asked, byte[]?> answer)
    {
        _answer = answer;
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore();
        _app = builder.Build();
        _app.Run(Serve);
        _app.StartAsync().GetAwaiter().GetResult();
    }

    public string Url => _app.Urls.Single();

    public ConcurrentQueue<Asked> Requests { get; } = new();

    public Func<Asked, Fault> Faults { get; set; } = _ => Fault.None;

    /// <summary>Gives Minutely, Hourly or Daily to refuse a request as Open-Meteo does, with no Retry-After.</summary>
    public Func<Asked, string?> UsedUpQuota { get; set; } = _ => null;

    /// <summary>A status to answer a request with, and no body; null to answer as usual.</summary>
    public Func<Asked, int?> Status { get; set; } = _ => null;

    /// <summary>
    /// A reason to refuse a request with, as Open-Meteo does with status 400; null to answer as usual.
    /// </summary>
    public Func<Asked, string?> Refusal { get; set; } = _ => null;

    public string RetryAfter { get; set; } = "0";

    public static byte[] Text(string text) => Encoding.UTF8.GetBytes(text);

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    private async Task Serve(HttpContext context)
    {
        var (request, reply) = (context.Request, context.Response);
        using var received = new MemoryStream();
        await request.Body.CopyToAsync(received);
        var asked = new Asked(
            request.Path,
            request.Query,
            request.Headers.ToDictionary(h => h.Key, h => h.Value.ToString(), StringComparer.OrdinalIgnoreCase),
            received.ToArray()
        );
        Requests.Enqueue(asked);
        if (UsedUpQuota(asked) is { } quota)
        {
            reply.StatusCode = 429;
            await reply.WriteAsync($$"""{"error":true,"reason":"{{quota}} API request limit exceeded. Try later."}""");
            return;
        }
        if (Refusal(asked) is { } reason)
        {
            reply.StatusCode = 400;
            await reply.WriteAsync($$"""{"error":true,"reason":"{{reason}}"}""");
            return;
        }
        if (Status(asked) is { } status)
        {
            reply.StatusCode = status;
            return;
        }
        var (fault, body) = (Faults(asked), _answer(asked));
        if (fault is Fault.TooManyRequests or Fault.ServerError || fault == Fault.NotFound || body is null)
        {
            reply.StatusCode = fault switch
            {
                Fault.TooManyRequests => 429,
                Fault.ServerError => 500,
                _ => 404,
            };
            reply.Headers.RetryAfter = RetryAfter;
            await reply.WriteAsync($$"""{"error":true,"reason":"refused {{request.QueryString}}"}""");
            return;
        }
        if (fault == Fault.Timeout)
        {
            await Task.Delay(Timeout.Infinite, context.RequestAborted);
        }
        if (
            fault != Fault.IgnoresRange
            && request.GetTypedHeaders().Range?.Ranges.Single() is { From: { } first } range
        )
        {
            var last = range.To ?? body.Length - 1;
            (reply.StatusCode, reply.Headers.ContentRange, body) = (
                206,
                $"bytes {first}-{last}/{body.Length}",
                body[(int)first..(int)(last + 1)]
            );
        }
        reply.ContentLength = fault == Fault.BrokenConnection ? body.Length : null;
        await reply.Body.WriteAsync(
            fault switch
            {
                Fault.EmptyReply => [],
                Fault.TruncatedBody or Fault.BrokenConnection => body[..(body.Length / 3)],
                _ => body,
            }
        );
    }
}
