using System.Text.Json;
using System.Text.Json.Nodes;
using HydroStream.Reports;

namespace HydroStream.Tests.EndToEnd;

[Slow]
public sealed class OpenApiTests
{
    private const string Client = """
        import createClient from 'openapi-fetch';
        import type { paths } from './schema.js';

        export async function ask(baseUrl: string): Promise<string> {
          const api = createClient<paths>({ baseUrl });
          const history = await api.GET('/api/v1/history', { params: { query: { site: ['mill'], step: 'day' } } });
          const site = await api.GET('/api/v1/site', { params: { query: { id: 'mill' } } });
          const refusal = await api.GET('/api/v1/forecast', { params: { query: { site: ['nowhere'] } } });
          const rows = Array.isArray(history.data) ? history.data : [];
          const energyKwh: number | null | undefined = rows[1].energy_kwh;
          const ratedM3s: number | null | undefined = site.data?.rated_flow_m3s;
          // @ts-expect-error A row has no such column, which the compiler knows only if rows are typed.
          rows[1].no_such_column;
          return [energyKwh, ratedM3s, refusal.error?.status].join(' ');
        }
        """;

    [Fact]
    public async Task AGeneratedClient_CompilesAgainstTheReplies_AndWorks()
    {
        using var tap = new Tap(Service.At("2024-01-31T23:00Z"), 100, _ => 1);
        await tap.RunAt(100);
        var (server, url) = await App.Serve("serve", tap.Config);
        using var owned = server;
        var folder = tap.Folder;
        var modules = Path.Combine(Places.Repository, "node_modules");
        Directory.CreateSymbolicLink(folder["node_modules"], modules);
        folder.Write("package.json", """{ "type": "module" }""");
        var document = folder.Write("openapi.json", await App.Get($"{url}/api/v1/openapi.json"));

        await App.Tool($"{modules}/.bin/openapi-typescript", document, "--output", folder["schema.d.ts"]);
        await App.Tool(
            $"{modules}/.bin/tsc",
            "--strict",
            "--module",
            "nodenext",
            "--skipLibCheck",
            folder.Write("client.ts", Client)
        );
        var script = folder.Write("main.js", $"console.log(await (await import('./client.js')).ask('{url}'));");

        Assert.Equal("2400 2 404", (await App.Tool("node", script)).Output.Trim());
    }

    [Fact]
    public async Task EveryReply_IsTyped_AndEveryColumnOfEveryReport_IsDescribed()
    {
        using var folder = new TempFolder();
        var (server, url) = await App.Serve("demo", "--out", folder.Path);
        using var owned = server;
        var document = JsonNode.Parse(await App.Get($"{url}/api/v1/openapi.json"))!;

        // Signing in and out has no body to type.
        var operations = document["paths"]!
            .AsObject()
            .Where(path => path.Key != "/api/v1/session")
            .SelectMany(path => path.Value!.AsObject());
        var replies = operations.SelectMany(operation => operation.Value!["responses"]!.AsObject());
        Assert.All(replies, reply =>
            Assert.True(
                reply.Value!["content"]?.AsObject().All(type => type.Value!["schema"]?.AsObject().Count > 0),
                reply.Value.GetPath()
            )
        );

        foreach (var report in ReportCatalog.All)
        {
            var described = document["components"]!["schemas"]![
                $"{char.ToUpperInvariant(report.Name[0])}{report.Name[1..]}Row"
            ]!["properties"]!.AsObject();
            var seen = new HashSet<string>();
            foreach (var query in QueriesFor(report))
            {
                var address = $"{url}/api/v1/{report.Name}?{query}";
                seen.UnionWith((await App.Get($"{address}&format=csv")).Split('\n')[0].Trim().Split(','));
                var rows = JsonNode.Parse(await App.Get(address))!.AsArray().Take(50);
                Assert.All(rows.SelectMany(row => row!.AsObject()).Where(cell => cell.Value is not null), cell =>
                    Assert.Contains(
                        cell.Value!.GetValueKind() == JsonValueKind.Number ? "number" : "string",
                        described[cell.Key]?["type"]?.ToJsonString()
                    )
                );
            }
            Assert.Equal(described.Select(column => column.Key).Order(), seen.Order());
        }
    }

    /// <summary>Between them, the queries bring out every column of the report.</summary>
    private static string[] QueriesFor(Report report) =>
        report.Name switch
        {
            "history" => ["site=sawmill", "site=sawmill&step=day"],
            "schedule" => [.. "kw mw kwh mwh".Split(' ').Select(unit => $"site=gorge&unit={unit}")],
            _ => [report.Parameters.Contains("site") ? "site=sawmill" : ""],
        };
}
