using HydroStream.Feeds.Tables;
using HydroStream.Siting.Ranking;

namespace HydroStream.Planning.Ranking;

/// <summary>A site with its score for each criterion and its place in the ranking.</summary>
internal readonly record struct RankedSite(string Id, Trapezoid[] Scores, SiteRanking Standing);

/// <summary>Ranks the sites of a table. Rows with the same id are the ratings of one site by several raters.</summary>
internal sealed class RankStudy
{
    private static readonly string[] CostWords = ["cost", "eur", "road", "grid", "distance"];
    private static readonly char[] WordSeparators = [' ', ';', ',', '|'];

    private readonly PlainTable _table;
    private readonly RankSettings _settings;

    public RankStudy(string path, RankSettings settings)
    {
        _table = PlainTable.Read(path).RejectSummaryRows();
        _settings = settings;
        (Criteria, Weights, Ahp) = CriteriaWeights.From(settings, _table);
        RejectUnknownCriteria();

        var sites = GroupRowsBySite();
        var scoresByCriterion = Array.ConvertAll(Criteria, criterion => Score(criterion, sites));
        Trapezoid[][] scoresBySite =
        [
            .. sites.Select((_, site) => Array.ConvertAll(scoresByCriterion, scores => scores[site])),
        ];
        var standings = SiteRanking.RankSites(scoresBySite, Weights);
        var ranked = standings.Select((standing, site) => new RankedSite(sites[site].Id, scoresBySite[site], standing));
        Sites = [.. ranked.OrderBy(site => site.Standing.Rank)];
    }

    public string[] Criteria { get; }

    public double[] Weights { get; }

    public bool HasDefaultWeights => _settings is { Pairwise: null, Votes: null, Weights.Count: 0 };

    /// <summary>This is null unless the weights come from a pairwise matrix.</summary>
    public Ahp? Ahp { get; }

    /// <summary>The sites, best first.</summary>
    public List<RankedSite> Sites { get; }

    /// <summary>Whether less of a criterion is better.</summary>
    public bool IsCost(string criterion) =>
        _settings.Cost.Count > 0
            ? SplitNames(_settings.Cost).Contains(criterion, StringComparer.OrdinalIgnoreCase)
            : new ColumnHeading(0, criterion).HasAnyWord(CostWords);

    private static IEnumerable<string> SplitNames(IReadOnlyList<string> lists) =>
        lists.SelectMany(list => list.Split(','));

    private void RejectUnknownCriteria()
    {
        string[] named = [.. SplitNames(_settings.Cost), .. SplitNames(_settings.TwoClasses), .. _settings.Full.Keys];
        var unknown = named.FirstOrDefault(name => !Criteria.Contains(name, StringComparer.OrdinalIgnoreCase));
        if (unknown is not null)
        {
            throw new InputException($"'{unknown}' is not one of the criteria: {string.Join(", ", Criteria)}.");
        }
    }

    private List<SiteRows> GroupRowsBySite()
    {
        var idColumn = Math.Max(_table.FindColumn("id", "site", "name"), 0);
        if (_table.Rows.Find(row => row[idColumn].Length == 0) is { } unnamed)
        {
            throw _table.Error(unnamed, $"'{_table.Columns[idColumn]}' is empty.");
        }
        return [.. _table.Rows.GroupBy(row => row[idColumn]).Select(rows => new SiteRows(rows.Key, [.. rows]))];
    }

    private List<Trapezoid> Score(string criterion, List<SiteRows> sites)
    {
        var column = _table.RequireColumn(criterion);
        var isNumeric = _table.Rows.Exists(row => row[column].Any(char.IsDigit));
        return isNumeric
            ? ScoreNumbers(criterion, column, sites)
            : sites.ConvertAll(site => ScoreWords(criterion, column, site));
    }

    private List<Trapezoid> ScoreNumbers(string criterion, int column, List<SiteRows> sites)
    {
        var values = sites.ConvertAll(site =>
            RowsWithValue(criterion, column, site).Average(row => _table.RequiredNumber(row, column))
        );
        var fullValue = _settings
            .Full.FirstOrDefault(pair => pair.Key.Equals(criterion, StringComparison.OrdinalIgnoreCase))
            .Value;
        var min = fullValue is null ? values.Min() : 0;
        var max = fullValue is null ? values.Max() : PositiveNumber.Parse(criterion, fullValue);
        var scores = values.Select(value => SiteRanking.NormaliseMinMax(value, min, max, IsCost(criterion)));
        return [.. scores.Select(score => Trapezoid.Crisp(Math.Clamp(score, 0, 1)))];
    }

    private Trapezoid ScoreWords(string criterion, int column, SiteRows site)
    {
        var hasTwoClasses = SplitNames(_settings.TwoClasses).Contains(criterion, StringComparer.OrdinalIgnoreCase);
        var ratings = new List<Trapezoid>();
        foreach (var row in RowsWithValue(criterion, column, site))
        {
            var words = row[column].Split(WordSeparators, StringSplitOptions.RemoveEmptyEntries);
            ratings.AddRange(words.Select(word => ParseRating(row, word, hasTwoClasses)));
        }
        var mean = Trapezoid.Mean([.. ratings]);
        return IsCost(criterion) ? mean.Reversed : mean;
    }

    private List<Row> RowsWithValue(string criterion, int column, SiteRows site)
    {
        var rows = site.Rows.FindAll(row => row[column].Length > 0);
        return rows.Count > 0 ? rows : throw _table.Error(site.Rows[0], $"{site.Id} has no value for '{criterion}'.");
    }

    private Trapezoid ParseRating(Row row, string word, bool hasTwoClasses)
    {
        var choices = hasTwoClasses ? "medium and high" : "low, medium and high";
        var corners = word.ToLowerInvariant() switch
        {
            "low" when !hasTwoClasses => _settings.Low,
            "medium" => hasTwoClasses ? _settings.MediumOfTwo : _settings.Medium,
            "high" => _settings.High,
            _ => throw _table.Error(row, $"'{Sheet.Excerpt(word)}' is neither a number nor one of {choices}."),
        };
        return corners is [var a, var b, var c, var d] && a <= b && b <= c && c <= d
            ? new Trapezoid(a, b, c, d)
            : throw new InputException("A word's trapezoid is four rising values from 0 to 1.");
    }

    private sealed record SiteRows(string Id, List<Row> Rows);
}
