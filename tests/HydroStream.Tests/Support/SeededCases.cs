using CsCheck;

namespace HydroStream.Tests.Support;

internal static class SeededCases
{
    /// <summary>
    /// Gives the same cases in every run. CsCheck's own seed fixes only the first case, and draws the rest at random.
    /// </summary>
    public static Gen<T> Seeded<T>(this Gen<T> cases, string seed)
    {
        var random = PCG.Parse(seed);
        return Gen.Const(() =>
        {
            lock (random)
            {
                return cases.Generate(random, min: null, out _);
            }
        });
    }
}
