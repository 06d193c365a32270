namespace Composite

open System.Collections.Generic

/// One HTML page about a fit, which works offline: before and after, the noise, how much was removed, a check that it
/// was only noise, the warnings and the settings. All text that you pass stays text.
[<AbstractClass; Sealed>]
type Report =
    /// <summary>The page for one grid.</summary>
    /// <param name="title">The heading, such as the name of the file.</param>
    /// <param name="settings">Names and values to list, in order.</param>
    /// <param name="data">The noisy values.</param>
    /// <param name="fit">Their fit.</param>
    static member Html: title: string * settings: KeyValuePair<string, string> seq * data: Grid * fit: Fit -> string

    /// <summary>The page for one or more fits of the C# API, such as the channels of an image.</summary>
    /// <param name="title">The heading, such as the name of the file.</param>
    /// <param name="settings">Names and values to list, in order.</param>
    /// <param name="parts">The name, which may be empty, the noisy values and the fit of each grid.</param>
    static member Html:
        title: string * settings: KeyValuePair<string, string> seq * parts: struct (string * Grid * Core.Fit) seq ->
            string

    /// <summary>The page for a file, with its own colours, coordinates, names and units.</summary>
    /// <param name="title">The heading, such as the name of the file.</param>
    /// <param name="settings">Names and values to list, in order.</param>
    /// <param name="data">The noisy values.</param>
    /// <param name="fit">Their fit, from `data.Fit`.</param>
    /// <param name="warnings">Doubts to list after the fit's own.</param>
    static member Html:
        title: string *
        settings: KeyValuePair<string, string> seq *
        data: Dataset *
        fit: IO.DatasetFit *
        warnings: string seq ->
            string
