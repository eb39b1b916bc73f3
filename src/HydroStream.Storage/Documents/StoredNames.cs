using System.Text.Json.Serialization;
using HydroStream.Configuration;
using HydroStream.Feeds.Weather;
using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.Skill;
using HydroStream.Hydrology.Terrain;
using HydroStream.Hydrology.WeatherError;

namespace HydroStream.Storage.Documents;

/// <summary>
/// The name on disk of every stored property and enum member. Code may be renamed freely, but the names in quotes, and
/// their order, are the store's format: to add, remove or change one takes a migration (see CONTRIBUTING.md).
/// </summary>
internal static class StoredNames
{
    public static IReadOnlyDictionary<Type, OrderedDictionary<string, string>> Records { get; } =
        new Dictionary<Type, OrderedDictionary<string, string>>
        {
            // Times and places.
            [typeof(Hour)] = new() { [nameof(Hour.Index)] = "index" },
            [typeof(HourRange)] = new() { [nameof(HourRange.Start)] = "start", [nameof(HourRange.End)] = "end" },
            [typeof(GeoPoint)] = new() { [nameof(GeoPoint.Lat)] = "lat", [nameof(GeoPoint.Lon)] = "lon" },

            // A basin's processed terrain.
            [typeof(Catchment)] = new()
            {
                [nameof(Catchment.Signature)] = "signature",
                [nameof(Catchment.Tree)] = "tree",
                [nameof(Catchment.Centre)] = "centre",
                [nameof(Catchment.Stations)] = "stations",
                [nameof(Catchment.Warnings)] = "warnings",
            },
            [typeof(ReachTree)] = new() { [nameof(ReachTree.Reaches)] = "reaches" },
            [typeof(Reach)] = new()
            {
                [nameof(Reach.Downstream)] = "downstream",
                [nameof(Reach.AreaKm2)] = "area_km2",
                [nameof(Reach.LinkLengthM)] = "link_length_m",
                [nameof(Reach.BandsM)] = "bands_m",
                [nameof(Reach.CurveNumber)] = "curve_number",
                [nameof(Reach.GlacierShare)] = "glacier_share",
            },
            [typeof(Station)] = new()
            {
                [nameof(Station.Id)] = "id",
                [nameof(Station.Reach)] = "reach",
                [nameof(Station.Position)] = "position",
                [nameof(Station.AreaKm2)] = "area_km2",
                [nameof(Station.MovedM)] = "moved_m",
                [nameof(Station.RegionalM3s)] = "regional_m3s",
            },
            [typeof(BasinGeometry)] = new()
            {
                [nameof(BasinGeometry.Crs)] = "crs",
                [nameof(BasinGeometry.Samples)] = "samples",
                [nameof(BasinGeometry.Rivers)] = "rivers",
                [nameof(BasinGeometry.Outlines)] = "outlines",
            },
            [typeof(AreaSample)] = new()
            {
                [nameof(AreaSample.Unit)] = "unit",
                [nameof(AreaSample.Point)] = "point",
                [nameof(AreaSample.AreaKm2)] = "area_km2",
            },
            [typeof(RiverLine)] = new()
            {
                [nameof(RiverLine.Course)] = "course",
                [nameof(RiverLine.AreaKm2)] = "area_km2",
            },

            // What sources have delivered, and how they and the stages have fared.
            [typeof(SourceState)] = new()
            {
                [nameof(SourceState.ReadSignature)] = "reading",
                [nameof(SourceState.HasColumnPerUnit)] = "by_unit",
                [nameof(SourceState.HasOrigins)] = "has_origins",
                [nameof(SourceState.PlaceSignature)] = "place",
                [nameof(SourceState.OutdatedHours)] = "outdated",
            },
            [typeof(FileEntry)] = new()
            {
                [nameof(FileEntry.Fingerprint)] = "stamp",
                [nameof(FileEntry.AffectedHours)] = "reach",
                [nameof(FileEntry.Run)] = "run",
                [nameof(FileEntry.Problem)] = "problem",
                [nameof(FileEntry.MissesBasin)] = "misses_basin",
                [nameof(FileEntry.Notes)] = "notes",
                [nameof(FileEntry.Step)] = "step",
                [nameof(FileEntry.Origins)] = "origins",
                [nameof(FileEntry.Runs)] = "runs",
                [nameof(FileEntry.IsOutdated)] = "is_outdated",
                [nameof(FileEntry.FailedUnder)] = "failed_under",
            },
            [typeof(FetchedHistory)] = new()
            {
                [nameof(FetchedHistory.HistoryDays)] = "history_days",
                [nameof(FetchedHistory.SeriesId)] = "series_id",
            },
            [typeof(Health)] = new()
            {
                [nameof(Health.SucceededAt)] = "succeeded_at",
                [nameof(Health.FailingSince)] = "failing_since",
                [nameof(Health.Problem)] = "problem",
                [nameof(Health.IsBadInput)] = "is_bad_input",
                [nameof(Health.IsInternalFault)] = "is_fault",
                [nameof(Health.FailedRevision)] = "failed_revision",
                [nameof(Health.DataUntil)] = "data_until",
                [nameof(Health.Warnings)] = "warnings",
                [nameof(Health.SettingsSignature)] = "settings",
            },

            // Calibration.
            [typeof(ParameterSet)] = new()
            {
                [nameof(ParameterSet.Created)] = "created",
                [nameof(ParameterSet.Model)] = "model",
                [nameof(ParameterSet.Period)] = "period",
                [nameof(ParameterSet.Gauges)] = "gauges",
                [nameof(ParameterSet.Verdict)] = "verdict",
                [nameof(ParameterSet.Record)] = "record",
            },
            [typeof(ParameterChoice)] = new()
            {
                [nameof(ParameterChoice.Adopted)] = "adopted",
                [nameof(ParameterChoice.Pinned)] = "pinned",
            },
            [typeof(GaugeFit)] = new()
            {
                [nameof(GaugeFit.Parameters)] = "parameters",
                [nameof(GaugeFit.ErrorDecay)] = "fade",
                [nameof(GaugeFit.Errors)] = "errors",
                [nameof(GaugeFit.Count)] = "count",
                [nameof(GaugeFit.Nse)] = "nse",
                [nameof(GaugeFit.Kge)] = "kge",
                [nameof(GaugeFit.Inputs)] = "inputs",
            },
            [typeof(FitInputs)] = new()
            {
                [nameof(FitInputs.TerrainSignature)] = "terrain",
                [nameof(FitInputs.WeatherSignature)] = "weather",
                [nameof(FitInputs.AreaKm2)] = "area_km2",
                [nameof(FitInputs.BasinLongitude)] = "basin_longitude",
                [nameof(FitInputs.Position)] = "position",
                [nameof(FitInputs.PublishedAreaKm2)] = "published_area_km2",
                [nameof(FitInputs.ElevationM)] = "elevation_m",
                [nameof(FitInputs.ReadSignature)] = "reading",
                [nameof(FitInputs.PlantSignature)] = "plant",
            },
            [typeof(ModelParameters)] = new()
            {
                [nameof(ModelParameters.SoilCapacityMm)] = "soil_capacity_mm",
                [nameof(ModelParameters.ExchangeMmPerHour)] = "exchange_mm_per_hour",
                [nameof(ModelParameters.RoutingCapacityMm)] = "routing_capacity_mm",
                [nameof(ModelParameters.TimeBaseHours)] = "time_base_hours",
                [nameof(ModelParameters.SnowInertia)] = "snow_inertia",
                [nameof(ModelParameters.MeltMmPerDegreeHour)] = "melt_mm_per_degree_hour",
                [nameof(ModelParameters.FullCoverMm)] = "full_cover_mm",
                [nameof(ModelParameters.CelerityMPerS)] = "celerity_m_per_s",
                [nameof(ModelParameters.StartingSoilShare)] = "starting_soil_share",
                [nameof(ModelParameters.StartingRoutingShare)] = "starting_routing_share",
                [nameof(ModelParameters.PrecipitationFactor)] = "precipitation_factor",
                [nameof(ModelParameters.SnowfallFactor)] = "snowfall_factor",
                [nameof(ModelParameters.EvaporationFactor)] = "evaporation_factor",
                [nameof(ModelParameters.SnowfallWarmingC)] = "snowfall_warming_c",
                [nameof(ModelParameters.MeltWarmingC)] = "melt_warming_c",
                [nameof(ModelParameters.ReliefM)] = "relief_m",
                [nameof(ModelParameters.MeltSeasonality)] = "melt_seasonality",
                [nameof(ModelParameters.RainMeltPerDegree)] = "rain_melt_per_degree",
                [nameof(ModelParameters.IceMeltFactor)] = "ice_melt_factor",
                [nameof(ModelParameters.InterceptionMm)] = "interception_mm",
                [nameof(ModelParameters.PercolationConstant)] = "percolation_constant",
                [nameof(ModelParameters.DirectShare)] = "direct_share",
                [nameof(ModelParameters.GroundwaterShare)] = "groundwater_share",
                [nameof(ModelParameters.GroundwaterDays)] = "groundwater_days",
            },
            [typeof(LearnedSet)] = new()
            {
                [nameof(LearnedSet.Signature)] = "signature",
                [nameof(LearnedSet.Years)] = "years",
                [nameof(LearnedSet.Parameters)] = "parameters",
                [nameof(LearnedSet.Trust)] = "trust",
                [nameof(LearnedSet.Zones)] = "zones",
                [nameof(LearnedSet.Warnings)] = "warnings",
                [nameof(LearnedSet.Errors)] = "errors",
                [nameof(LearnedSet.ErrorsWithKnownMean)] = "errors_with_known_mean",
                [nameof(LearnedSet.Usual)] = "usual",
            },
            [typeof(UsualWeather)] = new()
            {
                [nameof(UsualWeather.RainMmPerDay)] = "rain_mm_per_day",
                [nameof(UsualWeather.TemperatureC)] = "temperature_c",
                [nameof(UsualWeather.DeviationC)] = "deviation_c",
            },
            [typeof(ScoredWeather)] = new()
            {
                [nameof(ScoredWeather.Signature)] = "signature",
                [nameof(ScoredWeather.Errors)] = "errors",
            },
            [typeof(WeatherErrors)] = new()
            {
                [nameof(WeatherErrors.Days)] = "days",
                [nameof(WeatherErrors.Pairs)] = "pairs",
            },
            [typeof(LeadError)] = new()
            {
                [nameof(LeadError.RainWeight)] = "rain_weight",
                [nameof(LeadError.RainDispersion)] = "rain_dispersion",
                [nameof(LeadError.TemperatureWeight)] = "temperature_weight",
                [nameof(LeadError.TemperatureSpread)] = "temperature_spread",
                [nameof(LeadError.RainFactor)] = "rain_factor",
                [nameof(LeadError.WarmingC)] = "warming_c",
            },
            [typeof(LearnedYears)] = new()
            {
                [nameof(LearnedYears.AsOf)] = "as_of",
                [nameof(LearnedYears.RecordStart)] = "record_start",
                [nameof(LearnedYears.Hours)] = "hours",
                [nameof(LearnedYears.RainMmPerDay)] = "rain_mm_per_day",
                [nameof(LearnedYears.TemperatureC)] = "temperature_c",
            },
            [typeof(ZoneWetness)] = new()
            {
                [nameof(ZoneWetness.Reach)] = "reach",
                [nameof(ZoneWetness.Wetness)] = "wetness",
            },
            [typeof(ErrorDecay)] = new()
            {
                [nameof(ErrorDecay.FastShare)] = "fast_share",
                [nameof(ErrorDecay.FastHours)] = "fast_hours",
                [nameof(ErrorDecay.SlowHours)] = "slow_hours",
                [nameof(ErrorDecay.Dilution)] = "dilution",
                [nameof(ErrorDecay.DriftShare)] = "drift_share",
                [nameof(ErrorDecay.DriftHours)] = "drift_hours",
            },
            [typeof(ErrorModel)] = new()
            {
                [nameof(ErrorModel.AgesHours)] = "ages_hours",
                [nameof(ErrorModel.FlowsM3s)] = "flows_m3s",
                [nameof(ErrorModel.LogErrors)] = "log_errors",
            },

            // Flow. The climate is part of the flow's signature.
            [typeof(FlowProgress)] = new()
            {
                [nameof(FlowProgress.Signature)] = "signature",
                [nameof(FlowProgress.History)] = "history",
                [nameof(FlowProgress.SpunUp)] = "spun_up",
                [nameof(FlowProgress.AsOf)] = "as_of",
                [nameof(FlowProgress.IsWhatIf)] = "is_what_if",
                [nameof(FlowProgress.LongGaps)] = "long_gaps",
            },
            [typeof(FlowEnsembleHeader)] = new()
            {
                [nameof(FlowEnsembleHeader.Basis)] = "basis",
                [nameof(FlowEnsembleHeader.Members)] = "members",
                [nameof(FlowEnsembleHeader.RestsOn)] = "rests_on",
            },
            [typeof(Climate)] = new()
            {
                [nameof(Climate.Centre)] = "centre",
                [nameof(Climate.AnnualPetMm)] = "annual_pet_mm",
            },

            // Availability.
            [typeof(StationState)] = new()
            {
                [nameof(StationState.TimeZoneId)] = "calendar",
                [nameof(StationState.History)] = "history",
                [nameof(StationState.Window)] = "window",
                [nameof(StationState.Plant)] = "plant",
                [nameof(StationState.FlowM3s)] = "flow_m3s",
                [nameof(StationState.ExceedancePct)] = "exceedance_pct",
                [nameof(StationState.ForecastNumber)] = "forecast",
                [nameof(StationState.Summary)] = "glance",
                [nameof(StationState.Guessed)] = "guessed",
            },
            [typeof(Plant)] = new()
            {
                [nameof(Plant.GrossHeadM)] = "gross_head_m",
                [nameof(Plant.Turbines)] = "turbines",
                [nameof(Plant.HeadLossM)] = "head_loss_m",
                [nameof(Plant.GeneratorEfficiency)] = "generator_efficiency",
                [nameof(Plant.ResidualM3s)] = "residual_m3s",
                [nameof(Plant.ResidualShare)] = "residual_share",
                [nameof(Plant.ShutdownM3s)] = "shutdown_m3s",
                [nameof(Plant.MaxPowerKw)] = "max_power_kw",
                [nameof(Plant.Outages)] = "outages",
            },
            [typeof(Turbine)] = new()
            {
                [nameof(Turbine.Type)] = "type",
                [nameof(Turbine.DesignFlowM3s)] = "design_flow_m3s",
                [nameof(Turbine.CutInM3s)] = "cut_in_m3s",
                [nameof(Turbine.Jets)] = "jets",
                [nameof(Turbine.Measured)] = "measured",
            },
            [typeof(EfficiencyPoint)] = new()
            {
                [nameof(EfficiencyPoint.FlowShare)] = "flow_share",
                [nameof(EfficiencyPoint.Efficiency)] = "efficiency",
            },
            [typeof(Outage)] = new() { [nameof(Outage.Hours)] = "hours", [nameof(Outage.Turbines)] = "turbines" },
            [typeof(SiteSummary)] = new()
            {
                [nameof(SiteSummary.LowFlowM3s)] = "low_flow_m3s",
                [nameof(SiteSummary.MedianFlowM3s)] = "median_flow_m3s",
                [nameof(SiteSummary.LowFlowName)] = "low_flow_name",
                [nameof(SiteSummary.CapacityKw)] = "capacity_kw",
                [nameof(SiteSummary.Output)] = "output",
                [nameof(SiteSummary.Forecast)] = "forecast",
                [nameof(SiteSummary.NextLowFlow)] = "next_low_flow",
                [nameof(SiteSummary.Status)] = "status",
            },
            [typeof(PlantStatus)] = new()
            {
                [nameof(PlantStatus.State)] = "state",
                [nameof(PlantStatus.Hours)] = "hours",
                [nameof(PlantStatus.MeteredKw)] = "metered_kw",
            },
            [typeof(PlantOutput)] = new()
            {
                [nameof(PlantOutput.PowerKw)] = "power_kw",
                [nameof(PlantOutput.Limit)] = "limit",
            },
            [typeof(ForecastSummary)] = new()
            {
                [nameof(ForecastSummary.Basis)] = "basis",
                [nameof(ForecastSummary.Members)] = "members",
                [nameof(ForecastSummary.Days)] = "days",
                [nameof(ForecastSummary.Week)] = "week",
                [nameof(ForecastSummary.RestsOn)] = "rests_on",
            },
            [typeof(PeriodEnergy)] = new()
            {
                [nameof(PeriodEnergy.Hours)] = "hours",
                [nameof(PeriodEnergy.Kwh)] = "kwh",
                [nameof(PeriodEnergy.CoveredHours)] = "covered_hours",
            },
            [typeof(SeasonOutlook)] = new()
            {
                [nameof(SeasonOutlook.Signature)] = "signature",
                [nameof(SeasonOutlook.Issued)] = "issued",
                [nameof(SeasonOutlook.Years)] = "years",
                [nameof(SeasonOutlook.Reason)] = "reason",
                [nameof(SeasonOutlook.Months)] = "months",
            },
            [typeof(OutlookMonth)] = new()
            {
                [nameof(OutlookMonth.Hours)] = "hours",
                [nameof(OutlookMonth.FlowM3s)] = "flow_m3s",
                [nameof(OutlookMonth.EnergyKwh)] = "energy_kwh",
                [nameof(OutlookMonth.Basis)] = "basis",
                [nameof(OutlookMonth.Usual)] = "usual",
            },
            [typeof(UsualMonth)] = new()
            {
                [nameof(UsualMonth.FlowM3s)] = "flow_m3s",
                [nameof(UsualMonth.EnergyKwh)] = "energy_kwh",
                [nameof(UsualMonth.IsMeasured)] = "is_measured",
            },
            [typeof(Band)] = new()
            {
                [nameof(Band.P10)] = "p10",
                [nameof(Band.P50)] = "p50",
                [nameof(Band.P90)] = "p90",
            },

            // Alerts.
            [typeof(AlertTrackers)] = new()
            {
                [nameof(AlertTrackers.Signature)] = "signature",
                [nameof(AlertTrackers.ByKey)] = "by_key",
            },
            [typeof(AlertTracker)] = new()
            {
                [nameof(AlertTracker.OpenAlert)] = "open",
                [nameof(AlertTracker.LastSeen)] = "seen",
                [nameof(AlertTracker.PreviousAlertEnd)] = "since",
                [nameof(AlertTracker.Proposed)] = "proposed",
            },
            [typeof(Alert)] = new()
            {
                [nameof(Alert.Id)] = "id",
                [nameof(Alert.Rule)] = "rule",
                [nameof(Alert.Subject)] = "subject",
                [nameof(Alert.Notices)] = "notices",
            },
            [typeof(AlertSubject)] = new()
            {
                [nameof(AlertSubject.Id)] = "id",
                [nameof(AlertSubject.Name)] = "name",
                [nameof(AlertSubject.Kind)] = "kind",
                [nameof(AlertSubject.Condition)] = "condition",
            },
            [typeof(AlertNotice)] = new()
            {
                [nameof(AlertNotice.Step)] = "step",
                [nameof(AlertNotice.Time)] = "time",
                [nameof(AlertNotice.Period)] = "period",
            },
            [typeof(AlertPeriod)] = new()
            {
                [nameof(AlertPeriod.Hours)] = "hours",
                [nameof(AlertPeriod.OpenEnded)] = "open_ended",
                [nameof(AlertPeriod.Probability)] = "probability",
                [nameof(AlertPeriod.LowestFlowM3s)] = "lowest_flow_m3s",
                [nameof(AlertPeriod.HighestFlowM3s)] = "highest_flow_m3s",
                [nameof(AlertPeriod.LostKwh)] = "lost_kwh",
                [nameof(AlertPeriod.Cause)] = "cause",
            },
            [typeof(Delivery)] = new()
            {
                [nameof(Delivery.Message)] = "message",
                [nameof(Delivery.ReceiverKey)] = "receiver_key",
                [nameof(Delivery.Receiver)] = "receiver",
                [nameof(Delivery.State)] = "state",
                [nameof(Delivery.Attempts)] = "attempts",
                [nameof(Delivery.FirstAttempt)] = "first_attempt",
                [nameof(Delivery.LastAttempt)] = "last_attempt",
                [nameof(Delivery.NextAttempt)] = "next_attempt",
                [nameof(Delivery.Problem)] = "problem",
            },
            [typeof(AlertMessage)] = new()
            {
                [nameof(AlertMessage.Id)] = "id",
                [nameof(AlertMessage.AlertId)] = "alert_id",
                [nameof(AlertMessage.Rule)] = "rule",
                [nameof(AlertMessage.Site)] = "site",
                [nameof(AlertMessage.Step)] = "step",
                [nameof(AlertMessage.Time)] = "time",
                [nameof(AlertMessage.Title)] = "title",
                [nameof(AlertMessage.Text)] = "text",
                [nameof(AlertMessage.Link)] = "link",
                [nameof(AlertMessage.Start)] = "start",
                [nameof(AlertMessage.End)] = "end",
                [nameof(AlertMessage.Probability)] = "probability",
                [nameof(AlertMessage.LowestFlowM3s)] = "lowest_flow_m3s",
                [nameof(AlertMessage.EnergyLostKwh)] = "energy_lost_kwh",
                [nameof(AlertMessage.Attachment)] = "attachment",
            },
            [typeof(Attachment)] = new()
            {
                [nameof(Attachment.Name)] = "name",
                [nameof(Attachment.MediaType)] = "media_type",
                [nameof(Attachment.Base64)] = "base64",
            },

            // What InfluxDB was sent.
            [typeof(ProjectionState)] = new()
            {
                [nameof(ProjectionState.TargetSignature)] = "target",
                [nameof(ProjectionState.PlantsSignature)] = "plants",
                [nameof(ProjectionState.HealthSignature)] = "health",
                [nameof(ProjectionState.Hours)] = "hours",
                [nameof(ProjectionState.Backfill)] = "owed",
            },
            [typeof(PointBatchKey)] = new()
            {
                [nameof(PointBatchKey.Measurement)] = "measurement",
                [nameof(PointBatchKey.Tag)] = "tag",
                [nameof(PointBatchKey.Id)] = "id",
                [nameof(PointBatchKey.Chunk)] = "chunk",
            },
        };

