using System.Text.Json.Nodes;
using HydroStream.Configuration;
using HydroStream.Feeds.Http;
using InfluxDB.Client;
using InfluxDB.Client.Api.Domain;

namespace HydroStream.Pipeline.Projection;

/// <summary>The server, through the two endpoints that versions 1 and 2 share.</summary>
internal sealed class InfluxConnection : IDisposable
{
    private const int PointsPerWrite = 5000;

    private readonly InfluxSettings _settings;
    private readonly HttpClient _http;
    private readonly InfluxDBClient _client;

    public InfluxConnection(InfluxSettings settings)
    {
        _settings = settings;
        _http = new(new SharedEndpoints(settings))
        {
            BaseAddress = new($"{settings.Url.AbsoluteUri.TrimEnd('/')}/"),
            Timeout = TimeSpan.FromSeconds(30),
        };
        _client = new(
            new InfluxDBClientOptions(_http.BaseAddress.AbsoluteUri)
            {
                Bucket = settings.Bucket,
                Org = settings.Org,
                HttpClient = _http,
            }
        );
    }

    /// <summary>As a string in InfluxQL.</summary>
    public static string Quoted(string tag) => $"'{Tag(tag).Replace("'", "\\'")}'";

    /// <summary>The line protocol cannot escape a backslash in a tag.</summary>
    public static string Tag(string id) => id.Replace('\\', '∖');

    public void Write(IEnumerable<string> lines)
    {
        foreach (var batch in lines.Chunk(PointsPerWrite))
        {
            Ask(() => _client.GetWriteApiAsync().WriteRecordsAsync(batch, WritePrecision.S));
        }
    }

    /// <returns>For each statement its rows, by column and without empty cells. Times are seconds since 1970.</returns>
    public List<List<Dictionary<string, JsonNode>>> Execute(IEnumerable<string> statements)
    {
        var tables = new List<List<Dictionary<string, JsonNode>>>();
        foreach (var batch in statements.Chunk(50))
        {
            Ask(async () =>
            {
                using var reply = await Post(string.Join(';', batch));

                // A failed statement can come with status 200.
                var results = JsonNode
                    .Parse(await reply.EnsureSuccessStatusCode().Content.ReadAsStringAsync())
                    ?["results"]?.AsArray()
                    ?? [];
                if (
                    results.Select(result => result?["error"]).FirstOrDefault(error => error is not null) is { } refusal
                )
                {
                    throw new HttpRequestException($"{refusal}");
                }
                tables.AddRange(
                    batch.Select((_, i) => Rows(results.FirstOrDefault(result => (int?)result?["statement_id"] == i)))
                );
            });
        }
        return tables;
    }

    /// <summary>Version 2 refuses this, and has its bucket from its own set-up; any real trouble shows at the first write.</summary>
    public void CreateDatabase() =>
        Ask(async () =>
            (
                await Post($"CREATE DATABASE \"{_settings.Bucket.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"")
            ).Dispose()
        );

    public void Dispose()
    {
        _client.Dispose();
        _http.Dispose();
    }

    private static List<Dictionary<string, JsonNode>> Rows(JsonNode? result) =>
        [
            .. from series in result?["series"]?.AsArray() ?? []
            let columns = series?["columns"]?.AsArray() ?? []
            from row in series?["values"]?.AsArray() ?? []
            select Enumerable
                .Range(0, columns.Count)
                .Where(i => row?[i] is not null)
                .ToDictionary(i => $"{columns[i]}", i => row?[i] ?? ""),
        ];

    private async Task<HttpResponseMessage> Post(string query)
    {
        using var form = new FormUrlEncodedContent([new("q", query)]);
        return await _http.PostAsync($"query?epoch=s&db={Uri.EscapeDataString(_settings.Bucket)}", form);
    }

    private void Ask(Func<Task> request)
    {
        try
        {
            request().GetAwaiter().GetResult();
        }
        catch (Exception error)
        {
            throw new ProviderException($"InfluxDB at {_settings.Url.Authority} failed: {error.Message}", error);
        }
    }

    private sealed class SharedEndpoints(InfluxSettings settings)
        : DelegatingHandler(new SocketsHttpHandler { PooledConnectionLifetime = TimeSpan.FromMinutes(5) })
    {
        protected override Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request,
            CancellationToken cancellationToken
        )
        {
            if (request.RequestUri?.AbsoluteUri.Split("/api/v2/write") is [var server, _])
            {
                request.RequestUri = new($"{server}/write?db={Uri.EscapeDataString(settings.Bucket)}&precision=s");
            }
            request.Headers.Authorization = settings.Token switch
            {
                null or "" => null,
                // Every version takes user:password in this form.
                var login when login.Contains(':') => new(
                    "Basic",
                    Convert.ToBase64String(System.Text.Encoding.UTF8.GetBytes(login))
                ),
                var token => new("Token", token),
            };
            return base.SendAsync(request, cancellationToken);
        }
    }
}
