using System.Net.Http.Headers;
using System.Text;
using System.Text.Json.Nodes;
using HydroStream.Configuration;
using HydroStream.Feeds.Http;
using InfluxDB.Client;
using InfluxDB.Client.Api.Domain;

namespace HydroStream.Pipeline.Projection;

/// <summary>Talks to InfluxDB through /write and /query, the two endpoints that versions 1 and 2 share.</summary>
internal sealed class InfluxConnection : IDisposable
{
    private const int PointsPerWrite = 5000;
    private const int StatementsPerQuery = 50;

    /// <summary>A database that was made with shards of a week takes long over a request that spans years.</summary>
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromMinutes(2);

    private readonly InfluxSettings _settings;
    private readonly HttpClient _http;
    private readonly InfluxDBClient _client;

    /// <summary>
    /// InfluxDB 1.6's default index can lose a series that is created while another is removed, until the server is
    /// restarted. So writes may overlap each other, but a deletion runs alone.
    /// </summary>
    private readonly ReaderWriterLockSlim _deletionLock = new();

    public InfluxConnection(InfluxSettings settings)
    {
        _settings = settings;
        _http = new HttpClient(new SharedEndpointHandler(settings))
        {
            BaseAddress = new Uri($"{settings.Url.AbsoluteUri.TrimEnd('/')}/"),
            Timeout = RequestTimeout,
        };
        _client = new InfluxDBClient(
            new InfluxDBClientOptions(_http.BaseAddress.AbsoluteUri)
            {
                Bucket = settings.Bucket,
                Org = settings.Org,
                HttpClient = _http,
                Timeout = RequestTimeout,
            }
        );
    }

    /// <summary>Returns a tag's value as a string literal of InfluxQL.</summary>
    public static string Quoted(string tag) => $"'{Tag(tag).Replace("'", "\\'")}'";

    /// <summary>Replaces backslashes with a look-alike, since the line protocol cannot escape one in a tag.</summary>
    public static string Tag(string id) => id.Replace('\\', '∖');

    public void Write(IEnumerable<string> lines)
    {
        foreach (var batch in lines.Chunk(PointsPerWrite))
        {
            _deletionLock.EnterReadLock();
            try
            {
                RunRequest(() => _client.GetWriteApiAsync().WriteRecordsAsync(batch, WritePrecision.S));
            }
            finally
            {
                _deletionLock.ExitReadLock();
            }
        }
    }

    public void Delete(IEnumerable<string> statements)
    {
        foreach (var batch in statements.Chunk(StatementsPerQuery))
        {
            _deletionLock.EnterWriteLock();
            try
            {
                RunRequest(() => Query(batch));
            }
            finally
            {
                _deletionLock.ExitWriteLock();
            }
        }
    }

    /// <returns>For each statement its rows, by column and without empty cells. Times are seconds since 1970.</returns>
    public List<List<Dictionary<string, JsonNode>>> Execute(IEnumerable<string> statements)
    {
        var tables = new List<List<Dictionary<string, JsonNode>>>();
        foreach (var batch in statements.Chunk(StatementsPerQuery))
        {
            RunRequest(async () => tables.AddRange(await Query(batch)));
        }
        return tables;
    }

    /// <summary>Creates the database if it is missing, and gives it long shards.</summary>
    /// <returns>A warning if its shards stay short.</returns>
    public string? PrepareDatabase()
    {
        var preparing = new InfluxShards(_http, _settings).Prepare();
        RunRequest(() => preparing);
        return preparing.GetAwaiter().GetResult();
    }

    public void Dispose()
    {
        _client.Dispose();
        _http.Dispose();
        _deletionLock.Dispose();
    }

    private async Task<List<List<Dictionary<string, JsonNode>>>> Query(string[] statements)
    {
        using var reply = await Post(string.Join(';', statements));
        reply.EnsureSuccessStatusCode();
        var json = JsonNode.Parse(await reply.Content.ReadAsStringAsync());
        var results = ArrayOf(json, "results");

        // A failed statement can come with status 200.
        var firstError = results.Select(result => result?["error"]).FirstOrDefault(error => error is not null);
        if (firstError is not null)
        {
            throw new HttpRequestException($"{firstError}");
        }

        var tables = new List<List<Dictionary<string, JsonNode>>>();
        for (var i = 0; i < statements.Length; i++)
        {
            var statementResult = results.FirstOrDefault(result => (int?)result?["statement_id"] == i);
            tables.Add(RowsOf(statementResult));
        }
        return tables;
    }

    private static List<Dictionary<string, JsonNode>> RowsOf(JsonNode? result)
    {
        var rows = new List<Dictionary<string, JsonNode>>();
        foreach (var series in ArrayOf(result, "series"))
        {
            var columns = ArrayOf(series, "columns");
            rows.AddRange(ArrayOf(series, "values").Select(values => CellsByColumn(columns, values)));
        }
        return rows;
    }

    private static Dictionary<string, JsonNode> CellsByColumn(JsonArray columns, JsonNode? values)
    {
        var cells = new Dictionary<string, JsonNode>();
        for (var i = 0; i < columns.Count; i++)
        {
            if (values?[i] is { } cell)
            {
                cells.Add($"{columns[i]}", cell);
            }
        }
        return cells;
    }

    private static JsonArray ArrayOf(JsonNode? parent, string property) => parent?[property]?.AsArray() ?? [];

    private async Task<HttpResponseMessage> Post(string query)
    {
        using var form = new FormUrlEncodedContent([new("q", query)]);
        return await _http.PostAsync($"query?epoch=s&db={Uri.EscapeDataString(_settings.Bucket)}", form);
    }

    private void RunRequest(Func<Task> request)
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

    /// <summary>Redirects the client's version 2 writes to the shared endpoint, and adds the credentials.</summary>
    private sealed class SharedEndpointHandler(InfluxSettings settings)
        : DelegatingHandler(new SocketsHttpHandler { PooledConnectionLifetime = TimeSpan.FromMinutes(5) })
    {
        protected override Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request,
            CancellationToken cancellationToken
        )
        {
            if (request.RequestUri?.AbsoluteUri.Split("/api/v2/write") is [var server, _])
            {
                request.RequestUri = new Uri($"{server}/write?db={Uri.EscapeDataString(settings.Bucket)}&precision=s");
            }
            request.Headers.Authorization = AuthorizationFor(settings.Token);
            return base.SendAsync(request, cancellationToken);
        }

        private static AuthenticationHeaderValue? AuthorizationFor(string? token)
        {
            if (string.IsNullOrEmpty(token))
            {
                return null;
            }

            // Every version takes user:password as basic authentication.
            var isLogin = token.Contains(':');
            return isLogin
                ? new AuthenticationHeaderValue("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(token)))
                : new AuthenticationHeaderValue("Token", token);
        }
    }
}