    public static IReadOnlyList<JsonConverter> Enums { get; } =
    [
        new StoredEnum<AlertKind>
        {
            [AlertKind.LowFlow] = "low_flow",
            [AlertKind.LowPower] = "low_power",
            [AlertKind.FloodShutdown] = "flood_shutdown",
            [AlertKind.StaleSource] = "stale_source",
            [AlertKind.Underproduction] = "underproduction",
        },
        new StoredEnum<PlantState>
        {
            [PlantState.Running] = "running",
            [PlantState.Reduced] = "reduced",
            [PlantState.Stopped] = "stopped",
            [PlantState.Idle] = "idle",
        },
        new StoredEnum<AlertStep>
        {
            [AlertStep.Expected] = "expected",
            [AlertStep.Begun] = "begun",
            [AlertStep.Changed] = "changed",
            [AlertStep.Ended] = "ended",
            [AlertStep.Withdrawn] = "withdrawn",
        },
        new StoredEnum<DeliveryState>
        {
            [DeliveryState.Pending] = "pending",
            [DeliveryState.Sent] = "sent",
            [DeliveryState.Abandoned] = "abandoned",
        },
        new StoredEnum<BandBasis>
        {
            [BandBasis.Ungauged] = "ungauged",
            [BandBasis.Assumed] = "assumed",
            [BandBasis.Fitted] = "fitted",
        },
        new StoredEnum<Evidence>
        {
            [Evidence.Defaults] = "defaults",
            [Evidence.Learned] = "learned",
            [Evidence.KnownMean] = "known_mean",
            [Evidence.Meter] = "meter",
            [Evidence.Gauge] = "gauge",
        },
        new StoredEnum<ModelKind>
        {
            [ModelKind.Extended] = "extended",
            [ModelKind.Gr4h] = "gr4h",
            [ModelKind.Accumulation] = "accumulation",
        },
        new StoredEnum<TurbineType>
        {
            [TurbineType.Francis] = "francis",
            [TurbineType.Kaplan] = "kaplan",
            [TurbineType.Propeller] = "propeller",
            [TurbineType.Pelton] = "pelton",
            [TurbineType.Turgo] = "turgo",
            [TurbineType.Crossflow] = "crossflow",
        },
        new StoredEnum<Limit>
        {
            [Limit.Flow] = "flow",
            [Limit.Capacity] = "capacity",
            [Limit.CutIn] = "cut_in",
            [Limit.ResidualFlow] = "residual_flow",
            [Limit.Flood] = "flood",
            [Limit.Outage] = "outage",
        },
    ];
}
