using System.Text;
using HydroStream.Feeds;
using HydroStream.Feeds.Tables;
using HydroStream.Hydrology.Records;

namespace HydroStream.Tests.Feeds;

/// <summary>A long table may be read in pieces, but only where that gives what reading it whole gives.</summary>
public sealed class LongTableTests
{
    private const int RowCount = 190_000;

    private static readonly TableRequest Request = new([Quantity.Flow], new ReadOptions());

    [Fact]
    public void APlainTable_IsReadInPieces_WithEveryRow()
    {
        var table = LongFlowTable.TryRead("f.csv", Table(row => row), Request);

        var expected = Enumerable
            .Range(0, RowCount)
            .Select(row => new Reading(TimeOf(row), TimeOf(row + 1), row % 977 + 0.25));
        Assert.Equal(expected, Assert.Single(table!.Series).Readings);
    }

    [Theory]
    [InlineData("newest first")]
    [InlineData("written twice")]
    [InlineData("a longer step")]
    public void ATableWhosePiecesDiffer_IsLeftToTheWholeReader(string oddity)
    {
        var bytes = Table(row =>
            oddity switch
            {
                "newest first" => RowCount - row,
                "written twice" => row % 30_000,
                _ => Math.Max(row, 4 * row - 90_000),
            }
        );

        Assert.Null(LongFlowTable.TryRead("f.csv", bytes, Request));
    }

    private static DateTimeOffset TimeOf(int quarter) => DateTimeOffset.UnixEpoch.AddMinutes(15.0 * quarter);

    private static byte[] Table(Func<int, int> quarterOfRow) =>
        Encoding.UTF8.GetBytes(
            "time,flow_m3s\n"
                + string.Concat(
                    Enumerable
                        .Range(0, RowCount)
                        .Select(row => $"{TimeOf(quarterOfRow(row)).ToIso()},{row % 977 + 0.25}\n")
                )
        );
}
