using HydroStream.Configuration;
using HydroStream.Hydrology.Calibration;

namespace HydroStream.Forecasting.Calibration;

/// <summary>Chooses the parameters that a basin's data can determine and that the user has not fixed.</summary>
internal static class FreeParameters
{
    public static List<ParameterRange> Of(BasinSettings settings, CalibrationProblem problem, bool fitsInitialStores)
    {
        if (settings.Model == ModelKind.Accumulation)
        {
            throw settings.Location.Error(
                $"basin {settings.Id} uses `model: accumulation`, which has nothing to fit.",
                "model"
            );
        }
        var isExtended = settings.Model == ModelKind.Extended;
        var hasSnow = problem.SeesSnow;

        List<ParameterRange> ranges = [.. ParameterRange.Gr4h];
        if (hasSnow)
        {
            ranges.AddRange(ParameterRange.Snow);
        }
        if (isExtended)
        {
            ranges.AddRange(ParameterRange.Extensions);
        }
        if (isExtended && hasSnow)
        {
            ranges.AddRange(ParameterRange.SnowExtensions);
        }
        if (fitsInitialStores)
        {
            ranges.AddRange(ParameterRange.InitialStores);
        }
        if (problem.Tree.Count > 1)
        {
            ranges.Add(ParameterRange.Celerity);
        }
        if (settings.GlacierShare > 0)
        {
            ranges.Add(ParameterRange.IceMelt);
        }
        if (isExtended && hasSnow && problem.Tree.Reaches[0].BandsM.Length == 0)
        {
            ranges.Add(ParameterRange.Relief);
        }
        return ranges.FindAll(range => !IsFixedForWholeBasin(settings, range));
    }

    private static bool IsFixedForWholeBasin(BasinSettings settings, ParameterRange range)
    {
        var key = Naming.ToSnakeCase(range.Name);
        return settings.Parameters.Any(given => given.Gauge is null && given.Location.KeyLines.ContainsKey(key));
    }
}
