using System.Runtime.CompilerServices;

namespace Composite.Core.Adaptive.Pieces;

/// <summary>
/// For one kind of piece at each start, Cholesky's factor of the products of its terms, which makes them orthonormal.
/// The ten rows are its lower triangle, row by row, with the diagonal inverted.
/// </summary>
/// <param name="Doubles">The factor.</param>
/// <param name="Singles">The same, rounded.</param>
/// <param name="Alike">The starts from 0 up to this one all have the factor of the first.</param>
/// <param name="Skipped">The starts that the rows leave out for that reason.</param>
internal readonly record struct Factors(Rows<double> Doubles, Rows<float> Singles, int Alike = 0, int Skipped = 0)
{
    public const int Entries = 10;

    /// <summary>Where the rows hold the run that begins at a start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Place(int start) =>
        start < 0 ? start
        : start < Alike ? 0
        : start - Skipped;
}
