using System.Runtime.CompilerServices;

namespace HydroStream.Hydrology.Runoff;

/// <summary>GR4H's two delays, for every column. Both read one ring of past inflow, so no water is moved along.</summary>
internal sealed class UnitHydrographs
{
    private const double Exponent = 1.25;

    private readonly int _ringHours;
    private readonly int[] _risingHours,
        _symmetricHours;

    // By block, then by hour.
    private readonly Field _rising,
        _symmetric,
        _inflowMm;
    private readonly Field _clock = new(1);

    /// <param name="columns">The time base, and the share that takes the symmetric delay.</param>
    public UnitHydrographs(IReadOnlyList<ModelParameters> columns)
    {
        var longestHours = columns
            .Chunk(Lanes.Count)
            .Select(block => block.Max(column => column.TimeBaseHours))
            .ToArray();
        (_risingHours, _symmetricHours) = (
            Array.ConvertAll(longestHours, hours => (int)Math.Ceiling(hours)),
            Array.ConvertAll(longestHours, hours => (int)Math.Ceiling(2 * hours))
        );
        _ringHours = _symmetricHours.Max();
        (_rising, _symmetric, _inflowMm) = (
            new(longestHours.Length * _ringHours),
            new(longestHours.Length * _ringHours),
            new(longestHours.Length * 2 * _ringHours)
        );
        foreach (var (column, (timeBaseHours, direct)) in columns.Select(p => (p.TimeBaseHours, p.DirectShare)).Index())
        {
            for (var hour = 0; hour < 2 * timeBaseHours; hour++)
            {
                _rising.Scalars[At(column, hour)] =
                    (1 - direct) * (Rising((hour + 1) / timeBaseHours) - Rising(hour / timeBaseHours));
                _symmetric.Scalars[At(column, hour)] =
                    direct * (Symmetric((hour + 1) / timeBaseHours) - Symmetric(hour / timeBaseHours));
            }
        }
    }

    public IEnumerable<Field> State => [_inflowMm, _clock];

    private int Newest => (int)_clock.Scalars[0];

    /// <summary>Takes this hour's inflow, and leaves in its place what comes out of the rising delay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pass(Span<Lanes> waterMm, Span<Lanes> symmetricMm)
    {
        var (ringHours, newest) = (_ringHours, (Newest + 1) % _ringHours);
        _clock.Scalars[0] = newest;
        Span<Lanes> inflowMm = _inflowMm;
        ReadOnlySpan<Lanes> allRising = _rising,
            allSymmetric = _symmetric;
        for (var block = 0; block < waterMm.Length; block++)
        {
            // The ring runs backwards and is kept twice over, so the past is always one straight run from the newest hour.
            var pastMm = inflowMm.Slice(block * 2 * ringHours + ringHours - 1 - newest, ringHours + 1);
            pastMm[0] = pastMm[ringHours] = waterMm[block];
            var rising = allRising.Slice(block * ringHours, _risingHours[block]);
            var symmetric = allSymmetric.Slice(block * ringHours, _symmetricHours[block]);
            waterMm[block] = Convolve(rising, pastMm);
            symmetricMm[block] = Convolve(symmetric, pastMm);
        }
    }

    /// <summary>Of each past hour's inflow, the part that is still to leave.</summary>
    public double StoredMm(int column) =>
        Enumerable
            .Range(0, _ringHours)
            .Sum(age =>
                _inflowMm[column / Lanes.Count * 2 * _ringHours + _ringHours - 1 - Newest + age][column % Lanes.Count]
                * Enumerable
                    .Range(age + 1, _ringHours - age - 1)
                    .Sum(hour => _rising.Scalars[At(column, hour)] + _symmetric.Scalars[At(column, hour)])
            );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Convolve(ReadOnlySpan<Lanes> ordinates, ReadOnlySpan<Lanes> pastMm)
    {
        pastMm = pastMm[..ordinates.Length];
        var sumMm = Lanes.Zero;
        for (var hour = 0; hour < ordinates.Length; hour++)
        {
            sumMm += ordinates[hour] * pastMm[hour];
        }
        return sumMm;
    }

    private static double Rising(double t) => t >= 1 ? 1 : Math.Pow(t, Exponent);

    private static double Symmetric(double t) => t <= 1 ? Rising(t) / 2 : 1 - Rising(Math.Max(2 - t, 0)) / 2;

    private int At(int column, int hour) =>
        (column / Lanes.Count * _ringHours + hour) * Lanes.Count + column % Lanes.Count;
}
