namespace HydroStream.Tests.Support;

/// <summary>Configurations of the real catchments, which read their files in place and unedited.</summary>
internal static class RealCatchments
{
    public static string Cance =>
        $$"""
            basins:
              - id: cance
                terrain:
                  flow_directions: {{At("cance/France_flwdir.tif")}}
                  encoding: clockwise
                weather:
                  - provider: grids
                    variable: precipitation
                    path: {{At("cance/prcp/**/*.tif")}}
                    time_from_name: yyyyMMddHHmm
                    interval: 1h
                    stamp: end
                    scale: 0.1
                  - provider: grids
                    variable: pet
                    path: {{At("cance/pet/*.tif")}}
                    time_from_name: MMdd
                gauges:
                  - id: V3524010
                    x: 840261
                    y: 6457807
                    area_km2: 381.7
                    path: {{At("cance/qobs/V3524010.csv")}}
                    stamp: end
                  - id: V3515010
                    x: 826553
                    y: 6467115
                    area_km2: 107
                    path: {{At("cance/qobs/V3515010.csv")}}
                    stamp: end
                  - id: V3517010
                    x: 828269
                    y: 6469198
                    area_km2: 25.3
                    path: {{At("cance/qobs/V3517010.csv")}}
                    stamp: end
                sites:
                  - id: outlet
                    x: 840261
                    y: 6457807
                    area_km2: 381.7
                    head_m: 8
                    shutdown_flow_m3s: 100
                    turbines:
                      - type: kaplan
                        design_flow_m3s: 6
                  - id: mill
                    x: 826553
                    y: 6467115
                    area_km2: 107
                    head_m: 40
                    turbines:
                      - type: francis
                        design_flow_m3s: 1.8
                  - id: brook
                    x: 828269
                    y: 6469198
                    area_km2: 25.3
                    head_m: 60
            """;

    public static string Sitter =>
        $$"""
            basins:
              - id: appenzell
                terrain:
                  dem: {{At("sitter/appenzell/dem.tif")}}
                  outline: {{At("sitter/appenzell/outline.shp")}}
                weather:
                  - provider: table
                    path: {{At("sitter/appenzell/meteo.csv")}}
                gauges:
                  - id: appenzell
                    x: 2749026
                    y: 1244225
                    path: {{At("sitter/appenzell/discharge.csv")}}
              - id: stgallen
                terrain:
                  dem: {{At("sitter/stgallen/dem.tif")}}
                  sinks:
                    - x: 2750600
                      y: 1236200
                weather:
                  - provider: table
                    path: {{At("sitter/stgallen/meteo.csv")}}
                gauges:
                  - id: stgallen
                    x: 2742588
                    y: 1253238
                    path: {{At("sitter/stgallen/discharge.csv")}}
            """;

    public static string Horte =>
        $$"""
            basins:
              - id: horte
                terrain:
                  area_km2: 157
                  latitude: 59.4
                weather:
                  - provider: table
                    path: {{At("horte/hourly.csv")}}
                    stamp: end
                gauges:
                  - id: horte
                    path: {{At("horte/hourly.csv")}}
                    stamp: end
            """;

    public static string Hupsel =>
        $$"""
            basins:
              - id: hupsel
                terrain:
                  area_km2: 6.5
                  latitude: 52.1
                weather:
                  - provider: table
                    path: {{At("hupsel/PEQ_Hupsel.dat")}}
                gauges:
                  - id: hupsel
                    path: {{At("hupsel/PEQ_Hupsel.dat")}}
                    unit: mm
            """;

    public static string Quebec =>
        $$"""
            basins:
              - id: quebec
                terrain:
                  area_km2: 500
                  latitude: 47.19
                  hypsometry_m: [170, 260, 325, 365, 410, 500]
                weather:
                  - provider: table
                    path: '{{Places.Data("forecasts/quebec-observed.csv")}}'
                  - provider: table
                    path: '{{Places.Data("forecasts/quebec-forecasts.csv")}}'
                    role: forecast
                gauges:
                  - id: quebec
                    path: '{{Places.Data("forecasts/quebec-observed.csv")}}'
            """;

    private static string At(string path) => $"'{Places.Data($"catchments/{path}")}'";
}
