namespace Composite

[<RequireQualifiedAccess>]
module Rate =
    let scale epsilon = Core.Rate.Scale epsilon

    let exponent dimension (smoothness: Smoothness) =
        Core.Rate.Exponent(dimension, smoothness)

    let isotropicExponent dimension (smoothness: Smoothness) =
        Core.Rate.IsotropicExponent(dimension, smoothness)

    let minimax dimension (smoothness: Smoothness) epsilon =
        Core.Rate.Minimax(dimension, smoothness, epsilon)

    let isotropic dimension (smoothness: Smoothness) epsilon =
        Core.Rate.Isotropic(dimension, smoothness, epsilon)

[<RequireQualifiedAccess>]
module Balance =
    let paper dimension (smoothness: Smoothness) epsilon c1 =
        Core.Balance.Paper(dimension, smoothness, epsilon, c1)

    let lightest dimension (smoothness: Smoothness) epsilon c1 =
        Core.Balance.Lightest(dimension, smoothness, epsilon, c1)
