using System.Runtime.CompilerServices;

namespace Composite.Core.Adaptive.Pieces;

/// <summary>
/// For one kind of piece at each start, the matrix that makes its terms orthonormal: the inverse of Cholesky's factor
/// of their products. The ten rows are its lower triangle, row by row.
/// </summary>
/// <param name="Doubles">The matrix.</param>
/// <param name="Singles">The same, rounded.</param>
/// <param name="Alike">The starts from 0 up to this one all have the matrix of the first.</param>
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
