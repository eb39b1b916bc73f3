using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using HydroStream.Configuration;

namespace HydroStream.Pipeline.Projection;

/// <summary>
/// Makes InfluxDB's new shards span a year. By default they span a week, and a write or a deletion pays for each shard
/// that it touches. A retention limit that the owner has set is never changed.
/// </summary>
internal sealed partial class InfluxShards(HttpClient http, InfluxSettings settings)
{
    private const int ShardWeeks = 52;
    private const long ShardSeconds = ShardWeeks * 7 * 24 * 3600;

    /// <summary>On version 1 this also creates the database. Version 2 has its bucket from its own set-up.</summary>
    /// <returns>A warning if the server refused to lengthen the shards.</returns>
    public async Task<string?> Prepare()
    {
        var query = $"name={Uri.EscapeDataString(settings.Bucket)}&org={Uri.EscapeDataString(settings.Org)}";
        using var reply = await http.GetAsync($"api/v2/buckets?{query}");
        var buckets = (await JsonOf(reply))?["buckets"] as JsonArray ?? [];
        var bucket = buckets.FirstOrDefault(candidate => $"{candidate?["name"]}" == settings.Bucket);
        return bucket is null ? await PrepareDatabase() : await PrepareBucket(bucket);
    }

    /// <summary>Data expire by whole shards, so a shard may not be longer than the retention.</summary>
    private static bool NeedsLongerShards(long retentionSeconds, long shardSeconds) =>
        shardSeconds < ShardSeconds && retentionSeconds is 0 or >= ShardSeconds;

    private static string Identifier(string name) => $"\"{name.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";

    /// <summary>Reads a duration as version 1 writes it: 0s, or 168h0m0s.</summary>
    private static long SecondsOf(JsonNode? duration) =>
        WholeHours().Match($"{duration}") is { Success: true } hours ? long.Parse(hours.Value) * 3600 : 0;

    /// <summary>Null for a refusal. A server that is failing throws, so that all this is tried again.</summary>
    private static async Task<JsonObject?> JsonOf(HttpResponseMessage reply)
    {
        if (reply.StatusCode is >= HttpStatusCode.InternalServerError and not HttpStatusCode.NotImplemented)
        {
            reply.EnsureSuccessStatusCode();
        }
        try
        {
            var body = await reply.Content.ReadAsStringAsync();
            return reply.IsSuccessStatusCode ? JsonNode.Parse(body) as JsonObject : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    [GeneratedRegex("^[0-9]+(?=h)")]
    private static partial Regex WholeHours();

    private async Task<string?> PrepareBucket(JsonNode bucket)
    {
        var rule = (bucket["retentionRules"] as JsonArray)?.FirstOrDefault();
        var retentionSeconds = (long?)rule?["everySeconds"] ?? 0;
        if (!NeedsLongerShards(retentionSeconds, (long?)rule?["shardGroupDurationSeconds"] ?? 0))
        {
            return null;
        }
        var longer = new
        {
            type = "expire",
            everySeconds = retentionSeconds,
            shardGroupDurationSeconds = ShardSeconds,
        };
        using var body = JsonContent.Create(new { retentionRules = new[] { longer } });
        using var reply = await http.PatchAsync($"api/v2/buckets/{bucket["id"]}", body);
        return reply.IsSuccessStatusCode
            ? null
            : Refused($"influx bucket update --id {bucket["id"]} --shard-group-duration {ShardWeeks}w");
    }

    private async Task<string?> PrepareDatabase()
    {
        // A user who may only write is refused here. If the database is missing, the first write says so.
        var database = Identifier(settings.Bucket);
        await Ask($"CREATE DATABASE {database}");

        // The columns are name, duration, shardGroupDuration, replicaN and default.
        var policies = (await Ask($"SHOW RETENTION POLICIES ON {database}"))?["series"]?[0]?["values"] as JsonArray;
        var policy = policies?.OfType<JsonArray>().FirstOrDefault(row => $"{row[^1]}" == "true");
        if (policy is null || !NeedsLongerShards(SecondsOf(policy[1]), SecondsOf(policy[2])))
        {
            return null;
        }
        var alter = $"ALTER RETENTION POLICY {Identifier($"{policy[0]}")} ON {database} SHARD DURATION {ShardWeeks}w";
        var result = await Ask(alter);
        return result is null || result["error"] is not null ? Refused(alter) : null;
    }

    private async Task<JsonNode?> Ask(string statement)
    {
        using var form = new FormUrlEncodedContent([new("q", statement)]);
        using var reply = await http.PostAsync($"query?db={Uri.EscapeDataString(settings.Bucket)}", form);
        return ((await JsonOf(reply))?["results"] as JsonArray)?.FirstOrDefault();
    }

    private string Refused(string command) =>
        $"InfluxDB did not let this token lengthen the shards of {settings.Bucket}, so years of history will be slow "
        + $"to write. As its administrator, run: {command}";
}
