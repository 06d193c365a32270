namespace Composite

open System

type internal Box =
    {
        Top: int
        Left: int
        Height: int
        Width: int
    }

[<RequireQualifiedAccess>]
module internal Detail =
    /// The share of the greatest sum of squared changes that counts as about as much.
    let private nearly = 0.8

    /// A change is hard to see once the squares of the signal around it are so many times its own.
    let private drowned = 100.0

    /// Boxes that overlap by half.
    let private starts (length: int) (side: int) =
        [ yield! [ 0 .. max 1 (side / 2) .. length - side - 1 ]; length - side ]

    let find (channels: Channel list) (cell: int -> int -> int) (rows: int, columns: int) (height: int, width: int) =
        // Squares in the data's own unit might leave the range of a double.
        let unit =
            match Sections.range channels.Head.Data with
            | low, high when low < high -> high - low
            | _ -> 1.0

        /// The sums of the squared changes, and of the estimate's squared deviations from its mean.
        let measure (box: Box) (channel: Channel) =
            let mutable change, count, mean, contrast = 0.0, 0.0, 0.0, 0.0

            for row in box.Top .. box.Top + height - 1 do
                for column in box.Left .. box.Left + width - 1 do
                    let at = cell row column

                    let removed, estimate =
                        channel.Residual.Values[at] / unit, channel.Estimate.Values[at] / unit

                    if not (Double.IsNaN removed) then
                        let deviation = estimate - mean
                        count <- count + 1.0
                        mean <- mean + deviation / count
                        contrast <- contrast + deviation * (estimate - mean)
                        change <- change + removed * removed

            change, contrast

        let boxes =
            [
                for top, left in List.allPairs (starts rows height) (starts columns width) do
                    let box =
                        {
                            Top = top
                            Left = left
                            Height = height
                            Width = width
                        }

                    let sums = List.map (measure box) channels
                    let change, contrast = List.sumBy fst sums, List.sumBy snd sums

                    box,
                    (if contrast > drowned * change then
                         change * (drowned * change / contrast)
                     else
                         change),
                    contrast
            ]

        let most = List.max [ for _, change, _ in boxes -> change ]

        [
            for box, change, contrast in boxes do
                if change >= nearly * most then
                    box, contrast
        ]
        |> List.maxBy snd
        |> fst
