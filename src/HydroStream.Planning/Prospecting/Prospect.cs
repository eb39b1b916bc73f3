using HydroStream.Configuration;
using HydroStream.Feeds.Gdal;
using HydroStream.Forecasting.Basins;
using HydroStream.Siting;
using HydroStream.Siting.Rivers;
using HydroStream.Siting.Schemes;
using NetTopologySuite.Geometries;
using Geometry = NetTopologySuite.Geometries.Geometry;

namespace HydroStream.Planning.Prospecting;

/// <summary>A chosen scheme with all that is reported of it.</summary>
internal sealed record Found(
    int Rank,
    Scheme Scheme,
    PlantDesign Design,
    ScaledFlowCurve Flow,
    List<int> Stretch,
    double? RoadKm,
    IReadOnlyList<string> Flags
)
{
    public string Id => $"scheme-{Rank}";

    public double EnergyMwh { get; } = Design.AnnualMwh(Flow.At);
}

/// <summary>The search of one terrain for schemes, from its rivers to the chosen few.</summary>
internal sealed class Prospect
{
    private readonly Landscape _land;
    private readonly Crs _local;
    private readonly Geometry[] _steps;

    /// <param name="land">The terrain.</param>
    /// <param name="flow">Its flow.</param>
    /// <param name="settings">The constants and the layers.</param>
    /// <param name="plants">The intakes of plants that are known already.</param>
    public Prospect(Landscape land, FlowSource flow, ProspectSettings settings, IEnumerable<GeoPoint> plants)
    {
        (_land, Flow, Settings) = (land, flow, settings);
        var elevationM = land.Drainage.ElevationM
            ?? throw new InputException("`prospect` needs heights: a terrain with a `dem`, not flow directions.");
        Rivers = RiverNetwork.Extract(land.Drainage, elevationM, cell =>
            land.Drainage.AreaKm2[cell] >= settings.StreamKm2 && land.Drainage.OwnAreaKm2(cell) > 0 && flow.Covers(cell)
        );
        Positions = land.ToGlobe(Rivers.Nodes.Select(node => node.Cell));

        // Distances are true around the terrain's middle, whatever its own projection.
        var middle = land.ToGlobe([land.File.Grid.Cell(land.File.Grid.Width / 2, land.File.Grid.Height / 2)])[0];
        _local = new($"+proj=aeqd +lat_0={middle.Lat} +lon_0={middle.Lon} +datum=WGS84 +units=m");
        Places = Array.ConvertAll(_local.FromLatLon(Positions), point => new Coordinate(point.X, point.Y));
        _steps =
        [
            .. Rivers.Nodes.Select(
                Geometry (node, i) =>
                    node.Downstream < 0 ? new Point(Places[i]) : new LineString([Places[i], Places[node.Downstream]])
            ),
        ];

        Segments = Knickpoints.Find(Rivers, settings);
        Facts = Survey(plants);
        var grid = new PowerGrid(
            [
                .. settings
                    .Grid.SelectMany(path => Read(path, "spare_kw"))
                    .Select(line => new GridFeature(line.Shape, line.Value)),
            ],
            Places,
            settings.GridKm
        );
        (var kept, Dropped) = new SchemeSearch(Rivers, Facts, grid, settings).Run();
        Tried = kept.Count + Dropped.Values.Sum();
        Chosen = Describe(SchemeSelection.Choose(kept, Rivers, Places, grid, settings, Dropped));
    }

    public ProspectSettings Settings { get; }

    public FlowSource Flow { get; }

    public RiverNetwork Rivers { get; }

    /// <summary>Of each node, on the globe.</summary>
    public GeoPoint[] Positions { get; }

    /// <summary>Of each node, in metres east and north of the terrain's middle.</summary>
    public Coordinate[] Places { get; }

    public List<StreamSegment> Segments { get; }

    public NodeConditions[] Facts { get; }

    public int Tried { get; }

    public Dictionary<RejectionReason, int> Dropped { get; }

    public List<Found> Chosen { get; }

    public List<string> Warnings { get; } = [];

