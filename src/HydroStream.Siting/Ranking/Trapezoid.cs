namespace HydroStream.Siting.Ranking;

/// <summary>A fuzzy number: possible from A to D, and fully so from B to C. A crisp one has all four alike.</summary>
internal readonly record struct Trapezoid(double A, double B, double C, double D)
{
    /// <summary>The value that halves its area.</summary>
    public double Bisector
    {
        get
        {
            var halfArea = (D + C - B - A) / 4;
            var risingWidth = B - A;
            var fallingWidth = D - C;
            if (halfArea <= 0)
            {
                return A;
            }
            if (halfArea < risingWidth / 2)
            {
                return A + Math.Sqrt(2 * halfArea * risingWidth);
            }
            if (halfArea < fallingWidth / 2)
            {
                return D - Math.Sqrt(2 * halfArea * fallingWidth);
            }
            return (A + B + C + D) / 4;
        }
    }

    /// <summary>The mirror image on a scale from 0 to 1, for a criterion of which less is better.</summary>
    public Trapezoid Reversed => new(1 - D, 1 - C, 1 - B, 1 - A);

    public static Trapezoid Crisp(double value) => new(value, value, value, value);

    public static Trapezoid Mean(IReadOnlyCollection<Trapezoid> ratings)
    {
        var weight = 1.0 / ratings.Count;
        return ratings.Aggregate(Crisp(0), (sum, rating) => sum + weight * rating);
    }

    public static Trapezoid operator +(Trapezoid x, Trapezoid y) => new(x.A + y.A, x.B + y.B, x.C + y.C, x.D + y.D);

    public static Trapezoid operator *(double weight, Trapezoid x) =>
        new(weight * x.A, weight * x.B, weight * x.C, weight * x.D);
}
