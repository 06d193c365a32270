namespace Composite

/// An image or a volume as a + b · f(G): a smooth index G, a link f, and slow lighting a and b.
[<Sealed>]
type Decomposition =
    /// G at each cell, with mean 0 and standard deviation 1. The data determine only its level sets.
    member Index: Grid

    /// f in the data's units: `At`, `Slope` and `StandardError` at an index.
    /// With lighting its mean over the cells is 0.
    member Link: Core.Link

    /// The slow background a and contrast b, if the data show any.
    member Lighting: (Grid * Grid) option

    /// a + b · f(G) at each cell, whether or not it holds there.
    member Model: Grid

    /// The share of the variance of the fit's estimate that the model has, from 0 to 1.
    member Explained: float

    /// The model's share of the estimate at each cell, from 0 to 1. The default estimator has the rest.
    member Share: Grid

    /// Whether the model has four fifths of the estimate, or explains 99.99% of it.
    member Holds: bool

    /// The estimate, which is sound whether or not the model holds.
    member Fit: Fit

    /// The fit's warnings, and one more if the model does not hold.
    member Warnings: string list

    /// The same in the C# API.
    member Core: Core.Decomposition

/// Recovers f and G from an image or a volume. Its accuracy is measured, not proved.
[<RequireQualifiedAccess>]
module Decomposition =
    /// The estimator behind `fit`. It takes `Estimator.withNoise`, `withThreads` and `withFill`, and goes wherever an
    /// estimator does, such as into a Monte-Carlo run.
    val estimator: Estimator

    /// Decomposes data of two or three axes. NaN marks a missing cell.
    val fit: data: Grid -> Decomposition

    /// Decomposes with an estimator that was derived from `Decomposition.estimator`.
    val fitBy: estimator: Estimator -> data: Grid -> Decomposition

    /// Decomposes while reporting the share of the work that is done, from 0 to 1.
    /// Cancelling the token stops the work with an OperationCanceledException.
    val fitWith:
        progress: (float -> unit) ->
        cancellation: System.Threading.CancellationToken ->
        estimator: Estimator ->
        data: Grid ->
            Decomposition

    /// A decomposition that was made through the C# API.
    val ofCore: parts: Core.Decomposition -> Decomposition
