namespace HydroStream.Hydrology.Records;

/// <summary>Averages the readings that touch one hour, each by the time that it stands for.</summary>
internal sealed class HourMean
{
    private readonly List<Reading> _instants = [];
    private double _weightedSum;
    private double _coveredHours;

    /// <summary>The hour being averaged; null while there is none.</summary>
    public Hour? Hour { get; private set; }

    public void Add(Hour hour, Reading reading)
    {
        Hour = hour;
        if (reading.End == reading.Start)
        {
            _instants.Add(reading);
            return;
        }
        // Beside means over intervals, an instant stands for the time until the next reading.
        foreach (var (i, instant) in _instants.Index())
        {
            AddInterval(hour, instant with { End = i + 1 < _instants.Count ? _instants[i + 1].Start : reading.Start });
        }
        _instants.Clear();
        AddInterval(hour, reading);
    }

    private void AddInterval(Hour hour, Reading reading)
    {
        var startHours = Math.Max((reading.Start - hour.Start).TotalHours, 0);
        var endHours = Math.Min((reading.End - hour.Start).TotalHours, 1);
        _weightedSum += reading.Value * (endHours - startHours);
        _coveredHours += endHours - startHours;
    }

    /// <summary>Returns the mean, and makes ready for another hour.</summary>
    public double Take()
    {
        var mean = _coveredHours > 0 ? _weightedSum / _coveredHours : MeanOfInstants();
        _instants.Clear();
        _weightedSum = 0;
        _coveredHours = 0;
        Hour = null;
        return mean;
    }

    /// <summary>
    /// Joins the instants by straight lines. The last is joined to the first across the rest of the hour, so that
    /// evenly
    /// spaced instants count alike and no hour depends on a later one.
    /// </summary>
    private double MeanOfInstants()
    {
        var first = _instants[0];
        var last = _instants[^1];
        var mean = (1 - (last.Start - first.Start).TotalHours) * (first.Value + last.Value) / 2;
        for (var i = 1; i < _instants.Count; i++)
        {
            var hours = (_instants[i].Start - _instants[i - 1].Start).TotalHours;
            mean += hours * (_instants[i].Value + _instants[i - 1].Value) / 2;
        }
        return mean;
    }
}
