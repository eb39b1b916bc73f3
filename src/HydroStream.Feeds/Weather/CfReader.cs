using HydroStream.Feeds.Gdal;

namespace HydroStream.Feeds.Weather;

/// <summary>Reads weather from NetCDF files that follow the CF conventions, averaged over a basin's units.</summary>
/// <param name="footprint">The basin.</param>
/// <param name="onlyQuantity">The one quantity to take, or null for all that a file holds.</param>
/// <param name="options">The user's settings.</param>
internal sealed class CfReader(Footprint footprint, Quantity? onlyQuantity, ReadOptions options)
{
    /// <param name="path">The file.</param>
    /// <param name="timeFromName">The time in the file's name, which serves if the file states none.</param>
    /// <param name="mustHoldWeather">Whether a file with no variable that we know is an error.</param>
    public List<WeatherField> Read(string path, DateTimeOffset? timeFromName, bool mustHoldWeather)
    {
        using var file = new NetCdf(path);
        var variables = new CfVariables(path, file, options);
        var found = FindWanted(variables);
        if (found.Count == 0 && mustHoldWeather)
        {
            var names = string.Join(", ", variables.Grids.Select(grid => grid.Name));
            var wanted = onlyQuantity?.DisplayName() ?? "precipitation, temperature or evaporation";
            var exampleColumn = (onlyQuantity ?? Quantity.Precipitation).ColumnName();
            throw new InputException(
                $"{path}: none of {names} is known as {wanted}. Name it with `columns: {{ {exampleColumn}: … }}`."
            );
        }

        var fields = new List<WeatherField>();
        foreach (var (quantity, data) in found)
        {
            var reader = new CfVariableReader(path, file, data, quantity, options);
            fields.AddRange(reader.Read(footprint, timeFromName));
        }
        return fields;
    }

    private OrderedDictionary<Quantity, NetCdfVariable> FindWanted(CfVariables variables)
    {
        var found = new OrderedDictionary<Quantity, NetCdfVariable>();
        foreach (var quantity in WeatherField.Variables)
        {
            var isWanted = onlyQuantity is null || quantity == onlyQuantity;
            if (isWanted && variables.Find(quantity, isNamedByUser: onlyQuantity is not null) is { } data)
            {
                found.Add(quantity, data);
            }
        }
        if (variables.FindOrography() is { } orography)
        {
            found.Add(Quantity.Level, orography);
        }
        return found;
    }
}