    private NodeConditions[] Survey(IEnumerable<GeoPoint> plants)
    {
        bool[] Touching(IEnumerable<FilePath> paths) =>
            paths.Select(Touched).Aggregate(new bool[Rivers.Count], (a, b) => [.. a.Zip(b, (x, y) => x || y)]);
        var own = new MapLayer(_local.FromLatLon(plants).Select(point => new Point(point.X, point.Y)));
        var (existing, dams, forbidden) = (
            Touching(Settings.ExistingPlants),
            Touching(Settings.Dams),
            Touching(Settings.Forbid)
        );
        var flagged = Segments
            .Where(segment =>
                Settings.Knickpoints switch
                {
                    KnickpointFilter.Steepness => segment.IsAnomaly,
                    KnickpointFilter.Outstanding => segment.IsOutstanding,
                    KnickpointFilter.SlopeBreak => segment.IsSlopeBreak,
                    KnickpointFilter.Both => segment.IsAnomaly && segment.IsSlopeBreak,
                    _ => segment.IsAnomaly || segment.IsSlopeBreak,
                }
            )
            .SelectMany(segment => segment.Nodes)
            .ToHashSet();
        return
        [
            .. Rivers.Nodes.Select(
                (node, i) =>
                    new NodeConditions(
                        Flow.At(node.Cell),
                        existing[i] || own.IsWithin(_steps[i], Settings.BufferM) ? RejectionReason.ExistingPlant
                            : dams[i] ? RejectionReason.DamOrReservoir
                            : forbidden[i] ? RejectionReason.ForbiddenArea
                            : null,
                        Settings.Knickpoints == KnickpointFilter.None || flagged.Contains(i)
                    )
            ),
        ];
    }

    private List<Found> Describe(List<Scheme> schemes)
    {
        var roads = new MapLayer(Settings.Roads.SelectMany(path => Read(path)).Select(road => road.Shape));
        var flags = Settings
            .Flag.Select(path => (Name: Path.GetFileNameWithoutExtension(path.Full), Touched: Touched(path)))
            .ToList();
        var edgeCells =
            schemes.Count == 0
                ? []
                : _land.Drainage.Accumulate(cell =>
                    _land.Drainage.OwnAreaKm2(cell) > 0 && _land.Drainage.Flow.BordersNoData(cell) ? 1 : 0
                );
        return
        [
            .. schemes.Select(
                (scheme, i) =>
                {
                    var (stretch, cell) = (
                        Rivers.Stretch(scheme.Intake, scheme.Powerhouse),
                        Rivers.Nodes[scheme.Intake].Cell
                    );
                    string?[] notes =
                    [
                        .. flags.Where(flag => stretch.Exists(node => flag.Touched[node])).Select(flag => flag.Name),
                        Flow.Doubt(cell),
                        edgeCells[cell] > 0 ? "catchment reaches the DEM's edge" : null,
                    ];
                    double? roadKm =
                        roads.Items.Count > 0 ? roads.Nearest(Places[scheme.Powerhouse]).DistanceM / 1000 : null;
                    return new Found(
                        i + 1,
                        scheme,
                        scheme.DesignPlant(Settings),
                        Facts[scheme.Intake].Flow,
                        stretch,
                        roadKm,
                        [.. notes.OfType<string>()]
                    );
                }
            ),
        ];
    }

    /// <summary>For each node, whether the river from it to the next meets a polygon, or comes near a point or line.</summary>
    private bool[] Touched(FilePath path)
    {
        var shapes = Read(path)
            .ToLookup(
                feature => feature.Shape.Dimension == NetTopologySuite.Geometries.Dimension.Surface,
                feature => feature.Shape
            );
        var (areas, others) = (new MapLayer(shapes[true]), new MapLayer(shapes[false]));
        var touched = Array.ConvertAll(_steps, step =>
            areas.IsWithin(step, 0) || others.IsWithin(step, Settings.BufferM)
        );
        Warnings.AddRange(
            touched.Contains(true)
                ? []
                : [$"{path.Written} touches no river of the terrain. If it should, check its coordinate system."]
        );
        return touched;
    }

    private List<(Geometry Shape, double? Value)> Read(FilePath path, string? field = null)
    {
        var reader = new NetTopologySuite.IO.WKBReader { IsStrict = false };
        var features = VectorReader
            .Read(path.Full, _land.Crs, _local, field)
            .ConvertAll(feature => (Shape: reader.Read(feature.Wkb), feature.Value));

        // A mixed collection is taken apart, since areas and lines are judged differently.
        features =
        [
            .. features.SelectMany(feature =>
                feature.Shape.OgcGeometryType == OgcGeometryType.GeometryCollection
                    ? ((GeometryCollection)feature.Shape).Geometries.Select(part => (part, feature.Value))
                    : [feature]
            ),
        ];
        features.RemoveAll(feature => feature.Shape.IsEmpty);
        return features.Count > 0
            ? features
            : throw new InputException(
                $"{path.Full}: it holds no points, lines or polygons. Save it from a GIS with its geometry, as GeoPackage or GeoJSON."
            );
    }
}
