namespace Composite

open Plotly.NET

[<RequireQualifiedAccess>]
module internal Strokes =
    /// The most strokes along a side of a direction field.
    let private strokes = 28

    let private lines (section: Section) (field: DirectionField) =
        let grid = field.Strength

        let extent (axis: int) =
            float grid.Shape[axis] * grid.Spacing[axis]

        let pitch = max (extent section.Down) (extent section.Across) / float strokes

        let cells (axis: int) =
            Sections.thin (int (ceil (extent axis / pitch))) grid.Shape[axis]

        let points =
            [
                for row in cells section.Down do
                    for column in cells section.Across do
                        let at = Sections.valueAt section row column

                        let x, y =
                            grid.Coordinate(section.Across, float column), grid.Coordinate(section.Down, float row)

                        let reach (axis: int) =
                            let sense = if grid.Descending[axis] then -1.0 else 1.0
                            sense * 0.45 * pitch * at grid * at field.Components[axis]

                        x - reach section.Across, y - reach section.Down
                        x + reach section.Across, y + reach section.Down
                        nan, nan
            ]

        // A dark rim keeps the strokes visible on every colour.
        [
            for colour, width in [ "#000000", 2.8; "#FFFFFF", 1.2 ] ->
                Chart.Line(points, Name = "∇G", ShowLegend = false, LineColor = Color.fromHex colour, LineWidth = width)
        ]

    let over (section: Section) (field: DirectionField) (image: Panel) =
        { image with
            Draw = fun bar -> image.Draw bar @ lines section field
        }
