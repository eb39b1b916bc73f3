namespace HydroStream.Siting.Ranking;

/// <summary>A fuzzy number: possible from A to D, and fully so from B to C. A crisp one has all four alike.</summary>
internal readonly record struct Trapezoid(double A, double B, double C, double D)
{
    /// <summary>The value that halves its area.</summary>
    public double Bisector =>
        (D + C - B - A) / 4 is var half && half <= 0 ? A
        : half < (B - A) / 2 ? A + Math.Sqrt(2 * half * (B - A))
        : half < (D - C) / 2 ? D - Math.Sqrt(2 * half * (D - C))
        : (A + B + C + D) / 4;

    /// <summary>For a criterion of which less is better.</summary>
    public Trapezoid Reversed => new(1 - D, 1 - C, 1 - B, 1 - A);

    public static Trapezoid Crisp(double value) => new(value, value, value, value);

    public static Trapezoid Sum(IEnumerable<(Trapezoid Value, double Weight)> terms) =>
        terms.Aggregate(default(Trapezoid), (sum, term) =>
            new(
                sum.A + term.Weight * term.Value.A,
                sum.B + term.Weight * term.Value.B,
                sum.C + term.Weight * term.Value.C,
                sum.D + term.Weight * term.Value.D
            )
        );

    public static Trapezoid Mean(IReadOnlyCollection<Trapezoid> ratings) =>
        Sum(ratings.Select(rating => (rating, 1.0 / ratings.Count)));
}
