using HydroStream.Feeds.Tables;
using HydroStream.Siting.Ranking;

namespace HydroStream.Planning.Ranking;

/// <summary>A site with its score for each criterion and its place in the ranking.</summary>
internal readonly record struct RankedSite(string Id, Trapezoid[] Scores, SiteRanking Standing);

/// <summary>Ranks the sites of a table. Rows with the same id are the ratings of one site by several raters.</summary>
internal sealed class RankStudy
{
    private static readonly char[] WordSeparators = [' ', ';', ',', '|'];

    private readonly Dictionary<string, bool> _isCostByCriterion = [];
    private readonly PlainTable _table;
    private readonly RankSettings _settings;

    /// <param name="path">The table of sites.</param>
    /// <param name="settings">The user's options.</param>
    /// <param name="askIfLessIsBetter">
    /// Asks about a criterion whose name does not say; it gives null if nobody answers.
    /// </param>
    public RankStudy(string path, RankSettings settings, Func<string, bool?>? askIfLessIsBetter = null)
    {
        _table = PlainTable.Read(path).RejectSummaryRows();
        _settings = settings;
        (Criteria, Weights, Ahp) = CriteriaWeights.From(settings, _table);
        RejectUnknownCriteria();

        foreach (var criterion in Criteria)
        {
            var isCost = KnownAsCost(criterion) ?? askIfLessIsBetter?.Invoke(criterion);
            _isCostByCriterion[criterion] = isCost ?? false;
            if (isCost is null)
            {
                Unanswered.Add(criterion);
            }
        }

        var sites = WithoutDoubtful(GroupRowsBySite());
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

    /// <summary>A site's payback in years as its table gives it; NaN if that has none.</summary>
    public double PaybackYears(string id) =>
        _table.Number(GroupRowsBySite().First(site => site.Id == id).Rows[0], _table.FindColumn("payback_years"));

    /// <summary>This is null unless the weights come from a pairwise matrix.</summary>
    public Ahp? Ahp { get; }

    /// <summary>The sites, best first.</summary>
    public List<RankedSite> Sites { get; }

    /// <summary>Whether less of a criterion is better.</summary>
    public bool IsCost(string criterion) => _isCostByCriterion[criterion];

    /// <summary>The criteria of which more is taken as better, although nothing says so.</summary>
    public List<string> Unanswered { get; } = [];

    private bool? KnownAsCost(string criterion)
    {
        bool IsAmong(IReadOnlyList<string> names) =>
            SplitNames(names).Contains(criterion, StringComparer.OrdinalIgnoreCase);

        if (IsAmong(_settings.Cost) || IsAmong(_settings.Benefit) || _settings is { Cost.Count: > 0, Benefit.Count: 0 })
        {
            return IsAmong(_settings.Cost);
        }

        if (CriterionDirection.IsCost(criterion) is { } byName)
        {
            return byName;
        }

        // A rater's "high" says that a site suits.
        return IsNumeric(_table.RequireColumn(criterion)) ? null : false;
    }

    /// <summary>The schemes that were left out because `prospect` has them in doubt.</summary>
    public List<string> LeftOut { get; } = [];

    public bool HasDoubtfulSites { get; private set; }

    private bool IsNumeric(int column) => _table.Rows.Exists(row => row[column].Any(char.IsDigit));

    private static IEnumerable<string> SplitNames(IReadOnlyList<string> lists) =>
        lists.SelectMany(list => list.Split(','));

    private void RejectUnknownCriteria()
    {
        string[] named =
        [
            .. SplitNames(_settings.Cost),
            .. SplitNames(_settings.Benefit),
            .. SplitNames(_settings.TwoClasses),
            .. _settings.Full.Keys,
        ];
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

    /// <summary>Where every site is in doubt, all stay, since there would be nothing to rank.</summary>
    private List<SiteRows> WithoutDoubtful(List<SiteRows> sites)
    {
        var doubtColumn = _table.FindColumn("doubt");
        var doubtful = sites.FindAll(site => doubtColumn >= 0 && site.Rows[0][doubtColumn].Length > 0);
        if (_settings.KeepDoubtful || doubtful.Count == sites.Count)
        {
            HasDoubtfulSites = doubtful.Count > 0;
            return sites;
        }

        LeftOut.AddRange(doubtful.Select(site => site.Id));
        return [.. sites.Except(doubtful)];
    }

    private List<Trapezoid> Score(string criterion, List<SiteRows> sites)
    {
        var column = _table.RequireColumn(criterion);
        return IsNumeric(column)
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
