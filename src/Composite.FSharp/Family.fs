namespace Composite

type DiscreteWeight = Core.DiscreteWeight

type Family = Core.WeightFamily

[<RequireQualifiedAccess>]
module DiscreteWeight =
    let ofWeight (cell: float list) (weight: Weight) = DiscreteWeight.OfWeight(weight, cell)

    let ofGrid (name: string) (integrals: Grid) = DiscreteWeight.OfGrid(name, integrals)

    let ofFunction (name: string) (dimension: int) (halfWidth: float) (density: float[] -> float) =
        DiscreteWeight.OfFunction(name, dimension, halfWidth, density)

    let values (weight: DiscreteWeight) = weight.Values

    let integral (weight: DiscreteWeight) = weight.Integral

    let l1 (weight: DiscreteWeight) = weight.L1

    let l2 (weight: DiscreteWeight) = weight.L2

    let convolve (first: DiscreteWeight) (second: DiscreteWeight) = first.Convolve second

[<RequireQualifiedAccess>]
module Family =
    let bandwidths (bandwidths: float seq) = Family.Bandwidths bandwidths

    let anisotropic (bandwidths: float seq) = Family.Anisotropic bandwidths

    let ridges (widths: float seq) (length: float) (directions: int) =
        Family.Ridges(widths, length, directions)

    let ofWeights (weights: DiscreteWeight seq) = Family.Of weights

    let append (first: Family) (second: Family) = first.Append second

    let weights (spacing: float list) (family: Family) = List.ofSeq (family.Weights spacing)
