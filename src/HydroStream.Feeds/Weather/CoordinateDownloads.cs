using HydroStream.Feeds.Grib;
using HydroStream.Feeds.Http;

namespace HydroStream.Feeds.Weather;

/// <summary>Downloads the coordinates of a model's triangular grid, and keeps them under the grid's UUID.</summary>
internal sealed class CoordinateDownloads(WeatherModel model, Uri root, HttpFetcher http, DownloadCache cache)
{
    /// <summary>Gives a grid's cells, from the cache or else from the files of a run that uses the grid.</summary>
    public async Task<ScatteredGrid> Fetch(TriangularGrid grid, Hour run, CancellationToken cancellation)
    {
        var group = new DownloadGroup($"{root}#{grid.Uuid}", Run: default);
        try
        {
            return await Read(grid, run, group, cancellation);
        }
        catch (Exception error) when (error is InputException or NotPublishedException)
        {
            // Wrong or damaged coordinates must not be kept under this grid's name.
            cache.Remove(group);
            throw new ProviderException(
                $"The coordinates (CLAT and CLON) of the run of {run} are not to be had, so the last run stands. "
                    + error.Message,
                error
            );
        }
    }

    private async Task<ScatteredGrid> Read(
        TriangularGrid grid,
        Hour run,
        DownloadGroup group,
        CancellationToken cancellation
    )
    {
        using var hold = cache.Hold(group);
        var coordinates = new CellCoordinates(grid);
        foreach (var (index, file) in model.CoordinatePaths(run.Start).Index())
        {
            var url = root.AppendPath(file);
            var path = await cache.GetOrDownload(
                group,
                key: $"{index}",
                () => http.Get(url, GribDownload.Unpack, cancellation),
                cancellation
            );
            coordinates.TakeFrom(url.WithoutSecrets(), await File.ReadAllBytesAsync(path, cancellation));
        }
        return coordinates.Cells
            ?? throw new InputException($"{root.WithoutSecrets()}: none are those of its grid, {grid.Uuid}.");
    }
}
