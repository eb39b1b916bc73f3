using System.Text.RegularExpressions;

namespace HydroStream.Tests.Support;

/// <summary>
/// The six models' files under their published names, each in its own convention. A run rains steadily.
/// </summary>
internal sealed class ModelServer
{
    /// <summary>How many hours of each run are out.</summary>
    public Dictionary<Hour, int> Published { get; } = [];

    public Triangles IconGrid { get; set; } = new();

    /// <summary>Set to serve coordinates that are not those of the grid.</summary>
    public Triangles? IconCoordinates { get; set; }

    /// <summary>Tells runs and members apart.</summary>
    public static double MmPerHour(Hour run, int member = 0) => 1 + run.Start.Hour / 8.0 + member / 4.0;

    public byte[]? Answer(Asked asked)
    {
        string[] patterns =
        [
            @"^/(?<m>gfs)\.(?<d>\d{8})/(?<h>\d\d)/atmos/gfs\.t\k<h>z\.pgrb2\.0p25\.f(?<s>\d{3})(?<i>\.idx)?$",
            @"^/(?<m>gefs)\.(?<d>\d{8})/(?<h>\d\d)/atmos/pgrb2sp25/"
                + @"ge(c(?<n>00)|p(?<n>\d\d))\.t\k<h>z\.pgrb2s\.0p25\.f(?<s>\d{3})(?<i>\.idx)?$",
            @"^/(?<m>hrrr)\.(?<d>\d{8})/conus/hrrr\.t(?<h>\d\d)z\.wrfsfcf(?<s>\d\d)\.grib2(?<i>\.idx)?$",
            @"^/(?<d>\d{8})/(?<h>\d\d)z/(?<m>ifs)/0p25/(?<v>oper|enfo)/"
                + @"\k<d>\k<h>0000-(?<s>0|[1-9]\d*)h-(oper-fc|enfo-ef)\.(grib2|(?<i>index))$",
            @"^/v1/m/(?<m>icon)-(eu|d2)/p/(?<v>TOT_PREC|T_2M|CLAT|CLON|HSURF)/"
                + @"r/(?<d>\d{4}-\d\d-\d\d)T(?<h>\d\d):00/s/PT(?<s>\d{3})H00M\.grib2$",
        ];
        if (
            patterns.Select(pattern => Regex.Match(asked.Path, pattern)).FirstOrDefault(match => match.Success)?.Groups
            is not { } name
        )
        {
            return null;
        }
        var run = Service.At($"{name["d"].Value.Replace("-", "").Insert(6, "-").Insert(4, "-")}T{name["h"]}:00Z");
        var (step, member, index) = (
            int.Parse(name["s"].Value),
            name["n"].Success ? int.Parse(name["n"].Value) : 0,
            name["i"].Success
        );
        return step > Published.GetValueOrDefault(run, -1)
            ? null
            : name["m"].Value switch
            {
                "icon" => Dwd(run, step, name["v"].Value),
                "ifs" => Ecmwf(run, step, name["v"].Value == "oper" ? [0] : [2, 1, 3], index),
                var model => Noaa(model, run, step, member, index),
            };
    }

    private static byte[] Noaa(string model, Hour run, int step, int member, bool index)
    {
        int[] starts =
            step == 0
                ? []
                : model switch
                {
                    "gfs" => [(step - 1) / 6 * 6, 0],
                    "gefs" => [(step - 1) / 6 * 6],
                    _ => [0, step - 1],
                };
        List<(string Name, SyntheticGrib Field)> records =
        [
            ($"TMP:2 mb:{step} hour fcst", SyntheticGrib.Air(run.Start, step, -40) with { Level = (100, 200) }),
            ($"HGT:surface:{step} hour fcst", SyntheticGrib.Ground(run.Start, 1000)),
            ($"TMP:2 m above ground:{step} hour fcst", SyntheticGrib.Air(run.Start, step, 12)),
            .. starts.Select(start =>
                (
                    start == 0 && step % 24 == 0
                        ? $"APCP:surface:0-{step / 24} day acc fcst"
                        : $"APCP:surface:{start}-{step} hour acc fcst",
                    SyntheticGrib.Rain(run.Start, start, step, (step - start) * MmPerHour(run, member))
                )
            ),
        ];
        return Assemble(records.ConvertAll(record => record.Field), index, (i, offset, _) =>
            $"{i + 1}:{offset}:d={run.Start:yyyyMMddHH}:{records[i].Name}:"
        );
    }

    private static byte[] Ecmwf(Hour run, int step, int[] members, bool index)
    {
        var fields = members
            .SelectMany(member =>
                new[]
                {
                    SyntheticGrib.Rain(run.Start, 0, step, step * MmPerHour(run, member) / 1000) with
                    {
                        Parameter = 193,
                    },
                    SyntheticGrib.Air(run.Start, step, 12),
                }.Select(field => field with { Centre = 98, Member = member == 0 ? null : member })
            )
            .ToList();
        return Assemble(fields, index, (i, offset, length) =>
            $"{{\"step\": \"{step}\", \"levtype\": \"sfc\", "
            + (fields[i].Member is { } n ? $"\"number\": \"{n}\", " : "")
            + $"\"param\": \"{(i % 2 == 0 ? "tp" : "2t")}\", \"_offset\": {offset}, \"_length\": {length}}}"
        );
    }

    private byte[] Dwd(Hour run, int step, string variable) =>
        variable switch
        {
            "CLAT" => (IconCoordinates ?? IconGrid).Latitudes(run),
            "CLON" => (IconCoordinates ?? IconGrid).Longitudes(run),
            "HSURF" => IconGrid.Ground(run, 1000),
            "T_2M" => IconGrid.Field(SyntheticGrib.Air(run.Start, step, 12)),
            _ => IconGrid.Field(SyntheticGrib.Rain(run.Start, 0, step, step * MmPerHour(run)) with { Parameter = 52 }),
        };

    private static byte[] Assemble(List<SyntheticGrib> fields, bool index, Func<int, int, int, string> line)
    {
        var messages = fields.ConvertAll(field => field.Bytes());
        return index
            ? FakeProvider.Text(
                string.Concat(
                    messages.Select(
                        (message, i) => line(i, messages[..i].Sum(before => before.Length), message.Length) + "\n"
                    )
                )
            )
            : [.. messages.SelectMany(message => message)];
    }
}
