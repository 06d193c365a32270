namespace Composite

open System.Collections.Generic

/// One HTML page about a decomposition or a regression, which works offline. All text that you pass stays text.
[<AbstractClass; Sealed>]
type CompositionReport =
    /// <summary>The page of the fit, with G's contours, f and where the model holds.</summary>
    /// <param name="title">The heading, such as the name of the file.</param>
    /// <param name="settings">Names and values to list, in order.</param>
    /// <param name="data">The noisy values.</param>
    /// <param name="parts">Their decomposition: in F#, its `Core`.</param>
    /// <param name="warnings">Doubts to list besides the model's own.</param>
    static member Html:
        title: string *
        settings: KeyValuePair<string, string> seq *
        data: Grid *
        parts: Core.Decomposition *
        warnings: string seq ->
            string

    /// <summary>f, the importance of the variables, the cross-validated error and the residuals.</summary>
    /// <param name="title">The heading, such as the name of the file.</param>
    /// <param name="settings">Names and values to list, in order.</param>
    /// <param name="points">The variables of each point.</param>
    /// <param name="responses">The response at each.</param>
    /// <param name="model">Their regression.</param>
    /// <param name="warnings">Doubts to list besides the model's own.</param>
    static member Html:
        title: string *
        settings: KeyValuePair<string, string> seq *
        points: float[][] *
        responses: float[] *
        model: Regression *
        warnings: string seq ->
            string
