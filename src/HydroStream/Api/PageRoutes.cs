using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.StaticFiles;

namespace HydroStream.Api;

/// <summary>The built-in page, served from inside the assembly.</summary>
internal static class PageRoutes
{
    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    public static void MapPage(this WebApplication app)
    {
        // The page itself holds no data, and must load in order to ask for a token.
        var page = app.MapGroup("").WithMetadata(AccessPolicy.Anonymous).ExcludeFromDescription();
        foreach (var view in (string[])["/", "/fleet", "/glossary", "/site", "/alerts", "/status"])
        {
            page.MapGet(view, () => Asset("index.html"));
        }
        page.MapGet("/assets/{name}", Asset);
    }

    private static IResult Asset(string name)
    {
        if (!ContentTypes.TryGetContentType(name, out var contentType))
        {
            return Results.NotFound();
        }
        var stream = typeof(PageRoutes).Assembly.GetManifestResourceStream($"page.{name}");
        if (stream is null)
        {
            return Results.NotFound();
        }
        var isText = contentType.StartsWith("text/", StringComparison.Ordinal);
        return Results.Stream(stream, isText ? $"{contentType}; charset=utf-8" : contentType);
    }
}
