using HydroStream.Configuration;
using HydroStream.Feeds.Tables;

namespace HydroStream.Planning.Ranking;

/// <summary>
/// Compares each row's criterion with each column's. In its file, the first column of words names the criteria, and
/// their own
/// columns may have a prefix, as in vs_head.
/// </summary>
internal sealed record ComparisonMatrix(string[] Criteria, double[][] Cells)
{
    // The scale runs from 1/9 to 9. These limits leave room for rounded decimals.
    private const double MinJudgement = 0.11;
    private const double MaxJudgement = 9.1;
    private const double ReciprocalTolerance = 0.05;

    public static ComparisonMatrix ReadVotes(FilePath path) => Read(path, areVotes: true);

    public static ComparisonMatrix ReadJudgements(FilePath path) => Read(path, areVotes: false);

    private static ComparisonMatrix Read(FilePath path, bool areVotes)
    {
        var table = PlainTable.Read(path.Full);
        bool HoldsNames(int column) => table.Rows.TrueForAll(row => row[column].Any(char.IsLetter));

        var nameColumn = Enumerable.Range(0, table.Columns.Length).FirstOrDefault(HoldsNames);
        string[] names = [.. table.Rows.Select(row => row[nameColumn])];
        var columns = Array.ConvertAll(names, name => table.RequireColumn(name, $"vs_{name}", $"votes_over_{name}"));
        var cells = new double[names.Length][];
        foreach (var (i, row) in table.Rows.Index())
        {
            cells[i] = new double[names.Length];
            for (var j = 0; j < names.Length; j++)
            {
                var value = ReadCell(table, row, columns[j]);
                var reverse = ReadCell(table, table.Rows[j], columns[i]);
                if (i == j)
                {
                    cells[i][j] = areVotes ? 0 : 1;
                    continue;
                }
                cells[i][j] = areVotes
                    ? CheckVotes(table, row, names[j], value)
                    : CheckJudgement(table, row, names[j], value, reverse);
            }
        }
        var isUsable = names.Distinct().Count() == names.Length && cells.Sum(row => row.Sum()) > 0;
        if (!isUsable)
        {
            throw new InputException($"{path.Full}: each criterion takes one row, and some cell must be above 0.");
        }
        return new ComparisonMatrix(names, cells);
    }

    /// <summary>A cell holds a number or a fraction such as 1/3. An empty cell is NaN.</summary>
    private static double ReadCell(PlainTable table, Row row, int column) =>
        row[column].Split('/') is [var numerator, var denominator] && NumberParser.IsNumeric(numerator)
            ? PositiveNumber.Parse(row[0], numerator) / PositiveNumber.Parse(row[0], denominator)
            : table.Number(row, column);

    private static double CheckVotes(PlainTable table, Row row, string other, double votes) =>
        votes >= 0 ? votes : throw table.Error(row, $"the votes of {row[0]} over {other} must be 0 or more.");

    private static double CheckJudgement(PlainTable table, Row row, string other, double value, double reverse)
    {
        if (double.IsNaN(value) && IsOnScale(reverse))
        {
            return 1 / reverse;
        }
        var contradictsReverse = Math.Abs(value * reverse - 1) > ReciprocalTolerance;
        if (!IsOnScale(value) || contradictsReverse)
        {
            throw table.Error(
                row,
                $"{row[0]} against {other} must be from 1/9 to 9, and the reverse its reciprocal or empty."
            );
        }
        return value;
    }

    private static bool IsOnScale(double judgement) => judgement is >= MinJudgement and <= MaxJudgement;
}
