namespace Composite

[<RequireQualifiedAccess>]
module Curve =
    let fit (estimator: Estimator) (x: float[]) (y: float[]) = Fit.ofCore (estimator.FitCurve(x, y))

    let denoise (x: float[]) (y: float[]) =
        let result = fit Estimator.adaptive x y
        Dataset.warn result.Warnings
        result.Estimate.Values.ToArray()

[<RequireQualifiedAccess>]
module Points =
    let fit (estimator: Estimator) (points: float[][]) (values: float[]) =
        Fit.ofCore (estimator.FitPoints(points, values))
