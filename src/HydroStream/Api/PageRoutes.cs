using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.StaticFiles;

namespace HydroStream.Api;

/// <summary>The built-in page, served from inside the assembly.</summary>
internal static class PageRoutes
{
    private static readonly FileExtensionContentTypeProvider Types = new();

    public static void MapPage(this WebApplication app)
    {
        // The page itself holds no data, and must load in order to ask for a token.
        var page = app.MapGroup("").WithMetadata(Admission.Anyone).ExcludeFromDescription();
        foreach (var view in (string[])["/", "/site", "/alerts", "/status"])
        {
            page.MapGet(view, () => Asset("index.html"));
        }
        page.MapGet("/assets/{name}", Asset);
    }

    private static IResult Asset(string name) =>
        Types.TryGetContentType(name, out var type)
        && typeof(PageRoutes).Assembly.GetManifestResourceStream($"page.{name}") is { } stream
            ? Results.Stream(
                stream,
                type.StartsWith("text/", StringComparison.Ordinal) ? $"{type}; charset=utf-8" : type
            )
            : Results.NotFound();
}
