namespace Composite

type PointFit = Core.PointFit

[<RequireQualifiedAccess>]
module Curve =
    let fit (estimator: Estimator) (x: float[]) (y: float[]) = PointFit.OfCurve(estimator, x, y)

    let denoise (x: float[]) (y: float[]) =
        let result = fit Estimator.adaptive x y
        Dataset.warn result.Warnings
        Array.ofSeq result.Estimate

[<RequireQualifiedAccess>]
module Points =
    let fit (estimator: Estimator) (points: float[][]) (values: float[]) =
        PointFit.OfPoints(estimator, points, values)
