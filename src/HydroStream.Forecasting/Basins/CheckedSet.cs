using HydroStream.Configuration;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Basins;

/// <summary>A stored parameter set, compared with its basin as that is configured now.</summary>
internal sealed class CheckedSet
{
    private readonly ParameterSet _set;
    private readonly List<CheckedFit> _fits;

    public CheckedSet(Basin basin, ParameterSet set)
    {
        _set = set;
        _fits = [.. set.Gauges.Select(fit => Check(basin, fit.Key, fit.Value))];
    }

    /// <summary>What has changed since it was fitted; null if it still holds.</summary>
    public string? Change => _fits.Select(fit => fit.Change).FirstOrDefault(change => change is not null);

    /// <summary>The set with only the gauges whose fit still holds; null if there is none.</summary>
    public ParameterSet? WithoutOutdatedFits()
    {
        var fits = _fits.FindAll(fit => fit.Change is null);
        return fits.Count == 0 ? null : With(fits);
    }

    /// <summary>The whole set. A fit that no longer holds loses its errors, which were those of other inputs.</summary>
    public ParameterSet WithoutOutdatedErrors() =>
        With(_fits.ConvertAll(fit => fit.Change is null ? fit : fit with { Fit = fit.Fit with { Errors = null } }));

    private ParameterSet With(List<CheckedFit> fits) =>
        _set with
        {
            Gauges = fits.DistinctBy(fit => fit.GaugeId).ToDictionary(fit => fit.GaugeId, fit => fit.Fit),
        };

    private CheckedFit Check(Basin basin, string gaugeId, GaugeFit fit)
    {
        if (_set.Model != basin.Settings.Model)
        {
            return new CheckedFit(gaugeId, fit, $"it belongs to the model {_set.Model.ToSnakeCase()}");
        }
        if (fit.Inputs is not { } fitted)
        {
            return new CheckedFit(gaugeId, fit, Change: null);
        }
        var point = basin.Settings.Points.FirstOrDefault(candidate => candidate.Id == gaugeId);
        point ??= FindRenamed(basin, fitted);
        return point is null
            ? new CheckedFit(gaugeId, fit, $"{gaugeId} is no longer configured")
            : new CheckedFit(
                point.Id,
                fit,
                FitSignature.DescribeChange(fitted, FitSignature.Of(basin, point), point.Id)
            );
    }

    /// <summary>A gauge or meter that has no fit of its own, and is alike in all but its id.</summary>
    private IPoint? FindRenamed(Basin basin, FitInputs fitted) =>
        basin
            .Settings.GaugesAndMeters.Where(gauge => !_set.Gauges.ContainsKey(gauge.Id))
            .Select(gauge => gauge.MeteredSite ?? (IPoint)gauge)
            .FirstOrDefault(point =>
                FitSignature.DescribeChange(fitted, FitSignature.Of(basin, point), point.Id) is null
            );

    /// <summary>A fit under the id that its gauge has now.</summary>
    private sealed record CheckedFit(string GaugeId, GaugeFit Fit, string? Change);
}
