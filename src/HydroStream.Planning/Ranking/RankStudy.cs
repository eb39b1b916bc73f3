using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using HydroStream.Configuration;
using HydroStream.Feeds.Tables;
using HydroStream.Siting.Ranking;

namespace HydroStream.Planning.Ranking;

internal sealed record RankSettings
{
    [Description("A table of how many times each row's criterion matters more than each column's, from 1/9 to 9.")]
    public FilePath? Pairwise { get; init; }

    [Description("Instead: a table of how many raters put each row's criterion above each column's.")]
    public FilePath? Votes { get; init; }

    [Description("Instead: the weights themselves, as power_kw=3,road_km=1.")]
    public IReadOnlyDictionary<string, string> Weights { get; init; } = new Dictionary<string, string>();

    [Description(
        "The criteria of which less is better. Default: those whose names hold cost, eur, road, grid or distance."
    )]
    public IReadOnlyList<string> Cost { get; init; } = [];

    [Description(
        "Score a criterion as its share of a value, at most 1, instead of between its least and most: energy_mwh=5000."
    )]
    public IReadOnlyDictionary<string, string> Full { get; init; } = new Dictionary<string, string>();

    [Description("The criteria whose raters chose between medium and high alone.")]
    public IReadOnlyList<string> TwoClasses { get; init; } = [];

    [Description("The trapezoid of the word low. Default: 0,0,0.2,0.4."), Range(0.0, 1)]
    public IReadOnlyList<double> Low { get; init; } = [0, 0, 0.2, 0.4];

    [Description("Of medium. Default: 0.2,0.5,0.5,0.8."), Range(0.0, 1)]
    public IReadOnlyList<double> Medium { get; init; } = [0.2, 0.5, 0.5, 0.8];

    [Description("Of medium among two classes. Default: 0.4,0.6,0.6,0.8."), Range(0.0, 1)]
    public IReadOnlyList<double> MediumOfTwo { get; init; } = [0.4, 0.6, 0.6, 0.8];

    [Description("Of high. Default: 0.6,0.8,1,1."), Range(0.0, 1)]
    public IReadOnlyList<double> High { get; init; } = [0.6, 0.8, 1, 1];
}

/// <summary>A table's sites in order of merit. Rows with one id are several raters of one site.</summary>
internal sealed class RankStudy
{
    // Tsegaye's criteria and matrix: power, head, flow and access.
    private static readonly string[] UsualCriteria = ["power_kw", "head_m", "design_flow_m3s", "road_km"];
    private static readonly double[][] UsualMatrix =
    [
        [1, 2, 3, 6],
        [1 / 2.0, 1, 2, 5],
        [1 / 3.0, 1 / 2.0, 1, 4],
        [1 / 6.0, 1 / 5.0, 1 / 4.0, 1],
    ];
    private static readonly string[] CostWords = ["cost", "eur", "road", "grid", "distance"];

    private readonly PlainTable _table;
    private readonly RankSettings _settings;

    public RankStudy(string path, RankSettings settings)
    {
        (_table, _settings) = (PlainTable.Read(path).RejectSummaryRows(), settings);
        (Criteria, Weights, Ahp) = Weigh();
        if (
            Names(settings.Cost)
                .Concat(Names(settings.TwoClasses))
                .Concat(settings.Full.Keys)
                .FirstOrDefault(name => !Criteria.Contains(name, StringComparer.OrdinalIgnoreCase)) is
            { } stray
        )
        {
            throw new InputException($"'{stray}' is not one of the criteria: {string.Join(", ", Criteria)}.");
        }
        var id = Math.Max(_table.FindColumn("id", "site", "name"), 0);
        var sites = _table
            .Rows.GroupBy(row =>
                row[id].Length > 0 ? row[id] : throw _table.Error(row, $"'{_table.Columns[id]}' is empty.")
            )
            .ToList();
        var byCriterion = Array.ConvertAll(Criteria, criterion => Score(criterion, sites));
        Trapezoid[][] scores = [.. sites.Select((_, site) => Array.ConvertAll(byCriterion, all => all[site]))];
        Sites =
        [
            .. sites
                .Select(site => site.Key)
                .Zip(scores, SiteRanking.RankSites(scores, Weights))
                .OrderBy(site => site.Third.Rank),
        ];
    }

    public string[] Criteria { get; }

    public double[] Weights { get; }

    public bool HasUsualWeights => _settings is { Pairwise: null, Votes: null, Weights.Count: 0 };

    /// <summary>Null unless the weights come from a pairwise matrix.</summary>
    public Ahp? Ahp { get; }

    public List<(string Id, Trapezoid[] Scores, SiteRanking Standing)> Sites { get; }

    public bool IsCost(string criterion) =>
        _settings.Cost.Count > 0
            ? Names(_settings.Cost).Contains(criterion, StringComparer.OrdinalIgnoreCase)
            : new ColumnHeading(0, criterion).HasAnyWord(CostWords);

    private static IEnumerable<string> Names(IReadOnlyList<string> texts) => texts.SelectMany(text => text.Split(','));

    private static double Positive(string name, string text) =>
        double.TryParse(text, out var value) && value > 0 && double.IsFinite(value)
            ? value
            : throw new InputException($"The value for {name} must be a number above 0, not '{text}'.");

