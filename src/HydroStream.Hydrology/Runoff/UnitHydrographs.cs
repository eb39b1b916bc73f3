using System.Runtime.CompilerServices;

namespace HydroStream.Hydrology.Runoff;

/// <summary>
/// GR4H's two unit hydrographs for every column. UH1 rises for one time base and feeds the routing store. UH2 rises and
/// falls over two time bases, and gives the direct flow. Both read one ring buffer of past inflow, so no water has to
/// be shifted from hour to hour.
/// </summary>
internal sealed class UnitHydrographs
{
    private const double SCurveExponent = 1.25;

    private readonly int _ringHours;

    // These give the number of ordinates that each block needs.
    private readonly int[] _uh1Hours;
    private readonly int[] _uh2Hours;

    // The ordinates and the ring buffer are laid out by block, then by hour.
    private readonly LaneArray _uh1;
    private readonly LaneArray _uh2;
    private readonly LaneArray _inflowMm;

    // The ring's position is the first value of a block, so that it is saved with the rest of the state.
    private readonly LaneArray _ringPosition = new(blocks: 1);

    /// <param name="columns">Give each column's time base, and the share of its water that takes UH2.</param>
    public UnitHydrographs(IReadOnlyList<ModelParameters> columns)
    {
        var longestTimeBases = columns
            .Chunk(Lanes.Count)
            .Select(block => block.Max(column => column.TimeBaseHours))
            .ToArray();
        _uh1Hours = Array.ConvertAll(longestTimeBases, hours => (int)Math.Ceiling(hours));
        _uh2Hours = Array.ConvertAll(longestTimeBases, hours => (int)Math.Ceiling(2 * hours));
        _ringHours = _uh2Hours.Max();

        var blocks = longestTimeBases.Length;
        _uh1 = new LaneArray(blocks * _ringHours);
        _uh2 = new LaneArray(blocks * _ringHours);
        _inflowMm = new LaneArray(blocks * 2 * _ringHours);
        for (var column = 0; column < columns.Count; column++)
        {
            SetOrdinates(column, columns[column].TimeBaseHours, columns[column].DirectShare);
        }
    }

    public IEnumerable<LaneArray> State => [_inflowMm, _ringPosition];

    private int RingPosition => (int)_ringPosition.Scalars[0];

    /// <summary>Advances by one hour.</summary>
    /// <param name="waterMm">Holds this hour's inflow on entry, and the outflow of UH1 on return.</param>
    /// <param name="directMm">Receives the outflow of UH2.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(Span<Lanes> waterMm, Span<Lanes> directMm)
    {
        var ringHours = _ringHours;
        var position = (RingPosition + 1) % ringHours;
        _ringPosition.Scalars[0] = position;
        Span<Lanes> inflowMm = _inflowMm;
        ReadOnlySpan<Lanes> allUh1 = _uh1;
        ReadOnlySpan<Lanes> allUh2 = _uh2;
        for (var block = 0; block < waterMm.Length; block++)
        {
            // The ring is filled backwards and stored twice, so the past is always one span, newest hour first.
            var pastMm = inflowMm.Slice(NewestInflowIndex(block, ringHours, position), ringHours + 1);
            var newestMm = waterMm[block];
            pastMm[0] = newestMm;
            pastMm[ringHours] = newestMm;

            var uh1 = allUh1.Slice(block * ringHours, _uh1Hours[block]);
            var uh2 = allUh2.Slice(block * ringHours, _uh2Hours[block]);
            waterMm[block] = Convolve(uh1, pastMm);
            directMm[block] = Convolve(uh2, pastMm);
        }
    }

    /// <summary>The water that has entered and has not left yet.</summary>
    public double StoredMm(int column)
    {
        var newest = NewestInflowIndex(column / Lanes.Count, _ringHours, RingPosition);
        var lane = column % Lanes.Count;
        var storedMm = 0.0;
        for (var age = 0; age < _ringHours; age++)
        {
            var shareToCome = 0.0;
            for (var hour = age + 1; hour < _ringHours; hour++)
            {
                var index = OrdinateIndex(column, hour);
                shareToCome += _uh1.Scalars[index] + _uh2.Scalars[index];
            }
            storedMm += _inflowMm[newest + age][lane] * shareToCome;
        }
        return storedMm;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NewestInflowIndex(int block, int ringHours, int position) =>
        block * 2 * ringHours + ringHours - 1 - position;

    /// <summary>It keeps four sums, because each addition to a single one would have to wait for the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Convolve(ReadOnlySpan<Lanes> ordinates, ReadOnlySpan<Lanes> pastMm)
    {
        pastMm = pastMm[..ordinates.Length];
        var firstMm = Lanes.Zero;
        var secondMm = Lanes.Zero;
        var thirdMm = Lanes.Zero;
        var fourthMm = Lanes.Zero;
        var hour = 0;
        for (; hour < ordinates.Length - 3; hour += 4)
        {
            firstMm += ordinates[hour] * pastMm[hour];
            secondMm += ordinates[hour + 1] * pastMm[hour + 1];
            thirdMm += ordinates[hour + 2] * pastMm[hour + 2];
            fourthMm += ordinates[hour + 3] * pastMm[hour + 3];
        }

        // A column's result must not depend on how long its neighbours' hydrographs are, so each hour keeps its sum.
        firstMm += hour < ordinates.Length ? ordinates[hour] * pastMm[hour] : Lanes.Zero;
        secondMm += hour + 1 < ordinates.Length ? ordinates[hour + 1] * pastMm[hour + 1] : Lanes.Zero;
        thirdMm += hour + 2 < ordinates.Length ? ordinates[hour + 2] * pastMm[hour + 2] : Lanes.Zero;
        return firstMm + secondMm + (thirdMm + fourthMm);
    }

    /// <summary>The share of an inflow that has left UH1 after <paramref name="t"/> time bases.</summary>
    private static double SCurve1(double t) => t >= 1 ? 1 : Math.Pow(t, SCurveExponent);

    /// <summary>The share of an inflow that has left UH2 after <paramref name="t"/> time bases.</summary>
    private static double SCurve2(double t) => t <= 1 ? SCurve1(t) / 2 : 1 - SCurve1(Math.Max(2 - t, 0)) / 2;

    /// <summary>The ordinates include each hydrograph's share of the water, so together they sum to one.</summary>
    private void SetOrdinates(int column, double timeBaseHours, double directShare)
    {
        for (var hour = 0; hour < 2 * timeBaseHours; hour++)
        {
            var start = hour / timeBaseHours;
            var end = (hour + 1) / timeBaseHours;
            var index = OrdinateIndex(column, hour);
            _uh1.Scalars[index] = (1 - directShare) * (SCurve1(end) - SCurve1(start));
            _uh2.Scalars[index] = directShare * (SCurve2(end) - SCurve2(start));
        }
    }

    private int OrdinateIndex(int column, int hour)
    {
        var (block, lane) = Math.DivRem(column, Lanes.Count);
        return (block * _ringHours + hour) * Lanes.Count + lane;
    }
}
