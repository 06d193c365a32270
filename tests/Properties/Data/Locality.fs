module Data.Locality

open Expecto
open Composite

let private cells = 24000

let private truth =
    Grid.sample [ cells ] (fun x ->
        if abs x[0] < 0.0005 then
            nan
        else
            30.0 + 25.0 * sin (160.0 * x[0] + 1.0) + 20.0 * abs x[0])

[<Tests>]
let tests =
    testList
        "with a known noise model, a region's fit is the whole grid's"
        [
            for model in
                [
                    Noise.gaussian 2.0
                    Noise.poissonGaussian 2.0 1.0 0.5
                    Noise.varying (Grid.sample [ cells ] (fun x -> 0.5 + 9.0 * x[0] * x[0]))
                ] ->
                test $"%O{model}" {
                    let estimator =
                        Estimator.adaptive |> Estimator.withNoise model |> Estimator.withFill

                    let data, region = Noise.add model 1 truth, Region([ 11900 ], [ 200 ])
                    let around = Estimator.surroundings estimator [ cells ] region
                    let part = Estimator.fitRegion estimator [ cells ] region (data.Crop around)
                    Expect.isLessThan around.Shape[0] cells "the surroundings are not the whole grid"

                    Check.within
                        1e-3
                        0.0
                        (Risk.sup ((Estimator.fit estimator data).Estimate.Crop region) part.Estimate)
                        "the estimate"
                }
        ]
