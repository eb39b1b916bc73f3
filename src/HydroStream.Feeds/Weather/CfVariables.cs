using HydroStream.Feeds.Gdal;
using HydroStream.Feeds.Tables;

namespace HydroStream.Feeds.Weather;

/// <summary>Decides which of a NetCDF file's variables holds each weather quantity.</summary>
internal sealed class CfVariables(string path, NetCdf file, ReadOptions options)
{
    /// <summary>A description with one of these words is of a related quantity, or of only a part of ours.</summary>
    private static readonly string[] ExcludingWords =
    [
        "dewpoint",
        "dew",
        "skin",
        "soil",
        "sea",
        "convective",
        "large",
        "maximum",
        "minimum",
        "snow",
        "type",
    ];

    /// <summary>What suggests that a variable holds a quantity, from the weakest to the strongest.</summary>
    private enum Evidence
    {
        None,
        Description,
        WellKnownName,
    }

    /// <summary>The variables that hold gridded data, rather than coordinates or their bounds.</summary>
    public List<NetCdfVariable> Grids { get; } =
        file.Variables.Exists(IsGrid) ? file.Variables.FindAll(IsGrid) : file.Variables.FindAll(IsSeriesOfOneStation);

    public static bool IsGeopotential(NetCdfVariable grid) => grid.Unit.Replace("*", "") == "m2 s-2";

    public static bool IsTimeMean(NetCdfVariable grid) =>
        grid.Attribute("cell_methods").Contains("time: mean", StringComparison.Ordinal);

    public NetCdfVariable? FindOrography() => Grids.Find(IsOrography);

    /// <summary>Returns null if no variable holds the quantity.</summary>
    /// <param name="quantity">The quantity wanted.</param>
    /// <param name="isNamedByUser">Whether the user said that the file holds it, so that a lone grid will do.</param>
    public NetCdfVariable? Find(Quantity quantity, bool isNamedByUser)
    {
        var chosenName = options.Columns.GetValueOrDefault(quantity.ColumnName())
            ?? options.Columns.GetValueOrDefault(quantity.DisplayName());
        if (chosenName is not null)
        {
            return file[chosenName]
                ?? throw new InputException($"{path}: there is no variable '{chosenName}'. Mend `columns:`.");
        }

        var byEvidence = Grids.ToLookup(grid => EvidenceFor(grid, quantity));
        var strongest = byEvidence.Contains(Evidence.WellKnownName) ? Evidence.WellKnownName : Evidence.Description;
        var candidates = byEvidence[strongest].ToList();
        if (candidates.Count > 1)
        {
            var names = string.Join(" and ", candidates.Select(grid => grid.Name));
            throw new InputException(
                $"{path}: {names} all look like {quantity.DisplayName()}. "
                    + $"Choose with `columns: {{ {quantity.ColumnName()}: … }}`."
            );
        }
        if (candidates.Count == 1)
        {
            return candidates[0];
        }
        return isNamedByUser && Grids.Count == 1 && CouldHoldAnything(Grids[0]) ? Grids[0] : null;
    }

    private static bool IsGrid(NetCdfVariable variable)
    {
        var rank = variable.Dimensions.Length;
        var isCellPositions = rank == 2 && variable.Unit.StartsWith("degrees_", StringComparison.Ordinal);
        var isBounds = NameEndsWith(variable, "bnds") || NameEndsWith(variable, "bounds");
        return rank >= 2 && !isCellPositions && !isBounds;
    }

    private static bool IsSeriesOfOneStation(NetCdfVariable variable) =>
        variable.Dimensions is [var dimension] && dimension.Name != variable.Name && !CfTime.IsTime(variable);

    private static bool IsOrography(NetCdfVariable grid)
    {
        var isHeight =
            grid.Name is "orog" or "HSURF"
            || grid.Attribute("standard_name") == "surface_altitude"
            || (grid.Name == "z" && IsGeopotential(grid));
        return isHeight && !HasVerticalLevels(grid);
    }

    private static bool HasVerticalLevels(NetCdfVariable grid) =>
        grid.Dimensions.Any(dimension =>
            dimension.Name.Contains("lev", StringComparison.Ordinal)
            || dimension.Name.StartsWith("isobaric", StringComparison.Ordinal)
        );

    private static bool CouldHoldAnything(NetCdfVariable grid) =>
        !AsHeading(grid.Name).IsSecondary
        && WeatherField.Variables.All(quantity => EvidenceFor(grid, quantity) == Evidence.None);

    private static Evidence EvidenceFor(NetCdfVariable grid, Quantity quantity)
    {
        var name = AsHeading(grid.Name);
        var description = AsHeading($"{grid.Attribute("long_name")} {grid.Attribute("standard_name")}");
        if (name.IsSecondary || IsOnlyRelated(grid, description, quantity))
        {
            return Evidence.None;
        }
        if (name.Measures(quantity) && grid.Name.Length > 1)
        {
            return Evidence.WellKnownName;
        }
        return description.Measures(quantity) ? Evidence.Description : Evidence.None;
    }

    /// <summary>Whether a variable resembles the quantity but cannot stand for it, as a daily maximum does.</summary>
    private static bool IsOnlyRelated(NetCdfVariable grid, ColumnHeading description, Quantity quantity)
    {
        if (description.HasAnyWord(ExcludingWords) || IsExtreme(grid))
        {
            return true;
        }
        return quantity switch
        {
            Quantity.Temperature => IsUpperAir(grid) || description.HasName("surface temperature"),
            Quantity.Pet => grid.Name is "e" or "pev",
            _ => false,
        };
    }

    private static bool IsUpperAir(NetCdfVariable grid) =>
        HasVerticalLevels(grid) || grid.Attribute("GRIB_typeOfLevel").StartsWith("isobaric", StringComparison.Ordinal);

    private static bool IsExtreme(NetCdfVariable grid)
    {
        // This matches "time: maximum" and "time: minimum", and also "time: mean", which is then let through.
        var isStatistic = grid.Attribute("cell_methods").Contains("time: m", StringComparison.Ordinal);
        return NameEndsWith(grid, "max") || NameEndsWith(grid, "min") || (isStatistic && !IsTimeMean(grid));
    }

    private static bool NameEndsWith(NetCdfVariable variable, string ending) =>
        variable.Name.EndsWith(ending, StringComparison.Ordinal);

    /// <summary>Variables are recognised by the same words as the headings of a table.</summary>
    private static ColumnHeading AsHeading(string text) => new(0, text);
}