    private (string[], double[], Ahp?) Weigh()
    {
        switch (_settings)
        {
            case { Pairwise: null, Votes: null, Weights.Count: > 0 }:
                double[] given = [.. _settings.Weights.Select(pair => Positive(pair.Key, pair.Value))];
                return ([.. _settings.Weights.Keys], Array.ConvertAll(given, weight => weight / given.Sum()), null);
            case { Pairwise: null, Votes: { } path, Weights.Count: 0 }:
                var (voted, votes) = Matrix(path, reciprocal: false);
                return (voted, PairwiseVotes.Weights(votes), null);
            case { Votes: null, Weights.Count: 0 }:
                var count =
                    _table.FindColumn(UsualCriteria[^1]) is >= 0 and var road
                    && _table.Rows.Exists(row => row[road].Length > 0)
                        ? 4
                        : 3;
                var (names, matrix) =
                    _settings.Pairwise is { } file ? Matrix(file, reciprocal: true)
                    : UsualCriteria[..3].All(name => _table.FindColumn(name) >= 0)
                        ? (UsualCriteria[..count], Array.ConvertAll(UsualMatrix[..count], row => row[..count]))
                    : throw new InputException(
                        "This is not a sites.csv of `prospect`, so say what matters with --pairwise, --votes or --weights."
                    );
                var ahp = Siting.Ranking.Ahp.FromComparisons(matrix);
                return (names, ahp.Weights, ahp);
            default:
                throw new InputException("Give only one of --pairwise, --votes and --weights.");
        }
    }

    /// <summary>The first column names the criteria. Their own columns may have a prefix, as in vs_head.</summary>
    private static (string[], double[][]) Matrix(FilePath path, bool reciprocal)
    {
        var table = PlainTable.Read(path.Full);
        string[] names = [.. table.Rows.Select(row => row[0])];
        var columns = Array.ConvertAll(names, name => table.RequireColumn(name, $"vs_{name}", $"votes_over_{name}"));
        double Cell(int i, int j) =>
            table.Rows[i][columns[j]].Split('/') is [var above, var below]
                ? Positive(names[i], above) / Positive(names[i], below)
                : table.Number(table.Rows[i], columns[j]);
        double Checked(int i, int j) =>
            (Cell(i, j), Cell(j, i)) switch
            {
                _ when i == j => reciprocal ? 1 : 0,
                (var own, _) when !reciprocal => own >= 0
                    ? own
                    : throw table.Error(table.Rows[i], $"the votes of {names[i]} over {names[j]} must be 0 or more."),
                (double.NaN, >= 0.11 and <= 9.1 and var mirror) => 1 / mirror,
                (>= 0.11 and <= 9.1 and var own, var mirror) when !(Math.Abs(own * mirror - 1) > 0.05) => own,
                _ => throw table.Error(
                    table.Rows[i],
                    $"{names[i]} against {names[j]} must be from 1/9 to 9, and the reverse its reciprocal or empty."
                ),
            };
        double[][] matrix = [.. names.Select((_, i) => names.Select((_, j) => Checked(i, j)).ToArray())];
        return names.Distinct().Count() == names.Length && matrix.Sum(row => row.Sum()) > 0
            ? (names, matrix)
            : throw new InputException($"{path.Full}: each criterion takes one row, and some cell must be above 0.");
    }

    private Trapezoid[] Score(string criterion, List<IGrouping<string, Row>> sites)
    {
        var column = _table.RequireColumn(criterion);
        List<Row> Rated(IGrouping<string, Row> site) =>
            site.Where(row => row[column].Length > 0).ToList() is [_, ..] rows
                ? rows
                : throw _table.Error(site.First(), $"{site.Key} has no value for '{criterion}'.");
        if (!_table.Rows.Exists(row => NumberParser.IsNumeric(row[column])))
        {
            var two = Names(_settings.TwoClasses).Contains(criterion, StringComparer.OrdinalIgnoreCase);
            var words = sites.Select(site =>
                Trapezoid.Mean([
                    .. Rated(site)
                        .SelectMany(row =>
                            row[column]
                                .Split([' ', ';', ',', '|'], StringSplitOptions.RemoveEmptyEntries)
                                .Select(word => Of(row, word, two))
                        ),
                ])
            );
            return [.. words.Select(rating => IsCost(criterion) ? rating.Reversed : rating)];
        }
        var values = sites.ConvertAll(site => Rated(site).Average(row => _table.RequiredNumber(row, column)));
        var (least, most) = _settings
            .Full.FirstOrDefault(pair => pair.Key.Equals(criterion, StringComparison.OrdinalIgnoreCase))
            .Value
            is { } full
            ? (0, Positive(criterion, full))
            : (values.Min(), values.Max());
        return
        [
            .. values.Select(value =>
                Trapezoid.Crisp(Math.Clamp(SiteRanking.NormaliseMinMax(value, least, most, IsCost(criterion)), 0, 1))
            ),
        ];
    }

    private Trapezoid Of(Row row, string word, bool twoClasses) =>
        word.ToLowerInvariant() switch
        {
            "low" when !twoClasses => _settings.Low,
            "medium" => twoClasses ? _settings.MediumOfTwo : _settings.Medium,
            "high" => _settings.High,
            _ => throw _table.Error(
                row,
                $"'{Sheet.Excerpt(word)}' is neither a number nor one of {(twoClasses ? "" : "low, ")}medium and high."
            ),
        }
            is [var a, var b, var c, var d]
        && a <= b
        && b <= c
        && c <= d
            ? new(a, b, c, d)
            : throw new InputException("A word's trapezoid is four rising values from 0 to 1.");
}
