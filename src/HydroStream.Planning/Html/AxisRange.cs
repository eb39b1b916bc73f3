namespace HydroStream.Planning.Html;

/// <summary>The values that an axis spans. On a logarithmic axis they are logarithms to base 10.</summary>
internal readonly record struct AxisRange(double Low, double High)
{
    private const double PaddingShare = 0.02;
    private const int MinTicks = 3;
    private const int MaxTicks = 12;
    private const int MaxDecadesWithMinorTicks = 3;

    public double Length => High - Low;

    /// <summary>Leaves a margin around the data, so that no point lies on the plot's edge.</summary>
    public static AxisRange Around(double min, double max)
    {
        var padding = (max - min) * PaddingShare;
        return max > min ? new AxisRange(min - padding, max + padding) : new AxisRange(min - 1, min + 1);
    }

    /// <summary>Ticks are 1, 2 or 5 times a power of ten apart.</summary>
    public List<double> LinearTicks()
    {
        var powerOfTen = Math.Pow(10, Math.Floor(Math.Log10(Length / MinTicks)));
        var multiple = (Length / powerOfTen) switch
        {
            > 15 => 5,
            > 7 => 2,
            _ => 1,
        };
        var step = powerOfTen * multiple;
        var firstIndex = Math.Ceiling(Low / step);
        var high = High;

        // Adding zero turns a negative zero, which would print as "-0", into a positive one.
        var ticks = Enumerable.Range(0, MaxTicks).Select(i => (firstIndex + i) * step + 0);
        return [.. ticks.TakeWhile(tick => tick <= high)];
    }

    /// <summary>Ticks are at the powers of ten and, on a short axis, at 2 and 5 times them.</summary>
    public List<double> LogarithmicTicks()
    {
        int[] multiples = Length > MaxDecadesWithMinorTicks ? [1] : [1, 2, 5];
        var ticks = new List<double>();
        foreach (var decade in Enumerable.Range((int)Math.Floor(Low), (int)Length + 2))
        {
            foreach (var multiple in multiples)
            {
                var tick = decade + Math.Log10(multiple);
                if (tick >= Low && tick <= High)
                {
                    ticks.Add(tick);
                }
            }
        }
        return ticks;
    }
}
